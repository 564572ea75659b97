package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/pipeline/study"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

type tuneCommand struct {
	*app
	study.Tuner
	choice         runChoice
	instances      instanceChoice
	machines, jobs []int
	count, mined   int
	out            string
	format         table.Format
	dbGiven        func() bool
}

func (a *app) tune() *cobra.Command {
	s := &tuneCommand{app: a}
	c := &cobra.Command{
		Use:   "tune",
		Short: "Find the best weights, or a portfolio of them, and write a rule file",
		Long: `Search integer weights directly, by CMA-ES, for each number of machines. With
--portfolio, pick several vectors that do best together when the best of their
orders is kept. With --mined, pick them among a run's sequences instead.

It trains on --instances, or else on as many generated ones as avoid overfitting.
'solve' and 'compare' take the rule file as a --method. If the database exists or
--db is given, the rule is also stored there, as a run named after its file.`,
		Example: `  seqmine tune --out one-pass.rule
  seqmine tune --portfolio m-1 --out tuned.rule
  seqmine tune --mined 1000 --run mirror --portfolio 4 --out mined.rule`,
		RunE: a.action(s.run),
	}
	counts := func(most int) func(string) ([]int, error) {
		return func(list string) (numbers []int, err error) {
			for text := range strings.SplitSeq(list, ",") {
				n, bad := parseCount(most)(text)
				numbers, err = append(numbers, n), cmp.Or(err, bad)
			}
			return slices.Compact(slices.Sorted(slices.Values(numbers))), err
		}
	}
	parsedFlag(c, &s.out, "out", "tuned.rule", "rule `file` to write", nonEmpty)
	parsedFlag(c, &s.Size, "portfolio", "1", "`K` vectors for each number of machines, or m-1 for as many as CDS has", func(text string) (int, error) {
		if text == "m-1" {
			return study.LikeCDS, nil
		}
		return parseCount(solver.MaxMachines)(text)
	})
	schemeFlag(c, &s.Scheme, "mirror")
	parsedFlag(c, &s.machines, "machines", "5,10,15,20", "`numbers` of machines to generate instances for", counts(solver.MaxMachines))
	parsedFlag(c, &s.jobs, "jobs", "10,20,50,100", "`numbers` of jobs in generated instances", counts(solver.MaxJobs))
	countFlag(c, &s.count, "count", "", "generate `N` instances for each number of machines (default: enough not to overfit)", 100_000)
	countFlag(c, &s.Generations, "generations", "100", "`N` generations of CMA-ES per vector", 1_000_000)
	countFlag(c, &s.mined, "mined", "", "pick among the run's best `N` sequences, under its scheme", 1_000_000)
	s.choice.flags(c)
	seedFlag(c, &s.Seed)
	engineFlags(c, &s.Engine)
	formatFlag(c, &s.format)
	s.instances.flags(c, "generated ones")
	c.MarkFlagsMutuallyExclusive("mined", "scheme")
	for _, generating := range []string{"machines", "jobs", "count"} {
		c.MarkFlagsMutuallyExclusive("instances", generating)
	}
	s.dbGiven = func() bool { return c.Flags().Changed("db") }
	return c
}

func (s *tuneCommand) run(ctx context.Context, _ []string) error {
	if s.mined == 0 && s.choice.name != "" {
		return usageError{errors.New("--run goes with --mined")}
	}
	if s.mined > 0 {
		if err := s.readRun(ctx, s.choice, func(db *store.DB, run store.Run) (err error) {
			if s.Scheme, _, err = pipeline.Folding(run); err == nil {
				s.Pool, err = study.MinedPool(ctx, db, run, s.mined)
			}
			return err
		}); err != nil {
			return err
		}
	}
	bar := s.newProgress("tuning", "vectors", -1)
	s.Done = bar.step
	vectors, showcase, trainedOn, err := s.train(ctx)
	if bar.close(); err != nil {
		return err
	}
	rule, err := study.RuleOf(s.Scheme, vectors)
	if err != nil {
		return err
	}
	comment := fmt.Sprintf("A seqmine rule: fold by each vector for the number of machines, apply Johnson's\nrule, and keep the best order.\n"+
		"Trained on %s, with seed %d.", trainedOn, s.Seed)
	if err := writeFile(s.out, rule.Text(comment)); err != nil {
		return err
	}
	s.warnf("wrote %s; try `seqmine compare --method cds --method %[1]s`", s.out)
	if err := study.RuleTable(vectors).Write(s.stdout, s.format); err != nil || !s.dbGiven() && !fileExists(s.choice.path) {
		return err
	}
	showcase.Run, showcase.Scheme, showcase.Engine = "rule-"+shortName(s.out), s.Scheme, s.Engine
	return s.write(ctx, s.choice.path, func(db *store.DB) error {
		err := study.StoreRule(ctx, db, showcase, vectors)
		if err == nil {
			s.warnf("stored it in %s as run %q", s.choice.path, showcase.Run)
		}
		return err
	})
}

// train also returns the instances that the rule's stored run is on.
func (s *tuneCommand) train(ctx context.Context) (vectors []store.RuleVector, showcase pipeline.Config, trainedOn string, err error) {
	if len(s.instances.sources) == 0 {
		for _, m := range s.machines {
			some, err := s.OnGenerated(ctx, m, s.jobs, s.count)
			if vectors = append(vectors, some...); err != nil {
				return nil, showcase, "", err
			}
		}
		showcase, err = s.showcase(ctx)
		return vectors, showcase, fmt.Sprintf("generated instances of %s jobs", strings.ReplaceAll(table.Ints(s.jobs).String(), " ", ", ")), err
	}
	showcase.InstanceSet, showcase.Bounds = s.instances.setName(), s.instances.boundsName()
	if showcase.Instances, err = s.loadMeasured(ctx, s.instances, s.Engine); err != nil {
		return nil, showcase, "", err
	}
	s.warn("an ARPD on the training instances is optimistic; measure the rule on others with `seqmine compare`")
	for _, group := range store.Groups(showcase.Instances) {
		some, err := s.On(ctx, group.Instances, nil)
		if vectors = append(vectors, some...); err != nil {
			return nil, showcase, "", err
		}
	}
	return vectors, showcase, fmt.Sprintf("%s (%s)", showcase.InstanceSet, count(len(showcase.Instances), "instance")), nil
}

// showcase is Taillard's instances of the rule's widths, which makes its run
// comparable with a search; failing those, it is fresh ones.
func (s *tuneCommand) showcase(ctx context.Context) (config pipeline.Config, err error) {
	config.InstanceSet, config.Bounds = data.TaillardSet, string(data.BestBounds)
	instances := slices.DeleteFunc(data.Taillard(data.BestBounds), func(in *solver.Instance) bool { return !slices.Contains(s.machines, in.Machines()) })
	if len(instances) == 0 {
		config.InstanceSet, config.Bounds = "fresh", "neh"
		for _, m := range s.machines {
			fresh, err := data.Generate("fresh", s.Seed, s.jobs[len(s.jobs)-1], m, 10)
			if instances = append(instances, fresh...); err != nil {
				return config, err
			}
		}
	}
	config.Instances, err = s.WithReferences(ctx, instances)
	return config, err
}
