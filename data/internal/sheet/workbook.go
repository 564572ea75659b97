package sheet

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// The limits of a workbook, which the library holds in memory at many times its size.
const (
	maxUnpackedBytes = 64 << 20
	maxWorkbookCells = 2_000_000
)

// farBlank is a row's last cell, beyond column ZZ and empty. The library would fill its row up to there before we could count it.
var farBlank = regexp.MustCompile(`<c r="[A-Z]{3}\d+"[^>]*(?:/>|></c>)\s*</row>`)

type workbook struct {
	*Reader
	*excelize.File
	formats    map[int]numberFormat // by style
	uses1904   bool
	cells      int
	zeroed     *Cell // a formula whose stored value is 0
	isComputed bool  // some formula has a stored value other than that
}

// Workbook returns the sheets of an .xlsx file. Each cell becomes the text that means the same when it is typed.
func (r *Reader) Workbook(content []byte, file string) (sheets []*Sheet) {
	at := (&Sheet{File: file}).At(1)
	defer func() { // the library trusts parts of a damaged file
		if cause := recover(); cause == r {
			r.Stop()
		} else if cause != nil {
			r.Refuse(at, "the workbook is damaged: %v", cause)
		}
	}()
	opened, err := excelize.OpenReader(bytes.NewReader(content),
		excelize.Options{RawCellValue: true, UnzipSizeLimit: maxUnpackedBytes, UnzipXMLSizeLimit: maxUnpackedBytes})
	if err == nil && opened.SheetCount == 0 {
		err = errors.New("it has no sheets")
	}
	if err != nil {
		r.Refuse(at, "this is no .xlsx workbook, or exceeds the limit of %d MiB unpacked: %v", maxUnpackedBytes>>20, err)
	}
	defer opened.Close()
	for _, part := range opened.Pkg.Range {
		if content, _ := part.([]byte); len(farBlank.FindAllIndex(content, maxWorkbookCells/excelize.MaxColumns+1))*excelize.MaxColumns > maxWorkbookCells {
			r.Refuse(at, "with its formatted blank cells far to the right, the workbook exceeds the limit of %d cells; delete those columns", maxWorkbookCells)
		}
	}
	properties, _ := opened.GetWorkbookProps() // without them, the dates are the usual ones
	w := workbook{Reader: r, File: opened, formats: map[int]numberFormat{}, uses1904: *cmp.Or(properties.Date1904, new(false))}
	for _, name := range w.GetSheetList() {
		s := &Sheet{File: file, Name: name}
		w.read(s)
		if isShown, _ := w.GetSheetVisible(name); isShown || s.Rows != nil && w.keepsHidden(s.At(1), "the sheet is hidden") {
			sheets = append(sheets, s)
		}
	}
	// Some programs store 0 for every formula, and leave the rest to whoever opens the file.
	if w.zeroed != nil && !w.isComputed {
		w.zeroed.Sheet.Fault = w.zeroed
	}
	return sheets
}

func (w *workbook) keepsHidden(at Cell, what string) bool {
	if w.Hidden == "" {
		w.Ask(at, what, Choose("read what is hidden", "--hidden", "keep"), Choose("leave it out", "--hidden", "skip"))
	}
	return w.Hidden != "skip"
}

