package study

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/seqmine/seqmine/pipeline"

	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/beam"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/store"
)

// GuideTuner is an evolution strategy. Each generation tries pairs of opposite random changes,
// each pair on an instance of its own, and moves towards the better of each.
type GuideTuner struct {
	pipeline.Engine
	Start              beam.Guide
	Width, Generations int
	Seed               uint64
	Done               func()
}

type source = func(number uint64) (*solver.Instance, error)

const (
	pairsPerGeneration = 96
	// Changes are this share of [beam.Guide.Steps].
	changeSize = 0.45
	// The first generation's step, in those of a pair; it falls steadily from there.
	firstRate = 3.0
	// Each step also pulls a coefficient towards where it started, so that those without effect do not wander.
	pull = 0.0005
)

// Tune trains on instances from a source.
func (t GuideTuner) Tune(ctx context.Context, source source) (beam.Guide, error) {
	start := t.Start.Coefficients()
	if start == nil || t.Generations < 0 {
		return t.Start, errors.New("tuning needs a guide with coefficients to start from, and some generations")
	}
	generations := cmp.Or(t.Generations, 300)
	random := rand.New(rand.NewPCG(t.Seed, 0))
	current := slices.Clone(start)
	mean := make([]float64, len(start)) // of the last third of the generations, which evens out their noise
	averaged := (generations + 2) / 3
	for generation := range generations {
		direction, err := t.descent(ctx, source, current, random)
		if err != nil {
			return t.Start, err
		}
		rate := firstRate * (1 - 0.8*float64(generation)/float64(generations))
		for k := range current {
			current[k] += rate * (direction[k] + pull*(start[k]-current[k]))
		}
		if generation >= generations-averaged {
			floats.AddScaled(mean, 1/float64(averaged), current)
		}
		if t.Done != nil {
			t.Done()
		}
	}
	// What is measured from here on is what the file holds.
	return beam.ParseGuide(t.Start.WithCoefficients(mean).Text(""), "the tuned guide")
}

// descent returns the mean of the changes, each weighted by what it gained over its opposite.
func (t GuideTuner) descent(
	ctx context.Context, source source, current []float64, random *rand.Rand,
) ([]float64, error) {
	changes := make([][]float64, pairsPerGeneration)
	numbers := make([]uint64, pairsPerGeneration)
	for pair := range changes {
		numbers[pair] = random.Uint64()
		changes[pair] = t.Start.Steps()
		for k := range changes[pair] {
			changes[pair][k] *= changeSize * float64(2*random.IntN(2)-1)
		}
	}
	gains := make([]float64, pairsPerGeneration)
	sharing := t.pairsPerInstance()
	err := t.Each(ctx, pairsPerGeneration/sharing, func(ctx context.Context, k int) error {
		in, err := source(numbers[k])
		if err != nil {
			return err
		}
		if err := beam.CheckWidth(in, t.width()); err != nil {
			return err
		}
		shop := beam.NewShop(in)
		for pair := k * sharing; pair < (k+1)*sharing; pair++ {
			with := t.Start.WithCoefficients(floats.AddTo(slices.Clone(current), current, changes[pair]))
			against := t.Start.WithCoefficients(floats.SubTo(slices.Clone(current), current, changes[pair]))
			width := t.pairWidth(pair, in)
			costs, err := t.costs(ctx, shop, width, with, against)
			if err != nil {
				return err
			}
			gains[pair] = t.gain(in, width, costs[0], costs[1])
		}
		return nil
	})
	direction := make([]float64, len(current))
	if scale := floats.Norm(gains, 2) * math.Sqrt(pairsPerGeneration); scale > 0 {
		for pair, change := range changes {
			floats.AddScaled(direction, gains[pair]/scale, change)
		}
	}
	return direction, err
}

// pairsPerInstance is more than one for the forward search, whose shops take as long to prepare as to pass.
func (t GuideTuner) pairsPerInstance() int {
	if t.Start.IsForward() {
		return 4
	}
	return 1
}

// gain is how much a change is to be preferred to its opposite, given what each cost.
func (t GuideTuner) gain(in *solver.Instance, width int, cost, opposite float64) float64 {
	// The cost of a longer order, or of a wider pass, is less noisy, so it says more.
	trust := math.Sqrt(float64(in.Jobs()) * math.Sqrt(float64(width)))
	if !t.Start.IsForward() {
		return (opposite - cost) / (cost + opposite + 1) * trust
	}
	// A cost near zero makes any difference look huge. A few jobs' worth in the
	// divisor, and then the root, keep one such instance from deciding a generation.
	damping := 1.0
	if objective := t.Start.Objective(); objective.Reads(solver.DueDates) && objective != solver.LateJobs {
		damping = 4 * float64(in.TimesOnly().Floor(solver.Makespan))
	}
	gain := (opposite - cost) / (math.Abs(cost) + math.Abs(opposite) + damping + 1) * trust
	return math.Copysign(math.Sqrt(math.Abs(gain)), gain)
}

func (t GuideTuner) width() int { return cmp.Or(t.Width, 16) }

// pairWidth spreads a generation's passes about the tuner's width, so that the guide learns how to follow
// it. The widest come first, which keeps the workers busy to the end.
func (t GuideTuner) pairWidth(pair int, in *solver.Instance) int {
	const doublings = 2
	halvings := pair * (2*doublings + 1) / pairsPerGeneration
	return min(max(t.width()<<doublings>>halvings, 1), beam.MaxWidth(in))
}

func (t GuideTuner) costs(ctx context.Context, shop *beam.Shop, width int, guides ...beam.Guide) ([]float64, error) {
	costs := make([]float64, len(guides))
	for k, guide := range guides {
		outcome, err := shop.Search(ctx, beam.Pass{Guide: guide, Width: width, Workers: 1, Kernel: t.Kernel})
		if err != nil {
			return nil, err
		}
		costs[k] = float64(outcome.Cost)
	}
	return costs, nil
}

// Gains sets a tuned guide against other ways to order the jobs, on instances that
// it was not trained on. A gain is the per cent by which the other's cost is higher,
// pooled and with no margin where a cost can be zero.
func (t GuideTuner) Gains(ctx context.Context, tuned beam.Guide, heldOut []*solver.Instance) (*table.Table, error) {
	others := []heuristic.Method{
		heuristic.Guided("the starting guide", t.Start), heuristic.MustName("beam"), heuristic.MustName("beam-plain"), heuristic.NEH(),
	}
	if tuned.IsForward() {
		others = slices.Delete(others, 2, 3) // the published guide takes only the textbook shop
	}
	options := heuristic.Options{Objective: tuned.Objective(), Width: t.width()}
	comparison := pipeline.Comparison{Engine: t.Engine, Options: options}
	instances, err := comparison.Against(ctx, heuristic.Guided("tuned", tuned), heldOut)
	if err != nil {
		return nil, err
	}
	trials, err := comparison.Run(ctx, others, heldOut)
	results := Standings{Objective: options.Objective, Instances: instances, Trials: trials}
	gains := table.New("against", "gain", "margin", "width", "held_out")
	for m, other := range others {
		of := results.Of(m, allPackages)
		gain := of.ARPD
		if results.Pools() {
			gain = store.Estimate{Mean: of.PooledExcess, Margin: math.NaN()}
		}
		gains.Add(table.Text(other.Name()), table.Float(gain.Mean, 2), table.Float(gain.Margin, 2),
			table.Int(t.width()), table.Int(len(heldOut)))
	}
	return gains, err
}
