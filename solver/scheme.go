package solver

import (
	"fmt"
	"math/big"
	"strings"
)

// Scheme says how a sequence's terms a1, a2, … become the weights w1 and w2 of
// two pseudo-machines. The zero value is [Shift].
type Scheme int

// The schemes.
const (
	Shift   Scheme = iota // w1 = a1 … a(m−1), 0;  w2 = 0, a1 … a(m−1)
	Mask                  // w1 = a1 … a(m−1), 0;  w2 = 0, a2 … am
	Mirror                // w1 = a1 … am;         w2 = am … a1
	Rising                // w1 = w2 = a1 … am, so the jobs go by rising weighted sum
	Falling               // w1 = w2 = −a1 … −am
)

// NoTerm marks a weight of zero in [Scheme.Layout].
const NoTerm = -1

// A layout gives the terms that weigh machine i of m. The batch evaluator's
// overflow bounds rely on a term appearing at most once per pseudo-machine.
var schemes = [...]struct {
	name   string
	layout func(i, m int) (first, second int)
}{
	Shift:   {"shift", func(i, m int) (int, int) { return termIf(i < m-1, i), termIf(i > 0, i-1) }},
	Mask:    {"mask", func(i, m int) (int, int) { return termIf(i < m-1, i), termIf(i > 0, i) }},
	Mirror:  {"mirror", func(i, m int) (int, int) { return i, m - 1 - i }},
	Rising:  {"rising", func(i, _ int) (int, int) { return i, i }},
	Falling: {"falling", func(i, _ int) (int, int) { return i, i }},
}

func termIf(used bool, term int) int {
	if used {
		return term
	}
	return NoTerm
}

// ParseScheme is the inverse of [Scheme.String].
func ParseScheme(name string) (Scheme, error) {
	var names []string
	for s, scheme := range schemes {
		if scheme.name == name {
			return Scheme(s), nil
		}
		names = append(names, scheme.name)
	}
	return 0, fmt.Errorf("unknown scheme %q: use %s", name, strings.Join(names, ", "))
}

// Check refuses a value that is none of the schemes.
func (s Scheme) Check() error {
	if s < 0 || int(s) >= len(schemes) {
		return fmt.Errorf("unknown scheme %d: use Shift, Mask, Mirror, Rising or Falling", int(s))
	}
	return nil
}

func (s Scheme) String() string {
	if s.Check() != nil {
		return fmt.Sprintf("Scheme(%d)", int(s))
	}
	return schemes[s].name
}

// TermsNeeded returns how many terms the scheme takes for m machines.
func (s Scheme) TermsNeeded(m int) int {
	if s == Shift {
		return m - 1
	}
	return m
}

// Layout returns, for each of m machines, the index of the term that weighs it
// on the first and on the second pseudo-machine, or [NoTerm]. [Falling] negates the terms.
func (s Scheme) Layout(m int) (first, second []int) {
	first = make([]int, m)
	second = make([]int, m)
	for i := range m {
		first[i], second[i] = schemes[s].layout(i, m)
	}
	return first, second
}

// CheckTerms reports whether w is long enough for m machines.
func (s Scheme) CheckTerms(w Weights, m int) error {
	if err := s.Check(); err != nil {
		return err
	}
	if needed := s.TermsNeeded(m); w.Len() < needed {
		return fmt.Errorf("%w: %s needs %d for %d machines, and there are %d", ErrTooShort, s, needed, m, w.Len())
	}
	return nil
}

// Fold returns each job's times on the two pseudo-machines. Surplus terms are
// ignored; too few give [ErrTooShort].
func (s Scheme) Fold(in *Instance, w Weights) (a, b []*big.Int, err error) {
	if err := s.CheckTerms(w, in.machines); err != nil {
		return nil, nil, err
	}
	terms := w.Big()
	var product big.Int
	dot := func(layout []int, times []int64) *big.Int {
		sum := new(big.Int)
		for i, term := range layout {
			if term != NoTerm {
				sum.Add(sum, product.Mul(terms[term], big.NewInt(times[i])))
			}
		}
		if s == Falling {
			sum.Neg(sum)
		}
		return sum
	}
	first, second := s.Layout(in.machines)
	for j := range in.jobs {
		a = append(a, dot(first, in.Job(j)))
		b = append(b, dot(second, in.Job(j)))
	}
	return a, b, nil
}

// Order applies Johnson's rule to the folded instance in exact arithmetic. It
// is the plain evaluator that every kernel is tested against.
func (s Scheme) Order(in *Instance, w Weights) ([]int, error) {
	a, b, err := s.Fold(in, w)
	if err != nil {
		return nil, err
	}
	return johnson(a, b, (*big.Int).Cmp), nil
}
