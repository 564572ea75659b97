package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Table is rows of equal length under one header, or under none.
type Table struct {
	Sheet    *Sheet
	Captions []Cell // the lone texts above it, the nearest last
	Header   []Cell // nil if it has none
	Rows     [][]Cell
	Headings []Heading // by column; their meanings are unknown if there is no header

	lastLine int32
}

// Corner returns the top left cell.
func (t *Table) Corner() Cell {
	if t.Header != nil {
		return t.Header[0]
	}
	return t.Rows[0][0]
}

// Column returns a column's cells below the header.
func (t *Table) Column(c int) []Cell {
	cells := make([]Cell, len(t.Rows))
	for k, row := range t.Rows {
		cells[k] = row[c]
	}
	return cells
}

// Find returns the first column with one of the meanings, or −1.
func (t *Table) Find(meanings Meaning) int {
	return slices.IndexFunc(t.Headings, func(h Heading) bool { return h.Is(meanings) })
}

// HasValues reports whether any cell below the header is a value.
func (t *Table) HasValues() bool { return slices.ContainsFunc(t.Rows, HasValue) }

// HasValue reports whether any of the cells is a value.
func HasValue(cells []Cell) bool { return slices.ContainsFunc(cells, Cell.IsValue) }

// SetHeader makes cells the table's header, or leaves it with none.
func (t *Table) SetHeader(cells []Cell) {
	t.Header, t.Headings = cells, nil
	for _, c := range cells {
		t.Headings = append(t.Headings, ParseHeading(c.Text))
	}
	if cells == nil && t.Rows != nil {
		t.Headings = make([]Heading, len(t.Rows[0]))
	}
}

// Turned returns the table with its rows as columns. Its first column becomes the header if that has names.
func (t *Table) Turned(hasNames bool) *Table {
	turned := &Table{Sheet: t.Sheet, Captions: t.Captions, Rows: make([][]Cell, len(t.Headings))}
	for c := range t.Headings {
		turned.Rows[c] = slices.Concat(t.Header[min(c, len(t.Header)):min(c+1, len(t.Header))], t.Column(c))
	}
	var header []Cell
	if hasNames {
		header, turned.Rows = turned.Rows[0], turned.Rows[1:]
	}
	turned.SetHeader(header)
	return turned
}

// Cells types a row's texts.
func (s *Sheet) Cells(row Row) []Cell {
	cells := make([]Cell, len(row.Texts))
	for c, text := range row.Texts {
		cells[c] = Cell{Text: text, Sheet: s, Line: int32(row.Line), Column: int32(c + 1), Kind: KindOf(text)}
	}
	return cells
}

// Tables parts a sheet into tables. A row of texts begins one, and a lone text is a caption or a note.
// Every value ends up in some table, if only in one of a single row.
func (s *Sheet) Tables() []*Table {
	s.Notes = nil
	rows := make([][]Cell, len(s.Rows))
	for k, row := range s.Rows {
		rows[k] = s.Cells(row)
	}
	if !s.IsOneTable || len(rows) == 0 {
		return s.tablesOf(rows)
	}
	t := &Table{Sheet: s, Rows: rows}
	if first := rows[0]; !HasValue(first) || isHeader(first) {
		t.Header, t.Rows = first, rows[1:]
	}
	t.SetHeader(t.Header)
	return t.squared()
}

func filled(cells []Cell) []Cell {
	return slices.DeleteFunc(slices.Clone(cells), func(c Cell) bool { return c.Kind == Blank })
}

