package role

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/words"
	"github.com/seqmine/seqmine/solver"
)

var detailRoles = map[words.Meaning]role{
	words.Due: due, words.Release: release, words.Weight: weight, words.Family: family,
}

// withheld is why a field with such a heading is left out. Each %s is the way to name it in a flag.
var withheld = map[words.Meaning]string{
	words.Quantity:   "as the times may be for the whole job; pass --as quantity=%s if they are per piece",
	words.Priority:   "as 1 may be the highest or the lowest; pass --as weight=%s if a larger number matters more",
	words.Mass:       "as it is a mass; pass --as weight=%s if heavier jobs matter more",
	words.Identifier: "as its heading is that of a name or a code; pass --as machine=%s if it holds times",
	words.Remark:     "as its heading is no machine's; pass --as machine=%s if it holds times",
	words.Wait:       "as it may or may not take a machine; pass --as wait=%s if it is a wait after the station before it",
	words.Shifts:     "as its heading is no machine's; pass --as machine=%s if it holds times",
	words.Step:       "as its heading is no machine's; pass --as machine=%s if it holds times",
}

// countsBeyondChance is how far a column must count, under a heading, to be taken for row numbers.
const countsBeyondChance = 7

// giveRoles decides on each field that no flag has.
func (a *assigner) giveRoles() error {
	for _, f := range a.fields {
		if f.role == undecided {
			if err := a.giveRole(f); err != nil {
				return err
			}
		}
	}
	a.readSymbols()
	a.weighEvidence()
	for _, r := range []role{due, release, weight, family, quantity} {
		if err := a.keepOne(r); err != nil {
			return err
		}
	}
	return a.dropTotals()
}

func (a *assigner) giveRole(f *field) error {
	meaning := f.meaning()
	amounts := f.count(grid.Cell.IsAmount)
	isLabelled := words.MachineLabel.MatchString(f.heading.Text)
	switch {
	case f.heading.Kind == grid.Missing && amounts > 0:
		return a.beyondHeader(f)
	case a.times.Sized && f.heading.IsBlank():
		f.take(times, byLayout, "the layout says so")
	case meaning == words.Wait && strings.HasPrefix(words.Key(f.heading.Text), "wait after"):
		f.take(waits, byHeading, "its heading says so")
	case (a.vouchesForAll() && amounts > 0 || isLabelled) && !f.isAside:
		f.take(times, byHeading, "its heading or --columns says so")
	case detailRoles[meaning] != undecided:
		f.take(detailRoles[meaning], byHeading, "its heading says so")
	case meaning == words.Route:
		return a.checkRouteColumn(f)
	case a.isLoneSetup(f) && amounts > 0 && !f.isAside:
		f.take(times, byDefault, "it names no machine that it could be the setup of")
		a.Assume("%s is read as a machine; pass --as setup=%s if it is each machine's setup", f.name(), f.handle())
	case words.SaysSetup(f.heading.Text) && !words.SaysCost(f.heading.Text) && amounts > 0:
		f.take(setups, byHeading, "its heading says so")
	case f.count(grid.Cell.IsValue) == 0 && (meaning != words.Unknown && meaning != words.Time || !looksMistyped(f) || f.isAside):
		f.take(unused, byEmptiness, "as it holds no numbers") // said once it is known to hold no families
	case f.holdsDates():
		a.leaveOut(
			f,
			fmt.Sprintf("as it holds dates; pass --as due=%s or --as release=%[1]s if they are the jobs'", f.handle()),
		)
	case meaning == words.BufferSize:
		return a.limitedBuffer(f.heading)
	case meaning == words.Summary && len(a.withRole(times)) >= 2:
		return a.ErrorAt(
			f.heading,
			"%s looks like a summary, not like times; rename it, or pass --drop %s",
			f.name(),
			f.handle(),
		)
	case meaning == words.Quantity && slices.ContainsFunc(a.fields, (*field).goesByPiece):
		f.take(quantity, byHeading, "some times are for a piece")
	case withheld[meaning] != "" && (meaning != words.Step || grid.CountUp(f.cells)):
		a.leaveOut(f, fmt.Sprintf(withheld[meaning], f.handle()))
	case words.SaysCost(f.heading.Text) && words.SaysSetup(f.heading.Text):
		a.leaveOut(f, "as it holds costs")
	case grid.CountUp(f.cells) && a.names != nil && !f.isVouched &&
		(len(f.cells) >= countsBeyondChance || f.heading.IsBlank() && a.times.Header != nil):
		a.leaveOut(f, fmt.Sprintf("as it only counts the jobs; pass --as machine=%s if it holds times", f.handle()))
	case f.isAside:
		a.leaveOut(f, fmt.Sprintf("as it is no station, but data about the order; --as gives it a role, as in --as wait=%s", f.handle()))
	default:
		f.take(times, byDefault, onTrust)
	}
	return nil
}

