package source

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/words"
)

// recordsOfText takes lists for text, as in a table of results with an order in each record.
func (p *reader) recordsOfText(text string) ([]grid.Sheet, error) {
	root, err := p.parseJSON(text)
	if err != nil {
		return nil, err
	}
	var sheets []grid.Sheet
	for _, list := range append([]*node{root}, root.inner...) {
		if list.opener != '[' || !list.holdsOnly((*node).isObject) {
			continue
		}
		t := recordTable{joinsLists: true}
		for _, record := range list.inner {
			t.addRecord(nil, record)
		}
		sheets = append(sheets, t.sheet(list.key))
	}
	return sheets, nil
}

// records makes a table of each list of objects, if one of them can hold the times.
func (p *reader) records(root *node) ([]grid.Sheet, error) {
	var found recordFinder
	found.visit(root)
	if found.isTooLarge {
		return nil, p.Errorf(1, "the records have too many different keys; give each the same ones")
	}
	if found.hasMatrixOfTimes || !found.hasTimes {
		return nil, nil
	}
	p.Layout = "records in JSON"
	p.Because("it has a list of objects")
	return append(found.sheets, grid.Sheet{Form: grid.Scalars, Rows: found.others}), nil
}

// recordFinder sorts a document's values into tables and the rest.
type recordFinder struct {
	sheets                                 []grid.Sheet
	others                                 []grid.Row
	hasTimes, hasMatrixOfTimes, isTooLarge bool
}

func (f *recordFinder) visit(n *node) {
	isKeyed := n.isObject() && len(n.inner) > 1
	if isKeyed && n.holdsOnly(listsOperations) {
		for k, list := range n.inner {
			n.inner[k] = &node{key: list.key, line: list.line, opener: '{', inner: []*node{list}}
		}
	}
	if (n.opener == '[' || isKeyed) && n.holdsOnly((*node).isObject) {
		var t recordTable
		for _, record := range n.inner {
			var name []entry
			if isKeyed {
				name = []entry{{key: "name", cell: word(record.key, record.line)}}
			}
			t.addRecord(name, record)
		}
		f.isTooLarge = f.isTooLarge || t.isTooLarge()
		if !t.isNested && !t.isTooLarge() && t.headings != nil {
			f.sheets = append(f.sheets, t.sheet(n.key))
			f.hasTimes = f.hasTimes || t.hasTimes
			return
		}
	}
	if !n.isObject() {
		f.hasMatrixOfTimes = f.hasMatrixOfTimes || n.inner != nil && words.TimesKey.MatchString(n.key)
		f.others = append(f.others, n.scalarRow())
		return
	}
	for _, member := range n.inner {
		f.visit(member)
	}
}

// listsOperations holds for a list of objects that each name a machine.
func listsOperations(n *node) bool {
	namesMachine := func(m *node) bool { return words.Of(m.key, false) == words.Machine }
	return n.opener == '[' && n.holdsOnly(func(record *node) bool { return slices.ContainsFunc(record.inner, namesMachine) })
}

// entry is a record's value. Those from one list differ in their place.
type entry struct {
	key   string
	place int
	cell  grid.Cell
}

// recordTable gathers records under the keys of all.
type recordTable struct {
	columns            map[entry]int
	headings           []grid.Cell
	rows               []grid.Row
	joinsLists         bool
	hasTimes, isNested bool
}

func (t *recordTable) isTooLarge() bool { return len(t.rows)*len(t.headings) > maxCells }

