package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/seqmine/seqmine/store"
)

func (a *app) migrate() *cobra.Command {
	var path string
	c := &cobra.Command{
		Use:   "migrate",
		Short: "Bring a database from an earlier release up to today's format",
		Long: `Bring a database from an earlier release up to today's format, with all of today's views
and columns. It is one transaction, so a kill changes nothing. Your own tables, views and
triggers are kept.

Any command that writes does the same. Those that only read leave the file as it is,
and migrate a temporary copy each time, which takes a moment.
Earlier releases cannot open it afterwards.`,
		Args: cobra.NoArgs,
		RunE: a.action(func(ctx context.Context, _ []string) error {
			current := false
			err := a.read(ctx, path, func(db *store.DB) error {
				current = db.Format() == store.FormatVersion
				return nil
			})
			if err != nil {
				return err
			}
			if current {
				a.warnf("%s has format %d already", path, store.FormatVersion)
				return nil
			}
			return a.write(ctx, path, (*store.DB).Migrate)
		}),
	}
	dbFlag(c, &path)
	return c
}
