package source

import (
	"archive/zip"
	"bufio"
	"bytes"
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/solver"
)

// sheetScanner keeps the cells of a sheet that hold something, as its XML streams by.
type sheetScanner struct {
	*workbook
	collected      rowCollector
	hidden         [][2]int // ranges of columns
	line, column   int
	rowIsHidden    bool
	row            []grid.Cell
	blanks         int
	merged, arrays []string // ranges; the latter of array formulas that may have no values

	// The cell that is open.
	kind, style                      string
	value, formula                   []byte
	hasFormula, hasValue, isPhonetic bool
	into                             *[]byte
}

func (w *workbook) rows(name string, part *zip.File) ([]grid.Row, error) {
	if part == nil {
		return nil, w.Errorf(1, "the workbook is damaged: it lacks the sheet %.40q", name)
	}
	content, err := part.Open()
	if err != nil {
		return nil, w.Errorf(1, "the workbook is damaged: %v", err)
	}
	defer content.Close()
	s := &sheetScanner{workbook: w, collected: rowCollector{reader: w.reader}}
	decoder := newDecoder(&blankFilter{source: bufio.NewReader(content), extent: &w.extent})
	for {
		token, err := decoder.Token()
		if err == io.EOF {
			if err := s.settleRanges(name); err != nil {
				return nil, err
			}
			return s.aligned(name)
		} else if err != nil {
			return nil, w.Errorf(1, "the workbook is damaged: the sheet %.40q: %v", name, err)
		}
		if err := s.take(token); err != nil {
			return nil, w.Errorf(max(s.line, 1), "the sheet %.40q %v", name, err)
		}
	}
}

// blankFilter drops the likes of <c r="XFD7" s="3"/>, of which there may be millions, before they are parsed.
// It keeps one that the next cell counts on from, as that has no address of its own.
type blankFilter struct {
	source         *bufio.Reader
	extent         *extent
	pending, blank []byte
}

