package study

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"sort"
	"strings"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/store"
)

// Figure draws each method's ARPD over all instances against its time, with its 95% interval. A method says
// so if it skipped some instances, or had several cores. One whose time is not known is left out, and named below.
func (s Standings) Figure(title, yLabel string) plots.Figure {
	var contenders []plots.Contender
	var untimed []string
	t := s.tally()
	for m := range s.Methods {
		of, name := t.of(m, allPackages), t.label(m)
		if math.IsNaN(of.Seconds) {
			untimed = append(untimed, name)
		}
		if of.Skipped > 0 {
			name += fmt.Sprintf(" (on %d)", of.Instances)
		}
		contenders = append(contenders, plots.Contender{
			Name: name + coresOf(of), Seconds: of.Seconds / float64(of.Instances), ARPD: s.headline(of), Margin: of.margin,
		})
	}
	note := "Bars are 95% intervals over the instances. " + s.fairness()
	if untimed != nil {
		note += " Not drawn, as they have no times: " + strings.Join(untimed, ", ") + "."
	}
	return plots.Tradeoff(title, yLabel, contenders).WithNote(note)
}

func coresOf(of Standing) string {
	if of.Cores < 2 {
		return ""
	}
	return fmt.Sprintf(" (%d cores)", of.Cores)
}

func (s Standings) fairness() string {
	return "A method that ran here had one core, unless it says otherwise. " + s.Conditions()
}

// Figures returns those of a paper: quality against time, box plots by package, performance profiles and, where
// there is something to draw, a critical-difference diagram and convergence curves. The texts go into their titles and axes.
func (s Standings) Figures(instances, reference string) []plots.Figure {
	t := s.tally()
	var names []string
	for m := range s.Methods {
		names = append(names, t.label(m)+coresOf(t.of(m, allPackages)))
	}
	subject := fmt.Sprintf("for the %s, on %s", s.Objective, instances)
	yLabel := fmt.Sprintf("%s (%%) against %.60s", s.Measure(), reference)
	figures := []plots.Figure{
		s.Figure("Quality against time "+subject, yLabel),
		t.boxes(names, subject, reference),
		t.profile(names, subject),
	}
	if methods, r := t.ranking(); r.Instances > 1 {
		var ranked []plots.Ranked
		for k, m := range methods {
			ranked = append(ranked, plots.Ranked{Name: names[m], Rank: r.MeanRanks[k]})
		}
		friedman := "All methods tie everywhere."
		if r.P < 0.001 {
			friedman = fmt.Sprintf("Friedman's test on %d instances gives p < 0.001.", r.Instances)
		} else if !math.IsNaN(r.P) {
			friedman = fmt.Sprintf("Friedman's test on %d instances gives p = %.2g.", r.Instances, r.P)
		}
		figures = append(figures, plots.CriticalDifference("Mean ranks "+subject, ranked, r.CriticalDifference()).WithNote(
			"A thick line joins methods that Nemenyi's test does not tell apart at 5%. "+friedman+" "+s.fairness()))
	}
	curves := t.convergence(names)
	if slices.ContainsFunc(curves, func(curve plots.Series) bool { return curve.X != nil }) {
		figures = append(figures, plots.Convergence("Convergence "+subject, yLabel, curves).WithNote(
			"A curve begins once all of its runs have an order, and a run that has ended keeps its last. "+s.fairness()))
	}
	return figures
}

func (t tally) boxes(names []string, subject, reference string) plots.Figure {
	scores, measure := t.scores()
	packages := t.packages()
	if len(packages) == 2 {
		packages = packages[:1]
	}
	var panels []plots.Panel
	for _, pack := range packages {
		panel := plots.Panel{Title: pack}
		for m, name := range names {
			strip := plots.Strip{Name: name}
			for _, i := range t.members[pack] {
				if !math.IsNaN(scores[m][i]) {
					strip.Values = append(strip.Values, scores[m][i])
				}
			}
			panel.Strips = append(panel.Strips, strip)
		}
		panels = append(panels, panel)
	}
	xLabel := "RPD (%) against " + reference
	if measure == "RDI" {
		xLabel = "relative deviation index"
	}
	return plots.Boxes("Results by package "+subject, panels).WithNote("Each panel has the " + xLabel +
		" of each instance's mean over the seeds. A box spans the quartiles, and whiskers reach up to 1.5 times its length. " +
		t.fairness())
}

// profile is Dolan and Moré's (2002), with the ratio to the best method written as a per cent above it.
func (t tally) profile(names []string, subject string) plots.Figure {
	scores, measure := t.scores()
	strips := make([]plots.Strip, len(names))
	for i := range t.Instances {
		best, bestScore := math.Inf(1), math.Inf(1)
		for m := range names {
			if o := t.outcomes[m][i]; o.runs > 0 {
				best, bestScore = min(best, o.mean), min(bestScore, scores[m][i])
			}
		}
		for m, name := range names {
			distance := scores[m][i] - bestScore
			if !t.Pools() && measure == "RPD" && distance > 0 {
				distance = 100 * (t.outcomes[m][i].mean/best - 1)
			}
			strips[m].Name, strips[m].Values = name, append(strips[m].Values, distance)
		}
	}
	xLabel := "per cent above the best method on the instance"
	if t.Pools() || measure == "RDI" {
		xLabel = "points of " + measure + " above the best method on the instance"
	}
	return plots.Profile("Performance profiles "+subject, xLabel, strips).WithNote(t.fairness())
}

// convergence has a curve for each method whose every result has a trace.
func (t tally) convergence(names []string) (curves []plots.Series) {
	const points = 120
	for m, name := range names {
		traces := map[int][][]store.Improvement{} // by instance
		var first, last time.Duration
		isTraced := true
		for i, trial := range t.Trials[m] {
			for _, run := range slices.DeleteFunc(trial.Runs(), func(run pipeline.Trial) bool { return !run.HasValue() }) {
				if isTraced = isTraced && run.Trace != nil; isTraced {
					traces[i] = append(traces[i], run.Trace)
					first, last = max(first, run.Trace[0].At, time.Microsecond), max(last, run.Elapsed)
				}
			}
		}
		if !isTraced || len(traces) == 0 {
			curves = append(curves, plots.Series{}) // so that each method keeps its colour
			continue
		}
		curve := plots.Series{
			Name: name,
			X:    floats.LogSpan(make([]float64, points), first.Seconds(), max(last, first).Seconds()),
		}
		solved := slices.Sorted(maps.Keys(traces))
		for _, seconds := range curve.X {
			at := time.Duration(seconds*1e9) + time.Microsecond // as a trace is rounded to those
			curve.Y = append(curve.Y, t.measured(solved, func(i int) float64 { return meanCostAt(traces[i], at) }).Mean)
		}
		curves = append(curves, curve)
	}
	return curves
}

func meanCostAt(traces [][]store.Improvement, at time.Duration) (mean float64) {
	for _, trace := range traces {
		found := sort.Search(len(trace), func(k int) bool { return trace[k].At > at })
		mean += float64(trace[max(found-1, 0)].Cost)
	}
	return mean / float64(len(traces))
}
