package reproduce

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
)

// comparison is Table 1 of the comparison of four heuristics in Management and
// Production Engineering Review 10(3), 2019: ARPD against NEH per package, then overall.
type comparison []comparisonColumn

type comparisonColumn struct {
	method string
	arpds  [13]string
}

var comparisonPrinted = comparison{
	{
		"ch", [13]string{
			"5.94", "8.77", "9.46", "5.103", "7.038", "8.781", "3.572", "6.915", "8.282", "5.601", "7.603", "5.498",
			"6.88",
		},
	},
	{
		"cds", [13]string{
			"9.21", "18.62", "15.98", "12.382", "17.074", "16.801", "5.522", "13.351", "16.592", "11.129", "13.799",
			"11.997", "13.54",
		},
	},
	{
		"gupta", [13]string{
			"9.31", "19.04", "18.17", "11.091", "15.35", "16.623", "5.302", "12.806", "16.357", "10.586", "14.454",
			"11.288", "13.36",
		},
	},
	{
		"palmer", [13]string{
			"7.13", "10.23", "12.3", "4.112", "7.951", "9.453", "1.876", "6.776", "8.46", "3.841", "8.35", "4.747",
			"7.10",
		},
	},
}

// lastStage is what the paper's "CDS" turns out to be.
const lastStage = "extended-johnson"

// packageRPDs holds a method's RPDs for each package, then for all instances.
type packageRPDs [13][]float64

func (r packageRPDs) mean(row int) float64 { return stat.Mean(r[row], nil) }

// overall is the row after the packages.
const overall = 12

// isLastStage reports whether a column headed CDS nearly matches its last stage, and not CDS.
func (c comparisonColumn) isLastStage(rpds map[string]packageRPDs) bool {
	follows := func(method string) bool { return isNear(rpds[method].mean(overall), c.arpds[overall]) }
	return c.method == "cds" && follows(lastStage) && !follows("cds")
}

func (printed comparison) reproduce(ctx context.Context, options Options, o *Outcome) error {
	instances := data.Taillard(data.BestBounds)
	methods := []string{}
	for _, column := range printed {
		methods = append(methods, column.method)
	}
	makespans, err := pipeline.Comparison{Engine: options.Engine}.Costs(ctx, instances, append([]string{"neh", lastStage}, methods...)...)
	if err != nil {
		return err
	}
	rpds := map[string]packageRPDs{}
	for method, list := range makespans {
		var r packageRPDs
		for i, makespan := range list {
			rpd := solver.RPD(makespan, makespans["neh"][i])
			r[i/10] = append(r[i/10], rpd)
			r[overall] = append(r[overall], rpd)
		}
		rpds[method] = r
	}
	var packages []string
	for first := 0; first < len(instances); first += 10 {
		packages = append(packages, instances[first].Package())
	}
	out := o.newTable("table-1", "package")
	for _, method := range methods {
		out.Columns = append(out.Columns, method, "printed_"+method)
	}
	out.Columns = append(out.Columns, lastStage)
	for row, name := range append(slices.Clone(packages), "all") {
		cells := []table.Cell{table.Text(name)}
		for _, column := range printed {
			ours := rpds[column.method].mean(row)
			how := fmt.Sprintf("against standard NEH, %.2f points apart", math.Abs(ours-value(column.arpds[row])))
			cause := causeIf(column.isLastStage(rpds), fmt.Sprintf(
				"overall the column follows CDS's last stage alone, %s, which here gives %.2f",
				lastStage, rpds[lastStage].mean(row)))
			what := fmt.Sprintf("Table 1, %s, %s: ARPD", name, column.method)
			o.percentage(what, column.arpds[row], ours, how, cause)
			cells = append(cells, table.Float(ours, 2), table.Decimal(column.arpds[row]))
		}
		out.Add(append(cells, table.Float(rpds[lastStage].mean(row), 2))...)
	}
	printedBest := slices.MinFunc(printed, func(a, b comparisonColumn) int {
		return cmp.Compare(value(a.arpds[overall]), value(b.arpds[overall]))
	})
	ourBest := slices.MinFunc(methods, func(a, b string) int {
		return cmp.Compare(rpds[a].mean(overall), rpds[b].mean(overall))
	})
	same(o, "The best of the four heuristics", printedBest.method, ourBest, "by ARPD over all instances",
		causeIf(printed[slices.Index(methods, ourBest)].isLastStage(rpds),
			"the paper's CDS is only the last of its m−1 stages"))
	for k, column := range printed {
		o.Figures = append(o.Figures, column.figure(k+1, packages, rpds))
	}
	return nil
}

func (c comparisonColumn) figure(number int, packages []string, rpds map[string]packageRPDs) plots.Figure {
	method := c.method
	chart := plots.Chart{
		Name: fmt.Sprintf("figure-%d-%s", number, method), Title: method + ": least, mean and greatest RPD",
		XLabel: "package", YLabel: "RPD (%) against NEH", Categories: packages,
	}
	add := func(name, method string, offset float64) {
		series := plots.Series{Name: name}
		for row := range packages {
			series.X = append(series.X, float64(row)+offset)
			series.Y = append(series.Y, rpds[method].mean(row))
			series.Low = append(series.Low, slices.Min(rpds[method][row]))
			series.High = append(series.High, slices.Max(rpds[method][row]))
		}
		chart.Series = append(chart.Series, series)
	}
	if c.isLastStage(rpds) {
		add("last stage", lastStage, -0.15)
		add("true CDS", method, 0.15)
		chart.Title += " (the paper's is the last stage alone)"
	} else {
		add(method, method, 0)
	}
	return chart.Figure()
}
