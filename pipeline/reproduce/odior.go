package reproduce

import (
	"context"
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
		johnson, optimum, ga := flowtimes[0], flowtimes[1], flowtimes[2:]
		optimal := len(slices.DeleteFunc(slices.Clone(ga), func(flowtime int64) bool { return flowtime != optimum }))
		o.newTable(fmt.Sprintf("table-%d", t+3), "jobs", "johnson", "ga_best", "ga_worst", "ga_runs", "ga_runs_optimal", "optimum", "printed_johnson", "printed_ga_best").
			Add(table.Int(row.jobs), table.Int(johnson), table.Int(slices.Min(ga)), table.Int(slices.Max(ga)), table.Int(len(ga)),
				table.Int(optimal), table.Int(optimum), table.Int(row.johnson), table.Int(row.bestGA))
		same(o, in.Name+": Johnson's total flowtime", row.johnson, johnson, "the method johnson", "")
		same(o, in.Name+": the GA's best total flowtime", row.bestGA, slices.Min(ga),
			fmt.Sprintf("the best of %d seeds, of which %d reach the proven optimum %d", len(ga), optimal, optimum), "")
	}
	return badFamily(ctx, o)
}

// badFamily measures the paper's Table 1: n−1 jobs of (ε, ε), and a last of (ε/2, k).
func badFamily(ctx context.Context, o *Outcome) error {
	const epsilon, k = 2, 1_000_000_000
	out := o.newTable("table-1-family", "jobs", "epsilon", "k", "johnson", "large_job_last", "ratio")
	ratios, growsWithN := plots.Series{Joined: true}, true
	for _, n := range []int64{2, 5, 10, 20, 50, 100, 200, 500, 1000} {
		in, err := solver.NewInstance("family", append(slices.Repeat([][]int64{{epsilon, epsilon}}, int(n-1)), []int64{epsilon / 2, k}))
		if err != nil {
			return err
		}
		johnson, err := flowtimeBy(ctx, "johnson", in, 0)
		if err != nil {
			return err
		}
		largeLast := in.Flowtime(in.FileOrder())
		ratio := float64(johnson) / float64(largeLast)
		out.Add(table.Int(n), table.Int(epsilon), table.Int(k), table.Int(johnson), table.Int(largeLast), table.Float(ratio, 2))
		ratios.X, ratios.Y, growsWithN = append(ratios.X, float64(n)), append(ratios.Y, ratio), growsWithN && ratio > 0.99*float64(n)
		if n == 10 {
			const how, cause = "the paper's formula at n = 10, ε = 2, k = 10^9", "only in a term in ε, which does not affect the argument"
			same(o, "Table 1: Johnson's total flowtime", n*k+(n*(n+1)+1)*epsilon/2, johnson, how, cause)
			same(o, "Table 1: total flowtime with the large job last", (n*(n+3)-1)*epsilon/2+k, largeLast, how, cause)
		}
	}
	same(o, "Table 1: Johnson's rule is about n times worse, without bound", yesNo(true), yesNo(growsWithN), "within 1% of n times, for n up to 1000", "")
	o.Figures = append(o.Figures, plots.Chart{
		Name: "family", Title: "Johnson's rule on the family of Table 1",
		XLabel: "jobs", YLabel: "total flowtime, as a multiple of a good order's", Series: []plots.Series{ratios},
	}.Figure())
	return nil
}
