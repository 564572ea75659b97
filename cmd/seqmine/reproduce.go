package main

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/pipeline/reproduce"
	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/store"
)

type reproduceCommand struct {
	*app
	options   reproduce.Options
	choice    runChoice
	dump, out string
	format    table.Format
	figures   figureChoice
}

func (a *app) reproduce() *cobra.Command {
	s := &reproduceCommand{app: a}
	c := &cobra.Command{
		Use:   "reproduce [PAPER]...",
		Short: "Recompute the papers' tables and figures, and check their claims",
		Long: `Recompute the five papers, or those named, into a folder: each table as CSV and
LaTeX, each figure, and a summary of every claim with its verdict.

Papers: ` + strings.Join(reproduce.Papers(), ", ") + `.

The first needs the OEIS: a finished run in --db, or else --dump or the fetched
dump. Without one, the claims about its search are marked as not checked.`,
		Example:   "  seqmine reproduce --out paper\n  seqmine reproduce farahmand-rad --db results.db --out paper",
		ValidArgs: reproduce.Papers(), RunE: a.action(s.run),
		Args: func(_ *cobra.Command, names []string) error {
			if slices.ContainsFunc(names, func(name string) bool {
				return !slices.Contains(reproduce.Papers(), name)
			}) {
				return errors.New("the papers are " + strings.Join(reproduce.Papers(), ", "))
			}
			return nil
		},
	}
	outFlag(c, &s.out, "`folder` for the results")
	c.Flags().StringVar(&s.dump, "dump", "", "the OEIS's 'stripped' `file` (default: the fetched one)")
	c.Flags().StringVar(&s.choice.path, "db", "", "reuse the paper's search from this database `file`")
	c.Flags().StringVar(&s.choice.name, "run", "", "`name` of that run (default: the newest that fits)")
	seedFlag(c, &s.options.Seed)
	engineFlags(c, &s.options.Engine)
	formatFlag(c, &s.format)
	s.figures.flags(c, "figure-format")
	return c
}

func (s *reproduceCommand) run(ctx context.Context, names []string) error {
	if s.choice.name != "" {
		s.choice.path = cmp.Or(s.choice.path, "results.db")
	}
	if err := checkFolder(s.out); err != nil {
		return err
	}
	s.noteInputs(s.dump)
	var outcomes []reproduce.Outcome
	var unsaved []error
	for _, name := range reproduce.Papers() {
		if len(names) > 0 && !slices.Contains(names, name) {
			continue
		}
		compute := func(db *store.DB, run store.Run) error {
			s.options.DB, s.options.Run = db, run
			outcome, err := reproduce.Paper(ctx, name, s.options)
			outcomes = append(outcomes, outcome)
			if err != nil {
				return err
			}
			unsaved = append(unsaved, s.save(ctx, filepath.Join(s.out, name), outcome.Tables, outcome.Figures))
			return ctx.Err()
		}
		if err := s.withSearch(ctx, name == reproduce.MainPaper, compute); err != nil {
			return err
		}
	}
	summary := reproduce.Summary(outcomes)
	unsaved = append(unsaved, s.writeTables(filepath.Join(s.out, "summary"), summary))
	if s.format != table.Aligned {
		return errors.Join(errors.Join(unsaved...), summary.Write(s.stdout, s.format))
	}
	return errors.Join(errors.Join(unsaved...), s.printVerdicts(outcomes))
}

// withSearch calls do with the paper's search if it is needed and can be had, and otherwise with nil.
func (s *reproduceCommand) withSearch(ctx context.Context, needed bool, do func(*store.DB, store.Run) error) error {
	dump := cmp.Or(s.dump, cached(oeis.StrippedFile))
	if needed && s.choice.path != "" {
		reused := false
		err := s.read(ctx, s.choice.path, func(db *store.DB) error {
			run, err := s.findSearch(ctx, db)
			reused = run.Name != ""
			if !reused {
				return err
			}
			s.warnf("reusing run %q", run.Name)
			return do(db, run)
		})
		if err != nil || reused {
			return err
		}
	}
	if needed && dump != "" {
		return s.searchAfresh(ctx, dump, do)
	} else if needed {
		s.warn("without the full dump, the claims about the search are not checked; run `seqmine fetch` or pass --dump")
	}
	return do(nil, store.Run{})
}

// findSearch returns the zero Run if none fits and none was named.
func (s *reproduceCommand) findSearch(ctx context.Context, db *store.DB) (store.Run, error) {
	if s.choice.name != "" {
		run, err := db.Run(ctx, s.choice.name)
		if err == nil {
			err = reproduce.CheckRun(ctx, db, run)
		}
		if err != nil {
			return store.Run{}, err
		}
		return run, nil
	}
	runs, err := db.Runs(ctx)
	var causes []error
	for _, run := range slices.Backward(runs) {
		cause := reproduce.CheckRun(ctx, db, run)
		causes = append(causes, cause)
		if cause == nil {
			return run, nil
		}
	}
	s.warnf("%s has no run to reuse:\n%v", s.choice.path, errors.Join(causes...))
	return store.Run{}, err
}

func (s *reproduceCommand) searchAfresh(ctx context.Context, dump string, do func(*store.DB, store.Run) error) error {
	config := pipeline.Config{
		Range: reproduce.PaperRange(), InstanceSet: data.TaillardSet, Bounds: string(data.Bounds2005),
		Engine: s.options.Engine,
	}
	var err error
	if config.Source, err = s.dumpSource(ctx, dump); err != nil {
		return err
	}
	if config.Instances, err = config.WithReferences(ctx, data.Taillard(data.Bounds2005)); err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "seqmine-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	return s.write(ctx, filepath.Join(scratch, "search.db"), func(db *store.DB) error {
		summary, err := s.searchWithProgress(ctx, db, config)
		if err != nil {
			return err
		}
		run, err := db.Run(ctx, summary.Run)
		if err != nil {
			return err
		}
		return do(db, run)
	})
}

func (s *reproduceCommand) save(
	ctx context.Context, dir string, tables []reproduce.NamedTable, figures []plots.Figure,
) error {
	var errs []error
	for _, t := range tables {
		errs = append(errs, s.writeTables(filepath.Join(dir, t.Name), t.Table))
	}
	s.figures.out = dir

	return errors.Join(s.writeFigures(ctx, s.figures, figures...), errors.Join(errs...))
}

func (s *reproduceCommand) printVerdicts(outcomes []reproduce.Outcome) error {
	verdicts := []reproduce.Verdict{reproduce.Matches, reproduce.Nearly, reproduce.Differs, reproduce.Unchecked}
	t := table.New("paper")
	for _, verdict := range verdicts {
		t.Columns = append(t.Columns, string(verdict))
	}
	for _, outcome := range outcomes {
		counts := map[reproduce.Verdict]int{}
		for _, claim := range outcome.Claims {
			counts[claim.Verdict]++
		}
		row := []table.Cell{table.Text(outcome.Paper)}
		for _, verdict := range verdicts {
			row = append(row, table.Int(counts[verdict]))
		}
		t.Add(row...)
	}
	s.say("Claims by verdict; %s lists each with its reason.", filepath.Join(s.out, "summary.csv"))
	s.say("A percentage nearly matches if it is within %v points:", reproduce.Tolerance)
	return t.Write(s.stdout, table.Aligned)
}
