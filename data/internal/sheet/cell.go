package sheet

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/unicode/norm"

	"github.com/seqmine/seqmine/solver"
)

// Kind is what a cell's text is. Those above Text are values.
type Kind uint8

// The kinds.
const (
	Blank Kind = iota
	Text
	Number
	Duration
	Date
)

// Cell is a text, and where it stands.
type Cell struct {
	Text         string
	Sheet        *Sheet
	Line, Column int32 // from 1
	Kind         Kind
	IsMissing    bool        // its row ends before it
	Unit         solver.Unit // of a plain number, if another cell of its row gives one
}

// Name is the likes of "B3".
func (c Cell) Name() string {
	name, _ := excelize.CoordinatesToCellName(int(c.Column), int(c.Line))
	return cmp.Or(name, fmt.Sprint(c.Column)) // beyond a spreadsheet's size
}

// Place is the file and the line, and in a workbook the sheet.
func (c Cell) Place() string {
	place := fmt.Sprintf("%s:%d", c.Sheet.File, max(c.Line, 1))
	if c.Sheet.Name != "" {
		place += fmt.Sprintf(": sheet %.40q", c.Sheet.Name)
	}
	return place
}

// IsValue holds for a number, a duration or a date.
func (c Cell) IsValue() bool { return c.Kind > Text }

// IsNone holds for a blank or a dash.
func (c Cell) IsNone() bool { return strings.Trim(c.Text, "-–—") == "" }

// Fault refuses a cell.
func (r *Reader) Fault(c Cell, cause string) {
	if c.Column == 0 {
		r.Refuse(c, "%.40q %s", c.Text, cause)
	}
	r.Refuse(c, "cell %s holds %.40q, which %s", c.Name(), c.Text, cause)
}

// KindOf tells a trimmed text's kind by its form alone.
func KindOf(text string) Kind {
	const longestDate = 48
	switch {
	case text == "":
		return Blank
	case isSimple(text):
		return Number
	case !strings.ContainsFunc(text, unicode.IsDigit):
		return Text
	case decimalOf(text, "") != "":
		return Number
	case len(text) > longestDate:
		return Text
	case !math.IsNaN(Seconds(text, false)):
		return Duration
	case len(text) >= len("1/1/27") && parseDate(text) != nil:
		return Date
	}
	return Text
}

// isSimple spares most numbers the patterns. It holds for the likes of 12 and -0.5.
func isSimple(text string) bool {
	whole, fraction, hasPoint := strings.Cut(strings.TrimPrefix(text, "-"), ".")
	return isDigits(whole) && (!hasPoint || isDigits(fraction))
}

func isDigits(text string) bool {
	for _, c := range []byte(text) {
		if c-'0' > 9 {
			return false
		}
	}
	return text != ""
}

var (
	plainNumber   = regexp.MustCompile(`^[-+]?(?:\d+\.?|\d*[.,]\d+)(?:[eE][-+]?\d{1,3})?$`)
	eitherMark    = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
	groupedNumber = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(?:(?:,\d{3})+(?:\.\d+)?|(?:\.\d{3})+(?:,\d+)?|(?:[ '’]\d{3})+(?:[.,]\d+)?)$`)
)

// decimalOf returns a number as Go writes it, or "". The mark is needed only for the likes of 1.234.
func decimalOf(text, mark string) string {
	if text[0] > '9' && text[0] < utf8.RuneSelf {
		return ""
	}
	text = strings.Replace(norm.NFKC.String(text), "−", "-", 1)
	switch {
	case mark != "" && eitherMark.MatchString(text) && !strings.Contains(text, mark):
		return text[:len(text)-4] + text[len(text)-3:]
	case plainNumber.MatchString(text):
		return strings.Replace(text, ",", ".", 1)
	case groupedNumber.MatchString(text):
		grouping, _ := utf8.DecodeRuneInString(strings.TrimLeft(text, "-+0123456789"))
		return strings.Replace(strings.ReplaceAll(text, string(grouping), ""), ",", ".", 1)
	}
	return ""
}

// Exact returns a cell's number as Go writes it.
func (r *Reader) Exact(c Cell) string {
	switch {
	case isSimple(c.Text) && (len(c.Text) < 5 || c.Text[len(c.Text)-4] != '.'): // 1.234 may be a thousand
		return c.Text
	case c.Kind == Date:
		r.Fault(c, "is a date, and not a number; a spreadsheet may have made it of what was typed")
	case c.Kind != Number:
		r.Fault(c, "is not a number")
	case eitherMark.MatchString(c.Text):
		return decimalOf(c.Text, r.markOf(c))
	}
	return decimalOf(c.Text, "")
}

// Number refuses a cell that holds none.
func (r *Reader) Number(c Cell) float64 {
	value, err := strconv.ParseFloat(r.Exact(c), 64)
	if err != nil {
		r.Fault(c, "exceeds the limit of any number")
	}
	return value
}

// markOf says whether the likes of 1.234 have a decimal mark, by the flag or by the other numbers of a text.
func (r *Reader) markOf(c Cell) string {
	if r.Decimal != "" {
		return map[string]string{"point": ".", "comma": ","}[r.Decimal]
	}
	s := c.Sheet
	if s.marks == nil {
		s.marks = s.gather(func(text string) string {
			if s.Separator == 0 || !strings.ContainsAny(text, ".,") || eitherMark.MatchString(text) || !strings.Contains(decimalOf(text, ""), ".") {
				return ""
			}
			return text[strings.LastIndexAny(text, ".,"):][:1]
		})
	}
	if len(s.marks) == 1 {
		return s.marks[0]
	} else if strings.Contains(c.Text, ".") && (s.Separator == ',' || s.Separator == Spaces) {
		return "."
	}
	r.Ask(c, fmt.Sprintf("does %q have a decimal mark, or a mark for thousands?", c.Text),
		Choose("1.234 is a little more than one", "--decimal", "point"), Choose("1,234 is", "--decimal", "comma"))
	return "."
}

// gather returns the distinct findings among the cells. It is never nil.
func (s *Sheet) gather(find func(text string) string) []string {
	found := []string{}
	for _, row := range s.Rows {
		for _, text := range row.Texts {
			if finding := find(text); finding != "" && !slices.Contains(found, finding) {
				found = append(found, finding)
			}
		}
	}
	return found
}

// Where is the cell's name, after its sheet's.
func (c Cell) Where() string {
	if c.Column == 0 {
		return fmt.Sprint("line ", c.Line)
	}
	return strings.TrimPrefix(c.Sheet.Name+"!", "!") + c.Name()
}

// Rough is a cell's number, or its duration in seconds, without a question. It is 0 for any other cell.
func (c Cell) Rough() float64 {
	switch c.Kind {
	case Duration:
		return Seconds(c.Text, false)
	case Number:
		return amountOf(c.Text)
	}
	return 0
}
