package reproduce

import (
	"context"
	"fmt"
	"math"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/pipeline/study"
	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
)

// pararach is Tables 1 and 2 of S. Pararach, "An improvement of total flowtime and
// makespan for the general flow shop scheduling problem via O(n⁴m) algorithm".
type pararach []pararachTable

type pararachTable struct {
	objective solver.Objective
	// The per cent by which Laha-Sarin is worse, for 10, 20 … jobs and 5, 10 … machines.
	gains [][4]float64
}

const instancesPerSize = 20

var pararachPrinted = pararach{
	{solver.Flowtime, [][4]float64{
		{0.982219, 0.676018, 0.633287, 0.535631},
		{1.042264, 0.624009, 0.669467, 0.567634},
		{0.766617, 0.54204, 0.449736, 0.447026},
		{0.662283, 0.559147, 0.359461, 0.40412},
		{0.565697, 0.566107, 0.374524, 0.384409},
		{0.678612, 0.428656, 0.386263, 0.336179},
		{0.477944, 0.357064, 0.391865, 0.403442},
		{0.606884, 0.414618, 0.39081, 0.315106},
	}},
	{solver.Makespan, [][4]float64{
		{0.550132, 0.851801, 1.311459, 0.823365},
		{0.874063, 1.037284, 0.575118, 0.830651},
		{0.934585, 0.806254, 0.565922, 0.527077},
		{0.503105, 0.650253, 0.521265, 0.497326},
		{0.359122, 0.456082, 0.432683, 0.368986},
		{0.421359, 0.38288, 0.412617, 0.425646},
		{0.371372, 0.302847, 0.330696, 0.347304},
		{0.260466, 0.384264, 0.37028, 0.301534},
	}},
}

func (printed pararach) reproduce(ctx context.Context, options Options, o *Outcome) error {
	for t, paperTable := range printed {
		if err := paperTable.reproduce(ctx, options, o, t); err != nil {
			return err
		}
	}
	o.unchecked("Tables 1 and 2: each size's gain", "", "",
		"the paper does not give its instances' seeds; the tables show both values")
	o.unchecked("Tables 1 and 2: CPU times", "", "", "they depend on the author's program and computer")
	return nil
}

// sizeResult is per instance of one size.
type sizeResult struct {
	overLahaSarin, overFraminanLeisten []float64 // the per cent by which each is worse than pararach
	lahaSarinTime, pararachTime        time.Duration
}

func measureSize(
	ctx context.Context, options Options, objective solver.Objective, jobs, machines int,
) (r sizeResult, err error) {
	instances, err := data.Generate("pararach", options.Seed, jobs, machines, instancesPerSize)
	if err != nil {
		return r, err
	}
	methods, err := heuristic.AllNamed("laha-sarin", "pararach", "framinan-leisten")
	if err != nil {
		return r, err
	}
	comparison := pipeline.Comparison{Engine: options.Engine, Options: heuristic.Options{Objective: objective}}
	trials, err := comparison.Run(ctx, methods, instances)
	for i := 0; err == nil && i < len(instances); i++ {
		lahaSarin := trials[0][i]
		proposed := trials[1][i]
		framinanLeisten := trials[2][i]
		r.overLahaSarin = append(r.overLahaSarin, solver.RPD(lahaSarin.Cost, proposed.Cost))
		r.overFraminanLeisten = append(r.overFraminanLeisten, solver.RPD(framinanLeisten.Cost, proposed.Cost))
		r.lahaSarinTime += lahaSarin.Elapsed
		r.pararachTime += proposed.Elapsed
	}
	return r, err
}

func (printed pararachTable) reproduce(ctx context.Context, options Options, o *Outcome, index int) error {
	out := o.newTable(fmt.Sprintf("table-%d", index+1), "jobs", "machines", "laha_sarin_seconds", "pararach_seconds",
		"arpd", "printed_arpd")
	chart := plots.Chart{
		Name:   fmt.Sprintf("figure-%d", index+8),
		Title:  fmt.Sprintf("Gain in %s of the last step over Laha-Sarin", printed.objective),
		XLabel: "jobs", YLabel: "ARPD (%)", Series: make([]plots.Series, 2*len(printed.gains[0])),
	}
	var gains, printedGains, overFraminanLeisten []float64
	gaining := 0
	for row, printedRow := range printed.gains {
		for column, printedGain := range printedRow {
			jobs, machines := 10*(row+1), 5*(column+1)
			r, err := measureSize(ctx, options, printed.objective, jobs, machines)
			if err != nil {
				return err
			}
			gain := stat.Mean(r.overLahaSarin, nil)
			if gain > 0 {
				gaining++
			}
			gains = append(gains, r.overLahaSarin...)
			printedGains = append(printedGains, printedGain)
			overFraminanLeisten = append(overFraminanLeisten, r.overFraminanLeisten...)
			out.Add(table.Int(jobs), table.Int(machines), table.Float(r.lahaSarinTime.Seconds()/instancesPerSize, 5),
				table.Float(r.pararachTime.Seconds()/instancesPerSize, 5), table.Float(gain, 3),
				table.Float(printedGain, 3))
			ours := &chart.Series[2*column]
			theirs := &chart.Series[2*column+1]
			ours.Name = fmt.Sprintf("%d machines", machines)
			ours.Joined = true
			theirs.Name = "as printed"
			theirs.Dashed = true
			ours.X = append(ours.X, float64(jobs))
			ours.Y = append(ours.Y, gain)
			theirs.Y = append(theirs.Y, printedGain)
			theirs.X = ours.X
		}
	}
	o.Figures = append(o.Figures, chart.Figure())

	where := fmt.Sprintf("Table %d, %s: ", index+1, printed.objective)
	how := fmt.Sprintf("on %d instances of the paper's sizes, from our own seeds", len(gains))
	gain := study.Estimate(gains)
	printedGain := stat.Mean(printedGains, nil)
	same(o, where+"the last step gains on average", yesNo(printedGain > 0), yesNo(gain.Mean > gain.Margin), how, "")
	same(o, where+"sizes with a gain", len(printedGains), gaining, how, "")
	o.judge(where+"mean gain (%)", fmt.Sprintf("%.3f", printedGain), fmt.Sprintf("%.3f", gain.Mean),
		math.Abs(printedGain-gain.Mean) <= 2*gain.Margin,
		fmt.Sprintf("%s, allowing twice our 95%% margin of %.3f", how, gain.Margin), "")
	o.lead(fmt.Sprintf("Abstract, %s: better than Framinan-Leisten", printed.objective), overFraminanLeisten, how)
	return nil
}

// lead judges a claim to be better, given the per cent by which the other method is worse on each instance.
func (o *Outcome) lead(what string, leads []float64, how string) {
	lead := study.Estimate(leads)
	how = fmt.Sprintf("%s, where its lead is %.2f%% ± %.2f", how, lead.Mean, lead.Margin)
	same(o, what, yesNo(true), yesNo(lead.Mean > lead.Margin), how, "")
}
