// Package source is the reader's first stage. It turns a file's bytes into sheets of typed cells,
// whether they are text, a workbook, JSON or the lists of a programming language.
package source

import (
	"io"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/ledger"
	"github.com/seqmine/seqmine/data/internal/words"
	"github.com/seqmine/seqmine/solver"
)

// Limits on one file.
const (
	MaxFileBytes = 256 << 20                            // also of a workbook once it is unpacked
	maxCells     = 2*solver.MaxTimes + 2*solver.MaxJobs // machine/time pairs, with room for names
	maxRows      = 10 * solver.MaxJobs
	maxSheets    = 4 * solver.MaxMachines // a sheet of setups for each machine, and room to spare
)

// reader is the state of reading one file.
type reader struct {
	*ledger.Ledger
	delimiter rune
}

// Read returns a file's sheets, whose cells it enters in the ledger.
func Read(l *ledger.Ledger, r io.Reader) ([]grid.Sheet, error) {
	p := &reader{Ledger: l}
	sheets, err := p.sheets(r)
	if err != nil {
		return nil, err
	}
	if len(sheets) > maxSheets {
		return nil, p.Errorf(1, "the file exceeds the limit of %d sheets or lists", maxSheets)
	}
	for k := range sheets {
		sheets[k].File = l.File
	}
	l.Enter(sheets)
	return sheets, nil
}

func (p *reader) sheets(r io.Reader) ([]grid.Sheet, error) {
	raw, err := p.readAll(r)
	if err != nil {
		return nil, err
	}
	if isZip(raw) {
		return p.workbook(raw)
	}
	text, err := p.decode(raw)
	if err != nil {
		return nil, err
	}
	// Each of these returns nothing if the text is not of its kind.
	for _, read := range []func(string) ([]grid.Sheet, error){p.refuseForeign, p.json, p.brackets} {
		if sheets, err := read(text); sheets != nil || err != nil {
			return sheets, err
		}
	}
	return p.lines(text)
}

func (p *reader) lines(text string) ([]grid.Sheet, error) {
	delimiter, body := detectDelimiter(withoutMarkdown(text))
	p.delimiter = delimiter
	rows, err := p.split(body)
	if err != nil {
		return nil, err
	}
	if p.hasDecimalCommas(rows) {
		p.delimiter = ';'
		if rows, err = p.split(body); err != nil {
			return nil, err
		}
	}
	p.mend(rows)
	if sheets := p.keyed(text, rows); sheets != nil {
		return sheets, nil
	}
	return []grid.Sheet{{Rows: rows, Delimiter: p.delimiter}}, nil
}

// hasDecimalCommas tells one column of "4,5" under one heading from two columns under a title.
func (p *reader) hasDecimalCommas(rows []grid.Row) bool {
	first := slices.IndexFunc(rows, grid.Row.HasValue)
	if p.delimiter != ',' || first < 0 || p.Decimal == "point" || first > 0 && len(rows[first-1].Cells) > 1 {
		return false
	}
	isOther := func(r grid.Row) bool { return r.Written > 2 || !grid.IsDigits(strings.Join(grid.Texts(r.Cells), "")) }
	if slices.ContainsFunc(rows[first:], isOther) {
		return false
	}
	if p.Decimal == "comma" || first == 0 {
		return p.Decimal == "comma"
	}
	heading := rows[first-1].Text()
	if words.Unit(heading) == 0 && !words.MachineLabel.MatchString(heading) {
		p.Assume("read as two columns under the title %.40q; pass --decimal comma if it heads one", heading)
		return false
	}
	p.Assume("read as one column with decimal commas; pass --decimal point if the commas part two columns")
	return true
}

// Cuttings returns each way of cutting a file into rows, for a table that its caller knows by the headings.
func Cuttings(l *ledger.Ledger, r io.Reader) (sheets []grid.Sheet, err error) {
	p := &reader{Ledger: l}
	raw, err := p.readAll(r)
	if err != nil {
		return nil, err
	}
	var text string
	if isZip(raw) {
		sheets, err = p.workbook(raw)
	} else {
		text, err = p.decode(raw)
	}
	if jsonStart.MatchString(sampleOf(text)) {
		sheets, err = p.recordsOfText(text)
		text = ""
	}
	if err != nil {
		return nil, err
	}
	for _, p.delimiter = range delimiters {
		if p.delimiter != grid.Spaces && !strings.ContainsRune(text, p.delimiter) {
			continue
		}
		if rows, err := p.split(withoutMarkdown(text)); err == nil {
			sheets = append(sheets, grid.Sheet{Rows: rows, Delimiter: p.delimiter})
		}
	}
	for k := range sheets {
		sheets[k].File = l.File
	}
	l.Enter(sheets)
	return sheets, nil
}

// word is a cell for a name or a key, whatever it looks like.
func word(text string, line int) grid.Cell {
	cell := grid.Cell{Text: text, Line: int32(line), Column: 1}
	if text != "" {
		cell.Kind = grid.Text
	}
	return cell
}
