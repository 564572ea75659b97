package main

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/seqmine/seqmine/cmd/seqmine/internal/methods"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/pipeline/study"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/store"
)

type compareCommand struct {
	*app
	comparison  pipeline.Comparison
	choice      instanceChoice
	rules       ruleChoice
	outside     outsideChoice
	against     string
	perInstance bool
	format      table.Format
	stored      runChoice
	shard       store.Shard
	figures     figureChoice

	methods   []heuristic.Method
	standings study.Standings
}

func (a *app) compare() *cobra.Command {
	s := &compareCommand{app: a}
	c := &cobra.Command{
		Use:   "compare",
		Short: "Run several methods and sequences on a set of instances",
		Long: `Run rules on a set of instances, and print ARPD and time per package and overall.
With due dates a best value can be zero, so the pooled excess then stands in for the ARPD.
Repeat --method, --sequence and --weights at will. With no method of any kind, it runs
` + strings.Join(heuristic.Baselines(), ", ") + `.

With --db, each schedule is committed as it is found, to the view 'schedules'.
Repeat the command to resume it, or to add methods to a run.

--program and --results bring in your own method, whose every order is evaluated here.
--out writes a paper's tables, significance tests and figures.

` + methodsHelp(),
		Example: `  seqmine compare
  seqmine compare --method cds --sequence A088661 --against neh
  seqmine compare --db results.db --top 5 --method neh,cds
  seqmine compare --instances vrf --bounds bounds.csv --method tuned.rule,neh:palmer
  seqmine compare --method ig,best --time 1s --db results.db --out comparison
  seqmine compare --method ig --program "mine=python3 mine.py {file} {seed}" --seeds 1-5 --time 1s`,
		RunE: a.action(s.run),
	}
	s.rules.flags(c)
	s.outside.flags(c)
	methodFlags(c, &s.comparison)
	parsedFlag(
		c,
		&s.comparison.Seeds,
		"seeds",
		"",
		"run each random method with these `seeds`, such as 1-5",
		store.ParseSeeds,
	)
	c.MarkFlagsMutuallyExclusive("seed", "seeds")
	parsedFlag(c, &s.against, "against", "bounds",
		"measure RPD against the bounds, a `rule` such as neh, or the name of a --program or of a method in --results",
		nonEmpty, "bounds", "neh", "cds")
	c.Flags().BoolVar(&s.comparison.Relabel, "relabel", false, "let each seed shuffle the jobs' numbers, for every method")
	c.Flags().BoolVar(&s.perInstance, "per-instance", false, "print every instance's result")
	formatFlag(c, &s.format)
	parsedFlag(c, &s.stored.path, "db", "", "store the schedules in this database `file`", nonEmpty)
	parsedFlag(c, &s.stored.name, "run", "", "`name` of the stored run (default: its methods and budget)", nonEmpty)
	countFlag(c, &s.rules.top, "top", "", "add the best `N` candidates of the newest search in --db", 1000)
	parsedFlag(c, &s.rules.topRun, "top-run", "", "take those from the search of this `name`", nonEmpty)
	parsedFlag(c, &s.shard, "shard", "", "store only share `I/N` of the instances, for 'seqmine merge'",
		store.ParseShard)
	parsedFlag(c, &s.figures.out, "out", "", "`folder` for the figures, and the tables and tests as CSV and LaTeX",
		nonEmpty)
	s.figures.flags(c, "figure-format")
	s.figures.choiceFlags(c, "draw only the instances of this `size`")
	s.choice.flags(c, "taillard")
	s.choice.shopFlags(c)
	return c
}

func (s *compareCommand) run(ctx context.Context, _ []string) error {
	if s.stored.path == "" && (s.stored.name != "" || s.shard.Count > 0) {
		return usageError{errors.New("--run and --shard go with --db")}
	}
	if s.rules.db = s.stored.path; s.rules.top > 0 && s.rules.db == "" || s.rules.top == 0 && s.rules.topRun != "" {
		return usageError{errors.New("--top goes with --db, and --top-run with both")}
	}
	if err := s.takeSearchedProblem(ctx); err != nil {
		return err
	}
	if err := s.load(ctx); err != nil {
		return err
	}
	if err := s.checkFiles(); err != nil {
		return err
	}
	s.noteUnused(pipeline.Plain(s.standings.Instances), forAll(objectivesOf(s.comparison.Options)...))
	bar := s.newProgress("comparing", "runs", int64(s.comparison.Runs(s.methods, len(s.standings.Instances))))
	s.comparison.Done = bar.step
	var err error
	if s.stored.path == "" {
		s.standings.Trials, err = s.comparison.Run(ctx, s.methods, pipeline.Plain(s.standings.Instances))
	} else {
		err = s.store(ctx)
	}
	bar.close()
	if err != nil && (ctx.Err() == nil || s.standings.Trials == nil) {
		return err
	}
	if len(s.standings.Instances) == 0 {
		s.warnf("shard %s has none of the instances", s.shard)
	} else if err := s.reportRefusals(); err != nil {
		return err
	}
	s.reportFailures()
	s.checkBounds()
	if ctx.Err() != nil {
		return s.print()
	}
	return errors.Join(s.writeFiles(ctx), s.print())
}

// takeSearchedProblem compares a search's best on its own objective, shop and bounds, unless the flags give others.
func (s *compareCommand) takeSearchedProblem(ctx context.Context) error {
	if s.rules.top == 0 {
		return nil
	}
	return s.read(ctx, s.rules.db, func(db *store.DB) error {
		run, err := db.Run(ctx, s.rules.topRun)
		if err != nil {
			return err
		}
		instances, err := db.Instances(ctx, run)
		if err != nil {
			return err
		}
		if !s.given("objective") && run.Protocol.Objective != solver.Makespan {
			s.comparison.Objective = run.Protocol.Objective
			s.warnf("comparing the %s, as run %q did; --objective chooses another", s.comparison.Objective, run.Name)
		}
		return s.poseAs(&s.choice, run, instances)
	})
}

