package role

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/seqmine/seqmine/data/internal/block"
	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/words"
)

// merit is how much a table looks like the times.
type merit int

const (
	holdsNoTimes merit = iota
	looksLikeNotes
	looksLikeOther
	mayHoldTimes
	saysTimes
	listsOperations
	hasTheStations
)

// chooseTimes picks the table of times. It never chooses among equals.
func (a *assigner) chooseTimes(tables []block.Table) error {
	a.tables = tables
	candidates, err := a.namedBySheetFlag(tables)
	if err != nil {
		return err
	}
	best := candidates[0]
	if len(candidates) > 1 && !(tables[best].Sized && tables[best].Sheet.Form == grid.Lines) {
		if best, err = a.bestOf(tables, candidates); err != nil {
			return err
		}
	}
	a.times = tables[best]
	a.others = slices.Delete(slices.Clone(tables), best, best+1)
	if isCorner, _ := words.Corner(a.times.First().Text); isCorner && isSquare(a.times) && a.Columns == nil {
		return a.ErrorAt(a.times.First(), "this is a matrix of changeovers, and there is no table of times; "+
			"give it with --setups, beside a file of times")
	}
	isElsewhere := func(t block.Table) bool { return t.Sheet.Name != a.times.Sheet.Name }
	if a.times.Sheet.InWorkbook && a.Sheet == "" && a.stations == nil &&
		(slices.ContainsFunc(a.others, isElsewhere) || a.times.First().Sheet > 0) {
		a.Assume("read the sheet %q as the times; pass --sheet for another", a.times.Sheet.Name)
	}
	return nil
}

// handles returns what --sheet may call a table. The first is its surest name.
func handles(t block.Table, number int) []string {
	if t.Sheet.Form != grid.Lines {
		return []string{cmp.Or(t.Sheet.Name, strconv.Itoa(number)), strconv.Itoa(number)}
	}
	address := t.First().Address()
	if t.Sheet.Name != "" {
		return []string{t.Sheet.Name + "!" + address, t.Sheet.Name, address, t.Caption}
	}
	return []string{address, t.Caption}
}

func (a *assigner) namedBySheetFlag(tables []block.Table) (named []int, err error) {
	var all []int
	var known []string
	for k, t := range tables {
		all = append(all, k)
		if a.Sheet != "" && slices.ContainsFunc(handles(t, k+1), func(h string) bool { return words.Same(h, a.Sheet) }) {
			named = append(named, k)
		}
		known = append(known, cmp.Or(t.Sheet.Name, handles(t, k+1)[0]))
	}
	switch {
	case all == nil:
		return nil, a.noTimes()
	case named != nil:
		return named, nil
	case a.Sheet != "" && (tables[0].Sheet.InWorkbook || len(all) > 1 && tables[0].Sheet.Form != grid.Lines):
		return nil, a.Errorf(
			1,
			"there is no sheet %q with a table; pass --sheet with one of %.40q",
			a.Sheet,
			slices.Compact(known),
		)
	}
	return all, nil
}

// noTimes points at the likes of "5 furlongs", if there are any.
func (a *assigner) noTimes() error {
	for _, r := range a.notes {
		if last := r.Cells[len(r.Cells)-1]; len(r.Cells) > 1 && grid.IsDigits(last.Text[:min(len(last.Text), 1)]) {
			return a.ErrorAt(last, "found no processing times: %.40q is not a number", last.Text)
		}
	}
	return a.Errorf(1, "found no processing times")
}

func (a *assigner) bestOf(tables []block.Table, candidates []int) (best int, err error) {
	merits := map[int]merit{}
	best = candidates[0]
	for _, k := range candidates {
		if merits[k] = a.meritOf(tables[k]); merits[k] > merits[best] {
			best = k
		}
	}
	var rivals []string
	for _, k := range candidates {
		t, chosen := tables[k], tables[best]
		isBeside := t.Sheet.Form != grid.Lines || t.Sheet.Name == chosen.Sheet.Name
		// A table as wide as the times may be the rest of them.
		isAlike := t.Sheet.Form == grid.Lines && merits[k] >= mayHoldTimes && len(t.Rows[0]) == len(chosen.Rows[0])
		if (merits[k] == merits[best] || isBeside && isAlike && merits[best] <= saysTimes) && len(rivals) < 20 {
			names := handles(t, k+1)
			isNamesake := func(other int) bool { return other != k && handles(tables[other], other+1)[0] == names[0] }
			if slices.ContainsFunc(candidates, isNamesake) {
				names = names[1:]
			}
			rivals = append(rivals, names[0])
		}
	}
	if len(rivals) == 1 {
		return best, nil
	}
	noun := "tables"
	if tables[best].Sheet.Form != grid.Lines {
		noun = "lists"
	}
	return 0, a.ErrorAt(tables[best].First(), "several %s may be the times; pass --sheet with one of %.40q", noun, rivals)
}

