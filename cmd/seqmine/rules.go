package main

import (
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/pipeline/rules"
	"github.com/seqmine/seqmine/solver/heuristic"
)

// ruleChoice is the flags by which solve and compare name ways to order jobs.
type ruleChoice struct {
	rules.Parser
	methods, sequences, weights []string
}

func (r *ruleChoice) flags(c *cobra.Command) {
	c.Flags().StringArrayVar(&r.methods, "method", nil, "a `rule` in any of the forms listed above")
	c.Flags().StringArrayVar(&r.sequences, "sequence", nil,
		"an `A-number` or its address, a file of terms, or a family: stirling1, stirling2, fibonacci, pascal or bell")
	c.Flags().StringArrayVar(&r.weights, "weights", nil, "your own `integers`, such as 8,8,7,6, or a file of them")
	schemeFlag(c, &r.Scheme, "shift")
	parsedFlag(c, &r.Transform, "transform", "", "`steps` applied to a sequence's terms, as in search",
		pipeline.ParseTransform)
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
  neh:RULE          NEH, starting from the order of any of these`
}

// parseRules returns the methods that the flags name. They need [rules.Parser.Load] before use.
func (a *app) parseRules(ctx context.Context, r *ruleChoice) ([]heuristic.Method, error) {
	r.FetchedDump = cached(oeis.StrippedFile)
	r.Warn = a.warn
	r.Open = func(path string) (io.ReadCloser, string, error) { return a.open(ctx, path) }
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
	return methods, nil
}
