package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/pipeline/study"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
)

// ruleChoice is the flags by which solve and compare name ways to order jobs.
type ruleChoice struct {
	methods, sequences, weights []string
	scheme                      solver.Scheme
	transform                   pipeline.Transform
	dump                        string
}

func (r *ruleChoice) flags(c *cobra.Command) {
	c.Flags().StringArrayVar(&r.methods, "method", nil, "a `rule` in any of the forms listed above")
	c.Flags().StringArrayVar(&r.sequences, "sequence", nil, "an `A-number`, a b-file, or a family: stirling1, stirling2, fibonacci, pascal or bell")
	c.Flags().StringArrayVar(&r.weights, "weights", nil, "your own `integers`, such as 8,8,7,6")
	schemeFlag(c, &r.scheme, "shift")
	parsedFlag(c, &r.transform, "transform", "", "`steps` applied to a sequence's terms, as in search", pipeline.ParseTransform)
	c.Flags().StringVar(&r.dump, "dump", "", "dump `file` to look A-numbers up in (default: the fetched one, then the catalogue)")
}

func methodsHelp() string {
	help := "Methods:\n"
	for _, name := range heuristic.Names() {
		help += fmt.Sprintf("  %-17s %s\n", name, heuristic.Summary(name))
	}
	return help + `
--method also takes:
  FILE, FILE@K      a rule from 'seqmine tune', or its first K vectors
  A095974@mirror    a sequence or a family, with a scheme of its own
  neh:RULE          NEH, starting from the order of any of these`
}

func (a *app) resolveRules(ctx context.Context, r *ruleChoice) ([]heuristic.Method, error) {
	var methods []heuristic.Method
	var errs []error
	add := func(method heuristic.Method, err error) { methods, errs = append(methods, method), append(errs, err) }
	for _, list := range r.methods {
		specs := []string{list}
		if !fileExists(list) {
			specs = strings.Split(list, ",")
		}
		for _, spec := range specs {
			add(a.methodNamed(ctx, r, spec))
		}
	}
	for _, spec := range r.sequences {
		add(a.sequenceNamed(ctx, r, spec))
	}
	for _, list := range r.weights {
		w, err := solver.ParseWeights(strings.Split(strings.ReplaceAll(list, " ", ""), ","))
		if err != nil {
			return nil, usageError{fmt.Errorf("--weights: %w", err)}
		}
		terms := oeis.SplitTerms(w.String())
		add(r.transform.Method(fmt.Sprintf("weights %s@%s", w, r.scheme), r.scheme, func(int) []string { return terms }), nil)
	}
	return methods, cmp.Or(errs...)
}

func fileExists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// cutSuffix splits "name@suffix", unless a file has that very name.
func cutSuffix(spec string) (name, suffix string) {
	if at := strings.LastIndexByte(spec, '@'); at >= 0 && !fileExists(spec) {
		return spec[:at], spec[at+1:]
	}
	return spec, ""
}

func (a *app) methodNamed(ctx context.Context, r *ruleChoice, spec string) (heuristic.Method, error) {
	if start, ok := strings.CutPrefix(spec, "neh:"); ok {
		method, err := a.methodNamed(ctx, r, start)
		if err != nil {
			return nil, err
		}
		return heuristic.NEHFrom(method), nil
	}
	method, unknown := heuristic.Named(spec)
	if unknown == nil {
		return method, nil
	}
	name, suffix := cutSuffix(spec)
	_, isFamily := solver.FamilyNamed(name)
	if _, err := oeis.ParseID(name); err == nil || isFamily || suffix != "" && !strings.ContainsAny(suffix, "0123456789") {
		return a.sequenceNamed(ctx, r, spec)
	}
	file, err := os.Open(name)
	if err != nil {
		return nil, usageError{fmt.Errorf("%w, or a rule file", unknown)}
	}
	defer file.Close()
	k, err := strconv.Atoi(cmp.Or(suffix, "0"))
	if err != nil || k < 1 && suffix != "" {
		return nil, usageError{fmt.Errorf("%s: after @ give a number of vectors, from 1", spec)}
	}
	rule, err := study.ReadRule(file, name)
	return rule.Method(spec, k), err
}

func (a *app) sequenceNamed(ctx context.Context, r *ruleChoice, spec string) (heuristic.Method, error) {
	name, suffix := cutSuffix(spec)
	scheme, err := solver.ParseScheme(cmp.Or(suffix, r.scheme.String()))
	if err != nil {
		return nil, usageError{err}
	}
	var terms string
	family, isFamily := solver.FamilyNamed(name)
	switch id, notID := oeis.ParseID(name); {
	case isFamily:
	case notID == nil:
		name = id.String()
		terms, err = a.lookUp(ctx, r.dump, id)
	case fileExists(name):
		terms, err = a.readBFile(ctx, name, r.transform.TermsNeeded(scheme, solver.MaxMachines))
	default:
		err = usageError{fmt.Errorf("%q is not an A-number, a b-file, or one of stirling1, stirling2, fibonacci, pascal and bell", name)}
	}
	return r.transform.Method(name+"@"+scheme.String(), scheme, func(m int) []string {
		if isFamily {
			return oeis.SplitTerms(family.Weights(m).String())
		}
		return oeis.SplitTerms(terms)
	}), err
}
