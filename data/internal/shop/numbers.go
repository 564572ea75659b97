package shop

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/ledger"
	"github.com/seqmine/seqmine/data/internal/role"
	"github.com/seqmine/seqmine/data/internal/words"
	"github.com/seqmine/seqmine/solver"
)

// MaxDecimals is how many decimals are kept exactly.
const MaxDecimals = 9

// roundedDecimals is what is kept of a number that has more, such as a third.
// That is 4 ms of an hour, and leaves room for times of a million units.
const roundedDecimals = 6

// column is a list's values, each digits / 10^places, until the finest tick of the file is known.
type column struct {
	role.List
	kind
	digits []int64
	places []int8 // −1 for a blank cell
}

func (c *column) mostPlaces() int {
	if c == nil {
		return 0
	}
	return int(max(slices.Max(c.places), 0))
}

func (b *builder) fail(c grid.Cell, heading, format string, args ...any) {
	if b.err == nil {
		b.err = b.Faultf(c, heading, format, args...)
	}
}

// findMarks finds the one decimal mark of each sheet's typed numbers.
func (b *builder) findMarks(lists []role.List) {
	bySheet := map[uint16][]grid.Cell{}
	for _, list := range lists {
		for _, c := range list.Cells {
			if c.Kind == grid.Number && !grid.IsDigits(c.Text) {
				bySheet[c.Sheet] = append(bySheet[c.Sheet], c)
			}
		}
	}
	for sheet, cells := range bySheet {
		slices.SortFunc(cells, func(x, y grid.Cell) int { return cmp.Compare(x.ID, y.ID) })
		mark, err := DecimalMark(b.Ledger, cells)
		b.marks[sheet], b.err = mark, cmp.Or(b.err, err)
	}
}

// DecimalMark returns the mark that the typed numbers among some cells have. Stored ones have no say.
func DecimalMark(l *ledger.Ledger, cells []grid.Cell) (string, error) {
	if l.Decimal != "" {
		return map[string]string{"point": ".", "comma": ","}[l.Decimal], nil
	}
	var mark string
	var unsure grid.Cell
	for _, c := range cells {
		shown, isSure := c.Mark()
		switch {
		case shown == "":
		case !isSure:
			unsure = cmp.Or(unsure, c)
		case mark != "" && shown != mark:
			return "", l.Faultf(c, "", "holds %.40q, which has another decimal mark than earlier times", c.Text)
		default:
			mark = shown
		}
	}
	if mark != "" || unsure.IsBlank() {
		return cmp.Or(mark, "."), nil
	}
	switch delimiter := l.SheetOf(unsure).Delimiter; {
	case strings.Contains(unsure.Text, ".") && (delimiter == ',' || delimiter == grid.Spaces):
		return ".", nil
	case strings.Contains(unsure.Text, ",") && delimiter == ';':
		l.Assume("read %q with a decimal comma; pass --decimal point if the comma marks thousands", unsure.Text)
		return ",", nil
	}
	return "", l.ErrorAt(unsure,
		"%q may hold a decimal mark or a thousands separator; pass --decimal point or --decimal comma", unsure.Text)
}

func (b *builder) readAll(lists []role.List, k kind, quantities *column) []*column {
	var columns []*column
	for _, list := range lists {
		columns = append(columns, b.read(list, k, quantities))
	}
	return columns
}

// read returns nil for a list that is missing.
func (b *builder) read(list role.List, k kind, quantities *column) *column {
	if len(list.Cells) == 0 || b.err != nil {
		return nil
	}
	b.Use(list.Cells)
	col := &column{list, k, make([]int64, len(list.Cells)), make([]int8, len(list.Cells))}
	isAsWritten := quantities == nil && (list.Unit == 0 || list.Unit == b.unit || !k.isTime)
	dates := b.dateStyle(list, k)
	for j, c := range list.Cells {
		if digits, places, isPlain := b.plain(c); isPlain && isAsWritten {
			col.digits[j], col.places[j] = digits, places
			continue
		}
		value := b.value(c, list, k, dates)
		if b.err != nil {
			return nil
		} else if value == nil {
			col.places[j] = -1
			continue
		}
		if quantities != nil {
			value.Mul(value, big.NewRat(quantities.digits[j], pow10(int(quantities.places[j]))))
		}
		col.digits[j], col.places[j] = b.decimal(value, c, list.Heading)
	}
	if k.isTime {
		b.places = max(b.places, col.mostPlaces())
	}
	return col
}

// plain reads the likes of 12 and 1.25 quickly. [builder.value] gives the same for them.
func (b *builder) plain(c grid.Cell) (digits int64, places int8, ok bool) {
	if digits, ok = c.Small(); ok || c.Kind != grid.Number {
		return digits, 0, ok
	}
	whole, fraction, _ := strings.Cut(c.Text, b.marks[c.Sheet])
	fraction = strings.TrimRight(fraction, "0")
	digits, ok = grid.Cell{Text: whole + fraction}.Small()
	return digits, int8(len(fraction)), ok && len(fraction) <= MaxDecimals
}

