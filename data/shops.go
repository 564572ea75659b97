package data

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/seqmine/seqmine/solver"
)

// ShopKind is a way to draw an instance.
type ShopKind string

// The kinds of textbook shop.
const (
	Uniform           ShopKind = "uniform"            // from 1 to 99, as in the benchmarks
	JobCorrelated     ShopKind = "job-correlated"     // a long job is long on every machine
	machineCorrelated ShopKind = "machine-correlated" // some machines are bottlenecks
	Skewed            ShopKind = "skewed"             // most times are short, and a few very long
	Skipping          ShopKind = "skipping"           // jobs skip some machines
)

// ShopKinds lists the kinds of textbook shop.
func ShopKinds() []ShopKind {
	return []ShopKind{Uniform, JobCorrelated, machineCorrelated, Skewed, Skipping}
}

// Generate draws an instance with no bounds. How strongly it shows its kind is drawn too.
func (kind ShopKind) Generate(name string, seed uint64, jobs, machines int) (*solver.Instance, error) {
	if kinds := slices.Concat(ShopKinds(), RealShopKinds(), stationKinds); !slices.Contains(kinds, kind) {
		return nil, fmt.Errorf("unknown kind of shop %q: use one of %v", string(kind), kinds)
	}
	if err := solver.CheckSize(jobs, machines); err != nil {
		return nil, err
	}
	if slices.Contains(stationKinds, kind) {
		return kind.generateStations(name, seed, jobs, machines)
	} else if slices.Contains(RealShopKinds(), kind) {
		return kind.generateReal(name, seed, jobs, machines)
	}
	random := rand.New(rand.NewPCG(seed, 0))
	draw := func() int64 { return 1 + random.Int64N(99) }
	strength := 35 + random.Int64N(56) // per cent
	multiplies := random.IntN(2) == 0
	// blend gives a time a share of a level that it has in common with others.
	blend := func(level, own int64) int64 {
		if multiplies {
			return 1 + level*(50*strength+own*(100-strength))/5000
		}
		return (level*strength + own*(100-strength)) / 100
	}
	machineLevels := make([]int64, machines)
	for i := range machineLevels {
		machineLevels[i] = 25 + draw()/2
	}
	times := make([][]int64, jobs)
	for j := range times {
		jobLevel := draw()
		times[j] = make([]int64, machines)
		for i := range times[j] {
			t := draw()
			switch {
			case kind == JobCorrelated:
				t = blend(jobLevel, t)
			case kind == machineCorrelated:
				t += (machineLevels[i] - 25) * strength / 150
			case kind == Skewed:
				t = 1 + t*draw()*(draw()*strength/100+100-strength)/2500
			case kind == Skipping && random.Int64N(200) < strength:
				t = 0
			}
			times[j][i] = t
		}
	}
	return solver.NewInstance(name, times)
}
