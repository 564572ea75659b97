package pipeline

import (
	"fmt"
	"hash/maphash"

	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

// weigher turns sequences into weight vectors, and drops the sequences and
// vectors that the run already has.
type weigher struct {
	scheme    solver.Scheme
	transform Transform
	groups    []*store.Group

	seen seenVectors
	// stored has a hash of the used terms of each stored sequence, by
	// number, until the source yields it. What remains, the source no longer has.
	stored map[int]uint64
	seed   maphash.Seed

	terms      []string
	unnumbered []unnumberedVector
}

// unnumberedVector is a member's weights for one group.
type unnumberedVector struct {
	number      *int
	group       int
	weights     solver.Weights
	fingerprint fingerprint
}

func newWeigher(scheme solver.Scheme, transform Transform, groups []*store.Group) *weigher {
	return &weigher{
		scheme: scheme, transform: transform, groups: groups,
		stored: map[int]uint64{}, seed: maphash.MakeSeed(),
	}
}

func (w *weigher) hash(usedTerms string) uint64 { return maphash.String(w.seed, usedTerms) }

func (w *weigher) weigh(b *sequenceBatch) error {
	b.Sequences = make([]store.Sequence, 0, len(b.candidates))
	b.Members = make([]store.Member, 0, len(b.candidates))
	b.weights = make([][]solver.Weights, len(w.groups))
	for g := range b.weights {
		b.weights[g] = make([]solver.Weights, 0, len(b.candidates))
	}
	b.evaluations = make([]store.Evaluation, 0, len(b.candidates)*len(w.groups))
	b.evaluated = make(chan struct{})
	numbers := make([]int, len(b.candidates)*len(w.groups))
	for _, c := range b.candidates {
		b.Sequences = append(b.Sequences, c.Sequence)
		terms, used := w.usedTerms(c)
		if w.isStored(c.Number, used) {
			continue
		}
		member := store.Member{Label: c.Label, Number: c.Number, UsedTerms: used}
		member.Vectors = numbers[:len(w.groups):len(w.groups)]
		numbers = numbers[len(w.groups):]
		terms = w.transform.scrambled(terms)
		for g, group := range w.groups {
			weights, covered, err := w.weightsFor(c, terms, group.Machines)
			if err != nil {
				return fmt.Errorf("%s: %w", c.Label, err)
			}
			if covered {
				weights = weights.Reduced()
				w.unnumbered = append(w.unnumbered,
					unnumberedVector{&member.Vectors[g], g, weights, weights.Fingerprint(group.Machines)})
			}
		}
		b.Members = append(b.Members, member)
	}
	w.number(b)
	b.candidates = nil
	b.unseen = len(w.stored)
	return nil
}

// isStored reports whether the run has the sequence with these terms, and notes that the source has it.
func (w *weigher) isStored(number int, usedTerms string) bool {
	hash, found := w.stored[number]
	delete(w.stored, number)
	return found && hash == w.hash(usedTerms)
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
	if c.ByMachines != nil {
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
	known := w.seen.count()
	for i := range w.unnumbered {
		v := &w.unnumbered[i]
		*v.number = w.seen.number(v.fingerprint)
	}
	for _, v := range w.unnumbered {
		if *v.number > known {
			known++
			b.weights[v.group] = append(b.weights[v.group], v.weights)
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
	return transform.Weights(oeis.SplitTerms(member.UsedTerms), scheme, m)
}

// Folding returns how a stored run turns terms into weights.
func Folding(run store.Run) (solver.Scheme, Transform, error) {
	scheme, err := solver.ParseScheme(run.Scheme)
	if err != nil {
		return 0, Transform{}, err
	}
	transform, err := ParseTransform(run.Transform)
	return scheme, transform, err
}
