package data

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/seqmine/seqmine/solver"
)

func isDigits(text string) bool {
	for i := range len(text) {
		if text[i]-'0' > 9 {
			return false
		}
	}
	return text != ""
}

var (
	numeric = regexp.MustCompile(`^[-+−]?(?:\d[\d.,'’\x{a0}\x{202f}]*\d|\d|\d*[.,]\d+|\d+\.)(?:[eE][-+]?\d{1,3})?$`)
	// "1,234" may be a thousand or a fraction.
	eitherMark = regexp.MustCompile(`^\+?[1-9]\d{0,2}[.,]\d{3}$`)
	grouped    = regexp.MustCompile(`^[1-9]\d{0,2}(?:\D\d{3})+$`)
	nonDigit   = regexp.MustCompile(`\D`)
)

func looksNumeric(cell string) bool {
	whole, fraction, _ := strings.Cut(cell, ".")
	return isDigits(whole) && (fraction == "" || isDigits(fraction)) || numeric.MatchString(cell)
}

// decimalMark finds the one decimal mark of a table of times.
func (p *parser) decimalMark(rows []row) (string, error) {
	if p.Decimal != "" {
		return map[string]string{"point": ".", "comma": ","}[p.Decimal], nil
	}
	var mark, unsure string
	unsureLine := 0
	for _, r := range rows {
		for _, cell := range r.cells {
			shown, isSure := markIn(cell)
			switch {
			case shown == "":
			case !isSure && unsure == "":
				unsure, unsureLine = cell, r.line
			case isSure && mark != "" && shown != mark:
				return "", p.errorf(r.line, "%q has another decimal mark than earlier times", cell)
			case isSure:
				mark = shown
			}
		}
	}
	switch {
	case mark != "" || unsure == "":
		return cmp.Or(mark, "."), nil
	case strings.Contains(unsure, ".") && (p.delimiter == ',' || p.delimiter == spaces):
		return ".", nil
	case strings.Contains(unsure, ",") && p.delimiter == ';':
		p.assume("read %q with a decimal comma; pass --decimal point if the comma marks thousands", unsure)
		return ",", nil
	}
	return "", p.errorf(unsureLine,
		"%q may hold a decimal mark or a thousands separator; pass --decimal point or --decimal comma", unsure)
}

// markIn returns the decimal mark that a number shows or implies, or "".
func markIn(cell string) (mark string, isSure bool) {
	last := strings.LastIndexAny(cell, ".,")
	if last < 0 || !looksNumeric(cell) {
		return "", false
	}
	mark = cell[last : last+1]
	if len(cell)-last == len(".000") && eitherMark.MatchString(cell) {
		return mark, false
	}
	if strings.Count(cell, mark) > 1 {
		return map[string]string{".": ",", ",": "."}[mark], true
	}
	return mark, true
}

// decimal is digits / 10^places, exactly.
type decimal struct {
	digits int64
	places int
}

var errTooLong = fmt.Errorf("exceeds the limit of %d", int64(solver.MaxTime))

// parseDecimal's error continues a sentence about the cell.
func parseDecimal(cell, mark string) (decimal, error) {
	if digits, err := strconv.ParseInt(cell, 10, 64); err == nil && digits >= 0 {
		return decimal{digits: digits}, nil
	}
	switch {
	case !looksNumeric(cell):
		return decimal{}, errors.New("is not a number")
	case strings.HasPrefix(cell, "-") || strings.HasPrefix(cell, "−"):
		return decimal{}, errors.New("is negative")
	}
	mantissa, exponentText, _ := strings.Cut(strings.ToLower(strings.TrimPrefix(cell, "+")), "e")
	whole, fraction, _ := strings.Cut(mantissa, mark)
	if !isDigits(whole) && grouped.MatchString(whole) {
		whole = nonDigit.ReplaceAllString(whole, "")
	}
	if !isDigits(whole + fraction) {
		return decimal{}, fmt.Errorf("is not a number with %q as its decimal mark", mark)
	}
	exponent, _ := strconv.Atoi(exponentText) // 0 if there is none
	digits, places := whole+fraction, len(fraction)-exponent
	for ; places < 0; places++ {
		digits += "0"
	}
	for places > 0 && strings.HasSuffix(digits, "0") {
		digits, places = digits[:len(digits)-1], places-1
	}
	if digits == "" {
		return decimal{}, nil
	}
	if places > MaxDecimals {
		return decimal{}, fmt.Errorf("exceeds the limit of %d decimals; round it", MaxDecimals)
	}
	value, err := strconv.ParseInt(digits, 10, 64)
	if err != nil {
		return decimal{}, errTooLong
	}
	return decimal{value, places}, nil
}

// ticks returns the value in units of 10^-places, which must be fine enough, if it is at most limit.
func (d decimal) ticks(places int, limit int64) (int64, bool) {
	factor := int64(math.Pow10(places - d.places))
	return d.digits * factor, d.digits <= limit/factor
}

// times reads rows of cells exactly, in the coarsest ticks that hold them all.
func (p *parser) times(rows []row) (times [][]int64, places int, err error) {
	mark, err := p.decimalMark(rows)
	if err != nil {
		return nil, 0, err
	}
	cellPlaces := make([][]uint8, len(rows))
	for k, r := range rows {
		times = append(times, make([]int64, len(r.cells)))
		cellPlaces[k] = make([]uint8, len(r.cells))
		for c, cell := range r.cells {
			if cell == "" {
				return nil, 0, p.errorf(r.line, "the cell for time %d is empty; write 0 for no time", c+1)
			}
			d, err := parseDecimal(cell, mark)
			if err != nil {
				return nil, 0, p.errorf(r.line, "time %d, %.40q, %v", c+1, cell, err)
			}
			times[k][c] = d.digits
			cellPlaces[k][c] = uint8(d.places)
			places = max(places, d.places)
		}
	}
	for k, r := range rows {
		for c := range r.cells {
			ticks, fits := decimal{times[k][c], int(cellPlaces[k][c])}.ticks(places, solver.MaxTime)
			if !fits {
				return nil, 0, p.errorf(r.line, "time %d, %.40q, %v units of the file's last decimal place",
					c+1, r.cells[c], errTooLong)
			}
			times[k][c] = ticks
		}
	}
	return times, places, nil
}

// wholeNumber reads the likes of "2", "2.0" and "2e0".
func wholeNumber(cell string) (int, bool) {
	d, err := parseDecimal(cell, ".")
	return int(min(d.digits, math.MaxInt32)), err == nil && d.places == 0
}