// reportRefusals fails only if no method applies to any instance.
func (s *compareCommand) reportRefusals() error {
	var useless []error
	for m, trials := range s.standings.Trials {
		refused := slices.DeleteFunc(slices.Clone(trials), func(t pipeline.Trial) bool { return t.Refusal == nil })
		if len(refused) == len(trials) {
			useless = append(useless, refused[0].Refusal)
		} else if len(refused) > 0 {
			s.warnf("%s skipped %s, such as %v", s.methods[m].Name(), table.Count(len(refused), "instance"),
				refused[0].Refusal)
		}
	}
	if len(useless) == len(s.methods) {
		return errors.Join(useless...)
	}
	for _, refusal := range useless {
		s.warnf("every instance was skipped by one rule, as on %v", refusal)
	}
	return nil
}

func (s *compareCommand) checkBounds() {
	for m, trials := range s.standings.Trials {
		var below []string
		for _, trial := range trials {
			for _, run := range trial.Runs() {
				if run.Order != nil && s.judge(run.Result, s.comparison.Objective).IsRecord {
					below = append(below, run.Shop.Name)
				}
			}
		}
		if below = slices.Compact(below); len(below) > 0 {
			s.warnf("%s is below %s on %s: %s", s.methods[m].Name(), s.choice.knownName(s.comparison.Objective),
				table.Count(len(below), "instance"), table.Abridged(strings.Join(below, ", "), 200))
		}
	}
}

func (s *compareCommand) load(ctx context.Context) (err error) {
	own := len(s.rules.methods) + len(s.rules.sequences) + len(s.rules.weights) + len(s.rules.priorities)
	if own+len(s.outside.programs)+len(s.outside.results) == 0 {
		for _, name := range heuristic.Baselines() {
			s.rules.methods = append(s.rules.methods, methods.BuiltIn+name)
		}
	}
	if s.methods, err = s.parseRules(ctx, &s.rules); err != nil {
		return err
	}
	for _, method := range s.methods {
		s.standings.Methods = append(s.standings.Methods, method.Name())
	}
	if seeds := s.comparison.Seeds.List(); seeds != nil {
		s.comparison.Seed = seeds[0]
		if len(seeds) == 1 {
			s.comparison.Seeds = "" // the same run as with --seed
		}
	}
	hasObjective := s.given("objective") || s.rules.top > 0
	if s.against == againstBounds {
		if s.standings.Instances, err = s.loadMeasured(ctx, s.choice, &s.comparison, hasObjective); err == nil {
			instances := pipeline.Plain(s.standings.Instances)
			err = cmp.Or(s.rules.Load(instances), s.addOutside(ctx, instances))
		}
	} else {
		err = s.loadAgainstRule(ctx, hasObjective)
	}
	s.standings.Objective, s.standings.Protocol = s.comparison.Objective, s.comparison.Protocol(s.against)
	return err
}

func (s *compareCommand) loadAgainstRule(ctx context.Context, hasObjective bool) error {
	reference, notRule := s.rules.Method(s.against)
	if notRule != nil && len(s.outside.programs)+len(s.outside.results) == 0 {
		return notRule
	}
	instances, err := s.loadForObjective(ctx, s.choice, &s.comparison, hasObjective)
	if err != nil {
		return err
	}
	own := len(s.methods)
	if err := cmp.Or(s.rules.Load(instances), s.addOutside(ctx, instances)); err != nil {
		return err
	}
	if k := slices.Index(s.standings.Methods, s.against); k >= own {
		reference = s.methods[k]
	} else if notRule != nil {
		return notRule
	}
	s.standings.Instances, err = s.comparison.Against(ctx, reference, instances)
	if err == nil {
		s.showSizes(s.choice, s.standings.Instances)
	}
	return err
}

// againstBounds is the value of --against that names no rule.
const againstBounds = "bounds"

func (s *compareCommand) print() error {
	if s.perInstance {
		return s.standings.InstanceTable().Write(s.stdout, s.format)
	}
	if s.format != table.Aligned {
		return s.standings.Table().Write(s.stdout, s.format)
	}
	s.say("%s (%%) of the %s against %s:", s.standings.Measure(), s.comparison.Objective, s.referenceName())
	if err := s.standings.ARPDTable().Write(s.stdout, table.Aligned); err != nil {
		return err
	}
	if s.standings.Pools() {
		const title = "Relative deviation index, from 0 for the best on each instance to 100 for the worst:"
		if err := s.sayTable(title, s.standings.RDITable()); err != nil {
			return err
		}
	}
	err := errors.Join(
		s.sayTable("Seconds, summed over the instances:", s.standings.SecondsTable()),
		s.sayTable(
			"Over all instances, with the best run and the standard deviation over the seeds:",
			s.standings.SummaryTable(),
		),
	)
	s.say("%s", s.standings.Conditions())
	const mostPairs = 15 // of six methods; --out has any number
	if tests := s.standings.TestsTable(); len(tests.Rows) > 0 && len(tests.Rows) <= mostPairs {
		err = errors.Join(err, s.sayTable("Wilcoxon's signed-rank test, before and after Holm's correction:", tests))
	}
	return err
}

func (s *compareCommand) referenceName() string {
	if s.against != againstBounds {
		return s.against
	}
	return pipeline.ReferenceName(s.standings.Instances, s.comparison.Objective, s.choice.boundsName())
}
