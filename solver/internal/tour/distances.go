// Package tour minimises the no-wait makespan as a travelling salesman's tour. The cities are the jobs and
// the empty shop, and the distance from one job to the next is the least delay between their starts.
//
// S. S. Reddi and C. V. Ramamoorthy, Operational Research Quarterly 23 (1972).
package tour

import (
	"cmp"
	"math"
	"slices"

	"github.com/seqmine/seqmine/solver"
)

var scope = solver.Scope{
	Objectives: []solver.Objective{solver.Makespan},
	Allows:     solver.NoWaitFlow | solver.SetupTimes,
}

// Applies reports whether a problem is a tour, with enough cities to move and few enough to tabulate.
func Applies(in *solver.Instance, o solver.Objective) bool {
	return in.Flow() == solver.NoWait && scope.Covers(in, o) && in.Jobs() >= 4 && IsSmall(in)
}

// IsSmall reports whether [Delays] is affordable.
func IsSmall(in *solver.Instance) bool {
	const mostJobs, mostSteps = 2000, 1e8 // 32 MB, and a few tenths of a second
	return in.Jobs() <= mostJobs && float64(in.Jobs())*float64(in.Jobs()*in.Machines()) <= mostSteps
}

// Delays returns, for a no-wait shop, how soon each job can start if it is
// the first, and how soon after each other job's start. It leaves out release dates.
func Delays(in *solver.Instance) (first []int64, between [][]int64) {
	in = in.Without(solver.ReleaseDates)
	n := in.Jobs()
	totals := make([]int64, n)
	for j := range totals {
		totals[j] = in.TotalTime(j)
	}
	left, next := make([]int64, in.Machines()), make([]int64, in.Machines())
	for a := range n {
		clear(left)
		start := in.Advance(left, left, solver.NoJob, a) - totals[a]
		delays := make([]int64, n)
		for b := range delays {
			delays[b] = in.Advance(next, left, a, b) - totals[b] - start
		}
		first = append(first, start)
		between = append(between, delays)
	}
	return first, between
}

// Distances is a problem made ready for searches. It is safe for concurrent use.
type Distances struct {
	cities   int     // the last is the empty shop
	table    []int64 // less each city's prices of leaving and entering, which every tour pays once
	prices   int64   // their sum
	nearest  [][]int32
	meanTime float64
}

// candidates is how many successors a city may be given by a move. Under reduced
// distances, the successors in a good tour are nearly always among so many.
const candidates = 10

// New takes O(n²m). The problem must be one that [Applies].
func New(in *solver.Instance) *Distances {
	first, between := Delays(in)
	d := &Distances{cities: in.Jobs() + 1}
	for j, delays := range between {
		d.table = append(append(d.table, delays...), in.TotalTime(j))
		d.meanTime += float64(in.TotalTime(j)) / float64(in.Jobs()*in.Machines())
	}
	d.table = append(append(d.table, first...), 0)
	d.meanTime = max(d.meanTime, 1e-3)
	d.reduce()
	for a := range d.cities {
		d.nearest = append(d.nearest, d.nearestTo(a))
	}
	return d
}

func (d *Distances) between(a, b int32) int64 { return d.table[int(a)*d.cities+int(b)] }

// reduce takes off the prices of a soft assignment. That changes no tour's rank, but a
// city's nearest are then those that suit it, and not those that are near to everything.
func (d *Distances) reduce() {
	const rounds = 4
	costs := make([]float64, len(d.table))
	for _, temperature := range []float64{0.6, 0.3, 0.16, 0.1} { // in mean times, falling as in annealing
		for k, distance := range d.table {
			costs[k] = float64(distance)
		}
		leave, enter := Prices(costs, d.cities, temperature*d.meanTime, rounds)
		for a := range d.cities {
			leave[a], enter[a] = math.Round(leave[a]), math.Round(enter[a])
			d.prices += int64(leave[a]) + int64(enter[a])
		}
		for k := range d.table {
			d.table[k] -= int64(leave[k/d.cities]) + int64(enter[k%d.cities])
		}
	}
}

func (d *Distances) nearestTo(a int) []int32 {
	var nearest []int32
	for b := range int32(d.cities) {
		distance := d.between(int32(a), b)
		isFar := len(nearest) == candidates && distance >= d.between(int32(a), nearest[candidates-1])
		if int(b) == a || isFar {
			continue
		}
		at, _ := slices.BinarySearchFunc(nearest, distance, func(c int32, distance int64) int {
			return cmp.Compare(d.between(int32(a), c), distance)
		})
		nearest = slices.Insert(nearest, at, b)[:min(len(nearest)+1, candidates)]
	}
	return nearest
}
