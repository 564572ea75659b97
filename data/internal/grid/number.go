package grid

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// IsDigits holds for one or more of 0 to 9.
func IsDigits(text string) bool {
	for i := range len(text) {
		if text[i]-'0' > 9 {
			return false
		}
	}
	return text != ""
}

func isPlainDecimal(text string) bool {
	whole, fraction, _ := strings.Cut(text, ".")
	return IsDigits(whole) && (fraction == "" || IsDigits(fraction))
}

var (
	numeric = regexp.MustCompile(`^[-+−]?(?:\d[\d.,'’\x{a0}\x{202f}]*\d|\d|\d*[.,]\d+|\d+\.)(?:[eE][-+]?\d{1,3})?$`)
	// "1,234" may be a thousand or a fraction.
	eitherMark = regexp.MustCompile(`^[-+−]?[1-9]\d{0,2}[.,]\d{3}$`)
	grouped    = regexp.MustCompile(`^[1-9]\d{0,2}(?:\D\d{3})+$`)
	nonDigit   = regexp.MustCompile(`\D`)
)

// Mark returns the decimal mark that a typed number shows or implies, or "".
func (c Cell) Mark() (mark string, isSure bool) {
	last := strings.LastIndexAny(c.Text, ".,")
	if last < 0 || c.Kind != Number || c.Marks&Stored != 0 {
		return "", false
	}
	mark = c.Text[last : last+1]
	if len(c.Text)-last == len(".000") && eitherMark.MatchString(c.Text) {
		return mark, false
	}
	if strings.Count(c.Text, mark) > 1 {
		return map[string]string{".": ",", ",": "."}[mark], true
	}
	return mark, true
}

// Small returns the value of up to 18 plain digits, which nearly every cell is.
func (c Cell) Small() (value int64, ok bool) {
	if len(c.Text) > 18 || c.Text == "" {
		return 0, false
	}
	for i := range len(c.Text) {
		digit := c.Text[i] - '0'
		if digit > 9 {
			return 0, false
		}
		value = 10*value + int64(digit)
	}
	return value, true
}

// Exact returns a number's value. A stored one has a point, whatever the mark. The error continues a sentence.
func (c Cell) Exact(mark string) (*big.Rat, error) {
	const mostDigits = 400
	if c.Kind != Number || len(c.Text) > mostDigits {
		return nil, errors.New("is not a number")
	}
	if c.Marks&Stored != 0 {
		mark = "."
	}
	magnitude := strings.TrimLeft(c.Text, "+-−")
	mantissa, exponent, _ := strings.Cut(strings.ToLower(magnitude), "e")
	whole, fraction, _ := strings.Cut(mantissa, mark)
	if !IsDigits(whole) && grouped.MatchString(whole) {
		whole = nonDigit.ReplaceAllString(whole, "")
	}
	if !IsDigits(whole + fraction) {
		return nil, fmt.Errorf("is not a number with %q as its decimal mark", mark)
	}
	power, _ := strconv.Atoi(exponent) // 0 if there is none
	value, _ := new(big.Rat).SetString(whole + fraction + "e" + strconv.Itoa(power-len(fraction)))
	if magnitude != c.Text && c.Text[0] != '+' {
		value.Neg(value)
	}
	return value, nil
}

// Rough returns a number, or a duration in minutes, well enough to compare sizes. Anything else is NaN.
// The mark serves only where the cell does not show its own.
func (c Cell) Rough(mark string) float64 {
	if value, ok := c.Small(); ok {
		return float64(value)
	}
	if c.Kind == Duration {
		seconds, _ := c.Seconds(false).Float64()
		return seconds / 60
	}
	if own, isSure := c.Mark(); isSure {
		mark = own
	}
	if value, err := strconv.ParseFloat(c.Text, 64); err == nil && mark == "." && c.Kind == Number {
		return value
	}
	exact, err := c.Exact(mark)
	if err != nil {
		return math.NaN()
	}
	value, _ := exact.Float64()
	return value
}

// Whole reads the likes of "2", "2.0" and "2e0".
func (c Cell) Whole() (int, bool) {
	value := c.Rough(".")
	if c.Kind != Number || value < 0 || value != math.Trunc(value) {
		return 0, false
	}
	return int(min(value, math.MaxInt32)), true
}

// CountUp reports whether cells read 1, 2, 3 … or 0, 1, 2 …
func CountUp(cells []Cell) bool {
	first := 0
	for k, c := range cells {
		number, isWhole := c.Whole()
		if k == 0 {
			first = min(number, 1)
		}
		if !isWhole || number != first+k {
			return false
		}
	}
	return len(cells) > 0
}

// Route returns the machine numbers in a row of machine/time pairs, if they
// name every machine once, counting from 0 or 1.
func Route(cells []Cell) ([]int, bool) {
	machines := make([]int, 0, len(cells)/2)
	for c := 0; c+1 < len(cells); c += 2 {
		machine, isWhole := cells[c].Whole()
		if !isWhole {
			return nil, false
		}
		machines = append(machines, machine)
	}
	sorted := slices.Clone(machines)
	slices.Sort(sorted)
	for i, machine := range sorted {
		if machine != sorted[0]+i || sorted[0] > 1 {
			return nil, false
		}
	}
	return machines, len(machines) > 0 && len(cells)%2 == 0
}

// IsRoute reports whether [Route] finds one.
func IsRoute(cells []Cell) bool {
	_, ok := Route(cells)
	return ok
}
