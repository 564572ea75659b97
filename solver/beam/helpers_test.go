package beam

import (
	"math/rand/v2"
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
)

func Generated(t testing.TB, kind data.ShopKind, seed uint64, jobs, machines int) *solver.Instance {
	in, err := kind.Generate(string(kind), seed, jobs, machines)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func MapTimes(in *solver.Instance, change func(t int64) int64) *solver.Instance {
	times := make([][]int64, in.Jobs())
	for j := range times {
		for _, t := range in.Job(j) {
			times[j] = append(times[j], change(t))
		}
	}
	changed, _ := solver.NewInstance(in.Name, times)
	return changed
}

// Awkward has any kind of shop, and times that are tied, zero, huge or far apart.
func Awkward(t testing.TB, r *rand.Rand, mostJobs, mostMachines int) *solver.Instance {
	kinds := data.ShopKinds()
	in := Generated(t, kinds[r.IntN(len(kinds))], r.Uint64(), 1+r.IntN(mostJobs), 1+r.IntN(mostMachines))
	return MapTimes(in, []func(int64) int64{
		func(t int64) int64 { return t },
		func(t int64) int64 { return t },
		func(t int64) int64 { return t / 60 },
		func(t int64) int64 { return 0 },
		func(t int64) int64 { return solver.MaxTime - t },
		func(t int64) int64 { return t + solver.MaxTime/2*(t%7/6) },
	}[r.IntN(6)])
}

var Objectives = []solver.Objective{solver.Makespan, solver.Flowtime}
