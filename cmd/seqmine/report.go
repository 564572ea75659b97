package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/seqmine/seqmine/cmd/seqmine/internal/report"
	"github.com/seqmine/seqmine/store"
)

func (a *app) report() *cobra.Command {
	choice := runChoice{takesComparison: true}
	var out string
	c := &cobra.Command{
		Use:   "report",
		Short: "Write a run as one self-contained web page",
		Long: `Write a run as one web page that loads nothing from the network. It includes
the run's controls and validations, and the database's tuned rules, if any.`,
		Example: "  seqmine report --out report.html",
		Args:    cobra.NoArgs,
		RunE: a.action(func(ctx context.Context, _ []string) error {
			if a.given("out") {
				a.allowReplacing(out)
			}
			if err := a.checkOutputs(out); err != nil {
				return err
			}
			return a.readRun(ctx, choice, func(db *store.DB, run store.Run) error {
				page, err := report.HTML(ctx, db, run)
				if err != nil {
					return err
				}
				if err := a.writeFile(out, page); err != nil {
					return err
				}
				a.warnf("wrote %s (%.1f MB)", out, float64(len(page))/1e6)
				return nil
			})
		}),
	}
	choice.flags(c)
	parsedFlag(c, &out, "out", "report.html", "HTML `file` to write", nonEmpty)
	return c
}
