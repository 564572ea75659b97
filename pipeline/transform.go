package pipeline

import (
	"fmt"
	"hash/fnv"
	"math/big"
	"math/rand/v2"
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
}

type scramble struct {
	apply func(terms []string, random *rand.Rand)
	seed  uint64
}

// ParseTransform reads steps joined by commas, such as "skip=2,diff,reverse".
func ParseTransform(text string) (Transform, error) {
	const mostSkipped = 10_000
	var t Transform
	var canonical []string
	for step := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' || r == ' ' }) {
		name, argument, hasArgument := strings.Cut(step, "=")
		number, numberErr := strconv.ParseUint(argument, 10, 64)
		switch {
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
				fmt.Errorf("bad transform step %q: use reverse, diff, negate, skip=K with K from 0 to %d, "+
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

func (t Transform) String() string { return t.text }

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
	"negate": func(terms []*big.Int) []*big.Int {
		for _, term := range terms {
			term.Neg(term)
		}
		return terms
	},
}

var scramblers = map[string]func(terms []string, random *rand.Rand){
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
// scrambling step acts on all of terms.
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
		content := fnv.New64a()
		content.Write([]byte(strings.Join(terms, ",")))
		terms = slices.Clone(terms)
		s.apply(terms, rand.New(rand.NewPCG(content.Sum64(), s.seed)))
	}
	return terms
}

func (t Transform) apply(terms []string) (solver.Weights, error) {
	w, err := solver.ParseWeights(terms)
	if err != nil || len(t.steps) == 0 {
		return w, err
	}
	large := w.Big() // nobody else has these, so the steps may work in place
	for _, step := range t.steps {
		large = step(large)
	}
	return solver.BigWeights(large), nil
}
