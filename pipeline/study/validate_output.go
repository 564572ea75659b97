package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/store"
)

// covering returns both ARPDs of the sequences that cover every test instance.
func covering(v store.Validation) (train, test []float64) {
	for _, r := range v.Rules {
		if r.Mined && r.TooShort == 0 {
			train = append(train, r.Train.Mean)
			test = append(test, r.Test.Mean)
		}
	}
	return train, test
}

func baselinesOf(v store.Validation) int {
	return len(slices.DeleteFunc(slices.Clone(v.Rules), func(r store.ValidatedRule) bool { return r.Mined }))
}

// RankCorrelation is Spearman's, between the two sets' ARPDs, over the sequences
// that cover every test instance. It is NaN for fewer than three.
func RankCorrelation(v store.Validation) (rho float64, sequences int) {
	train, test := covering(v)
	return spearman(train, test), len(train)
}

// ValidationSummary puts the rank correlation, and any gaps in coverage, into words.
func ValidationSummary(v store.Validation) string {
	rho, sequences := RankCorrelation(v)
	text := fmt.Sprintf("Spearman's rank correlation between the two sets is %.2f, over %d sequences.", rho, sequences)
	if math.IsNaN(rho) {
		text = fmt.Sprintf("There is no rank correlation to give over %s.", table.Count(sequences, "sequence"))
	}
	if short := len(v.Rules) - baselinesOf(v) - sequences; short > 0 {
		text += fmt.Sprintf(" Too short for some test instances: %d more, "+
			"whose means are over fewer instances (see too_short).", short)
	}
	return text
}

// ValidationTable lists each rule's ARPD on both sets. Margins are half-widths of 95% intervals.
func ValidationTable(v store.Validation) *table.Table {
	t := table.New("rule", "train_arpd", "train_margin", "train_arpd_neh", "test_arpd", "test_margin", "instances",
		"too_short", "test_arpd_neh")
	for _, r := range v.Rules {
		t.Add(table.Text(r.Rule), table.Float(r.Train.Mean, 2), table.Float(r.Train.Margin, 2),
			table.Float(r.TrainAgainstNEH, 2),
			table.Float(r.Test.Mean, 2), table.Float(r.Test.Margin, 2), table.Int(r.Instances), table.Int(r.TooShort),
			table.Float(r.TestAgainstNEH, 2))
	}
	return t
}

// PairTable lists the paired comparisons of the first sequences with the baselines.
func PairTable(v store.Validation, sequences int) *table.Table {
	t := table.New("sequence", "baseline", "difference", "margin", "p_value", "wins", "ties", "losses")
	for _, p := range v.Pairs[:min(len(v.Pairs), sequences*baselinesOf(v))] {
		t.Add(table.Text(p.Sequence), table.Text(p.Baseline), table.Float(p.Difference.Mean, 2),
			table.Float(p.Difference.Margin, 2),
			table.Probability(p.PValue), table.Int(p.Wins), table.Int(p.Ties), table.Int(p.Losses))
	}
	return t
}

// ValidationFigure plots the ARPD on the new instances against that on the old. Both are measured against
// NEH, since the two sets' own references differ, and a point above the diagonal has lost on the way.
func ValidationFigure(v store.Validation) plots.Figure {
	chart := plots.Chart{
		Name: "validation", Title: fmt.Sprintf("%.60s", v.TestRun),
		XLabel: "ARPD (%) against NEH on the instances searched", YLabel: "ARPD (%) against NEH on the new instances",
		Series: []plots.Series{{Name: "sequences"}},
	}
	lacksNEH := func(r store.ValidatedRule) bool { return r.Instances > 0 && math.IsNaN(r.TestAgainstNEH) }
	isComparable := !slices.ContainsFunc(v.Rules, lacksNEH) // an older database may not have it
	low, high := math.Inf(1), math.Inf(-1)
	for _, r := range v.Rules {
		if r.TooShort > 0 {
			continue
		}
		series := &chart.Series[0]
		if !r.Mined {
			chart.Series = append(chart.Series, plots.Series{Name: r.Rule})
			series = &chart.Series[len(chart.Series)-1]
		}
		x, y := r.TrainAgainstNEH, r.TestAgainstNEH
		if !isComparable {
			y = r.Test.Mean
		}
		series.Labels = append(series.Labels, r.Rule)
		series.X, series.Y = append(series.X, x), append(series.Y, y)
		low, high = min(low, x, y), max(high, x, y)
	}
	if !isComparable {
		chart.YLabel = "ARPD (%) against their upper bounds on the new instances"
	} else if low <= high {
		ends := []float64{low, high}
		chart.Series = append(chart.Series, plots.Series{Name: "no change", X: ends, Y: ends, Dashed: true})
	}
	return chart.Figure()
}

// ValidationAnswer says in a sentence whether the best candidate transfers. All its figures are against NEH.
func ValidationAnswer(v store.Validation) string {
	best := v.Rules[0]
	if best.Instances == 0 || math.IsNaN(best.TestAgainstNEH) {
		return fmt.Sprintf("That cannot be said, as %s has no result against NEH on the new instances.", best.Rule)
	}
	// The strongest baseline is the one that the candidate gains least on.
	rival := slices.MaxFunc(v.Pairs[:baselinesOf(v)], func(a, b store.Pair) int { return cmp.Compare(a.Difference.Mean, b.Difference.Mean) })
	theirs := v.Rules[slices.IndexFunc(v.Rules, func(r store.ValidatedRule) bool { return !r.Mined && r.Rule == rival.Baseline })]
	verdict := "cannot be told from"
	if rival.PValue < significance && rival.Difference.Mean < 0 {
		verdict = "is significantly ahead of"
	} else if rival.PValue < significance {
		verdict = "is significantly behind"
	}
	return fmt.Sprintf("On the new instances %s %s the best classical rule, %s: against NEH it has %+.2f%% and that rule %+.2f%%, "+
		"where they had %+.2f%% and %+.2f%% on the instances searched.",
		best.Rule, verdict, rival.Baseline, best.TestAgainstNEH, theirs.TestAgainstNEH, best.TrainAgainstNEH, theirs.TrainAgainstNEH)
}
