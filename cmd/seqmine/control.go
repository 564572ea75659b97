package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/seqmine/seqmine/pipeline/study"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/store"
)

// studyOutput is the flags that say where a study's table and figure go.
type studyOutput struct {
	format  table.Format
	figures figureChoice
}

func (o *studyOutput) flags(c *cobra.Command) {
	formatFlag(c, &o.format)
	c.Flags().StringVar(&o.figures.out, "out", "", "draw the figure into this `folder`; the report shows it too")
	o.figures.flags(c, "figure-format")
}

func (a *app) control() *cobra.Command {
	var choice runChoice
	var control study.Control
	var output studyOutput
	c := &cobra.Command{
		Use:   "control",
		Short: "Test whether a run's findings are luck",
		Long: `Repeat a run on sequences with no meaning: each one's terms shuffled, and random
terms. A priority's numbers are shuffled among the jobs instead.

Compare the real best ARPD, median ARPD and hits with theirs.

The p-value is the share of searches, the real one included, that do at least as
well. Each repeat picks the best of as many distinct weights, so it allows for that
choice. It cannot fall below 1/(repeats + 1). The view 'controls' keeps the repeats,
and a later control adds to them.`,
		Example: "  seqmine control --run shift --repeats 99 --out figures",
		Args:    cobra.NoArgs,
		RunE: a.action(func(ctx context.Context, _ []string) error {
			if err := checkFolder(output.figures.out); err != nil {
				return err
			}
			var trials []store.ControlTrial
			var repeated store.Run
			// The repeats take long, so they do not hold the writer's lock.
			err := a.readRun(ctx, choice, func(db *store.DB, run store.Run) (err error) {
				bar := a.newProgress("repeating", "searches", int64(2*control.Repeats))
				defer bar.close()
				choice.name, repeated, control.Done = run.Name, run, bar.step
				trials, err = control.Run(ctx, db, run)
				return err
			})
			if err != nil {
				return err
			}
			if output.format == table.Aligned {
				a.say("%s", study.ControlAnswer(trials))
			}
			return errors.Join(
				a.writeFigures(ctx, output.figures, study.ControlFigure(choice.name, trials)),
				study.ControlTable(trials).Write(a.stdout, output.format),
				a.writeRun(ctx, choice, func(db *store.DB, run store.Run) error {
					if run.Seconds != repeated.Seconds {
						return fmt.Errorf("run %q has changed meanwhile, so the control is not stored", run.Name)
					}
					return db.SaveControl(run, trials)
				}))
		}),
	}
	choice.flags(c)
	countFlag(c, &control.Repeats, "repeats", "19", "`N` repeats of each kind", 1_000_000)
	seedFlag(c, &control.Seed)
	engineFlags(c, &control.Engine)
	output.flags(c)
	return c
}