// value returns a cell in the shop's unit, or nil if it is blank and may be.
func (b *builder) value(c grid.Cell, list role.List, k kind, dates dateStyle) *big.Rat {
	var value *big.Rat
	switch isNone := c.IsBlank() || k.none != required && strings.Trim(c.Text, "-–—") == ""; {
	case isNone && k.none != required && (c.Kind != grid.Missing || k != aTimeOrSkip):
	case c.Kind == grid.Missing:
		b.err = b.ErrorAt(c, "ragged row: it ends before %s (%.40q)", b.Name(c), list.Heading)
	case isNone && k.isTime:
		b.fail(c, list.Heading, "is empty; write 0 for no time")
	case isNone:
		b.fail(c, list.Heading, "is empty")
	case c.Kind == grid.Formula:
		b.fail(c, list.Heading, "holds the formula %.40q with no value, and it could not be calculated; "+
			"open the workbook in a spreadsheet program and save it", c.Text)
	case k.isDate && (c.Kind == grid.Date || c.IsClock() && b.Calendar != nil && isTimeOfDay(c)):
		value = b.moment(c, list.Heading, k, dates)
	case c.Kind == grid.Date:
		b.fail(
			c,
			list.Heading,
			"holds the date %s, which is not a %s; a spreadsheet may have made it of what was typed",
			c.Text,
			k.name,
		)
	case c.Kind == grid.Duration && k.isTime:
		value = b.inUnit(c.Seconds(words.SaysMinutesFirst(list.Heading)), solver.Seconds)
	default:
		value = b.number(c, list, k)
	}
	return value
}

func (b *builder) number(c grid.Cell, list role.List, k kind) *big.Rat {
	value, err := c.Exact(cmp.Or(b.marks[c.Sheet], "."))
	switch {
	case err != nil:
		b.fail(c, list.Heading, "holds %.40q, which %v", c.Text, err)
	case value.Sign() < 0 && !k.mayBeBelow:
		b.fail(c, list.Heading, "holds %.40q, which is negative", c.Text)
	case list.Basis == words.Rate && value.Sign() == 0:
		b.fail(c, list.Heading, "holds a rate of 0; leave it blank for a skip")
	case list.Basis == words.Rate:
		return b.inUnit(value.Inv(value), list.Unit)
	case k.isTime && list.Unit != 0:
		return b.inUnit(value, list.Unit)
	}
	return value
}

func pow10(n int) int64 { return int64(math.Pow10(n)) }

// decimal keeps a value exactly if it can. It drops the noise of floating point in silence, and says so if it rounds more.
func (b *builder) decimal(value *big.Rat, c grid.Cell, heading string) (digits int64, places int8) {
	const noise = 1e-13 // relative; a double has about 16 digits
	text := value.FloatString(MaxDecimals)
	kept, _ := new(big.Rat).SetString(text)
	lost, _ := kept.Sub(kept, value).Float64()
	size, _ := value.Float64()
	whole, fraction, _ := strings.Cut(strings.TrimRight(text, "0"), ".")
	if lost != 0 && (math.Abs(lost) > noise*max(math.Abs(size), 1) || len(fraction) > roundedDecimals) {
		whole, fraction, _ = strings.Cut(strings.TrimRight(value.FloatString(roundedDecimals), "0"), ".")
		b.isRounded = true
		b.Assume(
			"numbers with more than %d decimals, such as thirds, are rounded to %d; a finer --unit may make them exact",
			MaxDecimals,
			roundedDecimals,
		)
	}
	digits, err := strconv.ParseInt(whole+fraction, 10, 64)
	if err != nil {
		b.fail(c, heading, "holds %.40q, which exceeds the limit of %d", c.Text, int64(solver.MaxTime))
	}
	return digits, int8(len(fraction))
}

// ticks returns a column in units of 10^-places.
func (b *builder) ticks(col *column, places int) []int64 {
	if col == nil {
		return nil
	}
	var factors [MaxDecimals + 1]int64
	for own := range places + 1 {
		factors[own] = pow10(places - own)
	}
	for j, digits := range col.digits {
		if col.places[j] < 0 {
			col.digits[j] = col.none
			if !col.isTime {
				col.digits[j] *= factors[0]
			}
			continue
		}
		if surplus := int(col.places[j]) - places; surplus > 0 {
			digits, col.places[j] = int64(math.Round(float64(digits)/math.Pow10(surplus))), int8(places)
			col.digits[j] = digits
		}
		factor := factors[col.places[j]]
		if size := max(digits, -digits); size > col.most || factor > 1 && size > col.most/factor {
			b.fail(
				col.Cells[j],
				col.Heading,
				"holds the %s %.40q, which exceeds the limit of %d units of the file's last decimal place",
				col.name,
				col.Cells[j].Text,
				col.most,
			)
		}
		col.digits[j] *= factor
	}
	return col.digits
}

// table has zeros for a list that is missing.
func (b *builder) table(columns []*column, length int) (table [][]int64) {
	for _, col := range columns {
		ticks := b.ticks(col, b.places)
		if ticks == nil {
			ticks = make([]int64, length)
		}
		table = append(table, ticks)
	}
	return table
}
