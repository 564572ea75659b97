package role

import (
	"cmp"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data/internal/block"
	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/words"
	"github.com/seqmine/seqmine/solver"
)

// This file reads the setups that depend on the job before. They are matched by name, never by position.

// changeovers is one matrix of setups, by the keys of the previous and the next name.
type changeovers struct {
	table   block.Table
	machine int // −1 for all
	unit    solver.Unit
	cells   map[[2]string]grid.Cell
	names   map[string]bool
	texts   map[string]string // how each key was spelled
}

// firstJob stands for the previous name, before the first job.
const firstJob = "\x00"

func (m *changeovers) add(from, to grid.Cell, setup grid.Cell) (isNew bool) {
	if m.cells == nil {
		m.cells, m.names = map[[2]string]grid.Cell{}, map[string]bool{}
		m.texts = map[string]string{firstJob: "setups of the first job"}
	}
	pair := [2]string{words.Key(from.Text), words.Key(to.Text)}
	m.texts[pair[0]], m.texts[pair[1]] = from.Text, to.Text
	_, isTaken := m.cells[pair]
	m.cells[pair], m.names[pair[1]] = setup, true
	return !isTaken
}

// spelling is a key in a message.
func (m *changeovers) spelling(key string) string { return cmp.Or(m.texts[key], key) }

// about is the text that says what a table is for.
func about(t block.Table) string {
	name := t.Sheet.Name
	if t.Sheet.Form == grid.Lines && !t.Sheet.InWorkbook {
		name = ""
	}
	return name + " ; " + t.Caption + " ; " + t.First().Text
}

// isSquare holds where the rows have the columns' names, in any order, and perhaps one more for the first job.
func isSquare(t block.Table) bool {
	if len(t.Header) < 3 || t.Fault != nil || len(t.Rows) > len(t.Header) {
		return false
	}
	rows := map[string]bool{}
	for _, cells := range t.Rows {
		rows[words.Key(cells[0].Text)] = true
	}
	return !slices.ContainsFunc(t.Header[1:], func(c grid.Cell) bool { return !rows[words.Key(c.Text)] })
}

// isChangeovers tells a square of setups from one of times whose jobs and machines are both numbered or lettered.
func isChangeovers(t block.Table) bool {
	isCorner, _ := words.Corner(t.First().Text)
	if !isSquare(t) {
		return isCorner && t.Header != nil
	}
	isDiagonalEmpty := true
	for _, cells := range t.Rows {
		c := slices.IndexFunc(t.Header[1:], func(h grid.Cell) bool { return words.Same(h.Text, cells[0].Text) })
		isDiagonalEmpty = isDiagonalEmpty && (c < 0 || !(cells[c+1].Rough(".") > 0))
	}
	isCounted := grid.CountUp(t.Header[1:]) || words.CountInLetters(grid.Texts(t.Header[1:]))
	return isCorner || isDiagonalEmpty || !isCounted || words.SaysSetup(about(t))
}

func (a *assigner) isNamedSetups(t block.Table) bool {
	return a.Setups != "" && slices.ContainsFunc(handles(t, 0), func(h string) bool { return words.Same(h, a.Setups) })
}

// takeSetups reads the tables that --setups names, or else those that are setups by their shape or their captions.
func (a *assigner) takeSetups(given []block.Table) error {
	isSetups := func(t block.Table) bool {
		if a.Setups != "" {
			return a.isNamedSetups(t)
		}
		isSaid := t.Sheet.Form == grid.Lines && words.SaysSetup(about(t)) && len(t.Rows) > 1 && len(t.Rows[0]) > 1
		_, _, listsChanges := words.FromAndTo(grid.Texts(t.Header))
		isList := listsChanges && t.Rows[0][0].IsWord() && !slices.ContainsFunc(t.Rows[0], isDate)
		return !words.SaysCost(about(t)) && (isChangeovers(t) || isList || isSaid || a.hasJobsBothWays(t))
	}
	if a.Ignore&solver.SetupTimes != 0 {
		a.others = append(a.others, given...)
		return nil
	}
	tables := slices.Concat(
		given,
		slices.DeleteFunc(slices.Clone(a.others), func(t block.Table) bool { return !isSetups(t) }),
	)
	a.others = slices.DeleteFunc(a.others, isSetups)
	if a.Setups != "" && len(tables) == 0 {
		return a.Errorf(1, "--setups: %q is no file, sheet or table with setups", a.Setups)
	}
	var matrices []*changeovers
	for _, t := range tables {
		found, err := a.matricesIn(t)
		if err != nil {
			return err
		}
		matrices = append(matrices, found...)
	}
	if matrices == nil {
		return nil
	}
	if a.shop.Between != nil {
		return a.ErrorAt(tables[0].First(), "the shop has setups already, and these are more")
	}
	return a.applyMatrices(matrices)
}

