// Package shoptest draws awkward shops for tests, and simulates them with none of the solver's code.
package shoptest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/seqmine/seqmine/solver"
)

// Shop is an instance, with the data that it was made from.
type Shop struct {
	*solver.Instance
	Times [][]int64
	Given solver.Details
}

// Combinations is the number of ways to pick a flow, a kind of setup, and whether there are release dates and weights.
const Combinations = 3 * 5 * 2 * 2

// Draw returns a shop with due dates, of the combination that a number picks. It has many ties and
// zeros, setups that break the triangle inequality, and now and then decimals or huge times.
func Draw(r *rand.Rand, combination, jobs, machines int) Shop {
	scale := []int64{1, 1, 1, 1, 3_000, 700_000_000}[r.IntN(6)]
	list := func(length int, most int64) []int64 {
		values := make([]int64, length)
		for k := range values {
			values[k] = max(r.Int64N(most+most/4+1)-most/4, 0) * scale
		}
		return values
	}
	table := func(rows, columns int, most int64) (all [][]int64) {
		for range rows {
			all = append(all, list(columns, most))
		}
		return all
	}
	longest := []int64{2, 9, 60}[r.IntN(3)]
	s := Shop{Times: table(jobs, machines, longest)}
	d := &s.Given
	d.Flow = solver.Flow(combination % 3)
	if combination/15%2 == 1 {
		d.Release = list(jobs, longest*int64(min(jobs, 300))/2+1)
	}
	if combination/30%2 == 1 {
		d.WeightDecimals = r.IntN(2)
		for range jobs {
			d.Weights = append(d.Weights, r.Int64N(25))
		}
	}
	d.Due = list(jobs, longest*int64(jobs+machines))
	d.Due[r.IntN(jobs)] = -scale
	if jobs > 1 && r.IntN(3) == 0 {
		d.Due[(slices.Index(d.Due, -scale)+1)%jobs] = solver.NoDueDate
	}
	kind, families, setup := combination/3%5, jobs, []int64{2, 5 * longest}[r.IntN(2)]
	if kind == 2 || kind == 4 {
		families = 1 + r.IntN(4)
		for range jobs {
			d.Setups.Family = append(d.Setups.Family, r.IntN(families))
		}
	}
	if kind >= 3 {
		d.Setups.Own = table(machines, jobs, setup)
	}
	if kind != 0 && kind != 3 {
		for range machines {
			d.Setups.Between = append(d.Setups.Between, table(families, families, setup))
		}
		if r.IntN(2) == 0 {
			d.Setups.First = table(machines, families, setup)
		}
	}
	in, err := solver.NewInstance(fmt.Sprintf("combination %d, %dx%d", combination%Combinations, jobs, machines), s.Times)
	if err == nil {
		in.Decimals = r.IntN(3)
		s.Instance, err = in.With(s.Given)
	}
	if err != nil {
		panic(err)
	}
	return s
}

func (s Shop) setup(machine int, order []int, k int) (setup int64) {
	given := s.Given.Setups
	family := func(job int) int {
		if given.Family == nil {
			return job
		}
		return given.Family[job]
	}
	if given.Own != nil {
		setup = given.Own[machine][order[k]]
	}
	if k == 0 && given.First != nil {
		setup += given.First[machine][family(order[0])]
	}
	if k > 0 && given.Between != nil {
		setup += given.Between[machine][family(order[k-1])][family(order[k])]
	}
	return setup
}

// Starts returns when each job of an order starts on each machine. It
// puts off every operation that breaks a rule, until none does.
func (s Shop) Starts(order []int) [][]int64 {
	m := len(s.Times[0])
	starts := make([][]int64, len(order))
	for k := range starts {
		starts[k] = make([]int64, m)
	}
	end := func(k, i int) int64 { return starts[k][i] + s.Times[order[k]][i] }
	for isBroken := true; isBroken; {
		isBroken = false
		notBefore := func(k, i int, time int64) {
			if starts[k][i] < time {
				starts[k][i], isBroken = time, true
			}
		}
		for k, job := range order {
			for i := range m {
				var left int64
				if k > 0 && s.Given.Flow == solver.Blocking && i+1 < m {
					left = starts[k-1][i+1]
				} else if k > 0 {
					left = end(k-1, i)
				}
				notBefore(k, i, left+s.setup(i, order, k))
				if s.Given.Release != nil {
					notBefore(k, i, s.Given.Release[job])
				}
				if i > 0 {
					notBefore(k, i, end(k, i-1))
				}
				if s.Given.Flow == solver.NoWait && i+1 < m {
					notBefore(k, i, starts[k][i+1]-s.Times[job][i])
				}
			}
		}
	}
	return starts
}

// Simulate returns the cost of a whole order under each objective, by its name.
func (s Shop) Simulate(order []int) map[string]int64 {
	costs := map[string]int64{"max-lateness": math.MinInt64}
	last := len(s.Times[0]) - 1
	isWeighted := s.Has(solver.JobWeights) // weights that are all 1.0 count as none, and then have no decimals
	for k, starts := range s.Starts(order) {
		job := order[k]
		end, release, weight := starts[last]+s.Times[job][last], int64(0), int64(1)
		if s.Given.Release != nil {
			release = s.Given.Release[job]
		}
		if isWeighted {
			weight = s.Given.Weights[job]
		}
		costs["makespan"] = max(costs["makespan"], end)
		costs["flowtime"] += end - release
		costs["weighted-flowtime"] += weight * (end - release)
		due := s.Given.Due[job]
		if due == solver.NoDueDate {
			continue
		}
		costs["max-lateness"] = max(costs["max-lateness"], end-due)
		if end > due {
			costs["tardiness"] += end - due
			costs["weighted-tardiness"] += weight * (end - due)
			costs["late-jobs"]++
		}
	}
	return costs
}

// Optima simulates every order.
func (s Shop) Optima() map[solver.Objective]int64 {
	optima := map[solver.Objective]int64{}
	var extend func(order []int)
	extend = func(order []int) {
		if len(order) < len(s.Times) {
			for at := range len(order) + 1 {
				extend(slices.Insert(slices.Clone(order), at, len(order)))
			}
			return
		}
		costs := s.Simulate(order)
		for _, o := range solver.Objectives() {
			if least, isSet := optima[o]; !isSet || costs[o.String()] < least {
				optima[o] = costs[o.String()]
			}
		}
	}
	extend(nil)
	return optima
}
