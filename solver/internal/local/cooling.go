package local

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/seqmine/seqmine/solver"

	"github.com/seqmine/seqmine/solver/internal/scope"
)

// The cooling anneals the order of a blocking shop, on the pricer's prices. There a job's cost depends on
// its neighbours alone, much as a city's does in a tour, so exchanges of jobs and of long runs find what insertion cannot.

// These were chosen on generated shops of 30 to 150 jobs. The temperatures are shares of the mean time, for 50 jobs.
// With more jobs there are more ways to disorder them, so the temperatures fall by these powers of their number.
const (
	usualJobs       = 50
	hot, hotPower   = 0.056, 0.2
	cold, coldPower = 0.036, 0.7

	// Each square is priced so often while every job's places are tried once.
	// Without the squares the orders were 0.35% worse, and cycles of three jobs added nothing.
	squaresPerSweep = 0.3
)

// On fewer jobs iterated greedy does better, and on more the squares would take megabytes.
const fewestJobs, mostJobs = 31, 1000

var makespans = solver.Scope{Objectives: []solver.Objective{solver.Makespan}, Allows: solver.BlockingFlow | solver.SetupTimes}

// Annealing is the walk of one order. Each move draws an allowance as Metropolis's
// rule would, and is one of those that add no more than that to the makespan.
type Annealing struct {
	*Problem
	pricer Pricer
	random *rand.Rand

	meanTime, hottest, coldest, temperature float64
	began, deadline                         time.Time

	order, trial []int
	cost         int64
	positions    []int // by job
	priced       []int // the order as it was last priced

	starts []int
	places []Place
	square []int32
}

// NewAnnealing returns a search that has no order until it is started, or nil for a problem that suits iterated greedy better.
func NewAnnealing(p *Problem, random *rand.Rand) *Annealing {
	in, n := p.In, p.In.Jobs()
	if in.Flow() != solver.Blocking || !makespans.Covers(in, p.Objective) || scope.HasFamilies(in) || n < fewestJobs || n > mostJobs {
		return nil
	}
	s := &Annealing{Problem: p, pricer: p.NewPricer(), random: random, positions: make([]int, n), square: make([]int32, (n+1)*(n+1))}
	if s.pricer == nil {
		return nil
	}
	for j := range n {
		s.meanTime += float64(in.TotalTime(j)) / float64(n*in.Machines())
	}
	s.Cool(1)
	return s
}

// Current returns the order that the search stands on, which is nil before its start, and its makespan.
func (s *Annealing) Current() ([]int, int64) { return s.order, s.cost }

// Cool brings the first temperature nearer to the last, by the root of a factor.
func (s *Annealing) Cool(factor float64) {
	const narrowest = 0.7
	size := usualJobs / float64(s.In.Jobs())
	hottest := s.meanTime * hot * math.Pow(size, hotPower)
	s.coldest = min(s.meanTime*cold*math.Pow(size, coldPower), narrowest*hottest)
	s.hottest = s.coldest + (hottest-s.coldest)/math.Sqrt(factor)
}

// Start reports whether it had time to build NEH's order.
func (s *Annealing) Start(ctx context.Context) bool {
	order, err := s.NewInserter().Build(ctx, StartingOrder(s.In, s.Objective))
	if err == nil {
		s.Restart(ctx, order)
	}
	return err == nil
}

// Restart carries on from an order.
func (s *Annealing) Restart(_ context.Context, order []int) {
	s.order, s.trial = slices.Clone(order), slices.Clone(order)
	s.accept(s.In.Makespan(order))
}

// Iterate makes a few moves. The search warms up whenever ctx has a new deadline, and is cold by then.
func (s *Annealing) Iterate(ctx context.Context) {
	if deadline, _ := ctx.Deadline(); !deadline.Equal(s.deadline) {
		s.began, s.deadline = time.Now(), deadline
	}
	s.walk(float64(time.Since(s.began)) / float64(max(s.deadline.Sub(s.began), 1)))
}

// walk makes a few steps, at the temperature for a share of the time.
func (s *Annealing) walk(progress float64) {
	const steps = 4           // so that reading the clock costs little
	const quenchedFrom = 0.97 // the rest of the time only descends
	s.temperature = 0
	if progress < quenchedFrom {
		s.temperature = s.hottest * math.Pow(s.coldest/s.hottest, progress)
	}
	for range steps {
		s.step()
	}
}

func (s *Annealing) step() {
	s.priced = append(s.priced[:0], s.order...)
	stepsPerSweep := max(float64(len(s.order))/float64(s.pricer.Lanes()), 1)
	switch chance := s.random.Float64() * stepsPerSweep; {
	case chance < squaresPerSweep:
		s.exchangeRuns()
	case chance < 2*squaresPerSweep:
		s.exchangeJobs()
	default:
		s.shiftBlocks()
	}
}

func (s *Annealing) allowance() int64 { return int64(s.temperature * s.random.ExpFloat64()) }

// now returns where a place in the priced order has got to: it is still before the same job.
func (s *Annealing) now(place int) int {
	if place == len(s.priced) {
		return place
	}
	return s.positions[s.priced[place]]
}

// try measures the trial, since its price was an estimate, or is older than the last move.
func (s *Annealing) try(allowance int64) {
	if cost := s.In.Makespan(s.trial); cost <= s.cost+allowance {
		s.accept(cost)
	} else {
		copy(s.trial, s.order)
	}
}

func (s *Annealing) accept(cost int64) {
	copy(s.order, s.trial)
	s.cost = cost
	for k, job := range s.order {
		s.positions[job] = k
	}
}
