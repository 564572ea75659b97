package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/seqmine/seqmine/cmd/seqmine/internal/methods"
	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/store"
)

// ruleChoice is the flags by which solve and compare name ways to order jobs.
type ruleChoice struct {
	methods.Parser
	methods, sequences, weights, priorities []string
	db                                      string // in which candidates are looked up
	top                                     int
	topRun                                  string
}

func (r *ruleChoice) flags(c *cobra.Command) {
	c.Flags().StringArrayVar(&r.methods, "method", nil, "a `rule` in any of the forms listed above")
	c.Flags().StringArrayVar(&r.sequences, "sequence", nil,
		"an `A-number` or its address, a file of terms, or a family: stirling1, stirling2, fibonacci, pascal or bell")
	c.Flags().StringArrayVar(&r.weights, "weights", nil, "your own `numbers`, such as 8,8,7.5,6, or a file of integers")
	c.Flags().StringArrayVar(&r.priorities, "priority", nil, "take the jobs by a falling `expression`, such as mean(p)+std(p)")
	schemeFlag(c, &r.Scheme, "shift")
	parsedFlag(c, &r.Transform, "transform", "", "`steps` applied to a sequence's terms, as in search",
		func(text string) (pipeline.Transform, error) {
			transform, err := pipeline.ParseTransform(text)
			if transform.HasWindows() {
				err = errors.New("only a search takes a range of windows")
			}
			return transform, err
		})
	c.Flags().StringVar(&r.Dump, "dump", "",
		"dump `file` to look A-numbers up in (default: the fetched one, then the catalogue)")
}

func methodsHelp() string {
	help := "Methods:\n"
	for _, name := range heuristic.Names() {
		help += fmt.Sprintf("  %-17s %s\n", name, heuristic.Summary(name))
	}
	return help + `
--method also takes:
  FILE, FILE@K      a rule from 'seqmine tune', or its first K vectors
  FILE.guide        beam search with a guide from 'seqmine tune --method beam'
  A095974@mirror    a sequence or a family, with a scheme of its own
  r=0.73            the name of a candidate in --db, as its search used it
  builtin:NAME      the method or sequence, where such a candidate has its name too
  sum(p)            a priority, as in search
  neh:RULE          NEH from the order of any of these; likewise neh-ff:, frb4: and so on
  beam(width=3)     a method with its own width, time, iterations or k, or with reverse`
}

// parseRules returns the methods that the flags name. They need [methods.Parser.Load] before use.
func (a *app) parseRules(ctx context.Context, r *ruleChoice) ([]heuristic.Method, error) {
	r.FetchedDump = cached(oeis.StrippedFile)
	r.Warn = a.warn
	r.Open = func(path string) (io.ReadCloser, string, error) { return a.open(ctx, path) }
	if r.db != "" && fileExists(r.db) {
		r.Stored = a.candidateFinder(ctx, r.db)
	}
	var methods []heuristic.Method
	for _, list := range r.methods {
		some, err := r.Methods(list)
		if err != nil {
			return nil, err
		}
		methods = append(methods, some...)
	}
	for _, name := range r.sequences {
		method, err := r.Sequence(name)
		if err != nil {
			return nil, err
		}
		methods = append(methods, method)
	}
	for _, list := range r.weights {
		method, err := r.Weights(list)
		if err != nil {
			return nil, fmt.Errorf("--weights: %w", err)
		}
		methods = append(methods, method)
	}
	for _, text := range r.priorities {
		method, err := pipeline.PriorityMethod(strings.TrimSpace(text), text)
		if err != nil {
			return nil, usageError{err}
		}
		methods = append(methods, method)
	}
	if r.top == 0 {
		return methods, nil
	}
	err := a.readRun(ctx, runChoice{path: r.db, name: r.topRun, flag: "top-run"}, func(db *store.DB, run store.Run) error {
		best, err := r.Best(ctx, db, run, r.top)
		for k := 0; err == nil && k < len(best); k++ {
			if !slices.ContainsFunc(methods, func(m heuristic.Method) bool { return m.Name() == best[k].Name() }) {
				methods = append(methods, best[k])
			}
		}
		return err
	})
	return methods, err
}

// candidateFinder takes the newest search that has a candidate, and says which if others have it too.
func (a *app) candidateFinder(ctx context.Context, path string) func(string) (store.Run, store.Profile, bool) {
	told := map[string]bool{}
	return func(label string) (found store.Run, member store.Profile, isFound bool) {
		err := a.read(ctx, path, func(db *store.DB) error {
			runs, err := db.Runs(ctx)
			for _, run := range slices.Backward(runs) {
				if run.Source == store.FromValidation || run.Source == store.FromComparison {
					continue
				}
				profile, missing := db.Profile(ctx, run, label)
				if missing == nil && !isFound {
					found, member, isFound = run, profile, true
				} else if missing == nil && !told[label] && !strings.HasPrefix(label, "A") {
					told[label] = true
					a.warnf("%s is taken from run %q, the newest that has it", label, found.Name)
				}
			}
			return err
		})
		return found, member, isFound && err == nil
	}
}
