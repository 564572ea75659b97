package role

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/words"
)

// This file looks for totals, counts of machines and the like among the jobs.

// job is one row of the table, or one column where the jobs go across.
type job struct {
	index int
	name  grid.Cell
	cells []grid.Cell // under the fields that may be machines
}

// mayBeMachine holds for a field of amounts that nothing has explained yet.
func (f *field) mayBeMachine() bool {
	isOpen := f.role == times || f.role == undecided && !f.isAside && f.meaning() == words.Unknown && !words.SaysSetup(f.heading.Text)
	return isOpen && f.count(grid.Cell.IsAmount) > 0
}

// pickJobs takes out whatever stands among the jobs and is none.
func (a *assigner) pickJobs() error {
	machines := slices.DeleteFunc(slices.Clone(a.fields), func(f *field) bool { return !f.mayBeMachine() })
	// Such rows stand at the top or the bottom, and a job with such a name elsewhere is a job.
	const edge = 12
	for k := a.jobs() - 1; k >= 0 && a.jobs() > 1 && len(machines) > 0; k-- {
		if k >= edge && k < a.jobs()-edge {
			k = edge - 1
		}
		j := job{index: k}
		if a.names != nil {
			j.name = a.names.cells[k]
		}
		for _, f := range machines {
			j.cells = append(j.cells, f.cells[k])
		}
		isOther, err := a.isNoJob(j, machines)
		if err != nil {
			return err
		}
		if isOther {
			a.removeJob(k)
		}
	}
	return nil
}

func (a *assigner) removeJob(k int) {
	for _, f := range append(slices.Clip(a.fields), a.names) {
		if f != nil {
			a.Use(f.cells[k : k+1])
			for _, each := range append(slices.Clip(f.own), f) {
				each.cells = slices.Delete(slices.Clone(each.cells), k, k+1)
			}
		}
	}
}

// isNoJob says why, if it holds.
func (a *assigner) isNoJob(j job, machines []*field) (bool, error) {
	noun := "row"
	if machines[0].isRow {
		noun = "column"
	}
	name, meaning := j.name.Text, words.Of(j.name.Text, false)
	what := fmt.Sprintf("the %s %.40q", noun, name)
	isOnes := !slices.ContainsFunc(j.cells, func(c grid.Cell) bool { return c.Rough(".") != 1 })
	namesMachines := meaning == words.Machine || meaning == words.Quantity && machines[0].isRow
	switch {
	case meaning == words.MachineCount || namesMachines && areSmallCounts(j.cells):
		if !areSmallCounts(j.cells) {
			a.LeaveOut(nil, "%s, which is about the machines and is no job", what)
			break
		}
		a.countMachinesBy(name, machines, j.cells)
	case words.IsBuffer(name):
		return false, a.limitedBuffer(j.name)
	case words.SaysSetup(name) && words.MachineOf(name) == "":
		a.takeSetupRow(j, machines)
	case meaning == words.Remark && (words.SaysCost(name) || words.Mentions(name, "rate")):
		a.LeaveOut(nil, "%s, which holds no times", what)
	case meaning == words.Summary && j.index >= 2:
		return false, a.ErrorAt(j.name, "%s looks like a summary, not like times; rename it, or pass --drop %q", what, name)
	case meaning == words.Total && !isSumOfJobs(j.index, machines):
		return false, a.ErrorAt(j.name, "%s is not the sum of the others; rename it, or pass --drop %q", what, name)
	case meaning == words.Total:
		a.LeaveOut(nil, "%s, which is the sum of the others", what)
	case j.index == a.jobs()-1 && j.index >= 2 && isSumOfJobs(j.index, machines):
		return a.isUnnamedTotal(noun, j.name, j.index, len(machines)), nil
	case isOnes && len(machines) > 2 && j.name.IsWord() && !words.JobLabel.MatchString(name) && !a.times.Sized:
		a.Assume("%s is read as a job, though it has only ones; pass --drop %q if it counts the machines", what, name)
		return false, nil
	default:
		return false, nil
	}
	return true, nil
}

// isUnnamedTotal decides on a last row or column that is the sum of so many others, at each of its places.
func (a *assigner) isUnnamedTotal(noun string, name grid.Cell, others, places int) bool {
	const fewestSummed = 9 // numbers in the sums
	_, isCounted := words.Series(name.Text)
	isUnnamed := name.IsBlank() && name.Line > 0 && a.times.Sheet.Form == grid.Lines
	if a.times.Sized || a.vouchesForAll() || !isUnnamed && (others*places < fewestSummed || places < 2 || isCounted) {
		a.Assume("the last %s is the sum of the others, but is read as times; if it is a total, see --drop", noun)
		return false
	}
	a.LeaveOut(nil, "the last %s, %.40q, which is the sum of the others; --columns all keeps it", noun, name.Text)
	return true
}

func isSumOfJobs(k int, machines []*field) bool {
	isWrong := func(f *field) bool {
		return !f.cells[k].IsBlank() && !isSum(f.cells[k], slices.Delete(slices.Clone(f.cells), k, k+1))
	}
	isFilled := func(f *field) bool { return f.cells[k].Rough(".") > 0 || f.cells[k].Kind == grid.Formula }
	return slices.ContainsFunc(machines, isFilled) && !slices.ContainsFunc(machines, isWrong)
}

// isSum allows for either decimal mark, and for the rounding of what is shown. A formula is taken at its word.
func isSum(total grid.Cell, parts []grid.Cell) bool {
	for _, mark := range []string{".", ","} {
		sum := 0.0
		for _, c := range parts {
			if c.IsAmount() {
				sum += c.Rough(mark)
			}
		}
		if math.Abs(sum-total.Rough(mark)) <= 1e-7*sum {
			return true
		}
	}
	return total.Kind == grid.Formula && strings.HasPrefix(total.Text, "=SUM(")
}
