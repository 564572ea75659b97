package reproduce

import (
	"cmp"
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
)

// baskar is the worked examples of A. Baskar and M. Anthony Xavior, "A new
// heuristic algorithm using Pascal's triangle …", IJCA (2012).
type baskar []baskarExample

type baskarExample struct {
	table     int // of the times; the next one is the reduced table
	times     [][]int64
	reduced   [][2]int64
	solutions []baskarSolution
}

type baskarSolution struct {
	method, order string
	makespan      int64
}

var baskarPrinted = baskar{{
	table:   2,
	times:   [][]int64{{4, 3, 7, 8}, {3, 7, 2, 5}, {1, 2, 4, 7}, {3, 4, 3, 2}},
	reduced: [][2]int64{{17, 25}, {19, 16}, {9, 17}, {14, 12}},
	solutions: []baskarSolution{
		{"pascal", "3-1-2-4", 30}, {"palmer", "3-1-2-4", 30}, {"gupta", "3-2-1-4", 31}, {"ra", "3-2-1-4", 31},
		{"cds", "3-1-2-4", 30}, {"exact", "3-1-2-4", 30},
	},
}, {
	table: 4,
	times: [][]int64{
		{13, 79, 23, 71, 60, 27, 2}, {31, 13, 14, 94, 60, 61, 57}, {17, 1, 0, 23, 36, 8, 86},
		{19, 28, 10, 4, 58, 73, 40},
		{94, 75, 0, 58, 0, 68, 46}, {8, 24, 3, 32, 4, 94, 89}, {10, 57, 13, 1, 92, 75, 29},
		{80, 17, 38, 40, 66, 25, 88},
	},
	reduced: [][2]int64{
		{1675, 1641}, {1537, 1985}, {440, 717}, {662, 1103}, {1117, 1041}, {592, 958}, {970, 1456}, {1300, 1480},
	},
	solutions: []baskarSolution{
		{"pascal", "3-6-4-7-8-2-1-5", 595}, {"gupta", "3-6-4-7-8-2-1-5", 595}, {"ra", "3-6-4-7-2-8-5-1", 596},
		{"cds", "3-6-4-7-8-2-1-5", 584}, {"exact", "3-6-4-7-2-8-1-5", 584},
	},
}, {
	table: 6,
	times: [][]int64{
		{5, 2, 3, 5, 7, 9, 7, 8, 2, 7}, {2, 6, 4, 2, 6, 2, 5, 2, 6, 1}, {1, 2, 2, 1, 3, 7, 2, 5, 4, 4},
		{7, 5, 6, 3, 2, 3, 2, 4, 2, 2},
		{6, 6, 1, 8, 6, 4, 3, 9, 6, 4}, {3, 7, 5, 2, 2, 1, 5, 3, 2, 6}, {7, 2, 4, 6, 5, 5, 1, 2, 5, 2},
		{5, 1, 7, 1, 7, 3, 6, 6, 2, 2},
		{7, 8, 6, 9, 1, 8, 2, 1, 6, 6}, {4, 3, 5, 8, 3, 1, 3, 8, 3, 7},
	},
	reduced: [][2]int64{
		{1643, 1828}, {968, 955}, {831, 992}, {781, 701}, {1336, 1326}, {673, 671}, {1150, 986}, {1141, 1199},
		{1331, 1117}, {1069, 952},
	},
	solutions: []baskarSolution{
		{"pascal", "3-8-1-5-9-7-2-10-4-6", 103}, {"palmer", "3-1-10-5-6-2-8-7-9-4", 99},
		{"gupta", "3-6-10-1-5-9-8-2-7-4", 103},
		{"ra", "3-10-1-5-9-8-6-2-7-4", 97}, {"cds", "3-6-10-1-9-5-8-2-7-4", 102},
	},
}}

func (printed baskar) reproduce(ctx context.Context, _ Options, o *Outcome) error {
	results := o.newTable("examples", "example", "method", "order", "makespan", "printed_method", "printed_order",
		"printed_makespan")
	for _, example := range printed {
		in, err := solver.NewInstance(fmt.Sprintf("Table %d", example.table), example.times)
		if err != nil {
			return err
		}
		if err := example.checkReduction(o, in); err != nil {
			return err
		}
		for _, solution := range example.solutions {
			if err := solution.check(ctx, o, in, results); err != nil {
				return err
			}
		}
	}
	return nil
}

func (example baskarExample) checkReduction(o *Outcome, in *solver.Instance) error {
	pascal, _ := solver.FamilyNamed("pascal")
	a, b, err := solver.Shift.Fold(in, pascal.Weights(in.Machines()-1))
	if err != nil {
		return err
	}
	out := o.newTable(fmt.Sprintf("table-%d", example.table+1), "job", "machine_1", "machine_2", "printed_machine_1",
		"printed_machine_2")
	for j, row := range example.reduced {
		out.Add(table.Int(j+1), table.Int(a[j].Int64()), table.Int(b[j].Int64()), table.Int(row[0]), table.Int(row[1]))
		same(o, fmt.Sprintf("Table %d, job %d: reduced times", example.table+1, j+1),
			fmt.Sprint(row[0], " and ", row[1]), fmt.Sprint(a[j], " and ", b[j]), "binomial weights on "+in.Name, "")
	}
	return nil
}

func (s baskarSolution) check(ctx context.Context, o *Outcome, in *solver.Instance, results *table.Table) error {
	name, how := s.method, "the method "+s.method
	if s.method == "gupta" {
		name = "extended-johnson"
		how = "the method extended-johnson, which is what the paper describes as Gupta's"
	}
	order, err := solveBy(ctx, name, in, heuristic.Options{})
	if err != nil {
		return err
	}
	var printedOrder []int
	for job := range strings.SplitSeq(s.order, "-") {
		number, _ := strconv.Atoi(job)
		printedOrder = append(printedOrder, number-1)
	}
	if err := in.CheckOrder(printedOrder); err != nil {
		return err
	}
	where := fmt.Sprintf("%s, %s: ", in.Name, s.method)
	same(o, where+"makespan", s.makespan, in.Makespan(order), how,
		fmt.Sprintf("the printed order takes %d", in.Makespan(printedOrder)))
	if s.method != "exact" { // any optimal order would do
		same(o, where+"order", s.order, orderText(order), how,
			fmt.Sprintf("the printed order takes %d and ours %d", in.Makespan(printedOrder), in.Makespan(order)))
	}
	results.Add(table.Text(in.Name), table.Text(name), table.Text(orderText(order)), table.Int(in.Makespan(order)),
		table.Text(s.method), table.Text(s.order), table.Int(s.makespan))
	return nil
}

func solveBy(ctx context.Context, name string, in *solver.Instance, options heuristic.Options) ([]int, error) {
	method, err := heuristic.Named(name)
	if err != nil {
		return nil, err
	}
	result, err := method.Solve(ctx, in, options)
	return result.Order, cmp.Or(err, ctx.Err())
}
