package role

import (
	"cmp"
	"slices"

	"github.com/seqmine/seqmine/data/internal/block"
	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/words"
)

// This file finds out whether a table has a row per operation, by its headings or by its shape.

// operations is the columns that say which operation a row is. One of machine and step may be nil.
type operations struct {
	job, machine, step *field
	unit               *field // names the machines, where the other names their stations
	isHeaded           bool
}

// second is what tells a job's operations apart.
func (o operations) second() *field { return cmp.Or(o.machine, o.step) }

func (o operations) has(f *field) bool {
	return f == o.job || f == o.machine || f == o.step || f == o.unit
}

func (a *assigner) findOperations(columns []*field) (o operations, found bool) {
	const mostColumns = 30
	open := slices.DeleteFunc(slices.Clone(columns), func(f *field) bool { return f.role != undecided && f.role != names })
	if len(open) < 2 || len(open) > mostColumns || len(open[0].cells) < 2 || a.times.Sized || a.vouchesForAll() {
		return o, false
	}
	headed := func(fits func(*field) bool) *field {
		if k := slices.IndexFunc(open, fits); k >= 0 {
			return open[k]
		}
		return nil
	}
	o.machine = headed(func(f *field) bool { return f.meaning() == words.Machine })
	o.step = headed(func(f *field) bool { return f.meaning() == words.Step && !f.holdsWords() })
	o.machine = cmp.Or(o.machine, headed(func(f *field) bool { return f.meaning() == words.Step && f.holdsWords() }))
	repeats := func(f *field) bool { return !o.has(f) && distinct(f.cells) < len(f.cells) }
	o.job = cmp.Or(headed(func(f *field) bool { return f.role == names }),
		headed(func(f *field) bool { return words.JobHeading.MatchString(f.heading.Text) && !o.has(f) }),
		headed(func(f *field) bool {
			return f.heading.Text != "" && words.IDHeading.MatchString(f.heading.Text) && repeats(f)
		}))
	if o.job != nil && o.second() != nil {
		fillDown(o.job)
		o.isHeaded = true
		return o.withUnits(open).completed(open), distinct(o.job.cells) < len(o.job.cells)
	}
	keys := slices.DeleteFunc(slices.Clone(open), func(f *field) bool { return !mayBeKey(f) })
	for _, job := range keys {
		for _, other := range keys {
			isAllowed := job != other && (o.job == nil || job == o.job) && job != o.second() &&
				(o.second() == nil || other == o.second())
			if isAllowed && crosses(job, other) {
				found := operations{job: job, machine: o.machine, step: o.step, isHeaded: o.second() != nil}
				return found.completed(keys).orTurned(a.Rows, o.job == nil && o.second() == nil), true
			}
		}
	}
	return o, false
}

// withUnits tells a column of stages from one of the machines within them, each of which belongs to one.
func (o operations) withUnits(columns []*field) operations {
	for _, stage := range columns {
		for _, unit := range columns {
			isStep := stage.meaning() == words.Step && (stage.holdsWords() || pairs(o.job, stage) < len(stage.cells))
			areNamed := (isStep || stage.meaning() == words.Machine) && unit.meaning() == words.Machine
			if areNamed && distinct(unit.cells) > distinct(stage.cells) && pairs(stage, unit) == distinct(unit.cells) {
				if o.machine, o.unit = stage, unit; !stage.holdsWords() {
					o.step = stage
				}
				return o
			}
		}
	}
	return o
}

// pairs counts the distinct pairs of two columns' values.
func pairs(a, b *field) int {
	seen := map[[2]string]bool{}
	for k, c := range a.cells {
		seen[[2]string{c.Text, b.cells[k].Text}] = true
	}
	return len(seen)
}

// fillDown gives a job's later rows the name that a merged cell has only in the first.
func fillDown(f *field) {
	for k := 1; k < len(f.cells); k++ {
		if f.cells[k].IsBlank() {
			f.cells[k].Text = f.cells[k-1].Text
		}
	}
}

// mayBeKey holds for a column whose values recur, and are texts or evenly spaced numbers.
func mayBeKey(f *field) bool {
	count := distinct(f.cells)
	if count < 2 || 3*count > 2*len(f.cells) || f.count(grid.Cell.IsBlank) > 0 || f.count(isDate) > 0 {
		return false
	}
	meaning := f.meaning()
	return meaning == words.Unknown || meaning == words.Machine || meaning == words.Step || meaning == words.Identifier
}

// isRegular holds for numbers such as 1, 2, 3 or 10, 20, 30, in any order and any number of times.
func isRegular(f *field) bool {
	var numbers []int
	for _, c := range f.cells {
		number, isWhole := c.Whole()
		if !isWhole {
			return false
		}
		numbers = append(numbers, number)
	}
	slices.Sort(numbers)
	numbers = slices.Compact(numbers)
	step := map[int]int{0: 1, 1: 1, 10: 10}[numbers[0]]
	return step > 0 && numbers[len(numbers)-1] == numbers[0]+step*(len(numbers)-1) &&
		!slices.ContainsFunc(numbers, func(n int) bool { return n%step != 0 })
}

// beyondChance is a number of rows in which small times do not cross by chance.
const beyondChance = 6

// crosses reports whether two columns name each row once, and nearly every pair of their values has a row.
func crosses(job, other *field) bool {

	rows, all := len(job.cells), distinct(job.cells)*distinct(other.cells)
	isFull := rows == all && (rows >= beyondChance || job.holdsWords() || !job.heading.IsBlank() && isRegular(job))
	isNearlyFull := 10*rows >= 6*all && (job.holdsWords() || other.holdsWords() || rows > 2*beyondChance)
	return pairs(job, other) == rows && (other.holdsWords() || isRegular(other)) && (isFull || isNearlyFull)
}

// completed fills in the step and the machine from the other columns that cross the job's.
func (o operations) completed(columns []*field) operations {
	for _, f := range columns {
		if o.has(f) || !mayBeKey(f) || !crosses(o.job, f) {
			continue
		}
		if !f.holdsWords() && o.step == nil && risesWithin(o.job, f) {
			o.step = f
		} else if o.machine == nil {
			o.machine = f
		}
	}
	return o
}

func risesWithin(job, f *field) bool {
	last := map[string]float64{}
	for k, c := range f.cells {
		if before, isSeen := last[job.cells[k].Text]; isSeen && c.Rough(".") <= before {
			return false
		}
		last[job.cells[k].Text] = c.Rough(".")
	}
	return true
}

// orTurned swaps two columns with no headings that tell, if their values or --rows say so.
func (o operations) orTurned(rows string, isOpen bool) operations {
	other := o.second()
	isTurned := words.MachineLabel.MatchString(o.job.cells[0].Text) || words.JobLabel.MatchString(other.cells[0].Text)
	if isOpen && (o.machine == nil || o.step == nil) && (isTurned || rows == byMachine) {
		return operations{job: other, machine: o.job}
	}
	return o
}

// checkOperations refuses another table that gives each job its own route, a row per operation.
func (a *assigner) checkOperations(t block.Table) error {
	if t.Fault != nil || t.Header == nil {
		return nil
	}
	if o, found := a.findOperations(a.columnsOf(t)); found && o.machine != nil && o.isHeaded {
		_, _, err := a.routes(o)
		return err
	}
	return nil
}