// isLoneSetup holds for the one column headed just "Setup" beside several machines, which may be a station itself.
func (a *assigner) isLoneSetup(f *field) bool {
	if !words.SaysSetup(f.heading.Text) || words.MachineOf(f.heading.Text) != "" {
		return false
	}
	isSetup := func(other *field) bool { return other != f && words.SaysSetup(other.heading.Text) }
	machines := slices.DeleteFunc(slices.Clone(a.fields), func(other *field) bool { return !other.mayBeMachine() })
	return !slices.ContainsFunc(a.fields, isSetup) && len(machines) > 1
}

func (a *assigner) beyondHeader(f *field) error {
	at := f.cells[slices.IndexFunc(f.cells, grid.Cell.IsValue)]
	return a.ErrorAt(
		at,
		"ragged row: %s holds %.40q, but the header on line %d ends before it",
		a.Name(at),
		at.Text,
		f.heading.Line,
	)
}

// looksMistyped holds for a column with no numbers that may yet be meant as times.
func looksMistyped(f *field) bool {
	isLikeTime := func(c grid.Cell) bool {
		return c.Kind == grid.Text && (grid.IsDigits(c.Text[:1]) || words.Placeholder.MatchString(c.Text))
	}
	isMissing := func(c grid.Cell) bool { return c.Kind == grid.Missing }
	return 2*f.count(isLikeTime) > len(f.cells) || f.count(isMissing) == len(f.cells) && words.Unit(f.title()) != 0
}

// readSymbols takes a lone d, r or w for a detail where no other machine is named by one letter.
func (a *assigner) readSymbols() {
	var letters []*field
	machines := a.withRole(times)
	for _, f := range machines {
		if utf8.RuneCountInString(f.heading.Text) != 1 {
			continue
		}
		if words.Letter(f.heading.Text) == words.Unknown && f.heading.Text != "p" {
			return
		}
		letters = append(letters, f)
	}
	for _, f := range letters {
		if r := detailRoles[words.Letter(f.heading.Text)]; r != undecided && !f.isVouched && len(machines) > 1 {
			f.take(r, byHeading, "its heading is the usual symbol")
		}
	}
}

// keepOne prefers the field that --as names, and leaves out what --ignore does.
func (a *assigner) keepOne(r role) error {
	fields := a.withRole(r)
	ignored := map[role]solver.Features{due: solver.DueDates, release: solver.ReleaseDates, weight: solver.JobWeights}

	for _, f := range fields {
		switch {
		case a.Ignore&ignored[r] != 0:
			a.leaveOut(f, "as the "+string(r)+" are ignored"+a.IgnoreHint)
		case !f.isAsked() && slices.ContainsFunc(fields, (*field).isAsked):
			a.leaveOut(f, "as --as names another")
		case r != family && !f.isAsked() && f.count(grid.Cell.IsValue) == 0 && a.Needs&ignored[r] == 0 && r != release:
			a.leaveOut(f, "as it holds no numbers or dates that can be read")
		case r == due && f.holdsDates() && a.Calendar == nil && a.Hours.Start.IsZero() && a.Needs&solver.DueDates == 0:
			a.leaveOut(f, "as its dates need --start, and the objective needs no due dates")
		}
	}
	if fields = a.withRole(r); len(fields) > 1 {
		return a.ErrorAt(fields[1].place(), "%s and %s may both be the %s; pass --drop with one of them",
			fields[0].name(), fields[1].name(), r)
	}
	return nil
}

// dropTotals removes a field that is the sum of the machines.
func (a *assigner) dropTotals() error {
	machines := a.withRole(times)
	for k, f := range slices.Backward(machines) {
		isNamed := f.meaning() == words.Total && !a.vouchesForAll() && !f.isAsked()
		if !isNamed && (k < len(machines)-1 || k < 2) {
			continue
		}
		parts := slices.DeleteFunc(a.withRole(times), func(other *field) bool { return other == f })
		isTotal := isSumOfFields(f, parts) || isNamed && isSumOfFields(f, append(parts, a.withRole(setups)...))
		switch {
		case isNamed && !isTotal:
			return a.ErrorAt(
				f.heading,
				"%s is not the sum of the others; rename it, or pass --drop %s",
				f.name(),
				f.handle(),
			)
		case isNamed:
			a.leaveOut(f, "which is the sum of the others")
		case isTotal && !f.isAsked() &&
			a.isUnnamedTotal(map[bool]string{true: "row", false: "column"}[f.isRow], f.heading, k, a.jobs()):
			a.Use(f.cells)
			f.take(unused, byContent, "which is the sum of the others")
		}
	}
	return nil
}

func isSumOfFields(total *field, parts []*field) bool {
	cells := make([]grid.Cell, len(parts))
	for j, sum := range total.cells {
		for k, f := range parts {
			cells[k] = f.cells[j]
		}
		if !isSum(sum, cells) {
			return false
		}
	}
	return len(parts) > 0
}
