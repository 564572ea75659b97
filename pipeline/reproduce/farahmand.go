package reproduce

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
)

// farahmand is what S. Farahmand Rad prints in "New sequences of processing
// times for Johnson's algorithm in PFSP" (2021).
type farahmand struct {
	tables      [2][12]farahmandRow // each package's least and greatest RPD
	hitSequence string
	hitInstance int
	hitMakespan int64
	hits, cases int
	firstTerms  string // of the sequence that hits
}

type farahmandRow struct {
	problem    int // within its package, from 1
	family     string
	makespan   int64
	rpd        string
	neh, bound int64
}

var farahmandPrinted = farahmand{
	tables: [2][12]farahmandRow{{
		{2, "stirling2", 1422, "4.6", 1365, 1359},
		{9, "stirling2", 1848, "16.0", 1639, 1593},
		{8, "stirling2", 2473, "12.4", 2249, 2200},
		{6, "fibonacci", 3093, "9.3", 2835, 2829},
		{6, "pascal", 3728, "24.0", 3148, 3006},
		{1, "stirling2", 4762, "26.2", 4006, 3771},
		{6, "pascal", 5740, "11.7", 5154, 5135},
		{9, "stirling1", 6973, "18.7", 6016, 5871},
		{10, "stirling2", 7994, "24.8", 6680, 6434},
		{4, "stirling2", 12880, "18.2", 11057, 10889},
		{8, "stirling2", 14327, "21.1", 11824, 11334},
		{5, "pascal", 31706, "20.3", 26928, 26334},
	}, {
		{3, "stirling2", 1349, "24.7", 1132, 1081},
		{4, "fibonacci", 1856, "34.7", 1416, 1377},
		{4, "pascal", 2749, "23.6", 2257, 2223},
		{3, "stirling2", 3209, "22.4", 2650, 2621},
		{3, "pascal", 3878, "36.5", 2994, 2839},
		{4, "pascal", 4874, "34.0", 3953, 3723},
		{2, "pascal", 6171, "17.1", 5284, 5268},
		{2, "pascal", 6795, "27.0", 5466, 5349},
		{7, "stirling1", 8135, "31.5", 6578, 6268},
		{2, "stirling2", 13142, "25.4", 10677, 10480},
		{3, "pascal", 14693, "30.2", 11724, 11281},
		{10, "pascal", 32782, "23.9", 27103, 26457},
	}},
	hitSequence: "A088661", hitInstance: 61, hitMakespan: 5493, hits: 1, cases: 120 * 100_000,
	firstTerms: "8,8,7,6,7,8,8,7,6,8,8,7,7,8,8,7,7,8,8,5,7,8,8,7,6,8,8,7,7,8,8,6,7,8,8,6,7,8,8,7,5,8,8,7,7,8,8,6,7,8",
}

// familyBest is the best that the five families do on one instance.
type familyBest struct {
	makespan int64
	families []string
}

func bestFamily(scheme solver.Scheme, in *solver.Instance) (best familyBest, all []int64) {
	for _, family := range solver.Families() {
		order, _ := scheme.Order(in, family.Weights(in.Machines())) // m terms are enough
		all = append(all, in.Makespan(order))
	}
	best.makespan = slices.Min(all)
	for f, family := range solver.Families() {
		if all[f] == best.makespan {
			best.families = append(best.families, family.Name)
		}
	}
	return best, all
}

func (printed farahmand) reproduce(ctx context.Context, options Options, o *Outcome) error {
	instances := data.Taillard(data.Bounds2005)
	classical, err := pipeline.Comparison{Engine: options.Engine}.Costs(ctx, instances, "neh")
	if err != nil {
		return err
	}
	columns := []string{"instance"}
	for _, family := range solver.Families() {
		columns = append(columns, family.Name)
	}
	everything := o.newTable("five-families", columns...)
	bests := make([]familyBest, len(instances))
	rpds := make([]float64, len(instances))
	for i, in := range instances {
		var all []int64
		bests[i], all = bestFamily(solver.Mask, in)
		rpds[i] = solver.RPD(bests[i].makespan, in.UpperBound)
		row := []table.Cell{table.Text(in.Name)}
		for _, makespan := range all {
			row = append(row, table.Int(makespan))
		}
		everything.Add(row...)
	}
	var underShift, underMask int64
	for t, rows := range printed.tables {
		extreme, word := slices.Min[[]float64], "least"
		if t == 1 {
			extreme, word = slices.Max[[]float64], "greatest"
		}
		out := o.newTable(fmt.Sprintf("table-%d", t+1), "package", "instance", "family", "makespan", "rpd", "neh",
			"upper_bound", "printed_family", "printed_makespan", "printed_rpd", "printed_neh", "printed_upper_bound")
		for pack, row := range rows {
			i := 10*pack + row.problem - 1
			in, inPackage := instances[i], rpds[10*pack:10*pack+10]
			where := fmt.Sprintf("Table %d, %s (%s): ", t+1, in.Package(), in.Name)
			row.check(o, where, in, bests[i], classical["neh"][i])
			same(o, where+"is the package's "+word+" RPD", in.Name,
				instances[10*pack+slices.Index(inPackage, extreme(inPackage))].Name,
				"against the 2005 upper bounds", "")
			out.Add(table.Text(in.Package()), table.Text(in.Name), table.Texts(bests[i].families),
				table.Int(bests[i].makespan), table.Float(rpds[i], 1), table.Int(classical["neh"][i]),
				table.Int(in.UpperBound), table.Text(row.family), table.Int(row.makespan), table.Decimal(row.rpd),
				table.Int(row.neh), table.Int(row.bound))
			if best, _ := bestFamily(solver.Shift, in); best.makespan == row.makespan {
				underShift++
			}
			if bests[i].makespan == row.makespan {
				underMask++
			}
		}
	}
	o.probe("Rows of Tables 1 and 2 that follow from mask", underMask)
	o.probe("Rows of Tables 1 and 2 that follow from shift", underShift)
	return printed.reproduceSearch(ctx, options, o, instances)
}

func (row farahmandRow) check(o *Outcome, where string, in *solver.Instance, best familyBest, neh int64) {
	same(o, where+"makespan", row.makespan, best.makespan, "best of the five families under mask", "")
	o.judge(where+"best family", row.family, strings.Join(best.families, " or "),
		slices.Contains(best.families, row.family), "under mask", "")
	var rpdCause, boundCause string
	switch {
	case printsAs(solver.RPD(best.makespan, in.LowerBound), row.rpd):
		rpdCause = "the printed value follows from the lower bound"
	case printsAs(solver.RPD(best.makespan, row.neh), row.rpd):
		rpdCause = "the printed value follows from the printed NEH makespan"
	}
	if row.bound == in.LowerBound {
		boundCause = "the printed value is the lower bound"
	}
	o.percentage(where+"RPD", row.rpd, solver.RPD(best.makespan, in.UpperBound),
		"against the 2005 upper bound, rounded or cut to one decimal", rpdCause)
	same(o, where+"upper bound", row.bound, in.UpperBound, "the 2005 bounds", boundCause)
	same(o, where+"NEH", row.neh, neh, "standard NEH", "")
}
