package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

func dbFlag(c *cobra.Command, path *string) {
	parsedFlag(c, path, "db", "results.db", "database `file`", nonEmpty)
}

// runChoice is the flags that pick a stored run.
type runChoice struct {
	path, name      string
	takesComparison bool
	flag            string // that gives the name, if it is not --run
}

func (r *runChoice) flags(c *cobra.Command) {
	dbFlag(c, &r.path)
	c.Flags().StringVar(&r.name, "run", "", "`name` of the run (default: the newest search)")
}

// read calls do with the database open for reading. SQLite's wait for a lock cannot be interrupted, hence the detour.
func (a *app) read(ctx context.Context, path string, do func(*store.DB) error) error {
	return untilInterrupted(ctx, func() error {
		db, err := store.Open(path)
		if err != nil {
			return err
		}
		return errors.Join(do(db), db.Close())
	})
}

// checkDatabase fails unless path is a database of ours.
func (a *app) checkDatabase(ctx context.Context, path string) error {
	return a.read(ctx, path, func(*store.DB) error { return nil })
}

// write calls do with the database open for writing, and creates it if need be.
func (a *app) write(ctx context.Context, path string, do func(*store.DB) error) error {
	// The database's side files are made and removed without asking.
	for _, suffix := range []string{"", "-new", "-lock", "-wal", "-shm", "-journal"} {
		if err := a.checkNotInput(path + suffix); err != nil {
			return err
		}
	}
	db, err := store.OpenWritable(ctx, path, a.warn)
	if err != nil {
		return err
	}
	err = do(db)
	return cmp.Or(err, db.Close())
}

// readRun calls do with the chosen run. It says which it took if there are
// several, and whether that one is unfinished.
func (a *app) readRun(ctx context.Context, choice runChoice, do func(*store.DB, store.Run) error) error {
	return a.read(ctx, choice.path, func(db *store.DB) error {
		run, err := db.Run(ctx, choice.name)
		if err != nil {
			return err
		}
		runs, err := db.Runs(ctx)
		if err != nil {
			return err
		}
		isRefused := func(r store.Run) bool { return r.Source == store.FromComparison && !choice.takesComparison }
		if isRefused(run) {
			return fmt.Errorf(
				"run %q compares methods, and has no sequences; use plot or report, or query the view schedules",
				run.Name,
			)
		}
		runs = slices.DeleteFunc(runs, isRefused)
		if choice.name == "" && len(runs) > 1 {
			var names []string
			for _, other := range runs {
				names = append(names, other.Name)
			}
			a.warnf("using run %q; --%s picks another of: %s", run.Name, cmp.Or(choice.flag, "run"), strings.Join(names, ", "))
		}
		a.flagPartial(run)
		a.notePooling(run)
		return do(db, run)
	})
}

// writeRun is readRun with the database open for writing. It never creates one.
func (a *app) writeRun(ctx context.Context, choice runChoice, do func(*store.DB, store.Run) error) error {
	err := a.readRun(ctx, choice, func(_ *store.DB, run store.Run) error {
		choice.name = run.Name
		return nil
	})
	if err != nil {
		return err
	}
	return a.write(ctx, choice.path, func(db *store.DB) error {
		run, err := db.Run(ctx, choice.name)
		if err != nil {
			return err
		}
		return do(db, run)
	})
}

func (a *app) flagPartial(run store.Run) {
	if run.Caveat() != "" {
		a.warn(partialWarning(run))
	}
}

func (a *app) notePooling(run store.Run) {
	if o := run.Protocol.Objective; o.Reads(solver.DueDates) && run.Source != store.FromComparison {
		a.warnf("the %s can be zero, so run %q has the pooled excess wherever it says ARPD", o, run.Name)
	}
}

func partialWarning(run store.Run) string {
	return fmt.Sprintf("run %q is %s, so its results are partial", run.Name, run.Caveat())
}
