package pipeline

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/klauspost/cpuid/v2"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/store"
)

// Trial is one method's result on one instance.
type Trial struct {
	heuristic.Result
	Cost    int64 // under the objective
	Elapsed time.Duration
	Refusal error // why the method does not apply; the other fields are then unset

	Seed     uint64
	Cores    int     // that it used; 0 if not known
	Reported float64 // stands for the cost, if IsReported
	store.Circumstances
	Others []Trial // under the other seeds

	cutShort bool // by an interruption
}

// HasValue holds if there is an order, or a value that is reported.
func (t Trial) HasValue() bool { return t.Order != nil || t.IsReported }

// Value returns the cost, or what is reported of it, which may be a mean.
func (t Trial) Value() float64 {
	if t.IsReported {
		return t.Reported
	}
	return float64(t.Cost)
}

// Runs returns the trial under each seed. It is empty for one that was never run.
func (t Trial) Runs() []Trial {
	if !t.HasValue() && t.Refusal == nil && t.Failure == "" {
		return nil
	}
	others := t.Others
	t.Others = nil
	return append([]Trial{t}, others...)
}

// with joins another seed's trial, and keeps them in the order of their seeds.
func (t Trial) with(other Trial) Trial {
	runs := append(t.Runs(), other)
	slices.SortStableFunc(runs, func(a, b Trial) int { return cmp.Compare(a.Seed, b.Seed) })
	if len(runs) > 1 {
		runs[0].Others = runs[1:]
	}
	return runs[0]
}

// moveTo gives every run's result another copy of its shop.
func (t *Trial) moveTo(in *solver.Instance) {
	t.Shop = in
	for k := range t.Others {
		t.Others[k].Shop = in
	}
}

// Runner is a method that times itself and may fail, as a user's program does.
type Runner interface {
	heuristic.Method
	IsRandom() bool
	Try(ctx context.Context, in *solver.Instance, options heuristic.Options) (Trial, error)
}

// Recorded is a method whose results were obtained elsewhere.
type Recorded interface {
	heuristic.Method
	Trials(in *solver.Instance) []Trial // each with another seed
}

// processor names this computer's.
func processor() string {
	return cmp.Or(strings.Join(strings.Fields(cpuid.CPU.BrandName), " "), runtime.GOARCH+" processor")
}
