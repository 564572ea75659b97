package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/store"
)

func (a *app) query() *cobra.Command {
	var path string
	var format table.Format
	c := &cobra.Command{
		Use:   "query SQL",
		Short: "Run one read-only SQL statement",
		Long: `Run one read-only SQL statement, or read it from stdin if SQL is -.

The views are runs, sequences, candidates, parameters, terms, instances, results,
package_results, ranking, instance_best, hits, schedules, operations, failures,
controls, validations, validation_pairs and rules. They hold all runs, so filter on
the column 'run'. SQLite's maths functions are there, and so are REGEXP and the
aggregates median, percentile, corr, stddev and variance.

For a whole view, 'seqmine export' is many times faster.`,
		Example: `  seqmine query "SELECT * FROM hits"
  seqmine query --format csv "SELECT * FROM results WHERE sequence = 'A088661'"`,
		Args: cobra.ExactArgs(1),
		RunE: a.action(func(ctx context.Context, args []string) (err error) {
			statement := args[0]
			if statement == "-" {
				if statement, err = (data.Format{}).ReadText(a.interruptibleStdin(ctx), "stdin"); err != nil {
					return err
				}
			}
			return a.read(ctx, path, func(db *store.DB) error {
				runs, err := db.Runs(ctx)
				if err != nil {
					return err
				}
				for _, run := range runs {
					a.flagPartial(run)
				}
				return a.stream(ctx, db, statement, format)
			})
		}),
	}
	dbFlag(c, &path)
	formatFlag(c, &format)
	return c
}

func (a *app) stream(ctx context.Context, db *store.DB, statement string, format table.Format) error {
	var out *table.Writer
	var cells []table.Cell
	const manyRows = 1_000_000
	rows := 0
	err := db.Query(ctx, statement, func(columns []string) error {
		out = table.NewWriter(a.stdout, format, columns)
		cells = make([]table.Cell, len(columns))
		return nil
	}, func(values []store.Value) error {
		rows++
		if rows == manyRows {
			a.warn("for this many rows, `seqmine export` is many times faster")
		}
		for i, value := range values {
			cells[i] = cellOf(value)
		}
		return out.Row(cells)
	})
	if err != nil {
		return err
	}
	return out.Close()
}

func cellOf(value store.Value) table.Cell {
	switch value.Kind {
	case store.Integer:
		return table.Int(value.Integer)
	case store.Real:
		return table.Float(value.Real, -1)
	case store.Text:
		return table.Text(value.Text)
	}
	return table.Cell{}
}
