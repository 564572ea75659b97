package onepass

import (
	"cmp"
	"math"
	"slices"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/portable"
	"github.com/seqmine/seqmine/solver/internal/scope"
)

// Dispatch is a quick plan for any shop, in O(nm + n log n). It pictures the shop as one machine,
// on which each job takes about the time by which it holds up the next, and applies that machine's rule.
type Dispatch struct {
	Order   []int
	Sizes   []float64 // by job: its time on the one machine
	GivenUp int       // so many jobs at the end of the order are late on purpose
}

// NewDispatch has the same result on every processor.
func NewDispatch(in *solver.Instance, o solver.Objective) Dispatch {
	d := Dispatch{Sizes: sizes(in)}
	switch {
	case o == solver.LateJobs:
		d.dropLongest(in)
	case o == solver.MaxLateness:
		d.Order = EarliestDue(in)
	case scope.Sums.Covers(in, o):
		d.byUrgency(in, o)
	default:
		d.Order = ByRising(in, func(j int) int64 { family, _ := in.SetupFamily(j); return int64(family) })
		slices.SortStableFunc(d.Order, func(a, b int) int { return cmp.Compare(in.Release(a), in.Release(b)) })
	}
	return d
}

// EarliestDue is "edd", which orders the jobs by rising due date, in O(n log n).
// On one machine with no other details, that minimises the greatest lateness.
//
// J. R. Jackson, Management Science Research Project report 43, UCLA (1955).
func EarliestDue(in *solver.Instance) []int { return ByRising(in, in.Due) }

// sizes counts a job's times on the busiest machines most. The constants are rough guesses at
// what a good order loses. A guide of the beam search corrects them by a tuned factor.
func sizes(in *solver.Instance) []float64 {
	const (
		idlePerRootOfMachines = 0.09 // machines that are equally busy wait for each other
		setupsPaid            = 0.4  // a good order has this share of the mean setup
	)
	shares := make([]float64, in.Machines())
	for j := range in.Jobs() {
		for i, t := range in.Job(j) {
			shares[i] += float64(t)
		}
	}
	greatest := max(slices.Max(shares), 1)
	var busyMachines float64
	for i, load := range shares {
		square := load / greatest * load / greatest
		shares[i] = max(square*square, 1e-9)
		busyMachines += shares[i]
	}
	stretch := map[solver.Flow]float64{solver.Buffered: 1, solver.Blocking: 1.15, solver.NoWait: 1.3}[in.Flow()]
	stretch *= 1 + portable.Product(idlePerRootOfMachines, math.Sqrt(busyMachines))
	setup := portable.Product(setupsPaid, MeanSetup(in))
	sizes := make([]float64, in.Jobs())
	for j := range sizes {
		for i, t := range in.Job(j) {
			sizes[j] += portable.Product(shares[i], float64(t))
		}
		sizes[j] = (sizes[j]/busyMachines + setup) * stretch
	}
	return sizes
}

// MeanSetup estimates the setup between two jobs from a few pairs for each, in O(nm).
func MeanSetup(in *solver.Instance) float64 {
	const pairsPerJob = 3
	if !in.Has(solver.SetupTimes) {
		return 0
	}
	n := in.Jobs()
	var sum float64
	for j := range n {
		for k := range pairsPerJob {
			next := (j + 1 + k*n/pairsPerJob) % n
			for i := range in.Machines() {
				sum += float64(in.Setup(i, j, next))
			}
		}
	}
	return sum / float64(pairsPerJob*n*in.Machines())
}

// lead is how long a job is in the shop beyond its size.
func (d *Dispatch) lead(in *solver.Instance, job int) float64 {
	return max(float64(in.TotalTime(job))-d.Sizes[job], 0)
}

// byUrgency is the weighted modified due date rule (J. J. Kanet and X. Li, Journal of Scheduling 7, 2004):
// of the jobs that are released, it takes the one with the least max(size, time left)/weight.
func (d *Dispatch) byUrgency(in *solver.Instance, o solver.Objective) {
	latestStarts := make([]float64, in.Jobs())
	weights := make([]float64, in.Jobs())
	ratios := make([]float64, in.Jobs())
	for j, size := range d.Sizes {
		date, weight := scope.Terms(in, o, j)
		latestStarts[j] = float64(date) - d.lead(in, j) - size
		weights[j] = float64(weight) + 1e-9
		ratios[j] = size / weights[j]
	}
	unreleased := ByRising(in, in.Release)
	inTime, late := queue{keys: latestStarts}, queue{keys: ratios}
	var now float64
	for len(d.Order) < in.Jobs() {
		if inTime.isEmpty() && late.isEmpty() {
			now = max(now, float64(in.Release(unreleased[0])))
		}
		for ; len(unreleased) > 0 && float64(in.Release(unreleased[0])) <= now; unreleased = unreleased[1:] {
			inTime.push(unreleased[0])
		}
		for !inTime.isEmpty() && latestStarts[inTime.first()] <= now {
			late.push(inTime.pop())
		}
		from := &late
		if !inTime.isEmpty() {
			j := inTime.first()
			if late.isEmpty() || (latestStarts[j]+d.Sizes[j]-now)/weights[j] < ratios[late.first()] {
				from = &inTime
			}
		}
		job := from.pop()
		d.Order = append(d.Order, job)
		now += d.Sizes[job]
	}
}

// dropLongest is the rule of Moore and Hodgson (Management Science 15, 1968): it goes by due
// date, and gives up on the longest job so far whenever one would be late.
func (d *Dispatch) dropLongest(in *solver.Instance) {
	negated := make([]float64, in.Jobs())
	for j, size := range d.Sizes {
		negated[j] = -size
	}
	kept := queue{keys: negated}
	isGivenUp := make([]int, in.Jobs())
	var now float64
	d.Order = EarliestDue(in)
	for _, job := range d.Order {
		if in.Release(job)+in.TotalTime(job) > in.Due(job) {
			isGivenUp[job] = 1
			d.GivenUp++
			continue
		}
		kept.push(job)
		now = max(now, float64(in.Release(job))) + d.Sizes[job]
		if now+d.lead(in, job) > float64(in.Due(job)) {
			longest := kept.pop()
			now -= d.Sizes[longest]
			isGivenUp[longest] = 1
			d.GivenUp++
		}
	}
	slices.SortStableFunc(d.Order, func(a, b int) int { return isGivenUp[a] - isGivenUp[b] })
}