func (w *workbook) read(s *Sheet) {
	rows, err := w.Rows(s.Name)
	w.Check(s.At(1), err)
	var hidden []int
	for line := 1; rows.Next(); line++ {
		isHidden := rows.GetRowOpts().Hidden
		texts, err := rows.Columns()
		if w.Check(s.At(line), err); len(texts) == 0 {
			continue
		}
		if w.cells += len(texts); len(texts) > excelize.MaxColumns {
			w.Refuse(s.At(line), "the row exceeds the limit of %d cells", excelize.MaxColumns)
		} else if w.cells > maxWorkbookCells {
			w.Refuse(s.At(line), "the workbook exceeds the limit of %d cells, blank ones within a row included", maxWorkbookCells)
		}
		if s.Rows = append(s.Rows, Row{line, texts}); isHidden {
			hidden = append(hidden, line)
		}
	}
	w.Check(s.At(1), rows.Close())
	width := 0
	for _, row := range s.Rows {
		width = max(width, len(row.Texts))
		for c, raw := range row.Texts {
			row.Texts[c] = w.typed(Cell{Text: raw, Sheet: s, Line: int32(row.Line), Column: int32(c + 1)})
		}
	}
	w.fillMerged(s)
	if hidden != nil && !w.keepsHidden(s.At(hidden[0]), fmt.Sprintf("rows are hidden or filtered out (%d)", len(hidden))) {
		s.Rows = slices.DeleteFunc(s.Rows, func(row Row) bool { _, isHidden := slices.BinarySearch(hidden, row.Line); return isHidden })
	}
	for c := width - 1; c >= 0; c-- {
		name, _ := excelize.ColumnNumberToName(c + 1)
		isFilled := func(row Row) bool { return c < len(row.Texts) && row.Texts[c] != "" }
		if isShown, _ := w.GetColVisible(s.Name, name); isShown || !slices.ContainsFunc(s.Rows, isFilled) ||
			w.keepsHidden(s.At(1), "the column "+name+" is hidden") {
			continue
		}
		for _, row := range s.Rows {
			clear(row.Texts[min(c, len(row.Texts)):min(c+1, len(row.Texts))])
		}
	}
	s.Rows = slices.DeleteFunc(s.Rows, func(row Row) bool { return strings.Join(row.Texts, "") == "" })
}

// fillMerged repeats a cell in each row that it spans. A number over several columns could be each one's, or their sum.
func (w *workbook) fillMerged(s *Sheet) {
	ranges, err := w.GetMergeCells(s.Name, true)
	w.Check(s.At(1), err)
	for _, merged := range ranges {
		left, top, _ := excelize.CellNameToCoordinates(merged.GetStartAxis())
		right, bottom, _ := excelize.CellNameToCoordinates(merged.GetEndAxis())
		first, isFound := slices.BinarySearchFunc(s.Rows, top, func(row Row, line int) int { return row.Line - line })
		if !isFound || left < 1 || left > len(s.Rows[first].Texts) {
			continue
		}
		text := s.Rows[first].Texts[left-1]
		if kind := KindOf(text); right > left && (kind == Number || kind == Duration) {
			s.Fault = &Cell{Text: "is merged over several columns; give each its own number", Sheet: s, Line: int32(top), Column: int32(left)}
		}
		for k := first + 1; k < len(s.Rows) && s.Rows[k].Line <= bottom; k++ {
			row := &s.Rows[k]
			row.Texts = append(row.Texts, make([]string, max(left-len(row.Texts), 0))...)
			row.Texts[left-1] = text
		}
	}
}

var isoDuration = regexp.MustCompile(`^P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?$`)

// typed asks the library only what the raw value leaves open, as each question searches the cell's row.
func (w *workbook) typed(c Cell) string {
	sheet, name := c.Sheet.Name, c.Name()
	is := func(wanted ...excelize.CellType) bool {
		own, _ := w.GetCellType(sheet, name)
		return slices.Contains(wanted, own)
	}
	if c.Text == "" || c.Text == "0" || !w.isComputed {
		formula, _ := w.GetCellFormula(sheet, name)
		fault := c
		fault.Text = "holds a formula or an array formula with no stored value; open the workbook in a spreadsheet program, and save it"
		switch mayBeBlank := strings.Contains(formula, `""`); {
		case formula == "":
		case c.Text == "" && !(mayBeBlank && is(excelize.CellTypeFormula)):
			c.Sheet.Fault = cmp.Or(c.Sheet.Fault, &fault)
		case c.Text == "" || c.Text == "0":
			w.zeroed = cmp.Or(w.zeroed, &fault)
		default:
			w.isComputed = true
		}
	}
	value, err := strconv.ParseFloat(c.Text, 64)
	if parts := isoDuration.FindStringSubmatch(c.Text); parts != nil && is(excelize.CellTypeDate) {
		return fmt.Sprintf("0%sd 0%sh 0%smin 0%ss", parts[1], parts[2], parts[3], parts[4])
	}
	if err != nil || KindOf(c.Text) != Number {
		return strings.TrimSpace(c.Text)
	}
	if (c.Text == "0" || c.Text == "1") && is(excelize.CellTypeBool) {
		return strings.ToUpper(strconv.FormatBool(value == 1))
	}
	format := w.formatOf(c)
	isPlain := format == numberFormat{} && value == math.Trunc(value) && !strings.Contains(c.Text, ".")
	if isPlain || is(excelize.CellTypeSharedString, excelize.CellTypeInlineString, excelize.CellTypeFormula) {
		return c.Text
	}
	return format.typed(value, w.uses1904)
}

