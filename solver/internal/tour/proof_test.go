package tour

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/shoptest"
)

// checked is an incumbent that measures what it is offered.
type checked struct {
	*testing.T
	in   *solver.Instance
	cost int64
}

func (c *checked) Cost() int64 { return c.cost }

func (c *checked) Offer(order []int, cost int64) {
	if err := c.in.CheckOrder(order); err != nil || cost != c.in.Makespan(order) {
		c.Fatalf("%v is said to take %d (%v)", order, cost, err)
	}
	c.cost = min(c.cost, cost)
}

// shortest is the dynamic program of Held and Karp, on the makespans of pairs of jobs.
func shortest(in *solver.Instance) int64 {
	n := in.Jobs()
	ends := slices.Repeat([]int64{math.MaxInt64 / 2}, n<<n) // by set and last job
	for job := range n {
		ends[n<<job+job] = in.Makespan([]int{job})
	}
	for k, end := range ends {
		set, last := k/n, k%n
		for next := 0; next < n && set>>last&1 == 1; next++ {
			if to := n*(set|1<<next) + next; set>>next&1 == 0 {
				ends[to] = min(ends[to], end+in.Makespan([]int{last, next})-in.Makespan([]int{last}))
			}
		}
	}
	return slices.Min(ends[len(ends)-n:])
}

// prove returns how deep the search went. No bound on the way may be above the optimum.
func prove(t *testing.T, in *solver.Instance, optimum int64, arcsPerCity int) (deepest int) {
	best := &checked{t, in, in.Makespan(in.FileOrder())}
	p := New(in).NewProof(best)
	p.mostArcs = arcsPerCity * p.cities
	for steps := 0; p.Step(); steps++ {
		if deepest = max(deepest, len(p.path)); p.bound > optimum || steps > 20_000 {
			t.Fatalf("%s: the bound is %d after %d steps, and the optimum %d", in.Name, p.bound, steps, optimum)
		}
	}
	if best.cost != optimum || p.Bound() != optimum {
		t.Fatalf("%s: it ends between %d and %d, and the optimum is %d", in.Name, p.Bound(), best.cost, optimum)
	}
	return deepest
}

func TestAProofFindsTheShortestTourFromAnyOrder(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	branched := 0
	for trial := range 240 {
		in := shoptest.Draw(r, int(solver.NoWait)+3*(trial%5), 4+r.IntN(7), 1+r.IntN(12)).Instance
		if trial%3 == 0 { // times that tie, and times far beyond the program's resolution
			times := make([][]int64, 10)
			for k := range 10 * 15 {
				times[k%10] = append(times[k%10], r.Int64N([]int64{3, 100, 1e9}[trial/3%3]))
			}
			in, _ = solver.NewInstance("drawn", times)
			in = in.WithFlow(solver.NoWait)
		}
		if prove(t, in, shortest(in), 1+trial%7) > 0 {
			branched++
		}
	}
	if branched < 10 {
		t.Errorf("only %d proofs had to branch", branched)
	}
}

func TestProofsAgreeWithThePublishedOptima(t *testing.T) {
	for number, optimum := range map[int]int64{21: 2973, 41: 4274, 55: 5886, 85: 10506} {
		prove(t, data.Taillard(data.BestBounds)[number-1].WithFlow(solver.NoWait), optimum, 40)
	}
}

func TestSubtoursAreFoundAmongFractions(t *testing.T) {
	// Two triangles, which exchange a quarter of a unit.
	flows := []flow{
		{arc{0, 1}, 1}, {arc{1, 2}, 1}, {arc{2, 0}, 0.75}, {arc{2, 3}, 0.25},
		{arc{3, 4}, 1}, {arc{4, 5}, 1}, {arc{5, 3}, 0.75}, {arc{5, 0}, 0.25},
	}
	if sets := subtours(flows, 6); len(sets) != 1 || len(sets[0]) != 3 || sets[0][2]-sets[0][0] != 2 {
		t.Errorf("got %v", sets)
	}
}

func TestAProofEndsWhereChangeoversAreForbiddenByHugeSetups(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for trial := range 400 {
		n, forbidden := 4+trial%6, []int64{999_999_999, 99_999}[trial/6%2]
		times, between := make([][]int64, n), make([][]int64, n)
		for job := range n {
			times[job] = []int64{1 + r.Int64N(9)}
			for range n {
				between[job] = append(between[job], []int64{forbidden, forbidden, r.Int64N(10)}[r.IntN(3)])
			}
		}
		in, _ := solver.NewInstance("forbidden", times)
		in, err := in.With(solver.Details{Flow: solver.NoWait, Setups: solver.Setups{Between: [][][]int64{between}}})
		if err != nil {
			t.Fatal(err)
		}
		prove(t, in, shortest(in), 40)
	}
}
