package beam

import (
	"math"
	"slices"

	"github.com/seqmine/seqmine/solver"

	"github.com/seqmine/seqmine/solver/internal/onepass"
	"github.com/seqmine/seqmine/solver/internal/scope"
	"github.com/seqmine/seqmine/solver/internal/tour"
)

// profile is an instance and an objective, made ready for forward searches. Its times are in ticks.
//
// Under a sum, a job is charged its weight for each tick that it ends after its date. The number of late jobs
// and the greatest lateness are steered as a tardiness too, though finished orders are measured as they are.
type forwardShop struct {
	*profile
	onepass.Dispatch
	Objective solver.Objective
	charges   bool // false for the makespan
	dates     []float64
	weights   []float64 // with a mean of one
	telling   int       // see tellingJobs
	floor     int64     // set for the greatest lateness

	meanTime, meanSize, meanSetup float64
	work                          []int64 // by machine
	totals                        []float64
	families                      []int // by job
	familyCount                   int
	traits                        [][traitCount]float64
	leaving                       [][2]float64 // how dear each job is to leave, at each temperature
	keys                          []uint64     // by job; a set's hash is the sum of its jobs'
	firstWindow                   *window
}

func newForwardShop(s *profile, objective solver.Objective) *forwardShop {
	f := &forwardShop{
		profile:   s,
		Dispatch:  onepass.NewDispatch(s.In, objective),
		Objective: objective,
		charges:   objective != solver.Makespan,
		meanSetup: onepass.MeanSetup(s.In),
		work:      make([]int64, s.Machines),
	}
	for j := range s.Jobs {
		for i, t := range s.In.Job(j) {
			f.work[i] += t
		}
		f.totals = append(f.totals, float64(s.In.TotalTime(j)))
		f.meanTime += f.totals[j] / float64(s.Jobs*s.Machines)
		f.meanSize += f.Sizes[j] / float64(s.Jobs)
		var family int
		family, f.familyCount = s.In.SetupFamily(j)
		f.families = append(f.families, family)
		f.keys = append(f.keys, scramble(uint64(j)))
	}
	f.meanTime = max(f.meanTime, 1e-3)
	f.meanSize = max(f.meanSize, 1e-3)
	f.telling = f.tellingJobs()
	f.setCharges()
	f.findTraits()
	f.priceNeighbours()
	f.firstWindow = f.newWindow(f.Order[:min(s.Jobs, mostChildren)], true)
	return f
}

// scramble is SplitMix64.
func scramble(x uint64) uint64 {
	x = (x + 1) * 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func (f *forwardShop) setCharges() {
	var sum float64
	for j := range f.Jobs {
		date, weight := scope.Terms(f.In, f.Objective, j)
		if !f.charges {
			date = f.In.Release(j) // which lets the guide's conditions see the releases
		}
		f.dates = append(f.dates, float64(date))
		f.weights = append(f.weights, float64(weight))
		sum += float64(weight)
	}
	for j := range f.weights {
		f.weights[j] *= float64(f.Jobs) / max(sum, 1)
	}
	never := slices.Max(f.dates) + float64(f.In.MakespanCeiling())
	for _, job := range f.Order[f.Jobs-f.GivenUp:] {
		f.dates[job] = never
	}
	if f.Objective == solver.MaxLateness {
		f.floor = f.In.Floor(f.Objective)
	}
}

// tellingJobs is how many last jobs two prefixes of the same jobs must share for only the better to stay,
// or 0 if both always do. On generated shops at widths of thousands, dropping look-alikes gained up to 20% where
// jobs come in families, and 2% on the tardiness of an even shop. On its makespan it lost up to 1%.
func (f *forwardShop) tellingJobs() int {
	switch {
	case scope.HasFamilies(f.In):
		return 1
	case !f.charges && (f.IsEven() || f.In.Flow() == solver.Blocking):
		return 0
	case f.IsEven():
		return 2
	}
	return 1
}

// findTraits scales each trait to about the same deviation on a uniform shop.
func (f *forwardShop) findTraits() {
	n, m := float64(f.Jobs), float64(f.Machines)
	meanShortfall := f.MeanShortfall()
	f.traits = make([][traitCount]float64, f.Jobs)
	excess := make([]float64, f.Machines)
	for j := range f.traits {
		t := &f.traits[j]
		for i, time := range f.In.Job(j) {
			excess[i] = float64(time) - float64(f.work[i])/n
			t[traitSize] += excess[i] / m
		}
		for i, x := range excess {
			place, deviation := f.Place(i), x-t[traitSize]
			t[traitSpread] += deviation * deviation / m
			t[traitSlope] += 2 * place * deviation / m
			t[traitHump] += (product(6*place, place) - 0.5) * deviation / m
			t[traitRough] += math.Abs(x-excess[max(i-1, 0)]) / m
			t[traitBottleneck] += (meanShortfall - f.Shortfalls[i]) * deviation / m / 2
		}
		t[traitExtreme] = math.Abs(t[traitSize])
		t[traitSpread] = math.Sqrt(t[traitSpread])
		t[traitHead] = 0.3 * excess[0]
		t[traitTail] = 0.3 * excess[f.Machines-1]
	}
}

// priceNeighbours applies where it matters which job follows which, and n² is affordable.
func (f *forwardShop) priceNeighbours() {
	// In deviations of the costs: one temperature sees many neighbours, and the other only the best few.
	temperatures := [2]float64{0.6, 0.15}
	const rounds = 8
	f.leaving = make([][2]float64, f.Jobs)
	if f.Jobs < 3 || f.Jobs > mostChildren || !f.In.Has(solver.Timing&^solver.ReleaseDates) {
		return
	}
	costs, deviation := f.wasteBetweenJobs()
	if deviation < 1e-6*f.meanTime {
		return
	}
	for k, temperature := range temperatures {
		leave, enter := tour.Prices(costs, f.Jobs, temperature*deviation, rounds)
		for j := range leave {
			f.traits[j][traitPair+k] = -(leave[j] + enter[j])
			f.leaving[j][k] = leave[j]
		}
	}
}

// wasteBetweenJobs returns the mean time that machines lose when one job follows another, and its deviation.
func (f *forwardShop) wasteBetweenJobs() (costs []float64, deviation float64) {
	// The first of the two meets machines that come free this many mean times apart, as in a good order.
	spacing := 1.6
	if f.In.Flow() != solver.Buffered {
		spacing = 1.3
	}
	in := f.In.Without(solver.ReleaseDates)
	first, second := make([]int64, f.Machines), make([]int64, f.Machines)
	var sum, squares float64
	for a := range f.Jobs {
		for i := range first {
			first[i] = int64(float64(i) * spacing * f.meanTime)
		}
		in.Advance(first, first, solver.NoJob, a)
		for b := range f.Jobs {
			in.Advance(second, first, a, b)
			var gaps int64
			for i, left := range second {
				gaps += left - first[i]
			}
			waste := (float64(gaps) - f.totals[b]) / float64(f.Machines)
			costs = append(costs, waste)
			sum += waste
			squares += product(waste, waste)
		}
	}
	count := float64(len(costs))
	return costs, math.Sqrt(max(squares/count-product(sum/count, sum/count), 0))
}