func (a *assigner) meritOf(t block.Table) merit {
	if t.Sheet.Form != grid.Lines && t.Sheet.Form != grid.Records {
		return meritOfList(t)
	}
	header := grid.Texts(t.Header)
	machines := a.countMachines(t)
	says := func(test func(string) bool) bool { return test(t.Sheet.Name) || test(t.Caption) }
	isRoute := func(text string) bool { return words.Of(text, false) == words.Route }
	_, _, listsChanges := words.FromAndTo(header)
	switch {
	case a.stations != nil && 2*namedIn(t, a.stations) > len(a.stations) && !isChangeovers(t) && !listsChanges && !says(words.SaysSetup):
		return hasTheStations
	case machines == 0 || isChangeovers(t) || a.isNamedSetups(t) || listsChanges:
		return holdsNoTimes
	case a.hasHeadedOperations(t) && !says(words.SaysSetup):
		return listsOperations
	case a.refersToAnother(t):
		return looksLikeOther
	case t.Header == nil && (machines == 1 || len(t.Rows) == 1):
		return looksLikeNotes
	case says(words.SaysOther) || says(words.SaysCost) || says(isRoute) || slices.ContainsFunc(header, words.SaysOther),
		words.SaysSetup(about(t)) && !slices.ContainsFunc(header[min(len(header), 1):], words.SaysSetup),
		machines == 1 && len(header) > 0 && words.MachineHeading.MatchString(header[0]):
		return looksLikeOther
	case says(words.SaysTimes) || words.NameAxis(header) || len(header) > 0 && len(header[0]) > 1 &&
		(words.JobHeading.MatchString(header[0]) || words.Of(header[0], false) == words.Machine):
		return saysTimes
	}
	return mayHoldTimes
}

func (a *assigner) hasHeadedOperations(t block.Table) bool {
	if t.Header == nil || t.Fault != nil || len(t.Header) != len(t.Rows[0]) {
		return false
	}
	o, found := a.findOperations(a.columnsOf(t))
	return found && o.isHeaded
}

// refersToAnother holds for a table of orders, in which a later column has the heading and the names of another table's first.
func (a *assigner) refersToAnother(t block.Table) bool {
	return slices.ContainsFunc(a.tables, func(other block.Table) bool {
		c := slices.IndexFunc(t.Header, func(h grid.Cell) bool { return h.IsWord() && words.Same(h.Text, other.First().Text) })
		isReferred := func(cells []grid.Cell) bool { return words.Same(cells[0].Text, t.Rows[0][c].Text) }
		return c > 0 && c < len(t.Rows[0]) && len(other.Header) > 2 && !isChangeovers(other) && t.Rows[0][c].IsWord() &&
			words.JobHeading.MatchString(t.Header[c].Text) && slices.ContainsFunc(other.Rows, isReferred)
	})
}

// countMachines goes by the headings and the first few rows.
func (a *assigner) countMachines(t block.Table) (machines int) {
	const sample = 12
	for c := range t.Rows[0] {
		f := &field{}
		for _, cells := range t.Rows[:min(len(t.Rows), sample)] {
			f.cells = append(f.cells, cells[min(c, len(cells)-1)])
		}
		if c < len(t.Header) {
			f.heading = t.Header[c]
		}
		isOpen := f.meaning() == words.Unknown || f.meaning() == words.Time
		isNames := !f.heading.IsBlank() && words.HeadsNames(f.heading.Text)
		if !isNames && !a.isAsked(f.heading.Text) && isOpen && f.count(grid.Cell.IsAmount) > 0 {
			machines++
		}
	}
	return machines
}

func meritOfList(t block.Table) merit {
	m := mayHoldTimes
	if t.Sheet.Form == grid.Flat || t.Sheet.Loose {
		m = looksLikeNotes
	}
	if words.TimesKey.MatchString(t.Sheet.Name) || words.SaysTimes(t.Sheet.Name) {
		m++
	}
	return m
}