// hasJobsBothWays holds for a table with the jobs' names in its header and in its rows, however it is arranged.
func (a *assigner) hasJobsBothWays(t block.Table) bool {
	jobs := map[string]bool{}
	for _, name := range a.shop.JobNames {
		jobs[words.Key(name)] = true
	}
	isJob := func(c grid.Cell) bool { return c.IsWord() && jobs[words.Key(c.Text)] }
	return grid.Count(t.Header, isJob) > 1 && slices.ContainsFunc(t.Rows[0], isJob)
}

// setupsAdvice ends a refusal of setups.
const setupsAdvice = "; --ignore setups plans without them"

func (a *assigner) matricesIn(t block.Table) ([]*changeovers, error) {
	if t.Fault != nil {
		return nil, t.Fault
	}
	if t.Header == nil {
		if t = a.withNumberedJobs(t); t.Header == nil {
			return nil, a.ErrorAt(t.First(), "%s has setups, but no names to match them by; "+
				"head its rows and columns with the jobs or the families"+setupsAdvice, a.describe(t))
		}
	}
	if listed, err := a.listedMatrices(t); listed != nil || err != nil {
		return listed, err
	}
	if !isChangeovers(t) {
		if isOwn, err := a.takeOwnSetups(t); isOwn || err != nil {
			return nil, err
		}
	}
	m := &changeovers{
		table:   t,
		machine: a.machineOf(t),
		unit:    cmp.Or(words.Unit(t.First().Text), words.Unit(t.Caption), words.Unit(t.Sheet.Name)),
	}
	_, isReversed := words.Corner(t.First().Text)
	for _, cells := range t.Rows {
		for c, setup := range cells[1:] {
			from, to := cells[0], t.Header[c+1]
			if isReversed {
				from, to = to, from
			}
			if !setup.IsBlank() && (from.IsBlank() || to.IsBlank()) || !m.add(from, to, setup) && !setup.IsBlank() {
				return nil, a.Faultf(setup, "", "is a setup whose row or column has no name, or another's"+setupsAdvice)
			}
		}
	}
	return []*changeovers{m}, nil
}

// machineOf goes by the corner, the caption, the sheet and then the file.
func (a *assigner) machineOf(t block.Table) int {
	for _, text := range []string{t.First().Text, t.Caption, t.Sheet.Name} {
		if i := a.machineNamed(text); i >= 0 {
			return i
		}
	}
	return -1
}

// withNumberedJobs heads a bare square by the jobs, where those have only numbers themselves.
func (a *assigner) withNumberedJobs(t block.Table) block.Table {
	if a.names != nil && !grid.CountUp(a.names.cells) || len(t.Rows) != a.jobs() || len(t.Rows[0]) != a.jobs() {
		return t
	}
	first, rows := t.First(), t.Rows
	t.Header, t.Rows = []grid.Cell{{Line: first.Line, Column: first.Column, Sheet: first.Sheet}}, nil
	for j, name := range a.jobKeys() {
		t.Header = append(t.Header, name)
		t.Rows = append(t.Rows, append([]grid.Cell{name}, rows[j]...))
	}
	return t
}

// listedMatrices reads a table with the columns From and To: a row for each pair, perhaps on each machine.
func (a *assigner) listedMatrices(t block.Table) (matrices []*changeovers, err error) {
	keys := map[words.Meaning]*field{}
	var amounts []*field
	from, to, isPair := words.FromAndTo(grid.Texts(t.Header))
	for _, f := range a.columnsOf(t) {
		meaning := f.meaning()
		if isPair && (f.heading == t.Header[from] || f.heading == t.Header[to]) {
			meaning = map[bool]words.Meaning{false: words.From, true: words.To}[f.heading == t.Header[to]]
		}
		isCorner, isTo := words.Corner(strings.Fields(f.heading.Text + " .")[0])
		if isCorner && !strings.ContainsAny(f.heading.Text, `/\`) {
			meaning = map[bool]words.Meaning{false: words.From, true: words.To}[isTo]
		}
		if meaning == words.From || meaning == words.To || meaning == words.Machine {
			keys[meaning] = f
		} else if f.count(grid.Cell.IsAmount) > 0 && !words.SaysCost(f.heading.Text) {
			amounts = append(amounts, f)
		}
	}
	if keys[words.From] == nil || keys[words.To] == nil {
		return nil, nil
	}
	byMachine := map[int]*changeovers{}
	for _, f := range amounts {
		for row, setup := range f.cells {
			machine := max(a.machineNamed(f.heading.Text), a.machineOf(t))
			if named := keys[words.Machine]; named != nil {
				if machine = a.machineNamed(named.cells[row].Text); machine < 0 {
					return nil, a.Faultf(named.cells[row], named.title(), "names none of the machines"+setupsAdvice)
				}
			}
			if byMachine[machine] == nil {
				byMachine[machine] = &changeovers{table: t, machine: machine, unit: words.Unit(f.title())}
				matrices = append(matrices, byMachine[machine])
			}
			if !byMachine[machine].add(keys[words.From].cells[row], keys[words.To].cells[row], setup) {
				return nil, a.Faultf(setup, f.title(), "is a second setup for the same change"+setupsAdvice)
			}
		}
	}
	return matrices, nil
}
