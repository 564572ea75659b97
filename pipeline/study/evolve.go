package study

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"

	"github.com/seqmine/seqmine/solver"
)

const (
	population    = 64 // two full registers of the widest kernel, twice
	largestWeight = 999
	initialSpread = 0.2 // of a weight, where the largest is 1
)

// integerWeights scales x, whose size changes no order, to readable integers.
func integerWeights(x []float64) solver.Weights {
	terms := make([]int64, len(x))
	if largest := floats.Norm(x, math.Inf(1)); largest > 0 {
		for i := range x {
			terms[i] = int64(math.Round(x[i] / largest * largestWeight))
		}
	}
	return solver.NewWeights(terms...)
}

// startingPoint picks the best of some simple shapes: CDS's stages, ramps down
// to zero, and both with noise.
func (s *scorer) startingPoint(ctx context.Context, terms int, random *rand.Rand) ([]float64, error) {
	points := make([][]float64, 4*population)
	vectors := make([]solver.Weights, 4*population)
	for k := range points {
		length := 1 + random.IntN(terms)
		ramp := k%2 == 0
		noise := float64(k%4/2) * initialSpread
		for i := range terms {
			height := max(0, 1-float64(i)/float64(length))
			if !ramp {
				height = math.Ceil(height)
			}
			points[k] = append(points[k], height+noise*random.NormFloat64())
		}
		vectors[k] = integerWeights(points[k])
	}
	best, err := s.BestOf(ctx, vectors)
	return points[best], err
}

// Evolve searches, by CMA-ES, for the vector that adds most to the portfolio.
// It speaks gonum's Method protocol itself, because optimize.Minimize would ask
// for one point at a time and the evaluator needs a whole generation.
func (s *scorer) Evolve(ctx context.Context, terms, generations int, random *rand.Rand) (solver.Weights, error) {
	if terms == 0 {
		return solver.Weights{}, nil
	}
	start, err := s.startingPoint(ctx, terms, random)
	if err != nil {
		return solver.Weights{}, err
	}
	var covariance mat.Cholesky
	covariance.Factorize(mat.NewDiagDense(terms, slices.Repeat([]float64{initialSpread * initialSpread}, terms)))
	strategy := &optimize.CmaEsChol{Population: population, InitStepSize: 1, InitCholesky: &covariance, Src: random}
	tasks := make([]optimize.Task, strategy.Init(terms, population))
	for i := range tasks {
		tasks[i].Location = &optimize.Location{X: slices.Clone(start)}
	}
	asked := make(chan optimize.Task, population)
	answered := make(chan optimize.Task, population)
	go strategy.Run(asked, answered, tasks)
	defer func() {
		answered <- optimize.Task{Op: optimize.PostIteration}
		close(answered)
		for range asked {
		}
	}()

	// The last generation's centre has not been picked for luck, as its best member has.
	finalists := []solver.Weights{integerWeights(start), {}}
	for generation := 1; ; generation++ {
		asking := make([]optimize.Task, population)
		vectors := make([]solver.Weights, population)
		centre := make([]float64, terms)
		for i := range asking {
			asking[i] = <-asked
			vectors[i] = integerWeights(asking[i].X)
			floats.Add(centre, asking[i].X)
		}
		finalists[1] = integerWeights(centre)
		arpds, err := s.score(ctx, vectors)
		if err != nil {
			return solver.Weights{}, err
		}
		for i, task := range asking {
			task.F = arpds[i]
			answered <- task
		}
		update := <-asked
		if update.Op == optimize.MethodDone || generation >= generations {
			break
		}
		answered <- update
	}
	best, err := s.BestOf(ctx, finalists)
	return finalists[best], err
}
