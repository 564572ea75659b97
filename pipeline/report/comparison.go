package report

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/seqmine/seqmine/pipeline/study"
	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/store"
)

// ComparisonFigures draws a stored comparison.
func ComparisonFigures(ctx context.Context, db *store.DB, run store.Run) ([]plots.Figure, error) {
	s, err := standingsOf(ctx, db, run)
	if err != nil {
		return nil, err
	}
	return figuresOf(s, run), nil
}

func standingsOf(ctx context.Context, db *store.DB, run store.Run) (study.Standings, error) {
	s, err := study.StoredStandings(ctx, db, run)
	if err == nil && len(s.Instances)*len(s.Methods) == 0 {
		err = fmt.Errorf("run %q has no results", run.Name)
	}
	return s, err
}

func figuresOf(s study.Standings, run store.Run) []plots.Figure {
	return s.Figures(fmt.Sprintf("%s (%.40s)", table.Count(len(s.Instances), "instance"), run.InstanceSet), referenceOf(run))
}

func referenceOf(run store.Run) string {
	if run.Protocol.Against == "bounds" {
		return "the upper bounds, or else NEH"
	}
	return run.Protocol.Against
}

func (b *builder) comparison(ctx context.Context) ([]byte, error) {
	s, err := standingsOf(ctx, b.db, b.run)
	if err != nil {
		return nil, err
	}
	b.page.Title = "Methods side by side: run " + b.run.Name
	summary, means := s.SummaryTable(), s.ARPDTable()
	ranked := byResult(s)
	rows := slices.Clone(summary.Rows)
	for place, m := range ranked {
		summary.Rows[place] = rows[m]
	}
	b.add(plots.Section{
		Title: "Summary",
		Paragraphs: []string{winnerOf(s, ranked), fmt.Sprintf("The %s (%%) of the %s against %s, on %s. The mean, the best and the "+
			"spread, which is a standard deviation, are over the seeds. Seconds are added up over the instances. "+
			"A value that is reported has no order, so nothing has checked it.",
			s.Measure(), s.Objective, referenceOf(b.run), table.Count(len(s.Instances), "instance")), summary.Note},
		Tables: []*table.Table{summary},
	})
	b.add(plots.Section{Title: "By package", Paragraphs: []string{means.Note}, Tables: []*table.Table{means}})
	b.add(plots.Section{Title: "Figures", Figures: figuresOf(s, b.run)})
	if len(s.Methods) > 1 {
		b.add(plots.Section{
			Title: "Tests",
			Paragraphs: []string{
				"The first table has Wilcoxon's signed-rank test for each pair of methods, before and after " +
					"Holm's correction. A win is an instance on which the first method has the lower mean. " +
					"The second has the mean ranks, with Friedman's test.",
			},
			Tables: []*table.Table{s.TestsTable(), s.RanksTable()},
		})
	}
	b.add(plots.Section{Title: "Settings", Facts: [][2]string{
		{"protocol", b.run.Protocol.String()}, {"instances", b.run.InstanceSet}, {"bounds", b.run.Bounds},
		{"kernel", b.run.Kernel}, {"started", b.run.StartedAt},
	}})
	return b.page.HTML(ctx)
}

func resultOf(s study.Standings, method int) float64 {
	if s.Pools() {
		return s.Of(method, study.AllPackages).PooledExcess
	}
	return s.Of(method, study.AllPackages).ARPD.Mean
}

// byResult lists the methods from the best. One that solved fewer instances comes after one that solved more.
func byResult(s study.Standings) (methods []int) {
	var solved []int
	var results []float64
	for m := range s.Methods {
		methods, solved, results = append(methods, m), append(solved, s.Of(m, study.AllPackages).Instances), append(results, resultOf(s, m))
	}
	slices.SortStableFunc(methods, func(a, b int) int { return cmp.Or(solved[b]-solved[a], cmp.Compare(results[a], results[b])) })
	return methods
}

// winnerOf names the best method, and says whether its lead over the next is significant.
func winnerOf(s study.Standings, ranked []int) string {
	first, result := s.Methods[ranked[0]], table.Float(resultOf(s, ranked[0]), 2)
	if len(ranked) == 1 {
		return fmt.Sprintf("The only method, %s, has %s.", first, result)
	}
	second := s.Methods[ranked[1]]
	if resultOf(s, ranked[0]) == resultOf(s, ranked[1]) || result.Number() == "" {
		return fmt.Sprintf("No method wins: the %s does not tell %s from %s.", s.Measure(), first, second)
	}
	text := fmt.Sprintf("The winner is %s, whose %s is %s against %s for the next, %s.", first, s.Measure(), result,
		table.Float(resultOf(s, ranked[1]), 2), second)
	for _, row := range s.TestsTable().Rows {
		pair := []string{row[0].String(), row[1].String()}
		if !slices.Contains(pair, first) || !slices.Contains(pair, second) {
			continue
		}
		p, err := strconv.ParseFloat(row[3].Number(), 64)
		if err == nil && p < 0.05 {
			return text + fmt.Sprintf(" The difference is significant at 5%%: Wilcoxon's test gives p = %s after Holm's correction.", row[3])
		} else if err == nil {
			return text + fmt.Sprintf(" That lead is not significant at 5%%: Wilcoxon's test gives p = %s after Holm's correction.", row[3])
		}
	}
	return text + " There is nothing to test that lead on."
}
