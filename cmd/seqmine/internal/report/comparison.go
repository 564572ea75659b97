package report

import (
	"context"
	"fmt"
	"slices"

	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/pipeline/study"
	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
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
	return s.Figures(fmt.Sprintf("%s (%.40s)", table.Count(len(s.Instances), "instance"), run.InstanceSet), ReferenceOf(s, run))
}

// ReferenceOf names what a stored comparison is measured against.
func ReferenceOf(s study.Standings, run store.Run) string {
	switch {
	case run.Protocol.Against != "bounds":
		return run.Protocol.Against
	case s.Objective != solver.Makespan: // which of those were known is not stored
		return pipeline.BoundsNamed(s.Objective, run.Bounds) + ", or NEH where there is none"
	}
	return pipeline.ReferenceName(s.Instances, s.Objective, run.Bounds)
}

func (b *builder) comparison(ctx context.Context) ([]byte, error) {
	s, err := standingsOf(ctx, b.db, b.run)
	if err != nil {
		return nil, err
	}
	b.page.Title = "Methods side by side: run " + b.run.Name
	summary, means := s.SummaryTable(), s.ARPDTable()
	ranked, verdict := s.Verdict()
	rows := slices.Clone(summary.Rows)
	for place, m := range ranked {
		summary.Rows[place] = rows[m]
	}
	b.add(plots.Section{
		Title: "Summary",
		Paragraphs: []string{verdict, fmt.Sprintf("The %s (%%) of the %s against %s, on %s. The mean, the best and the "+
			"spread, which is a standard deviation, are over the seeds. Seconds are added up over the instances. "+
			"A value that is reported has no order, so nothing has checked it.",
			s.Measure(), s.Objective, ReferenceOf(s, b.run), table.Count(len(s.Instances), "instance")), summary.Note},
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