// numberFormat is what a format says of a number.
type numberFormat struct {
	isDate, isDuration bool
	suffix             string // a unit of time, a currency or a per cent sign
}

var (
	formatLiteral = regexp.MustCompile(`"[^"]*"|(?:\\.)+|[_*].|\[\$[^\]]*\]`)
	formatColour  = regexp.MustCompile(`\[[^\]]{3,}\]|(?i)general|e[-+]`)
	currencySign  = regexp.MustCompile(`\[\$[^-\]]|[$€£¥₽₹]`)
)

func (w *workbook) formatOf(c Cell) numberFormat {
	id, _ := w.GetCellStyle(c.Sheet.Name, c.Name())
	format, isKnown := w.formats[id]
	if isKnown {
		return format
	}
	if style, err := w.GetStyle(id); err == nil && style.CustomNumFmt != nil {
		format = customFormat(*style.CustomNumFmt)
	} else if err == nil {
		format = builtInFormat(*cmp.Or(w.Styles.CellXfs.Xf[id].NumFmtID, new(0))) // the style lacks those of other locales
	}
	w.formats[id] = format
	return format
}

// builtInFormat knows the numbers of ECMA-376, part 1, 18.8.30.
func builtInFormat(id int) numberFormat {
	within := func(from, to int) bool { return from <= id && id <= to }
	switch {
	case within(18, 21) || within(32, 35) || within(45, 47) || within(55, 56) || within(75, 76) || within(78, 80):
		return numberFormat{isDuration: true}
	case within(14, 22) || within(27, 36) || within(50, 58) || within(71, 81):
		return numberFormat{isDate: true}
	case within(5, 8) || id == 42 || id == 44:
		return numberFormat{suffix: " ¤"}
	case within(9, 10):
		return numberFormat{suffix: " %"}
	}
	return numberFormat{}
}

func customFormat(code string) (format numberFormat) {
	code, _, _ = strings.Cut(code, ";")
	letters := strings.ToLower(formatColour.ReplaceAllString(formatLiteral.ReplaceAllString(code, ""), ""))
	format.isDate = strings.ContainsAny(letters, "yd") || strings.Contains(letters, "mmm")
	format.isDuration = !format.isDate && strings.ContainsAny(letters, "hms")
	literal := strings.NewReplacer(`"`, "", `\`, "").Replace(strings.Join(formatLiteral.FindAllString(code, -1), ""))
	switch literal = strings.TrimSpace(literal); {
	case currencySign.MatchString(strings.ReplaceAll(code, "[$-", "")):
		format.suffix = " ¤"
	case strings.Contains(letters, "%"):
		format.suffix = " %"
	case KindOf("1 "+literal) == Duration:
		format.suffix = " " + literal
	}
	return format
}

func (f numberFormat) typed(value float64, uses1904 bool) string {
	const secondsPerDay = 86400
	date, err := excelize.ExcelDateToTime(value, uses1904)
	switch seconds := math.Round(value*secondsPerDay*1000) / 1000; {
	case f.isDate && value >= 366 && err == nil:
		return strings.TrimSuffix(date.Round(time.Second).Format(time.DateTime), " 00:00:00")
	case (f.isDate || f.isDuration) && value >= 0:
		text := fmt.Sprintf("%.0f:%02.0f:%06.3f", math.Floor(seconds/3600), math.Floor(math.Mod(seconds, 3600)/60), math.Mod(seconds, 60))
		return strings.TrimSuffix(text, ".000")
	}
	text := strconv.FormatFloat(value, 'f', -1, 64)
	if eitherMark.MatchString(text) {
		text += "0" // so that its point cannot mark thousands
	}
	return text + f.suffix
}
