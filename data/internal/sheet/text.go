package sheet

import (
	"bytes"
	"encoding/csv"
	"io"
	"iter"
	"os"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// The limits of one file.
const (
	MaxBytes = 256 << 20
	maxCells = 30_000_000
)

// Sheet is a text file, or one sheet of a workbook.
type Sheet struct {
	File, Name string
	Rows       []Row  // without the blank ones
	Separator  rune   // 0 in a workbook
	Notes      []Cell // the titles, captions and notes that [Sheet.Tables] has found
	IsOneTable bool   // it has no captions or notes, and only its first row can be a header
	Fault      *Cell  // a formula with no value, or a number merged over several columns

	marks, dateOrders []string // those that its cells show, once they have been asked for
}

// Row is a row's texts, as far as they were written.
type Row struct {
	Line  int
	Texts []string
}

// At returns a place for messages.
func (s *Sheet) At(line int) Cell { return Cell{Sheet: s, Line: int32(line)} }

// ReadAll refuses a file beyond the limit.
func (r *Reader) ReadAll(from io.Reader, file string) []byte {
	at := (&Sheet{File: file}).At(1)
	var content bytes.Buffer
	if opened, ok := from.(*os.File); ok {
		if info, err := opened.Stat(); err == nil {
			content.Grow(int(min(info.Size(), MaxBytes)) + bytes.MinRead)
		}
	}
	_, err := content.ReadFrom(io.LimitReader(from, MaxBytes+1))
	if r.Check(at, err); content.Len() > MaxBytes {
		r.Refuse(at, "the file exceeds the limit of %d MiB", MaxBytes>>20)
	}
	return content.Bytes()
}

// IsWorkbook holds for any ZIP archive.
func IsWorkbook(content []byte) bool { return bytes.HasPrefix(content, []byte("PK\x03\x04")) }

// Decode returns a text as UTF-8, with LF at the ends of its lines.
func (r *Reader) Decode(content []byte, file string) string {
	s := &Sheet{File: file}
	page := encoding.Nop
	if r.Encoding != "" {
		var err error
		if page, err = htmlindex.Get(r.Encoding); err != nil {
			r.Refuse(s.At(1), "unknown encoding %.40q: use the likes of windows-1252 or shift_jis", r.Encoding)
		}
	}
	decoded, _, err := transform.Bytes(unicode.BOMOverride(page.NewDecoder()), content)
	r.Check(s.At(1), err)
	text := strings.ReplaceAll(strings.ReplaceAll(string(decoded), "\r\n", "\n"), "\r", "\n")
	switch {
	case strings.HasPrefix(text, "\xd0\xcf\x11\xe0"):
		r.Refuse(s.At(1), "this is an .xls workbook, or one with a password; save it as .xlsx or CSV")
	case strings.Contains(text, "\x00"):
		r.Ask(s.At(1), "this is no text, or UTF-16 without its mark",
			Choose("as Windows writes it", "--encoding", "utf-16le"), Choose("the other way round", "--encoding", "utf-16be"))
		r.Stop()
	case !utf8.ValidString(text):
		line := 1 + slices.IndexFunc(strings.Split(text, "\n"), func(line string) bool { return !utf8.ValidString(line) })
		r.Ask(s.At(line), "the text is not UTF-8; which code page is it in?",
			Choose("Western European", "--encoding", "windows-1252"), Choose("Central European", "--encoding", "windows-1250"),
			Choose("Cyrillic", "--encoding", "windows-1251"), Choose("Japanese", "--encoding", "shift_jis"), Choose("Chinese", "--encoding", "gbk"))
		r.Stop()
	}
	return text
}

// Spaces is the separator of a text whose cells are parted by any white space.
const Spaces = ' '

var (
	commaAfterText = regexp.MustCompile(`\D,`)
	separatorHint  = regexp.MustCompile(`^(?i)"?sep=(.)"?\n`)
	tableRule      = regexp.MustCompile(`(?m)^[ |:+=-]*(?:--|===)[ |:+=-]*$`) // of Markdown
)

// Split cuts a text into cells.
func (r *Reader) Split(text, file string) *Sheet {
	return slices.Collect(r.SplitInParts(text, file, len(text)))[0]
}

// SplitInParts makes a sheet of each run of whole rows that has about so many bytes, so that a long list is never in cells all at once.
func (r *Reader) SplitInParts(text, file string, size int) iter.Seq[*Sheet] {
	s := &Sheet{File: file}
	if hint := separatorHint.FindStringSubmatch(text); hint != nil {
		s.Separator, text = []rune(hint[1])[0], text[len(hint[0])-1:]
	} else {
		s.Separator = separatorOf(text)
	}
	if s.Separator == ',' && r.Decimal == "comma" && !strings.Contains(text, `"`) && !commaAfterText.MatchString(text) {
		s.Separator = Spaces
	}
	if s.Separator == '|' || s.Separator == Spaces {
		text = tableRule.ReplaceAllString(strings.ReplaceAll(text, "**", ""), "")
	}
	if strings.Count(text, string(s.Separator))+strings.Count(text, "\n") > maxCells {
		r.Refuse(s.At(1), "the file exceeds the limit of %d cells", maxCells)
	}
	return func(yield func(*Sheet) bool) {
		for lines, isFirst := 0, true; text != "" || isFirst; isFirst = false {
			end := min(size, len(text))
			for quotes := strings.Count(text[:end], `"`); end < len(text) && (text[end-1] != '\n' || quotes%2 == 1); end++ {
				quotes += strings.Count(text[end:end+1], `"`)
			}
			if !yield(r.part(*s, text[:end], lines)) {
				return
			}
			text, lines = text[end:], lines+strings.Count(text[:end], "\n")
		}
	}
}

// part fills a sheet with the rows that follow so many lines.
func (r *Reader) part(empty Sheet, text string, lines int) *Sheet {
	s := &empty
	s.Rows = split(text, s.Separator)
	for k := range s.Rows {
		row := &s.Rows[k]
		row.Line += lines
		for c, cell := range row.Texts {
			// A quotation mark that is never closed swallows rows.
			if strings.Count(cell, "\n") > 0 && swallowedRow.MatchString(strings.ReplaceAll(cell, string(s.Separator), ",")) {
				r.Refuse(s.At(row.Line), "a quotation mark in cell %d is not closed on its line", c+1)
			}
			row.Texts[c] = Tidy(cell)
		}
	}
	return s
}

var swallowedRow = regexp.MustCompile(`, *\d[^\n]*\n[^\n]*, *\d`)

// Tidy drops the spaces around a cell, and the apostrophe that keeps a spreadsheet from taking it for a formula.
func Tidy(text string) string {
	text = strings.TrimSpace(text)
	if len(text) > 1 && text[0] == '\'' && strings.IndexByte("=+-@'", text[1]) >= 0 {
		return text[1:]
	}
	return text
}

func split(text string, separator rune) (rows []Row) {
	add := func(line int, texts []string) {
		if slices.ContainsFunc(texts, func(text string) bool { return strings.TrimSpace(text) != "" }) {
			rows = append(rows, Row{line, texts})
		}
	}
	if separator == Spaces {
		for k, line := range strings.Split(text, "\n") {
			add(k+1, splitAtSpaces(line))
		}
		return rows
	}
	records := csv.NewReader(strings.NewReader(text))
	records.Comma, records.FieldsPerRecord, records.LazyQuotes = separator, -1, true
	records.TrimLeadingSpace = separator != '\t'
	for texts, err := records.Read(); err == nil; texts, err = records.Read() {
		line, _ := records.FieldPos(0)
		add(line, texts)
	}
	return rows
}

var spacedCell = regexp.MustCompile(`"[^"]*"(?:\s|$)|\S+`)

// splitAtSpaces keeps together the likes of "Machine A", "45 min" and a row's name of several words.
func splitAtSpaces(line string) (cells []string) {
	if isComment(strings.TrimSpace(line)) && strings.IndexAny(strings.TrimLeft(line, " \t#%/"), "0123456789") != 0 {
		return nil
	}
	words := spacedCell.FindAllString(line, -1)
	endsInValue := len(words) > 0 && KindOf(words[len(words)-1]) > Text
	isNumbered := slices.ContainsFunc(words[min(2, len(words)):], func(word string) bool { return word == words[0] })
	for k, word := range words {
		word = strings.Trim(word, "\" \t")
		last := len(cells) - 1
		switch {
		case k == 0:
		case KindOf(cells[last]) == Number && KindOf(cells[last]+" "+word) == Duration && len(word) > 1 && KindOf(word) == Text,
			KindOf(cells[last]) == Date && KindOf(cells[last]+" "+word) == Date,
			strings.HasPrefix(word, "("),
			len(cells[last]) > 1 && lookUp(Words(cells[last]))&(Job|Machine|Station) != 0 && len(Words(cells[last])) == 1 &&
				isCounter(strings.ToLower(word)) && (k > 1 || isNumbered || !countsUp(words[1:]) && cells[0] != "job"),
			last == 0 && endsInValue && !strings.ContainsAny(cells[0]+word, "0123456789") && !isLabelled(words):
			cells[last] += " " + word
			continue
		}
		cells = append(cells, word)
	}
	return cells
}

// isLabelled holds for a header such as "Job Machine 1 Machine 2".
func isLabelled(words []string) bool {
	return len(words) > 3 && words[len(words)-2] == words[len(words)-4] && KindOf(words[len(words)-2]) == Text
}

func isComment(text string) bool {
	return strings.HasPrefix(text, "#") || strings.HasPrefix(text, "%") || strings.HasPrefix(text, "//") || strings.HasPrefix(text, "```")
}

// separatorOf takes the one that sets most values free in the first lines.
func separatorOf(text string) rune {
	const sampleBytes = 1 << 14
	sample := text[:min(len(text), sampleBytes)]
	best, most := ',', 0
	for _, separator := range "\t;|," {
		score := 0
		for _, row := range split(sample, separator) {
			for _, cell := range row.Texts[:len(row.Texts)*min(len(row.Texts)-1, 1)] {
				if score++; KindOf(strings.TrimSpace(cell)) > Text {
					score += sampleBytes
				}
			}
		}
		if score > most {
			best, most = separator, score
		}
	}
	// Spaces part the cells only where the other marks are decimal commas, or stand in titles.
	spaced := 0
	for _, row := range split(sample, Spaces) {
		hasMark := func(word string) bool { return KindOf(word) == Text && strings.ContainsAny(word, ",;|") }
		isValue := func(word string) bool { return KindOf(word) > Text }
		if slices.ContainsFunc(row.Texts, hasMark) || len(row.Texts) == 1 && strings.Contains(row.Texts[0], ",") {
			spaced--
		} else if len(row.Texts) > 1 && slices.ContainsFunc(row.Texts, isValue) {
			spaced++
		}
	}
	if spaced > 0 && (best != '\t' || most < sampleBytes) {
		return Spaces
	}
	return best
}

// DropComments removes the rows that begin with #, % or //, unless they are a name and values,
// or have as many cells as most rows or as the row above, which may be their table's header.
func (s *Sheet) DropComments() {
	counts, usual, above := map[int]int{}, 0, 0
	for _, row := range s.Rows {
		if width := len(row.Texts); !isComment(row.Texts[0]) {
			if counts[width]++; counts[width] > counts[usual] {
				usual = width
			}
		}
	}
	s.Rows = slices.DeleteFunc(s.Rows, func(row Row) bool {
		width := len(row.Texts)
		if s.Separator == 0 || width == usual || width == above && width > 1 || !isComment(row.Texts[0]) {
			above = width
			return false
		}
		return width < 2 || KindOf(row.Texts[1]) <= Text || strings.Trim(row.Texts[0], "#%/") == ""
	})
}
