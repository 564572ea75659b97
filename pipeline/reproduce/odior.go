package reproduce

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
)

// odior is what A. O. Odior and F. A. Oyawale print in "A job scheduling
// algorithm for 2-machine flow shop problem". The objective is total flowtime.
type odior struct {
	times  [][]int64 // the start of Table 2
	tables []odiorTable
}

// odiorTable is for the first jobs of Table 2.
type odiorTable struct {
	jobs            int
	johnson, bestGA int64
}

var odiorPrinted = odior{
	times:  [][]int64{{6, 3}, {2, 9}, {4, 3}, {1, 8}, {7, 1}, {4, 5}, {7, 6}, {9, 3}, {6, 4}, {7, 2}},
	tables: []odiorTable{{5, 97, 83}, {7, 182, 150}, {10, 331, 292}},
}

const gaSeeds = 20

func flowtimeBy(ctx context.Context, method string, in *solver.Instance, seed uint64) (int64, error) {
	order, err := solveBy(ctx, method, in, heuristic.Options{Objective: solver.Flowtime, Seed: seed})
	return in.Flowtime(order), err
}

func (printed odior) reproduce(ctx context.Context, options Options, o *Outcome) error {
	for t, row := range printed.tables {
		in, err := solver.NewInstance(fmt.Sprintf("Table %d", t+3), printed.times[:row.jobs])
		if err != nil {
			return err
		}
		var flowtimes []int64
		for k, method := range append([]string{"johnson", "exact"}, slices.Repeat([]string{"ga"}, gaSeeds)...) {
			flowtime, err := flowtimeBy(ctx, method, in, options.Seed+uint64(k)-2)
			if err != nil {
				return err
			}
			flowtimes = append(flowtimes, flowtime)
		}
		johnson := flowtimes[0]
		optimum := flowtimes[1]
		ga := flowtimes[2:]
		optimal := len(slices.DeleteFunc(slices.Clone(ga), func(flowtime int64) bool { return flowtime != optimum }))
		o.newTable(fmt.Sprintf("table-%d", t+3), "jobs", "johnson", "ga_best", "ga_worst", "ga_runs",
			"ga_runs_optimal", "optimum", "printed_johnson", "printed_ga_best").
			Add(table.Int(row.jobs), table.Int(johnson), table.Int(slices.Min(ga)), table.Int(slices.Max(ga)),
				table.Int(len(ga)),
				table.Int(optimal), table.Int(optimum), table.Int(row.johnson), table.Int(row.bestGA))
		same(o, in.Name+": Johnson's total flowtime", row.johnson, johnson, "the method johnson", "")
		same(o, in.Name+": the GA's best total flowtime", row.bestGA, slices.Min(ga),
			fmt.Sprintf("the best of %d seeds, of which %d reach the proven optimum %d", len(ga), optimal, optimum), "")
	}
	return badFamily(ctx, o)
}

const epsilon, largeTime = 2, 1_000_000_000

// familyFlowtime measures the paper's Table 1: n−1 jobs of (ε, ε), and a last of (ε/2, k).
func familyFlowtime(ctx context.Context, method string, n, k int64) (int64, error) {
	times := slices.Repeat([][]int64{{epsilon, epsilon}}, int(n-1))
	in, err := solver.NewInstance("family", append(times, []int64{epsilon / 2, k}))
	if err != nil {
		return 0, err
	}
	return flowtimeBy(ctx, method, in, 0)
}

// odiorFormula is a printed closed form for a method's flowtime on the family.
type odiorFormula struct {
	what, method string
	value        func(n, k int64) int64
}

var odiorFormulas = []odiorFormula{
	{"Johnson's total flowtime", "johnson", func(n, k int64) int64 { return n*k + (n*(n+1)+1)*epsilon/2 }},
	{
		"total flowtime with the large job last", "file-order", func(n, k int64) int64 {
			return (n*(n+3)-1)*epsilon/2 + k
		},
	},
}

func (f odiorFormula) check(ctx context.Context, o *Outcome) error {
	const n = 10
	ours, err := familyFlowtime(ctx, f.method, n, largeTime)
	doubled, doubledErr := familyFlowtime(ctx, f.method, n, 2*largeTime)
	if err := errors.Join(err, doubledErr); err != nil {
		return err
	}
	freeOfK := f.value(n, largeTime)-ours == f.value(n, 2*largeTime)-doubled
	same(o, "Table 1: "+f.what, f.value(n, largeTime), ours, "the paper's formula at n = 10, ε = 2, k = 10^9",
		causeIf(freeOfK, "the difference does not grow with k, so it does not affect the argument"))
	return nil
}

func badFamily(ctx context.Context, o *Outcome) error {
	const k = largeTime
	out := o.newTable("table-1-family", "jobs", "epsilon", "k", "johnson", "large_job_last", "ratio")
	ratios, growsWithN := plots.Series{Joined: true}, true
	for _, n := range []int64{2, 5, 10, 20, 50, 100, 200, 500, 1000} {
		johnson, johnsonErr := familyFlowtime(ctx, "johnson", n, k)
		largeLast, lastErr := familyFlowtime(ctx, "file-order", n, k)
		if err := errors.Join(johnsonErr, lastErr); err != nil {
			return err
		}
		ratio := float64(johnson) / float64(largeLast)
		out.Add(table.Int(n), table.Int(epsilon), table.Int(k), table.Int(johnson), table.Int(largeLast),
			table.Float(ratio, 2))
		ratios.X = append(ratios.X, float64(n))
		ratios.Y = append(ratios.Y, ratio)
		growsWithN = growsWithN && ratio > 0.99*float64(n)
	}
	for _, formula := range odiorFormulas {
		if err := formula.check(ctx, o); err != nil {
			return err
		}
	}
	same(o, "Table 1: Johnson's rule is about n times worse, without bound", yesNo(true), yesNo(growsWithN),
		"within 1% of n times, for n up to 1000", "")
	o.Figures = append(o.Figures, plots.Chart{
		Name: "family", Title: "Johnson's rule on the family of Table 1",
		XLabel: "jobs", YLabel: "total flowtime, as a multiple of a good order's", Series: []plots.Series{ratios},
	}.Figure())
	return nil
}
