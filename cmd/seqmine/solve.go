package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/text/unicode/norm"

	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
)

type solveCommand struct {
	*app
	comparison                    pipeline.Comparison
	instances                     instanceChoice
	rules                         ruleChoice
	order, only, gantt, timetable string
	from, now                     string
	format                        table.Format
}

func (a *app) solve() *cobra.Command {
	s := &solveCommand{app: a}
	c := &cobra.Command{
		Use:   "solve FILE|ta001...",
		Short: "Order the jobs of your own instances, or of Taillard's",
		Long: `Order the jobs of each instance by one rule, or evaluate an order. The default is neh or,
with --time, --from or several objectives, best: the best order in the time that you have.
FILE may be a benchmark file, a workbook, a CSV, JSON, a folder, a glob, or - for stdin.

` + methodsHelp(),
		Example: `  seqmine solve jobs.csv --method best --time 5s --gantt plan.png --timetable plan.csv
  seqmine solve shop.json --objective tardiness --flow blocking --method best
  seqmine solve orders.xlsx --start "2027-01-07 06:00" --shifts "Mon-Fri 06:00-14:00" --timetable plan.xlsx
  seqmine solve ta061 --sequence A088661
  seqmine solve jobs.csv --order 3,1,2,4`,
		Args: cobra.MinimumNArgs(1), RunE: a.action(s.run),
	}
	s.rules.flags(c)
	parsedFlag(
		c,
		&s.order,
		"order",
		"",
		"evaluate this order of `jobs`: numbers, names, a file of them, or a timetable",
		nonEmpty,
	)
	parsedFlag(c, &s.rules.db, "db", "", "database `file` in which to look candidates up", nonEmpty)
	methodFlags(c, &s.comparison)
	c.Flags().StringVar(&s.only, "instance", "", "take only the instance of this `name`, from a file of several")
	parsedFlag(c, &s.gantt, "gantt", "", "draw a Gantt chart: a .png, .svg, .pdf or .html `file`",
		withExtension("png", "svg", "pdf", "html"))
	parsedFlag(c, &s.timetable, "timetable", "", "write job, machine, start and end: a .csv, .json or .xlsx `file`",
		withExtension("csv", "json", "xlsx"))
	parsedFlag(c, &s.from, "from", "", "plan again from this timetable `file`, and take what it has before --now as a fact", nonEmpty)
	parsedFlag(c, &s.now, "now", "", "the `time` of planning again: on the clock or, without a calendar, a number", nonEmpty)
	c.MarkFlagsRequiredTogether("from", "now")
	c.MarkFlagsMutuallyExclusive("from", "order")
	c.Flags().StringSliceVar(&s.instances.Show, "show", nil, "carry the columns with these `headings` into the lists and the charts")
	formatFlag(c, &s.format)
	s.instances.readingFlags(c)
	s.instances.shopFlags(c)
	return c
}

func extension(path string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
}

func withExtension(allowed ...string) func(string) (string, error) {
	return func(path string) (string, error) {
		if !slices.Contains(allowed, extension(path)) {
			return "", fmt.Errorf("the name must end in .%s", strings.Join(allowed, ", ."))
		}
		return path, nil
	}
}

func (s *solveCommand) run(ctx context.Context, sources []string) error {
	method, err := s.method(ctx)
	if err != nil {
		return err
	}
	instances, err := s.load(ctx, sources)
	if err != nil {
		return err
	}
	if s.comparison.OwnAims = !s.given("objective"); len(instances) == 1 {
		s.comparison.Objective = s.comparison.ObjectiveOf(instances[0])
	}
	s.rules.Format = s.instances.Format
	if err := cmp.Or(s.readEarlier(instances), s.rules.Load(instances), s.checkFiles(instances[0])); err != nil {
		return err
	}
	isSlow := func(in *solver.Instance) bool { return nehIsSlow(in, s.comparison.ObjectiveOf(in)) }
	if method.Name() == "neh" && slices.ContainsFunc(instances, isSlow) {
		s.warn("NEH is slow at this size; --method best keeps to a time, and cds or ch takes moments")
	}
	bar := s.watch(instances)
	trials, interrupted := s.comparison.Run(ctx, []heuristic.Method{method}, instances)
	bar.close()
	var answers []answer
	var refusals []error
	for _, trial := range trials[0] {
		refusals = append(refusals, trial.Refusal)
		if trial.Order == nil {
			continue
		}
		plan := s.newAnswer(ctx, method.Name(), trial.Result)
		if err := s.handout(plan).Check(); err != nil {
			return err
		}
		answers = append(answers, plan)
	}
	if len(answers) > 0 {
		// The files come first, as whatever reads stdout may never finish.
		first := s.handout(answers[0])
		if err := errors.Join(s.writeTimetable(first), s.drawGantt(first), s.print(answers)); err != nil {
			return err
		}
	}
	return cmp.Or(interrupted, errors.Join(refusals...))
}

