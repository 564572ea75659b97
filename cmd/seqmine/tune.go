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

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/pipeline/study"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/store"
)

type tuneCommand struct {
	*app
	study.Tuner
	method         string
	guide          guideChoice
	choice         runChoice
	instances      instanceChoice
	machines, jobs []int
	count, mined   int
	out            string
	format         table.Format

	setFlag func(flag, value string) error
}

func (a *app) tune() *cobra.Command {
	s := &tuneCommand{app: a}
	c := &cobra.Command{
		Use:   "tune",
		Short: "Find the best weights for Johnson's rule, or a guide for the beam search",
		Long: `Search integer weights directly, by CMA-ES, for each number of machines. With
--portfolio, pick several vectors that do best together when the best of their
orders is kept. With --mined, pick them among a run's sequences instead.

It trains on --instances, or else on as many generated ones as avoid overfitting,
for the experiment that --objective, --flow, --shops and --then describe.
'solve' and 'compare' take the rule file as a --method. If --db is given,
the rule is also stored there, as a run named after its file.

With --method beam, tune the beam search's guide instead, on three quarters of
--instances or on generated ones, and measure it on instances held out. The
defaults are then --out tuned.guide, --generations ` + guideGenerations + `, --count 200,
--jobs ` + guideJobs + ` and --machines ` + guideMachines + `.`,
		Example: `  seqmine tune --out one-pass.rule
  seqmine tune --portfolio m-1 --out tuned.rule
  seqmine tune --objective flowtime --scheme rising --out flowtime.rule
  seqmine tune --mined 1000 --run mirror --portfolio 4 --out mined.rule
  seqmine tune --method beam --instances past-weeks/ --out ours.guide`,
		RunE: a.action(s.run),
	}
	counts := func(most int) func(string) ([]int, error) {
		return func(list string) (numbers []int, err error) {
			for text := range strings.SplitSeq(list, ",") {
				n, bad := parseCount(most)(text)
				numbers = append(numbers, n)
				err = cmp.Or(err, bad)
			}
			return slices.Compact(slices.Sorted(slices.Values(numbers))), err
		}
	}
	choiceFlag(c, &s.method, "method", tuneJohnson, "what to tune", tuneJohnson, tuneBeam)
	s.guide.flags(c)
	parsedFlag(c, &s.out, "out", "tuned.rule", "rule or guide `file` to write", nonEmpty)
	parsedFlag(c, &s.Size, "portfolio", "1",
		"`K` vectors for each number of machines, or m-1 for as many as CDS has", func(text string) (int, error) {
			if text == "m-1" {
				return study.LikeCDS, nil
			}
			return parseCount(solver.MaxMachines)(text)
		})
	schemeFlag(c, &s.Scheme, "mirror")
	parsedFlag(c, &s.ThenNEH, "then", "", "take the order as the one in which NEH inserts the jobs", func(text string) (bool, error) {
		if text != "neh" {
			return false, errors.New("use neh")
		}
		return true, nil
	}, "neh")
	parsedFlag(c, &s.machines, "machines", "5,10,15,20", "`numbers` of machines to generate instances for",
		counts(solver.MaxMachines))
	parsedFlag(c, &s.jobs, "jobs", "10,20,50,100", "`numbers` of jobs in generated instances", counts(solver.MaxJobs))
	countFlag(c, &s.count, "count", "",
		"generate `N` instances for each number of machines (default: enough not to overfit)", 100_000)
	countFlag(c, &s.Generations, "generations", "100", "`N` generations for each vector, or for the guide", 1_000_000)
	countFlag(c, &s.mined, "mined", "", "pick among the run's best `N` sequences, under its scheme", 1_000_000)
	s.choice.flags(c)
	seedFlag(c, &s.Seed)
	engineFlags(c, &s.Engine)
	formatFlag(c, &s.format)
	s.instances.flags(c, "generated ones")
	c.MarkFlagsMutuallyExclusive("mined", "scheme")
	for _, generating := range []string{"machines", "jobs", "count", "shops"} {
		c.MarkFlagsMutuallyExclusive("instances", generating)
	}

	s.setFlag = c.Flags().Set
	return c
}

// The values of --method.
const (
	tuneJohnson = "johnson"
	tuneBeam    = "beam"
)

func (s *tuneCommand) run(ctx context.Context, _ []string) error {
	foreign := []string{"width", "from"}
	tune := s.tuneRule
	if s.method == tuneBeam {
		foreign = []string{"portfolio", "scheme", "mined", "db", "run", "then"}
		tune = s.tuneGuide
	}
	if i := slices.IndexFunc(foreign, s.given); i >= 0 {
		return usageError{fmt.Errorf("--%s does not go with --method %s", foreign[i], s.method)}
	}
	if s.given("out") {
		s.allowReplacing(s.out)
	}
	return tune(ctx)
}

