package stations

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/best"
	"github.com/seqmine/seqmine/solver/internal/scope"
)

// The annealing improves orders and queues by simulated annealing, for one objective
// among several in order. It never gives up anything of those that rank higher.

// Annealing is one annealing.
type Annealing struct {
	Best   *best.Incumbent
	Rank   int // of the objective to lower
	Random *rand.Rand
	Time   time.Duration
	Moves  int // if set, it stands for the time, so that the result repeats
	// The temperature falls from the one to the other. Both count in what it costs to delay a job by a usual operation.
	Hot, Cold   float64
	FavoursLate bool // in choosing which job to move
}

// charge is what a job's end adds to the energy.
type charge struct {
	date   int64
	weight float64
}

// energy is an objective, and a little of the jobs' ends, which guides the search where that is flat.
type energy struct {
	charges           []charge
	isPeak, isCounted bool
	haste             float64 // for each tick of a job's end
	nearlyLate        float64 // in ticks
	unit              float64 // of the temperature
}

func newEnergy(in *solver.Instance, o solver.Objective) energy {
	e := energy{isPeak: o == solver.Makespan || o == solver.MaxLateness, isCounted: o == solver.LateJobs}
	jobs := float64(in.Jobs())
	var work, weights float64
	for job := range in.Jobs() {
		date, weight := scope.Terms(in, o, job)
		e.charges = append(e.charges, charge{date, float64(weight)})
		work += float64(in.TotalTime(job))
		weights += float64(weight)
	}
	usualTime := max(work/jobs/float64(in.Machines()), 1)
	// These numbers, and the shares of the moves, did best on generated planners' shops of 30 to 200 jobs.
	switch {
	case e.isPeak:
		e.unit, e.haste = 0.05*usualTime, 0.1/jobs
	case e.isCounted:
		e.unit, e.haste, e.nearlyLate = 0.1, 0.15/jobs/usualTime, 3*usualTime
	default:
		e.unit, e.haste = usualTime*weights/jobs, 0.004*weights/jobs
	}
	return e
}

// of returns a job's part of the sum. For a peak, that is only its haste.
func (e *energy) of(job int, end int64) float64 {
	c := &e.charges[job]
	if e.isCounted {
		// A job that is just late is drawn to its date, and one that is late by far is free to make room.
		late := float64(max(end-c.date, 0))
		return 0.6*min(late, 1) + 0.6*late/(late+e.nearlyLate) + e.haste*float64(min(end, c.date))
	} else if e.isPeak {
		return e.haste * float64(end)
	}
	return c.weight*float64(max(end-c.date, 0)) + e.haste*float64(end)
}

// peak returns the greatest lateness, or 0 if the objective is a sum.
func (e *energy) peak(ends []int64) float64 {
	if !e.isPeak {
		return 0
	}
	greatest := int64(math.MinInt64)
	for job, c := range e.charges {
		greatest = max(greatest, ends[job]-c.date)
	}
	return float64(greatest)
}

func (e *energy) total(ends []int64) float64 {
	total := e.peak(ends)
	for job, end := range ends {
		total += e.of(job, end)
	}
	return total
}

// walk is what all annealings share.
type walk struct {
	Annealing
	energy
	costs, limits []int64
	late          []int // the jobs that are, if they are favoured
}

func (r Annealing) newWalk(ends []int64) walk {
	w := walk{Annealing: r, energy: newEnergy(r.Best.In, r.Best.Objectives[r.Rank])}
	w.limits = r.Best.Measure(nil, ends)[:r.Rank]
	return w
}

// admits measures a plan whose energy is low enough, and offers it, unless a higher objective has got worse.
func (w *walk) admits(ends []int64, plan func() best.Plan) bool {
	w.costs = w.Best.Measure(w.costs[:0], ends)
	if slices.Compare(w.costs[:w.Rank], w.limits) > 0 {
		return false
	}
	copy(w.limits, w.costs)
	w.noteLate(ends)
	w.Best.Offer(w.costs, plan)
	return true
}

func (w *walk) noteLate(ends []int64) {
	w.late = w.late[:0]
	for job := 0; job < len(ends) && w.FavoursLate; job++ {
		if ends[job] > w.charges[job].date {
			w.late = append(w.late, job)
		}
	}
}

// lateJob returns one for a third of the moves, as they are often few, and only theirs can gain much.
func (w *walk) lateJob() (job int, isChosen bool) {
	if len(w.late) == 0 || w.Random.IntN(3) > 0 {
		return 0, false
	}
	return w.late[w.Random.IntN(len(w.late))], true
}

// cool calls try with the rise in energy that it may accept, until the time is up or the objective has met its floor.
func (w *walk) cool(ctx context.Context, try func(allowance float64)) {
	const operationsPerLook = 30_000 // at the clock
	moves := 1 + operationsPerLook/(w.Best.In.Jobs()*w.Best.In.Machines()+300)
	for start, done := time.Now(), 0; ctx.Err() == nil && !w.Best.IsSettled(w.Rank); done += moves {
		progress := float64(time.Since(start)) / float64(w.Time)
		if w.Moves > 0 {
			progress = float64(done) / float64(w.Moves)
		}
		if !(progress < 1) {
			return
		}
		temperature := w.unit * w.Hot * math.Pow(w.Cold/w.Hot, progress)
		for range moves {
			try(temperature * w.Random.ExpFloat64())
		}
	}
}

// near returns another place among so many. Short steps are the likeliest, and every scale has its share.
func (w *walk) near(place, places int) int {
	step := 1 + w.Random.IntN(2<<w.Random.IntN(bits.Len(uint(places))-min(w.Random.IntN(3), bits.Len(uint(places))-1)))
	if w.Random.IntN(2) == 0 {
		step = -step
	}
	return min(max(place+step, 0), places-1)
}

// batchAt returns the run of jobs around a place that are of one family, or now and then a part of it.
func (w *walk) batchAt(jobs []int, place int) (from, to int) {
	familyAt := func(k int) int { family, _ := w.Best.In.SetupFamily(jobs[k]); return family }
	const longest = 12 // to either side
	from, to = place, place+1
	side := w.Random.IntN(4)
	for side != 0 && from > max(place-longest, 0) && familyAt(from-1) == familyAt(place) {
		from--
	}
	for side != 1 && to < min(place+longest, len(jobs)) && familyAt(to) == familyAt(place) {
		to++
	}
	return from, to
}
