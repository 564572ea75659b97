package pipeline

import (
	"errors"
	"fmt"
	"hash/fnv"
	"math/big"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
)

// Transform is a chain of steps between a sequence's terms and its weights. The
// zero value leaves the terms as they are.
//
// For k weights, it takes as many first terms as the steps consume, and applies
// the steps from left to right:
//
//	reverse   turns the terms round
//	diff      replaces them by their differences, one fewer
//	skip=K    drops the first K
//	negate    changes their signs
//	abs       drops their signs
//
// With skip=FROM..TO, a search makes a candidate of each such window of a sequence, whose terms
// begin there. To those terms, the step then does nothing.
//
// A chain may begin with a step that destroys meaning, for controls. It acts
// once on all the terms that a run uses, so that the weights for few machines
// still begin those for many, and equal terms are still treated equally:
//
//	shuffle=SEED   permutes them
//	random=SEED    replaces them by uniform integers from 1 to 99
type Transform struct {
	text      string
	scrambles []scramble
	steps     []func([]*big.Int) []*big.Int
	consumed  int // terms beyond the number of weights

	firstWindow, windows int
}

type scramble struct {
	scrambler
	seed uint64
}

// scrambler makes terms meaningless, in place.
type scrambler func(terms []string, random *rand.Rand)

// seeded returns a scrambled copy, which is the same for the same terms and seed.
func (s scrambler) seeded(terms []string, seed uint64) []string {
	content := fnv.New64a()
	content.Write([]byte(strings.Join(terms, ",")))
	terms = slices.Clone(terms)
	s(terms, rand.New(rand.NewPCG(content.Sum64(), seed)))
	return terms
}

// ParseTransform reads steps joined by commas, such as "skip=2,diff,reverse".
func ParseTransform(text string) (Transform, error) {

	var t Transform
	var canonical []string
	for step := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' || r == ' ' }) {
		name, argument, hasArgument := strings.Cut(step, "=")
		number, numberErr := strconv.ParseUint(argument, 10, 64)
		switch {
		case name == "skip" && strings.Contains(argument, ".."):
			if err := t.setWindows(argument, canonical); err != nil {
				return Transform{}, fmt.Errorf("bad transform step %q: %w", step, err)
			}
			canonical = append(canonical, fmt.Sprintf("skip=%d..%d", t.firstWindow, t.firstWindow+t.windows-1))
			continue
		case plainSteps[name] != nil && !hasArgument:
			t.steps = append(t.steps, plainSteps[name])
			if name == "diff" {
				t.consumed++
			}
		case name == "skip" && numberErr == nil && number <= mostSkipped:
			t.steps = append(t.steps, func(terms []*big.Int) []*big.Int { return terms[number:] })
			t.consumed += int(number)
		case scramblers[name] != nil && numberErr == nil && len(t.steps) == 0:
			t.scrambles = append(t.scrambles, scramble{scramblers[name], number})
		default:
			return Transform{},
				fmt.Errorf("bad transform step %q: use reverse, diff, negate, abs, skip=K with K from 0 to %d, skip=FROM..TO, "+
					"or, before those, shuffle=SEED or random=SEED", step, mostSkipped)
		}
		if hasArgument {
			name += "=" + strconv.FormatUint(number, 10)
		}
		canonical = append(canonical, name)
	}
	t.text = strings.Join(canonical, ",")
	return t, nil
}

const (
	mostSkipped = 10_000
	mostWindows = 100 // so that an A-number times this fits 31 bits
)

func (t *Transform) setWindows(ends string, earlier []string) error {
	fromText, toText, _ := strings.Cut(ends, "..")
	from, fromErr := strconv.Atoi(fromText)
	to, toErr := strconv.Atoi(toText)
	switch {
	case fromErr != nil || toErr != nil || from < 0 || to < from || to > mostSkipped:
		return fmt.Errorf("give a rising range within 0..%d", mostSkipped)
	case to-from >= mostWindows:
		return fmt.Errorf("the limit is %d windows", mostWindows)
	case t.windows > 0 || slices.Contains(earlier, "reverse"):
		return errors.New("there can be one range, and it comes before any reverse")
	}
	t.firstWindow, t.windows = from, to-from+1
	return nil
}

// appendWindows numbers them so that those of one sequence stay together, in their order.
func (t Transform) appendWindows(to []Candidate, whole Candidate) []Candidate {
	window := whole
	for skip := range t.firstWindow + t.windows {
		if skip >= t.firstWindow {
			window.Label = whole.Label + windowMark + strconv.Itoa(skip)
			window.Number = whole.Number*t.windows + skip - t.firstWindow
			to = append(to, window)
		}
		_, window.Terms, _ = strings.Cut(window.Terms, ",")
	}
	return to
}

