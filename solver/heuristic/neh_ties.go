package heuristic

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/local"
	"github.com/seqmine/seqmine/solver/internal/onepass"
)

// insertByIdleTime is the insertion of "neh-ff", which is [NEH] by falling mean plus standard deviation. Among equally
// good places it takes the one that adds the least idle time, as estimated from the job
// inserted and the next. It has NEH's complexity.
//
// V. Fernandez-Viagas and J. M. Framinan, Computers & Operations Research 45 (2014),
// with the starting order of X. Dong, H. Huang and P. Chen, in the same journal, 35 (2008).
func insertByIdleTime(ctx context.Context, in *solver.Instance, options Options, jobs []int) ([]int, error) {
	return options.problem(in).NewInserter().BuildChoosing(ctx, jobs, func(order []int, job int, places []int, idleOf local.IdleFunc) int {
		best, least := places[0], int64(math.MaxInt64)
		for _, at := range places {
			if idle := idleOf(order, job, at); idle < least {
				best, least = at, idle
			}
		}
		return best
	})
}

// insertByFold is the insertion of "neh-kk2", which folds each job into two pseudo-machines. With s = ⌊m/2⌋, t = ⌈m/2⌉
// and U = Σ (h − ¾)/(s − ¾)·(p[s+1−h] − p[t+h]) for h = 1…s, its times are A = Σp + U and B = Σp − U.
// It is [NEH] by falling min(A, B), taking the first of equally good places if A ≤ B, and else the last.
//
// P. J. Kalczynski and J. Kamburowski, EJOR 198 (2009).
func insertByFold(ctx context.Context, in *solver.Instance, options Options, jobs []int) ([]int, error) {
	return options.problem(in).NewInserter().BuildChoosing(ctx, jobs, func(_ []int, job int, places []int, _ local.IdleFunc) int {
		if a, b := foldKK2(in.Job(job)); a <= b {
			return places[0]
		}
		return places[len(places)-1]
	})
}

func byLesserFold(in *solver.Instance, _ solver.Objective) []int {
	return onepass.ByRising(in, func(j int) int64 { return -min(foldKK2(in.Job(j))) })
}

// foldKK2 returns A and B times 4s − 3, which makes them whole.
func foldKK2(times []int64) (a, b int64) {
	s, t := len(times)/2, (len(times)+1)/2
	var total, u int64
	for _, time := range times {
		total += time * int64(max(4*s-3, 1))
	}
	for h := 1; h <= s; h++ {
		u += int64(4*h-3) * (times[s-h] - times[t+h-1])
	}
	return total + u, total - u
}

func byMeanPlusDeviation(in *solver.Instance, _ solver.Objective) []int {
	m := float64(in.Machines())
	keys := make([]float64, in.Jobs())
	for j := range keys {
		// The conversions keep products from being fused with sums, on any processor.
		var squares float64
		for _, t := range in.Job(j) {
			squares += float64(float64(t) * float64(t))
		}
		total := float64(in.TotalTime(j))
		keys[j] = total/m + math.Sqrt(max(squares-total*total/m, 0)/max(m-1, 1))
	}
	jobs := in.FileOrder()
	slices.SortStableFunc(jobs, func(x, y int) int { return cmp.Compare(keys[y], keys[x]) })
	return jobs
}
