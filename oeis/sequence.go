// Package oeis reads integer sequences: the OEIS's `stripped` and `names`
// dumps, b-files, and a small catalogue computed from definitions. It also
// downloads the dumps.
//
// Terms stay decimal text, so they may have any size and sign. The OEIS's
// content is by its contributors, under CC BY-SA 4.0 (https://oeis.org).
package oeis

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// ID is an A-number: 88661 is A088661.
type ID int

// MaxID is the largest A-number of seven digits.
const MaxID ID = 9_999_999

// ParseID reads an A-number as people type it: A088661, a88661, 88661, or the address of
// the entry or of its b-file, such as https://oeis.org/A088661. It never uses the network.
func ParseID(text string) (ID, error) {
	digits := strings.TrimPrefix(strings.ToUpper(strings.TrimSpace(text)), "A")
	if match := entryAddress.FindStringSubmatch(digits); match != nil {
		digits = match[1]
	}
	n, err := strconv.ParseUint(digits, 10, 32)
	if err != nil || n < 1 || ID(n) > MaxID {
		return 0, fmt.Errorf("%.40q is not an A-number from A000001 to %s", text, MaxID)
	}
	return ID(n), nil
}

var entryAddress = regexp.MustCompile(
	`^(?:HTTPS?://)?(?:WWW\.)?OEIS\.ORG/(?:SEARCH\?(?:\S*&)?Q=(?:ID(?::|%3A))?)?[AB](\d+)(?:[/?#&.]\S*)?$`)

func (id ID) String() string {
	digits := strconv.Itoa(int(id))
	return "A000000"[:max(1, 7-len(digits))] + digits
}

// Range is the A-numbers from First to Last. The zero value holds them all.
type Range struct{ First, Last ID }

// ParseRange reads "A000001-A100000", or one A-number.
func ParseRange(text string) (Range, error) {
	from, to, isPair := strings.Cut(text, "-")
	if !isPair {
		to = from
	}
	first, err := ParseID(from)
	if err != nil {
		return Range{}, err
	}
	last, err := ParseID(to)
	if err != nil {
		return Range{}, err
	}
	if first > last {
		return Range{}, fmt.Errorf("the range starts at %s, after its end %s", first, last)
	}
	return Range{first, last}, nil
}

// Check refuses a range that [ParseRange] would not have made.
func (r Range) Check() error {
	if first, last := r.Ends(); first < 1 || first > last || last > MaxID {
		return fmt.Errorf("%d to %d is no range of A-numbers from 1 to %d", r.First, r.Last, MaxID)
	}
	return nil
}

// Ends returns the first and last A-number in the range.
func (r Range) Ends() (first, last ID) {
	if r == (Range{}) {
		return 1, MaxID
	}
	return r.First, r.Last
}

// Contains reports whether id is in the range.
func (r Range) Contains(id ID) bool {
	first, last := r.Ends()
	return first <= id && id <= last
}

// Sequence is one entry of the OEIS.
type Sequence struct {
	ID    ID
	Name  string // empty if unknown
	Terms string // decimal integers joined by commas; empty if there are none
}

// SplitTerms returns all the terms in a list such as [Sequence.Terms].
func SplitTerms(terms string) []string { return Sequence{Terms: terms}.AppendFirst(nil, len(terms)) }

// AppendFirst appends the first n terms to terms, or all if there are fewer.
func (s Sequence) AppendFirst(terms []string, n int) []string {
	for rest := s.Terms; rest != "" && n > 0; n-- {
		var term string
		term, rest, _ = strings.Cut(rest, ",")
		terms = append(terms, term)
	}
	return terms
}
