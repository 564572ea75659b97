package pipeline

import (
	"fmt"
	"hash/maphash"
	"strings"

	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/pipeline/internal/formula"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

// weigher turns sequences into weight vectors, and drops the sequences and
// vectors that the run already has.
type weigher struct {
	scheme        solver.Scheme
	transform     Transform
	formula       *formula.Formula // of the terms, or nil
	hasPriorities bool
	groups        []*store.Group

	seen          seenVectors
	unseenVectors int // the run's first so many have not been recalled, so nothing shares them
	// stored has a hash of the number and the used terms of each stored sequence, by
	// label, until the source yields it. What remains, the source no longer has.
	stored map[string]uint64
	seed   maphash.Seed

	terms      []string
	unnumbered []unnumberedVector
}

// vector is what is evaluated on a group: weights, or else a priority.
type vector struct {
	weights     solver.Weights
	priority    *priority
	isUndefined bool // the priority has proved not to be finite on some instance
}

// unnumberedVector is a member's weights for one group.
type unnumberedVector struct {
	number *int
	group  int
	vector
	fingerprint fingerprint
}

func newWeigher(c Config, groups []*store.Group) (w *weigher, err error) {
	w = &weigher{scheme: c.Scheme, transform: c.Transform, groups: groups, hasPriorities: c.Priorities}
	w.stored, w.seed = map[string]uint64{}, maphash.MakeSeed()
	if c.Formula != "" && !c.Priorities {
		w.formula, err = formula.Parse(c.Formula)
	}
	return w, err
}

func (w *weigher) hash(number int, usedTerms string) uint64 {
	return maphash.String(w.seed, usedTerms) + uint64(number)
}

func (w *weigher) weigh(b *sequenceBatch) error {
	b.Sequences = make([]store.Sequence, 0, len(b.candidates))
	b.Members = make([]store.Member, 0, len(b.candidates))
	b.vectors = make([][]vector, len(w.groups))
	for g := range b.vectors {
		b.vectors[g] = make([]vector, 0, len(b.candidates))
	}
	b.evaluations = make([]store.Evaluation, 0, len(b.candidates)*len(w.groups))
	b.evaluated = make(chan struct{})
	numbers := make([]int, len(b.candidates)*len(w.groups))
	for _, c := range b.candidates {
		if w.formula != nil {
			if err := w.evaluateFormula(&c); err != nil {
				return fmt.Errorf("%s: %w", c.Label, err)
			}
		}
		b.Sequences = append(b.Sequences, c.Sequence)
		terms, used := w.usedTerms(c)
		if w.isStored(c, used) {
			continue
		}
		member := store.Member{Label: c.Label, Number: c.Number, UsedTerms: used}
		member.Vectors = numbers[:len(w.groups):len(w.groups)]
		numbers = numbers[len(w.groups):]
		if err := w.addVectors(c, terms, member.Vectors); err != nil {
			return fmt.Errorf("%s: %w", c.Label, err)
		}
		b.Members = append(b.Members, member)
	}
	w.number(b)
	b.candidates = nil
	b.unseen = len(w.stored)
	return nil
}

// addVectors notes a candidate's vector for each group that it covers, and where its number is to go.
func (w *weigher) addVectors(c Candidate, terms []string, numbers []int) error {
	if w.hasPriorities {
		p, err := parsePriority(c.Terms, c.Label)
		for g := 0; err == nil && g < len(w.groups); g++ {
			w.unnumbered = append(w.unnumbered, unnumberedVector{&numbers[g], g, vector{priority: p}, p.fingerprint(w.groups[g].Machines)})
		}
		return err
	}
	terms = w.transform.scrambled(terms)
	for g, group := range w.groups {
		weights, covered, err := w.weightsFor(c, terms, group.Machines)
		if err != nil {
			return err
		} else if covered {
			weights = weights.Reduced()
			w.unnumbered = append(w.unnumbered, unnumberedVector{&numbers[g], g, vector{weights: weights}, weights.Fingerprint(group.Machines)})
		}
	}
	return nil
}

// isStored reports whether the run has the sequence with these terms, and notes that the source has it.
func (w *weigher) isStored(c Candidate, usedTerms string) bool {
	hash, found := w.stored[c.Label]
	delete(w.stored, c.Label)
	return found && hash == w.hash(c.Number, usedTerms)
}

// evaluateFormula gives a candidate its weights for each group, and the terms for the most machines.
func (w *weigher) evaluateFormula(c *Candidate) error {
	c.ByMachines = map[int]solver.Weights{}
	for _, g := range w.groups {
		terms, err := w.formulaTerms(c.Label, g.Machines)
		if terms != nil {
			c.Terms = strings.Join(terms, ",")
			c.ByMachines[g.Machines], err = w.transform.Weights(terms, w.scheme, g.Machines)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// formulaTerms is nil if the formula has no finite value.
func (w *weigher) formulaTerms(label string, m int) ([]string, error) {
	values, err := w.formula.ValuesIn(label)
	if err != nil {
		return nil, err
	}
	return w.formula.Terms(values, m, w.transform.TermsNeeded(w.scheme, m))
}

func (w *weigher) weightsFor(c Candidate, terms []string, m int) (weights solver.Weights, covered bool, err error) {
	if c.ByMachines != nil {
		weights, covered = c.ByMachines[m]
		return weights, covered, nil
	}
	needed := w.transform.TermsNeeded(w.scheme, m)
	if needed > len(terms) {
		return weights, false, nil
	}
	weights, err = w.transform.apply(terms[:needed])
	return weights, true, err
}

// usedTerms returns the terms for the most machines that c covers, and their text.
func (w *weigher) usedTerms(c Candidate) (terms []string, text string) {
	if w.formula != nil || w.hasPriorities {
		return nil, c.Terms
	} else if c.ByMachines != nil {
		return nil, store.GivenTerms(w.groups, c.ByMachines)
	}
	most := w.transform.TermsNeeded(w.scheme, w.groups[len(w.groups)-1].Machines)
	w.terms = oeis.Sequence{Terms: c.Terms}.AppendFirst(w.terms[:0], most)
	for _, g := range w.groups {
		if needed := w.transform.TermsNeeded(w.scheme, g.Machines); needed <= len(w.terms) {
			terms = w.terms[:needed]
		}
	}
	length := 0
	for _, term := range terms {
		length += len(term) + len(",")
	}
	return terms, c.Terms[:max(length-1, 0)]
}

// number gives the batch's vectors their numbers in the run, and the batch those that are new.
// The look-ups mostly miss the cache, and in a loop of their own they wait side by side.
func (w *weigher) number(b *sequenceBatch) {
	known := w.unseenVectors + w.seen.count()
	for i := range w.unnumbered {
		v := &w.unnumbered[i]
		*v.number = w.unseenVectors + w.seen.number(v.fingerprint)
	}
	for _, v := range w.unnumbered {
		if *v.number > known {
			known++
			b.vectors[v.group] = append(b.vectors[v.group], v.vector)
			b.evaluations = append(b.evaluations,
				store.Evaluation{Number: known, Fingerprint: v.fingerprint, Group: v.group})
		}
	}
	w.unnumbered = w.unnumbered[:0]
}

// WeightsOf returns a run's member's weights for m machines, or [solver.ErrTooShort].
func WeightsOf(run store.Run, member store.Profile, m int) (solver.Weights, error) {
	scheme, transform, err := Folding(run)
	if err != nil {
		return solver.Weights{}, err
	}
	if member.Weights != nil {
		return member.Weights[m], scheme.CheckTerms(member.Weights[m], m)
	}
	if run.Formula != "" {
		return formulaWeights(Config{Formula: run.Formula, Scheme: scheme, Transform: transform}, member.Label, m)
	}
	terms := member.Terms // which may go on to more machines than the run had
	if transform.Scrambles() || terms == "" {
		terms = member.UsedTerms
	}
	return transform.Weights(oeis.SplitTerms(terms), scheme, m)
}

func formulaWeights(c Config, label string, m int) (solver.Weights, error) {
	w, err := newWeigher(c, []*store.Group{{Machines: m}})
	candidate := Candidate{Sequence: store.Sequence{Label: label}}
	if err == nil {
		err = w.evaluateFormula(&candidate)
	}
	weights, isFinite := candidate.ByMachines[m]
	if err == nil && !isFinite {
		err = fmt.Errorf("%w: the formula has no finite value on %d machines", solver.ErrTooShort, m)
	}
	return weights, err
}

// ConfigOf returns a stored run's experiment, without a source or instances.
func ConfigOf(run store.Run) (c Config, err error) {
	c = Config{Objective: run.Protocol.Objective, Then: run.Then, Formula: run.Formula, Vary: strings.Fields(run.Vary)}
	if c.Priorities = run.Scheme == store.OfPriorities; !c.Priorities {
		c.Scheme, c.Transform, err = Folding(run)
	}
	return c, err
}

// Folding returns how a stored run turns terms into weights.
func Folding(run store.Run) (solver.Scheme, Transform, error) {
	if run.Scheme == store.OfPriorities {
		return 0, Transform{}, fmt.Errorf("run %q has priorities, which have no weights", run.Name)
	}
	scheme, err := solver.ParseScheme(run.Scheme)
	if err != nil {
		return 0, Transform{}, err
	}
	transform, err := ParseTransform(run.Transform)
	return scheme, transform, err
}