func (f *blankFilter) Read(into []byte) (n int, err error) {
	for n < len(into) && err == nil {
		if len(f.pending) == 0 {
			if f.pending, err = f.source.ReadSlice('>'); err == bufio.ErrBufferFull {
				err = nil
			}
			address, isCell := bytes.CutPrefix(f.pending, []byte(`<c r="`))
			if isCell && bytes.HasSuffix(address, []byte("/>")) {
				f.extent.notePadding(bytes.IndexAny(address, "0123456789"))
				f.blank, f.pending = append(f.blank[:0], f.pending...), nil
				if next, _ := f.source.Peek(len(`<c r="`)); bytes.HasPrefix(next, []byte("<c")) && !bytes.HasSuffix(next, []byte(` r="`)) {
					f.pending = f.blank
				}
			}
		}
		copied := copy(into[n:], f.pending)
		f.pending = f.pending[copied:]
		n += copied
	}
	if len(f.pending) > 0 {
		return n, nil
	}
	return n, err
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func isHidden(element xml.StartElement) bool {
	hidden, _ := strconv.ParseBool(attribute(element, "hidden"))
	return hidden
}

func (s *sheetScanner) take(token xml.Token) error {
	switch t := token.(type) {
	case xml.StartElement:
		return s.open(t)
	case xml.CharData:
		if s.into != nil {
			*s.into = append(*s.into, t...)
		}
	case xml.EndElement:
		s.into, s.isPhonetic = nil, s.isPhonetic && t.Name.Local != "rPh"
		if t.Name.Local == "c" {
			return s.closeCell()
		} else if t.Name.Local == "row" && s.row != nil {
			s.collected.add(s.line, s.row, 0)
			s.row = nil
		}
	}
	return nil
}

func (s *sheetScanner) open(element xml.StartElement) error {
	switch element.Name.Local {
	case "col":
		first, _ := strconv.Atoi(attribute(element, "min"))
		last, _ := strconv.Atoi(attribute(element, "max"))
		if isHidden(element) && len(s.hidden) < excelize.MaxColumns {
			s.hidden = append(s.hidden, [2]int{first, last})
		}
	case "row":
		line, _ := strconv.Atoi(attribute(element, "r"))
		if line = cmp.Or(line, s.line+1); line <= s.line || line > excelize.TotalRows {
			return fmt.Errorf("is damaged: its rows are out of order, or more than %d", excelize.TotalRows)
		}
		s.line, s.column, s.rowIsHidden = line, 0, isHidden(element)
	case "c":
		return s.openCell(element)
	case "is":
		s.value = s.value[:0] // some programs write it as a value too
	case "rPh":
		s.isPhonetic = true
	case "v", "t":
		if !s.isPhonetic && (element.Name.Local == "t" || !s.hasValue) {
			s.into, s.hasValue = &s.value, true
		}
	case "f":
		s.into, s.hasFormula = &s.formula, true
		if attribute(element, "t") == "array" {
			s.arrays = append(s.arrays, attribute(element, "ref"))
		}
	case "mergeCell":
		s.merged = append(s.merged, attribute(element, "ref"))
	}
	return nil
}

func (s *sheetScanner) openCell(element xml.StartElement) error {
	column := s.column + 1
	if address := attribute(element, "r"); address != "" {
		column, _, _ = excelize.CellNameToCoordinates(address) // −1 if it is faulty
	}
	if column <= s.column || column > excelize.MaxColumns {
		return fmt.Errorf("is damaged: a row's cells are out of order, or exceed the limit of %d", excelize.MaxColumns)
	}
	s.column = column
	s.extent.rows, s.extent.columns = max(s.extent.rows, s.line), max(s.extent.columns, column)
	s.kind, s.style = attribute(element, "t"), attribute(element, "s")
	s.value, s.formula, s.hasFormula, s.hasValue = s.value[:0], s.formula[:0], false, false
	return nil
}

func (s *sheetScanner) closeCell() error {
	const mostBlanks = 3_000_000 // that the filter lets through; they take about three seconds
	value := strings.TrimSpace(string(s.value))
	cell, err := s.cell(s.kind, s.style, value)
	// A program that cannot calculate stores nothing or a zero, and asks for a calculation on loading.
	if s.hasFormula && (value == "" && (s.kind != "str" || !s.hasValue) || value == "0" && s.index.Calculation.OnLoad) {
		cell = grid.Cell{Kind: grid.Formula, Text: "=" + string(s.formula)}
	}
	if err != nil || cell.IsBlank() {
		if s.blanks++; s.blanks > mostBlanks {
			return fmt.Errorf("exceeds the limit of %d empty cells; clear the unused rows and columns", mostBlanks)
		}
		return err
	}
	cell.Line, cell.Column = int32(s.line), int32(s.column)
	if s.rowIsHidden {
		cell.Marks |= grid.HiddenRow
	}
	s.row = append(s.row, cell)
	if s.collected.cells++; s.collected.cells > maxCells {
		return fmt.Errorf("exceeds the limit of %d processing times", solver.MaxTimes)
	}
	return nil
}

// aligned puts blanks between the cells, so that columns line up. Any run of unused columns becomes one.
func (s *sheetScanner) aligned(name string) ([]grid.Row, error) {
	rows := s.collected.rows
	var isUsed [excelize.MaxColumns + 1]bool
	for _, r := range rows {
		for _, c := range r.Cells {
			isUsed[c.Column] = true
		}
	}
	var blanks []grid.Cell
	places := map[int32]int{}
	for column := 1; column <= excelize.MaxColumns; column++ {
		if !isUsed[column] && !isUsed[column-1] {
			continue
		}
		blank := grid.Cell{Column: int32(column)}
		if slices.ContainsFunc(s.hidden, func(ends [2]int) bool { return ends[0] <= column && column <= ends[1] }) {
			blank.Marks = grid.HiddenColumn
		}
		places[blank.Column] = len(blanks)
		blanks = append(blanks, blank)
	}
	const spare = 2_000_000 // blanks, which take 64 MB
	if len(rows)*len(blanks) > spare+4*s.collected.cells {
		return nil, s.Errorf(1, "the sheet %.40q has its cells scattered over %d rows and %d columns; "+
			"copy the table to a sheet of its own", name, len(rows), len(blanks))
	}
	for k, r := range rows {
		cells := slices.Clone(blanks[:places[r.Cells[len(r.Cells)-1].Column]+1])
		for c := range cells {
			cells[c].Line = int32(r.Line)
		}
		for _, c := range r.Cells {
			c.Marks |= cells[places[c.Column]].Marks
			cells[places[c.Column]] = c
		}
		rows[k].Cells, rows[k].Written = cells, len(blanks)
	}
	return rows, nil
}