func (s *Sheet) tablesOf(rows [][]Cell) (tables []*Table) {
	var captions []Cell
	t := &Table{}
	begin := func(header []Cell) {
		t = &Table{Sheet: s, Captions: captions}
		t.SetHeader(header)
		tables, captions = append(tables, t), nil
	}
	for k, row := range rows {
		own, next := filled(row), rows[min(k+1, len(rows)):min(k+2, len(rows))]
		isLone := len(own) == 1 && !own[0].IsValue()
		switch {
		case len(own) == 0 || t.Header != nil && captions == nil && slices.EqualFunc(own, filled(t.Header), sameText):
			continue
		case t.Header != nil && t.Rows == nil && captions == nil && !HasValue(row) && t.takesSubheadings(row):
		case len(own) == 2 && own[1].IsValue() && isNote(own[0].Text, t.Header == nil || captions != nil || own[0].Line > t.lastLine+1):
			s.Notes, captions = append(s.Notes, own[0]), append([]Cell{own[0]}, captions...)
			continue
		case isLone && next != nil && headsOneColumn(own[0], next...):
			begin(row)
		case isLone && !t.takesLone(own[0], next):
			s.Notes, captions = append(s.Notes, own[0]), append(captions, own[0])
			continue
		case !isLone && t.isEndedBy(row, next, captions != nil):
			if t.Header != nil && t.Rows == nil && knownIn(t.Header) < knownIn(row)+1 { // it was a title
				tables, captions = tables[:len(tables)-1], slices.Concat(t.Captions, filled(t.Header), captions)
			}
			begin(row)
		default:
			if t.Sheet == nil || t.Header == nil && (captions != nil && len(own) != len(filled(t.Rows[0]))) {
				begin(nil)
			}
			t.Rows, captions = append(t.Rows, row), nil
		}
		t.lastLine = own[0].Line
	}
	var squared []*Table
	for _, t := range tables {
		squared = append(squared, t.squared()...)
	}
	return squared
}

// isNote holds for the likes of "Best makespan" and, apart from a table's rows, for those of "Printed" and "Week".
func isNote(name string, isApart bool) bool {
	if len(name) < 4 || strings.ContainsAny(name, "0123456789") {
		return false
	}
	h := ParseHeading(name)
	return h.Is(Answer) || isApart && h.Is(Remark)
}

func sameText(a, b Cell) bool { return a.Text == b.Text }

// knownIn counts the texts that our lists have.
func knownIn(row []Cell) (count int) {
	for _, c := range row {
		if h := ParseHeading(c.Text); c.Kind == Text && h.Is(^(Process | Doubtful | Remark)) {
			count++
		}
	}
	return count
}

// headsOneColumn holds for the likes of "Hours" above lone values.
func headsOneColumn(text Cell, next ...[]Cell) bool {
	if len(next) == 0 {
		return false
	}
	below, h := filled(next[0]), ParseHeading(text.Text)
	return len(below) == 1 && below[0].IsValue() && below[0].Column == text.Column && (h.Is(Time|Process) || h.IsOfMachines())
}

// takesLone holds for a name with nothing beside it, which must not pass for a note.
func (t *Table) takesLone(c Cell, next [][]Cell) bool {
	if t.Header == nil || len(next) > 0 && isHeader(next[0]) || c.Line > t.lastLine+1 && ParseHeading(c.Text).Is(Setup|Down) {
		return false
	}
	longest := 1
	for _, row := range t.Rows[:min(len(t.Rows), 100)] {
		if int(c.Column) <= len(row) {
			longest = max(longest, len(strings.Fields(row[c.Column-1].Text)))
		}
	}
	if filled(t.Header)[0].Column != c.Column || ParseHeading(filled(t.Header)[0].Text).Is(Station|Machine|Setting) {
		return len(strings.Fields(c.Text)) <= max(longest, 2) && (c.Line == t.lastLine+1 || t.Find(Job) < 0)
	}
	return c.Line == t.lastLine+1 && len(strings.Fields(c.Text)) <= longest && !strings.HasSuffix(c.Text, ":")
}

// isHeader holds for a row that says by itself that it heads a table.
func isHeader(row []Cell) bool {
	own := filled(row)
	if len(own) < 2 {
		return false
	}
	first := ParseHeading(own[0].Text)
	if !HasValue(own) {
		return len(own[0].Text) > 1 && (first.Is(Job|Product|Station|Machine|Setting|From|To|Corner) || knownIn(own) > 1 && !first.Is(settingNames))
	}
	var texts []string
	for _, c := range own {
		texts = append(texts, c.Text)
	}
	return first.Is(Corner) || first.Is(Job|Machine|Station) && len(first.Words[0]) > 1 && len(own) > 2 && !first.Is(Count) && (countsUp(texts[1:]) || !first.Is(Job)) ||
		row[0].Kind == Blank && len(own) == len(row)-1 && countsUp(texts)
}

func countsUp(texts []string) bool {
	for k, text := range texts {
		if text != strconv.Itoa(k+min(int(amountOf(texts[0])), 1)) {
			return false
		}
	}
	return len(texts) > 1
}