// addRecord adds a row or, if the record has a list of operations, a row for each.
func (t *recordTable) addRecord(entries []entry, record *node) {
	var operations *node
	for _, m := range record.inner {
		if m.opener == '[' && m.holdsOnly((*node).isObject) && operations == nil {
			operations = m
		} else {
			entries = t.flatten(entries, m.key, m)
		}
	}
	if operations == nil {
		t.addRow(record.line, entries)
		return
	}
	if !slices.ContainsFunc(entries, func(e entry) bool { return words.HeadsNames(e.key) }) {
		entries = append(entries, entry{key: "job", cell: word("line "+strconv.Itoa(len(t.rows)+1), record.line)})
	}
	for _, operation := range operations.inner {
		own := slices.Clone(entries)
		for _, m := range operation.inner {
			key := m.key
			if slices.ContainsFunc(entries, func(e entry) bool { return e.key == key }) {
				key = "operation " + key
			}
			own = t.flatten(own, key, m)
		}
		t.addRow(operation.line, own)
	}
}

func (t *recordTable) flatten(entries []entry, key string, n *node) []entry {
	switch {
	case n.opener == 0:
		return append(entries, entry{key: key, cell: n.cells[0]})
	case n.isList() && (t.joinsLists || isRoute(key, n.cells)):
		if !t.joinsLists {
			key = "route"
		}
		return append(entries, entry{key: key, cell: word(strings.Join(grid.Texts(n.cells), ", "), n.line)})
	case n.opener == '[' && t.joinsLists:
		return append(entries, entry{key: key, cell: word(n.nestedText(), n.line)})
	case n.isList():
		for k, cell := range n.cells {
			entries = append(entries, entry{key, k + 1, cell})
		}
	case n.isObject():
		for _, m := range n.inner {
			if holdsTimes(key) {
				entries = t.flatten(entries, m.key, m)
			} else {
				entries = t.flatten(entries, key+" "+m.key, m)
			}
		}
	default:
		t.isNested = true
	}
	return entries
}

func holdsTimes(key string) bool { return words.TimesKey.MatchString(key) || words.SaysTimes(key) }

// isRoute holds for a list of machines, by their names or each number once.
func isRoute(key string, cells []grid.Cell) bool {
	byValue := func(a, b grid.Cell) int { return cmp.Compare(a.Rough("."), b.Rough(".")) }
	isNames := !slices.ContainsFunc(cells, grid.Cell.IsValue)
	return words.RoutingKey.MatchString(key) && !holdsTimes(key) &&
		(isNames || grid.CountUp(slices.SortedFunc(slices.Values(cells), byValue)))
}

func (t *recordTable) addRow(line int, entries []entry) {
	if t.columns == nil {
		t.columns = map[entry]int{}
	}
	r := grid.Row{Line: line}
	for _, e := range entries {
		column, isKnown := t.columns[entry{key: e.key, place: e.place}]
		if !isKnown {
			column = len(t.headings)
			t.columns[entry{key: e.key, place: e.place}] = column
			t.headings = append(t.headings, word(e.heading(), line))
			t.headings[column].Column = int32(column + 1)
		}
		t.hasTimes = t.hasTimes || e.cell.IsAmount() && !words.HeadsNames(e.key)
		for len(r.Cells) <= column && !t.isTooLarge() {
			r.Cells = append(r.Cells, grid.Typed("", line, len(r.Cells)+1))
		}
		if column < len(r.Cells) {
			e.cell.Column = int32(column + 1)
			r.Cells[column] = e.cell
		}
	}
	if r.Cells != nil {
		t.rows = append(t.rows, r)
	}
}

// heading is empty for the times in a list, whose machines have no names.
func (e entry) heading() string {
	switch {
	case e.place == 0:
		return e.key
	case words.SaysSetup(e.key):
		return "setup " + strconv.Itoa(e.place)
	case words.Of(e.key, false) != words.Unknown && !holdsTimes(e.key):
		return e.key
	}
	return ""
}

func (t *recordTable) sheet(name string) grid.Sheet {
	sheet := grid.Sheet{Name: name, Form: grid.Records, Headed: true, Delimiter: ','}
	if t.rows != nil {
		sheet.Rows = append([]grid.Row{{Line: t.rows[0].Line, Cells: t.headings}}, t.rows...)
	}
	for k := range sheet.Rows {
		sheet.Rows[k].Written = len(t.headings)
	}
	return sheet
}
