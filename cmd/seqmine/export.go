package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/seqmine/seqmine/cmd/seqmine/internal/export"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/store"
)

type exportCommand struct {
	*app
	export.Exporter
	path, out string
}

func (a *app) export() *cobra.Command {
	s := &exportCommand{app: a}
	c := &cobra.Command{
		Use:   "export [VIEW]...",
		Short: "Write views as Parquet or CSV, for DuckDB, pandas or R",
		Long: `Write views, by default all of them, to DIR/VIEW.parquet or DIR/VIEW.csv.
Each file appears whole or not at all.`,
		Example: "  seqmine export --out tables\n" +
			"  seqmine export results ranking --run shift --format csv --out tables",
		RunE: a.action(func(ctx context.Context, names []string) error {
			return a.read(ctx, s.path, func(db *store.DB) error {
				s.DB = db
				return s.run(ctx, names)
			})
		}),
	}
	dbFlag(c, &s.path)
	parsedFlag(c, &s.Run, "run", "", "only the rows of the run of this `name` (default: all runs)", nonEmpty)
	outFlag(c, &s.out, "`folder` to write to")
	choiceFlag(c, &s.Format, "format", "parquet", "format of the files", "parquet", "csv")
	return c
}

func (s *exportCommand) run(ctx context.Context, names []string) error {
	views, err := s.chooseViews(ctx, names)
	if err != nil {
		return err
	}
	results, err := s.countResults(ctx)
	if err != nil {
		return err
	}
	var paths []string
	for _, view := range views {
		paths = append(paths, filepath.Join(s.out, view.Name+"."+string(s.Format)))
	}
	if err := cmp.Or(checkFolder(s.out), s.checkOutputs(paths...)); err != nil {
		return err
	}
	var failures []error
	for k, view := range views {
		total := int64(-1)
		if view.Name == "results" && results > 0 {
			total = int64(results)
		}
		bar := s.newProgress(view.Name, "rows", total)
		s.Progress = func(rows int) { _ = bar.Add(rows) }
		path := paths[k]
		rows := 0
		err := s.streamFile(path, func(w io.Writer) (err error) {
			rows, err = s.Write(ctx, w, view)
			return err
		})
		bar.close()
		failures = append(failures, err)
		if ctx.Err() != nil {
			break
		} else if err == nil {
			s.warnf("wrote %s to %s", table.Count(rows, "row"), path)
		}
	}
	return errors.Join(failures...)
}

func (s *exportCommand) chooseViews(ctx context.Context, names []string) (views []store.View, err error) {
	if len(names) == 0 {
		return s.DB.Views(ctx)
	}
	for _, name := range names {
		view, err := s.DB.ViewNamed(ctx, name)
		if err != nil {
			return nil, usageError{err}
		}
		views = append(views, view)
	}
	return views, nil
}

// countResults also checks the run's name, and warns of unfinished runs.
func (s *exportCommand) countResults(ctx context.Context) (results int, err error) {
	runs, err := s.DB.Runs(ctx)
	if err == nil && s.Run != "" {
		_, err = s.DB.Run(ctx, s.Run)
	}
	if err != nil {
		return 0, err
	}
	for _, run := range slices.DeleteFunc(runs, func(r store.Run) bool { return s.Run != "" && r.Name != s.Run }) {
		s.flagPartial(run)
		totals, err := s.DB.Totals(ctx, run)
		if err != nil {
			return 0, err
		}
		if run.Source != store.FromComparison {
			results += totals.Evaluations
		}
	}
	return results, nil
}