// isEndedBy reports whether a row is the header of the next table.
func (t *Table) isEndedBy(row []Cell, next [][]Cell, followsCaption bool) bool {
	if isHeader(row) && (t.Header == nil || t.Rows != nil || followsCaption || knownIn(row) >= knownIn(t.Header)) {
		return true
	}
	if HasValue(row) {
		return false
	}
	holdsText := t.Find(Setting|Station|Machine) >= 0 && t.Find(Job|Step) < 0 || t.Header != nil && knownIn(t.Header) > 0 && !t.HasValues()
	if holdsText {
		return followsCaption
	}
	isApart := followsCaption || row[0].Line > t.lastLine+1 || row[0].Kind == Blank
	return t.Rows == nil && !isHeader(t.Header) || t.Header == nil && len(t.Rows) < 3 || isApart && len(next) > 0 && HasValue(next[0])
}

// takesSubheadings joins a second row of the header, with units or with the likes of "Setup" and "Run", to the first.
func (t *Table) takesSubheadings(row []Cell) bool {
	for c, cell := range row {
		isRepeated := c < len(t.Header) && cell.Text == t.Header[c].Text
		if h := ParseHeading(cell.Text); !cell.IsNone() && !isRepeated && h.Unit == 0 && !(h.Is(Setup|Time|run) && h.Base == "") {
			return false
		}
	}
	var above string
	for c, cell := range row {
		if c == len(t.Header) {
			t.Header = append(t.Header, Cell{Sheet: t.Sheet, Line: t.Header[0].Line, Column: cell.Column})
		}
		if above = cmp.Or(t.Header[c].Text, above); cell.IsNone() || cell.Text == above {
			continue
		}
		t.Header[c].Text, t.Header[c].Kind = above+" "+cell.Text, Text
		if ParseHeading(cell.Text).Unit != 0 {
			t.Header[c].Text = fmt.Sprintf("%s (%s)", above, strings.Trim(cell.Text, "()[]"))
		}
	}
	t.SetHeader(t.Header)
	return true
}

// squared fills the rows up to one length, and drops the empty columns. What stands beyond one of those is
// a table of its own, unless it is headed values that go on from the left.
func (t *Table) squared() []*Table {
	all := t.Rows
	if t.Header != nil {
		t.shiftShortHeader()
		all = append([][]Cell{t.Header}, t.Rows...)
	}
	width := len(slices.MaxFunc(all, func(a, b []Cell) int { return len(a) - len(b) }))
	isFilled := make([]bool, width)
	for k, row := range all {
		for c := range width {
			if c == len(row) {
				row = append(row, Cell{Sheet: t.Sheet, Line: row[0].Line, Column: row[c-1].Column + 1, IsMissing: t.Sheet.Separator != 0})
			}
			isFilled[c] = isFilled[c] || row[c].Kind != Blank
		}
		all[k] = row
	}
	var beside [][]Cell
	for c := slices.Index(isFilled, true) + 1; c+1 < width && t.Find(Setting|Station) != 0; c++ {
		startsWithText := func(row []Cell) bool { return row[c+1].Kind == Text && HasValue(row[c+1:]) }
		if !isFilled[c] && isFilled[c+1] && slices.ContainsFunc(all, startsWithText) {
			for _, row := range all {
				beside = append(beside, slices.Clone(row[c+1:]))
			}
			clear(isFilled[c:])
		}
	}
	for k, row := range all {
		first := row[0].Column
		all[k] = slices.DeleteFunc(row, func(cell Cell) bool { return !isFilled[cell.Column-first] })
	}
	var header []Cell
	if t.Header != nil {
		header, all = all[0], all[1:]
	}
	t.Rows = slices.DeleteFunc(all, func(row []Cell) bool { return len(filled(row)) == 0 })
	t.SetHeader(header)
	return append([]*Table{t}, t.Sheet.tablesOf(beside)...)
}

// shiftShortHeader is for R, and for texts in aligned columns, which have no heading above the rows' names.
func (t *Table) shiftShortHeader() {
	isOther := func(row []Cell) bool { return len(row) != len(t.Header)+1 || !row[len(row)-1].IsValue() }
	if t.Sheet.Separator != '\t' && t.Sheet.Separator != Spaces || t.Rows == nil || slices.ContainsFunc(t.Rows, isOther) || t.Headings[0].Is(Job) {
		return
	}
	for c := range t.Header {
		t.Header[c].Column++
	}
	t.Header = slices.Insert(t.Header, 0, Cell{Sheet: t.Sheet, Line: t.Header[0].Line, Column: 1})
}
