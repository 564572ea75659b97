package pipeline

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"hash/maphash"
	"strings"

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
	// stored has a fingerprint of the used terms of each stored sequence, by
	// number, until the source yields it. What remains, the source no longer has.
	stored map[int]uint64
	seed   maphash.Seed

	terms []string
	key   []byte
}

func newWeigher(scheme solver.Scheme, transform Transform, groups []*store.Group) *weigher {
	return &weigher{
		scheme: scheme, transform: transform, groups: groups,
		stored: map[int]uint64{}, seed: maphash.MakeSeed(),
	}
}

func (w *weigher) fingerprint(usedTerms string) uint64 { return maphash.String(w.seed, usedTerms) }

func (w *weigher) weigh(p *parcel) error {
	p.fresh, p.evaluated = make([]freshVectors, len(w.groups)), make(chan struct{})
	p.Sequences, p.Members = make([]store.Sequence, 0, len(p.candidates)), make([]store.Member, 0, len(p.candidates))
	p.Vectors = make([]store.Vector, 0, len(p.candidates)*len(w.groups))
	for _, c := range p.candidates {
		p.Sequences = append(p.Sequences, c.Sequence)
		terms, used := w.usedTerms(c)
		fingerprint, wasStored := w.stored[c.Number]
		if delete(w.stored, c.Number); wasStored && fingerprint == w.fingerprint(used) {
			continue
		}
		member := store.Member{Label: c.Label, Number: c.Number, UsedTerms: used, Vectors: make([]int, len(w.groups))}
		terms = w.transform.scrambled(terms)
		for g, group := range w.groups {
			weights, covered := c.ByMachines[group.Machines]
			if needed := w.transform.TermsNeeded(w.scheme, group.Machines); c.ByMachines == nil && needed <= len(terms) {
				var err error
				if weights, err = w.transform.apply(terms[:needed]); err != nil {
					return fmt.Errorf("%s: %w", c.Label, err)
				}
				covered = true
			}
			if covered {
				member.Vectors[g] = w.number(p, g, weights.Reduced())
			}
		}
		p.Members = append(p.Members, member)
	}
	p.candidates = nil
	return nil
}

// usedTerms returns the terms for the most machines that c covers. For a
// synthetic sequence it returns only text: each group's weights, joined by semicolons.
func (w *weigher) usedTerms(c Candidate) (terms []string, text string) {
	if c.ByMachines != nil {
		var parts []string
		for _, g := range w.groups {
			parts = append(parts, c.ByMachines[g.Machines].String())
		}
		return nil, strings.Join(parts, ";")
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

// number returns the vector's number in the run. A new one joins the parcel.
func (w *weigher) number(p *parcel, g int, weights solver.Weights) int {
	w.key = weights.AppendKey(binary.AppendUvarint(w.key[:0], uint64(w.groups[g].Machines)))
	sum := sha256.Sum256(w.key)
	digest := store.Digest(sum[:len(store.Digest{})])
	number, fresh := w.seen.number(digest)
	if !fresh {
		return number
	}
	p.fresh[g].weights, p.fresh[g].places = append(p.fresh[g].weights, weights), append(p.fresh[g].places, len(p.Vectors))
	p.Vectors = append(p.Vectors, store.Vector{Number: number, Digest: digest})
	return number
}

// StoredWeights returns the weights for m machines of a run's member, from its
// used terms and the run's groups. It gives [solver.ErrTooShort] if there are none.
func StoredWeights(run store.Run, groups []*store.Group, usedTerms string, m int) (solver.Weights, error) {
	scheme, transform, err := Folding(run)
	if err != nil {
		return solver.Weights{}, err
	}
	if run.Source == store.FromRule {
		parts := strings.Split(usedTerms, ";")
		usedTerms = ""
		for g, part := range parts {
			if g < len(groups) && groups[g].Machines == m {
				usedTerms = part
			}
		}
	}
	return transform.Weights(oeis.SplitTerms(usedTerms), scheme, m)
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
