package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/store"
)

func (a *app) plot() *cobra.Command {
	var choice runChoice
	var out string
	var format plots.Format
	c := &cobra.Command{
		Use:     "plot",
		Short:   "Draw one scatter plot per package, and an overview sheet",
		Example: "  seqmine plot --out figures --format pdf",
		Args:    cobra.NoArgs,
		RunE: a.action(func(ctx context.Context, _ []string) error {
			if err := checkFolder(out); err != nil {
				return err
			}
			return a.readRun(ctx, choice, func(db *store.DB, run store.Run) error {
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