// readEarlier may replace the instance by one in finer ticks.
func (s *solveCommand) readEarlier(instances []*solver.Instance) error {
	if s.from == "" {
		return nil
	} else if len(instances) > 1 {
		return usageError{errors.New("--from takes one instance; pick it with --instance")}
	}
	s.noteInputs(s.from)
	earlier, in, err := s.rules.Earlier(s.from, s.now, instances[0])
	if err != nil {
		return err
	}
	if s.comparison.From, instances[0] = earlier, in; earlier.Gone != nil {
		s.warnf("%s has jobs that the shop lacks: %s", s.from, abridged(earlier.Gone))
	}
	return nil
}

// watch shows, on a terminal, one instance's best cost and gap so far, or else how many are done.
func (s *solveCommand) watch(instances []*solver.Instance) progress {
	if len(instances) != 1 {
		bar := s.newProgress("solving", "instances", int64(len(instances)))
		s.comparison.Done = bar.step
		return bar
	}
	in, objective := instances[0], s.comparison.Objective
	bar := s.newSpinner("solving")
	s.comparison.Progress = func(best heuristic.Result) {
		state := fmt.Sprintf("%s %s", objective, in.FormatCost(objective, best.Cost))
		if gapSaysSomething(best) {
			state += fmt.Sprintf(", at most %.2f%% above the optimum", best.Gap())
		}
		bar.Describe(state)
	}
	return bar
}

func (s *solveCommand) method(ctx context.Context) (heuristic.Method, error) {
	methods, err := s.parseRules(ctx, &s.rules)
	if err != nil {
		return nil, err
	}
	if s.order != "" {
		given, err := s.rules.Order(s.order)
		if err != nil {
			return nil, err
		}
		methods = append(methods, given)
	}
	switch len(methods) {
	case 0:
		if s.from != "" || s.comparison.Then != nil || s.comparison.Time+s.comparison.TimePerCell > 0 {
			return heuristic.Best(), nil
		} else if s.given("width") || s.given("iterations") {
			return nil, usageError{errors.New("--width and --iterations need a --method that takes them, such as beam or ig")}
		}
		return heuristic.NEH(), nil
	case 1:
		return methods[0], nil
	}
	return nil, usageError{errors.New(
		"give one of --method, --sequence, --weights, --priority and --order, once; `seqmine compare` takes several")}
}

func (s *solveCommand) load(ctx context.Context, sources []string) ([]*solver.Instance, error) {
	s.instances.sources = sources

	instances, err := s.loadInstances(ctx, s.instances)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, in := range instances {
		names = append(names, in.Name)
	}
	listed := table.Abridged(strings.Join(names, ", "), 400)
	if s.only != "" {
		instances = slices.DeleteFunc(instances, func(in *solver.Instance) bool {
			// A file's name may have its accents apart from their letters.
			return !strings.EqualFold(norm.NFC.String(in.Name), norm.NFC.String(s.only))
		})
		if len(instances) == 0 {
			return nil, fmt.Errorf("no instance is named %q; there are: %s", s.only, listed)
		}
	}
	if len(instances) > 1 && s.gantt+s.timetable != "" {
		return nil, usageError{fmt.Errorf("--gantt and --timetable take one instance; "+
			"pick it with --instance from: %s", listed)}
	}
	return instances, nil
}

// objectivesOf lists what is minimised on an instance, in order.
func (s *solveCommand) objectivesOf(in *solver.Instance) []solver.Objective {
	return append([]solver.Objective{s.comparison.ObjectiveOf(in)}, s.comparison.Then...)
}