const windowMark = " skip="

func (t Transform) String() string { return t.text }

// HasWindows reports whether a search makes several candidates of each sequence.
func (t Transform) HasWindows() bool { return t.windows > 0 }

// Scrambles reports whether the chain has a step that destroys meaning.
func (t Transform) Scrambles() bool { return len(t.scrambles) > 0 }

var plainSteps = map[string]func([]*big.Int) []*big.Int{
	"reverse": func(terms []*big.Int) []*big.Int {
		slices.Reverse(terms)
		return terms
	},
	"diff": func(terms []*big.Int) []*big.Int {
		for i := 1; i < len(terms); i++ {
			terms[i-1].Sub(terms[i], terms[i-1])
		}
		return terms[:len(terms)-1]
	},
	"abs": func(terms []*big.Int) []*big.Int {
		for _, term := range terms {
			term.Abs(term)
		}
		return terms
	},
	"negate": func(terms []*big.Int) []*big.Int {
		for _, term := range terms {
			term.Neg(term)
		}
		return terms
	},
}

var scramblers = map[string]scrambler{
	"shuffle": func(terms []string, random *rand.Rand) {
		random.Shuffle(len(terms), func(i, j int) { terms[i], terms[j] = terms[j], terms[i] })
	},
	"random": func(terms []string, random *rand.Rand) {
		for i := range terms {
			terms[i] = strconv.Itoa(1 + random.IntN(99))
		}
	},
}

// TermsNeeded returns how many terms make the weights for a scheme and m machines.
func (t Transform) TermsNeeded(scheme solver.Scheme, m int) int {
	return scheme.TermsNeeded(m) + t.consumed
}

// Weights returns the weights for m machines, or [solver.ErrTooShort]. A
// scrambling step acts on all of terms. Terms with decimals are all scaled alike, to whole numbers.
func (t Transform) Weights(terms []string, scheme solver.Scheme, m int) (solver.Weights, error) {
	needed := t.TermsNeeded(scheme, m)
	if len(terms) < needed {
		return solver.Weights{},
			fmt.Errorf("%w: %d machines need %d, and there are %d", solver.ErrTooShort, m, needed, len(terms))
	}
	return t.apply(t.scrambled(terms)[:needed])
}

// UsedTerms returns the terms that a search on these instances uses: those for the
// most machines that they cover. A scrambling step acts on just these.
func (t Transform) UsedTerms(terms []string, scheme solver.Scheme, instances []*solver.Instance) []string {
	used := -1
	for _, in := range instances {
		if needed := t.TermsNeeded(scheme, in.Machines()); needed <= len(terms) {
			used = max(used, needed)
		}
	}
	if used < 0 {
		return terms
	}
	return terms[:used]
}

// Method returns the one-pass rule that a search would make of a sequence's [Transform.UsedTerms].
func (t Transform) Method(name string, scheme solver.Scheme, terms func(machines int) []string) heuristic.Method {
	return heuristic.Weighted(name, scheme, func(m int) ([]solver.Weights, error) {
		w, err := t.Weights(terms(m), scheme, m)
		return []solver.Weights{w}, err
	})
}

func (t Transform) scrambled(terms []string) []string {
	for _, s := range t.scrambles {
		terms = s.seeded(terms, s.seed)
	}
	return terms
}

func (t Transform) apply(terms []string) (solver.Weights, error) {
	w, err := parseTerms(terms)
	if err != nil || len(t.steps) == 0 {
		return w, err
	}
	large := w.Big() // nobody else has these, so the steps may work in place
	for _, step := range t.steps {
		large = step(large)
	}
	return solver.BigWeights(large), nil
}

var decimalTerm = regexp.MustCompile(`^[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,3})?$`)

func parseTerms(terms []string) (solver.Weights, error) {
	if w, err := solver.ParseWeights(terms); err == nil {
		return w, nil
	}
	values, decimals := make([]big.Rat, len(terms)), 0
	for i, term := range terms {
		if !decimalTerm.MatchString(term) {
			return solver.Weights{}, fmt.Errorf("term %d, %.40q, is not a number", i+1, term)
		}
		values[i].SetString(term)
		own, _ := values[i].FloatPrec()
		decimals = max(decimals, own)
	}
	scale := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(decimals)), nil)
	whole := make([]*big.Int, len(terms))
	for i := range values {
		whole[i] = new(big.Int).Mul(values[i].Num(), scale)
		whole[i].Quo(whole[i], values[i].Denom())
	}
	return solver.BigWeights(whole), nil
}