func (s *tuneCommand) tuneRule(ctx context.Context) error {
	if err := cmp.Or(s.poseProblem(), s.loadPool(ctx)); err != nil {
		return err
	}
	if err := s.checkOutputs(s.out); err != nil {
		return err
	}
	if s.given("db") {
		if err := checkFolder(filepath.Dir(s.choice.path)); err != nil {
			return err
		}
	}
	bar := s.newProgress("tuning", "vectors", -1)
	s.Done = bar.step
	train := s.trainOnGenerated
	if len(s.instances.sources) > 0 {
		train = s.trainOnGiven
	}
	tuned, err := train(ctx)
	bar.close()
	if err != nil {
		return err
	}
	comment := fmt.Sprintf("A seqmine rule: fold by each vector for the number of machines, apply Johnson's\n"+
		"rule, and keep the best order.\nTrained on %s, with seed %d.", tuned.trainedOn, s.Seed)
	err = s.writeFile(s.out, tuned.Rule().Text(comment))
	if err == nil {
		s.warnf("wrote %s; try `seqmine compare --method cds --method %[1]s`", s.out)
	}
	return errors.Join(err, study.RuleTable(tuned.Rows()).Write(s.stdout, s.format), s.storeRule(ctx, tuned))
}

func (s *tuneCommand) poseProblem() error {
	s.Objective = s.guide.objective
	if len(s.guide.flows) > 1 {
		return usageError{errors.New("weights are tuned for one --flow")}
	} else if s.guide.flows != nil {
		s.Flow = s.guide.flows[0]
	}
	if s.given("shops") {
		s.Shops = s.guide.shops
	}
	return nil
}

// storeRule does nothing unless a database was named.
func (s *tuneCommand) storeRule(ctx context.Context, tuned tunedRule) error {
	if !s.given("db") {
		return nil
	}
	tuned.run.Run = "rule-" + shortName(s.out)
	tuned.run.Engine = s.Engine
	return s.write(ctx, s.choice.path, func(db *store.DB) error {
		err := tuned.Store(ctx, db, tuned.run)
		if err == nil {
			s.warnf("stored it in %s as run %q", s.choice.path, tuned.run.Run)
		}
		return err
	})
}

func (s *tuneCommand) loadPool(ctx context.Context) error {
	if s.mined == 0 && s.choice.name != "" {
		return usageError{errors.New("--run goes with --mined")}
	}
	if s.mined == 0 {
		return nil
	}
	return s.readRun(ctx, s.choice, func(db *store.DB, run store.Run) (err error) {
		if s.Scheme, _, err = pipeline.Folding(run); err != nil {
			return err
		}
		searched, err := db.Instances(ctx, run)
		if err != nil {
			return err
		}
		if s.ThenNEH = s.ThenNEH || run.Then != ""; !s.given("objective") && !s.given("flow") {
			s.Objective, s.Flow = run.Protocol.Objective, searched[0].Flow()
		}
		s.Pool, err = study.MinedPool(ctx, db, run, s.mined)
		return err
	})
}

// tunedRule is a portfolio, with the run that it would be stored as.
type tunedRule struct {
	study.Portfolio
	trainedOn string
	run       pipeline.Config
}

func (s *tuneCommand) trainOnGenerated(ctx context.Context) (tuned tunedRule, err error) {
	if s.Shops == nil && s.Objective.Reads(solver.DueDates|solver.JobWeights) {
		s.Shops = []data.ShopKind{data.Varied}
	}
	if tuned.Portfolio, err = s.TrainOnGenerated(ctx, s.machines, s.jobs, s.count); err != nil {
		return tuned, err
	}
	jobs := strings.ReplaceAll(table.Ints(s.jobs).String(), " ", ", ")
	tuned.trainedOn = fmt.Sprintf("generated instances of %s jobs", jobs)
	tuned.run, err = s.Benchmark(ctx, s.machines, s.jobs[len(s.jobs)-1])
	return tuned, err
}

func (s *tuneCommand) trainOnGiven(ctx context.Context) (tuned tunedRule, err error) {
	s.instances.Flow = s.Flow
	problem := pipeline.Comparison{Engine: s.Engine, Options: heuristic.Options{Objective: s.Objective}}
	instances, err := s.loadMeasured(ctx, s.instances, &problem, s.given("objective") || s.mined > 0)
	if s.Objective = problem.Objective; err != nil {
		return tuned, err
	}
	if err := s.checkNotInput(s.out); err != nil {
		return tuned, err
	}
	s.warn("an ARPD on the training instances is optimistic; measure the rule on others with `seqmine compare`")
	tuned.run = pipeline.Config{
		Instances:   instances,
		InstanceSet: s.instances.setName(),
		Bounds:      s.instances.boundsName(),
	}
	tuned.trainedOn = fmt.Sprintf("%s (%s)", tuned.run.InstanceSet, table.Count(len(instances), "instance"))
	tuned.Portfolio, err = s.Train(ctx, instances, nil)
	return tuned, err
}
