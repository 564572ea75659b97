package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/store"
)

func (a *app) runs() *cobra.Command {
	var path string
	var format table.Format
	list := &cobra.Command{
		Use:     "runs",
		Short:   "List the runs in a database, or delete one",
		Example: "  seqmine runs\n  seqmine runs delete mask",
		Args:    cobra.NoArgs,
		RunE: a.action(func(ctx context.Context, _ []string) error {
			return a.read(ctx, path, func(db *store.DB) error {
				runs, err := db.Runs(ctx)
				if err != nil {
					return err
				}
				listing, err := runsTable(ctx, db, runs)
				if err != nil {
					return err
				}
				return listing.Write(a.stdout, format)
			})
		}),
	}
	remove := &cobra.Command{
		Use:   "delete NAME",
		Short: "Delete a run with its controls and validations, and shrink the file",
		Args:  cobra.ExactArgs(1),
		RunE: a.action(func(ctx context.Context, args []string) error {
			if _, err := nonEmpty(args[0]); err != nil {
				return usageError{err}
			}
			if err := a.checkDatabase(ctx, path); err != nil {
				return err
			}
			return a.write(ctx, path, func(db *store.DB) error {
				run, err := db.Run(ctx, args[0])
				if err != nil {
					return err
				}
				if err := db.Delete(run); err != nil {
					return err
				}
				a.warnf("deleted run %q", run.Name)
				return db.Shrink(ctx)
			})
		}),
	}
	dbFlag(list, &path)
	formatFlag(list, &format)
	dbFlag(remove, &path)
	list.AddCommand(remove)
	return list
}

func runsTable(ctx context.Context, db *store.DB, runs []store.Run) (*table.Table, error) {
	t := table.New("run", "status", "source", "scheme", "transform", "instances", "bounds", "sequences",
		"evaluations", "hits", "objective")
	for _, run := range runs {
		totals, err := db.Totals(ctx, run)
		if err != nil {
			return nil, err
		}
		t.Add(table.Text(run.Name), table.Text(cmp.Or(run.Caveat(), "complete")), table.Text(string(run.Source)),
			table.Text(run.Scheme), table.Text(run.Transform), table.Text(run.InstanceSet), table.Text(run.Bounds),
			table.Int(totals.Sequences), table.Int(totals.Evaluations), table.Int(totals.Hits),
			table.Text(run.Protocol.Objective.String()))
	}
	return t, nil
}
