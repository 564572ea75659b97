package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/store"
)

func (a *app) merge() *cobra.Command {
	var path string
	var format table.Format
	c := &cobra.Command{
		Use:   "merge IN...",
		Short: "Join shard databases into one",
		Long: `Join the shards of a search or a comparison, made with --shard I/N, into the database --db.

The shards must have the same settings and dump. Merging again is safe: it adds
only the shards that are new. The run stays unfinished until all have arrived.`,
		Example: "  seqmine merge --db results.db shard-*.db",
		Args:    cobra.MinimumNArgs(1),
		RunE: a.action(func(ctx context.Context, inputs []string) error {
			for _, input := range inputs { // before the output is created
				if err := a.checkDatabase(ctx, input); err != nil {
					return err
				}
			}
			var listing *table.Table
			err := a.write(ctx, path, func(db *store.DB) error {
				runs, err := db.Merge(ctx, inputs)
				if err != nil {
					return err
				}
				for _, run := range runs {
					a.flagPartial(run)
				}
				listing, err = runsTable(ctx, db, runs)
				return err
			})
			if err != nil {
				return err
			}
			return listing.Write(a.stdout, format)
		}),
	}
	dbFlag(c, &path)
	formatFlag(c, &format)
	return c
}
