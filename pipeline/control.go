package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

// Control repeats a stored search on meaningless weights, with exactly its chances: each distinct vector of
// the real search is replaced by one distinct vector, and candidates that shared the one share the other.
type Control struct {
	*search
	members []store.Member
	places  []int // by a real vector's number: 1 more than its place among the models
	models  []vectorModel
}

// vectorModel is one of the real search's distinct vectors, by the terms of the first candidate that has it.
type vectorModel struct {
	group    int
	terms    []string
	priority *priority // in their place
}

// NewControl takes a run's experiment and instances, and its members.
func NewControl(ctx context.Context, config Config, members []store.Member) (*Control, error) {
	config.Source = ListSource(store.FromValidation, nil)
	s, err := newSearch(config)
	if err != nil {
		return nil, err
	}
	c := &Control{search: s, members: members}
	for _, m := range members {
		terms := oeis.SplitTerms(m.UsedTerms)
		for g, number := range m.Vectors {
			if c.places = append(c.places, make([]int, max(number+1-len(c.places), 0))...); number == 0 || c.places[number] > 0 {
				continue
			}
			if s.Priorities {
				p, err := parsePriority(m.UsedTerms, m.Label)
				if err != nil {
					return nil, err
				}
				c.models = append(c.models, vectorModel{group: g, priority: p})
				c.places[number] = len(c.models)
				continue
			}
			machines := s.groups[g].Machines
			if s.weigher.formula != nil {
				if terms, err = s.weigher.formulaTerms(m.Label, machines); err != nil {
					return nil, err
				}
			}
			if len(terms) < s.Transform.TermsNeeded(s.Scheme, machines) {
				return nil, fmt.Errorf("%s no longer gives the terms that are stored; search again", m.Label)
			}
			c.models = append(c.models, vectorModel{group: g, terms: terms})
			c.places[number] = len(c.models)
		}
	}
	return c, s.prepareEvaluators(ctx)
}

// Vectors counts the distinct vectors of the real search, and so of each repeat.
func (c *Control) Vectors() int { return len(c.models) }

// Tally sums up a search.
type Tally struct {
	ARPDs []float64 // of the candidates that cover every instance
	Hits  int
}

// Add counts one candidate.
func (t *Tally) Add(m store.Member) {
	t.Hits += m.Hits
	if !math.IsNaN(m.ARPD) {
		t.ARPDs = append(t.ARPDs, m.ARPD)
	}
}

// Repeat makes one search, on terms that the step "shuffle" or "random" has made meaningless.
// Priorities have no terms, so their numbers are shuffled among the jobs.
func (c *Control) Repeat(ctx context.Context, step string, seed uint64) (Tally, error) {
	weights := make([]solver.Weights, len(c.models))
	var err error
	if !c.Priorities {
		if weights, err = c.draw(ctx, scramblers[step], seed); err != nil {
			return Tally{}, err
		}
	}
	scores, shuffle := make([]store.Score, len(weights)), c.jobShuffler(seed)
	err = c.eachBatch(ctx, func(ctx context.Context, from, to int) error {
		for g, group := range c.groups {
			var own []vector
			var places []int
			for k := from; k < to; k++ {
				if c.models[k].group == g {
					own, places = append(own, vector{weights: weights[k], priority: c.models[k].priority}), append(places, k)
				}
			}
			costs, err := c.appendCosts(ctx, nil, g, own, shuffle)
			if err != nil {
				return err
			}
			for k, place := range places {
				scores[place] = c.score(group.Instances, costs[k*len(group.Instances):])
			}
		}
		return nil
	})
	var tally Tally
	for _, m := range c.members {
		c.rate(&m, func(number int) store.Score { return scores[c.places[number]-1] })
		tally.Add(m)
	}
	return tally, err
}

// jobShuffler treats all priorities alike on an instance, so that those which agree on it still do.
func (c *Control) jobShuffler(seed uint64) shuffler {
	random := rand.New(rand.NewPCG(seed, 2))
	partners := map[*solver.Instance][]int{}
	for _, in := range c.Instances {
		for j := range in.Jobs() {
			partners[in.Instance] = append(partners[in.Instance], random.IntN(j+1))
		}
	}
	return func(ranks []int64, in *solver.Instance) {
		for j, other := range partners[in] {
			ranks[j], ranks[other] = ranks[other], ranks[j]
		}
	}
}

func (c *Control) eachBatch(ctx context.Context, do func(ctx context.Context, from, to int) error) error {
	size := c.batchSize() * len(c.groups)
	return c.Each(ctx, (len(c.models)+size-1)/size, func(ctx context.Context, k int) error {
		return do(ctx, k*size, min((k+1)*size, len(c.models)))
	})
}

// draw returns a vector for each model, and no two alike. A model's first draw depends only on its terms,
// so that a candidate's weights for few machines begin those for many, as a real sequence's do.
func (c *Control) draw(ctx context.Context, scramble scrambler, seed uint64) ([]solver.Weights, error) {
	weights, fingerprints := make([]solver.Weights, len(c.models)), make([]fingerprint, len(c.models))
	weigh := func(k int, terms []string) (err error) {
		machines := c.groups[c.models[k].group].Machines
		weights[k], err = c.Transform.Weights(terms, c.Scheme, machines)
		weights[k] = weights[k].Reduced()
		fingerprints[k] = weights[k].Fingerprint(machines)
		return err
	}
	err := c.eachBatch(ctx, func(_ context.Context, from, to int) (err error) {
		var terms []string
		for k := from; k < to && err == nil; k++ {
			if k == from || !slices.Equal(c.models[k].terms, c.models[k-1].terms) {
				terms = scramble.seeded(c.models[k].terms, seed)
			}
			err = weigh(k, terms)
		}
		return err
	})
	const mostAlike = 20 // draws, after which the step is taken to have no new vector left
	var seen seenVectors
	random := rand.New(rand.NewPCG(seed, 1))
	for k, model := range c.models {
		for draws := 1; err == nil && seen.number(fingerprints[k]) <= k; draws++ {
			terms := slices.Clone(model.terms)
			if draws < mostAlike {
				scramble(terms, random)
			} else {
				drawAnyIntegers(terms, random)
			}
			err = cmp.Or(weigh(k, terms), ctx.Err())
		}
	}
	return weights, err
}

// drawAnyIntegers can give every vector that a real sequence can, in size as in sign.
func drawAnyIntegers(terms []string, random *rand.Rand) {
	const mostBits = 24
	largest := 1 << random.IntN(mostBits)
	for i := range terms {
		terms[i] = strconv.Itoa(random.IntN(2*largest+1) - largest)
	}
}
