package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/pipeline/report"
	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/store"
)

func (a *app) plot() *cobra.Command {
	choice := runChoice{takesComparison: true}
	var out string
	var format plots.Format
	c := &cobra.Command{
		Use:     "plot",
		Short:   "Draw a search's scatter plots, or a comparison's figures",
		Example: "  seqmine plot --out figures --format pdf",
		Args:    cobra.NoArgs,
		RunE: a.action(func(ctx context.Context, _ []string) error {
			if err := checkFolder(out); err != nil {
				return err
			}
			return a.readRun(ctx, choice, func(db *store.DB, run store.Run) error {
				if run.Source == store.FromComparison {
					figures, err := report.ComparisonFigures(ctx, db, run)
					return cmp.Or(err, a.writeFigures(ctx, out, format, figures...))
				}
				scatters, overview, err := pipeline.Figures(ctx, db, run)
				if err != nil {
					return err
				}
				// The overview takes longest, so it starts first.
				return a.writeFigures(ctx, out, format, append([]plots.Figure{overview}, scatters...)...)
			})
		}),
	}
	choice.flags(c)
	outFlag(c, &out, "`folder` for the figures")
	figureFormatFlag(c, &format, "format")
	return c
}
