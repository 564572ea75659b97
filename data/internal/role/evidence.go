package role

import (
	"fmt"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/words"
	"github.com/seqmine/seqmine/solver"
)

// This file decides among the columns of numbers that neither a heading nor a table of stations has explained.

const onTrust = "it holds numbers, and is taken on trust"

func (f *field) isOnTrust() bool { return f.role == times && f.evidence == byDefault && !f.isVouched }

func (f *field) goesByPiece() bool {
	_, basis := words.Per(f.title())
	return basis == words.PerPiece || basis == words.Rate
}

// unitShown is a heading's unit, or −1 for a field of durations, or 0.
func (f *field) unitShown() solver.Unit {
	if f.count(func(c grid.Cell) bool { return c.Kind == grid.Duration }) > 0 {
		return -1
	}
	return words.Unit(f.title())
}

func (a *assigner) weighEvidence() {
	isMoney := func(c grid.Cell) bool { return c.Marks&grid.Money != 0 }
	a.doubt("as it holds amounts of money", func(f *field, _ []*field) bool { return f.count(isMoney) > 0 })
	a.doubt("as it has no heading, and the others have", func(f *field, machines []*field) bool {
		isUnheaded := func(other *field) bool { return other != f && other.heading.IsBlank() }
		return f.heading.IsBlank() && a.times.Sheet.Form == grid.Lines && f == machines[0] && !slices.ContainsFunc(machines, isUnheaded)
	})
	if k := slices.IndexFunc(a.withRole(times), func(f *field) bool { return f.meaning() == words.Total }); k >= 0 {
		total, summed := a.withRole(times)[k], summedBy(a.withRole(times), k)
		a.doubt("as the total does not count it", func(f *field, _ []*field) bool {
			return summed != nil && f != total && !slices.Contains(summed, f)
		})
	}
	a.doubt("as the stations have a unit, and it has none", func(f *field, machines []*field) bool {
		shown := slices.DeleteFunc(slices.Clone(machines), func(other *field) bool { return other.unitShown() == 0 })
		differs := func(other *field) bool { return other.unitShown() != shown[0].unitShown() }
		if len(shown) < 2 || slices.ContainsFunc(shown, differs) || f.meaning() == words.Total {
			return false
		}
		place := slices.Index(machines, f)
		return place < slices.Index(machines, shown[0]) || place > slices.Index(machines, shown[len(shown)-1])
	})
}

// doubt leaves out each field taken on trust that shows a sign, as long as some machine is left.
func (a *assigner) doubt(reason string, shows func(f *field, machines []*field) bool) {
	const mostFields = 100 // a wider table is a benchmark's
	machines := a.withRole(times)
	for _, f := range machines {
		if len(machines) <= mostFields && f.isOnTrust() && len(a.withRole(times)) > 1 && shows(f, machines) {
			a.leaveOut(f, fmt.Sprintf("%s; pass --as machine=%s if it holds times", reason, f.handle()))
		}
	}
}

// summedBy returns the longest run of two or more other fields that one is the sum of, or nil.
func summedBy(fields []*field, total int) []*field {
	parts := slices.Delete(slices.Clone(fields), total, total+1)
	for length := len(parts); length > 1 && len(parts) < 50; length-- {
		for from := 0; from+length <= len(parts); from++ {
			if isSumOfFields(fields[total], parts[from:from+length]) {
				return parts[from : from+length]
			}
		}
	}
	return nil
}

// tellOfTrust names the machines for which there is no evidence: no unit, and no series of names.
func (a *assigner) tellOfTrust(machines []*field) {
	var trusted []string
	isOdd := oddNames(machines)
	for i, f := range machines {
		_, isCounted := words.Series(f.heading.Text)
		if f.isOnTrust() && f.heading.IsWord() && f.unitShown() == 0 && (!isCounted || isOdd[i]) {
			trusted = append(trusted, f.heading.Text)
		}
	}
	if trusted != nil && len(machines) > 1 && a.times.Sheet.Form == grid.Lines {
		a.Assume("took %.200s for stations on trust; a table headed Station and Machines declares them, as `seqmine template` shows",
			strings.Join(trusted, ", "))
	}
}

func isSkip(c grid.Cell) bool { return c.Kind != grid.Missing && strings.Trim(c.Text, "-–—") == "" }

// checkSkips refuses a job with no time at all. It also says what a typed 0 is, as planners often mean a skip by it.
func (a *assigner) checkSkips(machines []*field) error {
	if !a.shop.MaySkip || a.times.Sheet.Form == grid.Declared {
		return nil
	}
	for j, c := range machines[0].cells {
		if isSkip(c) && !slices.ContainsFunc(machines, func(f *field) bool { return f.own != nil || !isSkip(f.cells[j]) }) {
			return a.Faultf(c, machines[0].title(), "is empty, or not a number, as are all this job's times; it must visit some station")
		}
	}
	isZero := func(c grid.Cell) bool { return c.Text == "0" }
	for _, f := range machines {
		if _, isCounted := words.Series(f.heading.Text); f.heading.IsWord() && !isCounted && f.count(isZero) > 0 {
			a.Tell("a 0 is an operation that takes no time, but waits its turn; leave the cell blank if the job skips the station")
		}
	}
	if i := slices.IndexFunc(machines, func(f *field) bool { return f.count(isSkip) > 0 }); i >= 0 && a.stations == nil {
		a.Tell("a job with no time at a station, as in %s, skips it", machines[i].name())
	}
	return nil
}
