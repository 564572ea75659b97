package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/pipeline/study"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/store"
)

type validateCommand struct {
	*app
	study.Validate
	choice    runChoice
	instances instanceChoice
	count     int
	seed      uint64
	output    studyOutput
}

func (a *app) validate() *cobra.Command {
	s := &validateCommand{app: a}
	c := &cobra.Command{
		Use:   "validate",
		Short: "Test a run's best sequences on instances they were not chosen on",
		Long: `Take a run's best sequences to other instances: fresh ones of the same sizes
and kind, measured against NEH, or any --instances. Print the ARPD on both sets
with 95% margins, the rank correlation, and paired comparisons with the classical
rules that cost as much. The new results become a run of their own, and the views
'validations' and 'validation_pairs' keep the statistics.`,
		Example: "  seqmine validate --run mirror --top 100\n  seqmine validate --instances vrf --bounds bounds.csv",
		RunE:    a.action(s.run),
	}
	s.choice.flags(c)
	countFlag(c, &s.Top, "top", "20", "take the best `K` distinct weights", 100_000)
	countFlag(c, &s.count, "count", "10", "generate `N` fresh instances of each size", 1000)
	seedFlag(c, &s.seed)
	engineFlags(c, &s.Engine)
	s.output.flags(c)
	s.output.figures.choiceFlags(c, "test only on the instances of this `size`")
	s.instances.flags(c, "fresh ones")
	s.instances.stationFlags(c)
	return c
}

func (s *validateCommand) run(ctx context.Context, _ []string) (err error) {
	if err := checkFolder(s.output.figures.out); err != nil {
		return err
	}
	var result store.Validation
	err = s.writeRun(ctx, s.choice, func(db *store.DB, run store.Run) error {
		searched, err := db.Instances(ctx, run)
		if err != nil {
			return err
		}
		find := s.generate
		if len(s.instances.sources) > 0 {
			find = s.load
		}
		if err := find(ctx, run, searched); err != nil {
			return err
		}
		if s.Instances, err = s.output.figures.keepPackages(s.Instances); err != nil {
			return err
		}
		s.InstanceSet = strings.Join(append([]string{s.InstanceSet}, s.output.figures.packages...), "-")
		s.Beside = s.output.figures.beside
		result, err = s.Run(ctx, db, run)
		return err
	})
	if err != nil {
		return err
	}
	return errors.Join(
		s.writeFigures(ctx, s.output.figures, study.ValidationFigure(result)), s.print(result))
}

// load poses the searched problem: the same flags, and no kind of detail that the search did not have.
func (s *validateCommand) load(ctx context.Context, run store.Run, searched []store.Instance) (err error) {
	run.Bounds = "" // the new instances have their own
	if err := s.poseAs(&s.instances, run, searched); err != nil {
		return err
	}
	s.instances.Ignore = ^solver.Features(0)
	for _, in := range searched {
		s.instances.Ignore &^= in.Features()
	}
	s.InstanceSet, s.Bounds = s.instances.setName(), s.instances.boundsName()
	comparison := pipeline.Comparison{Engine: s.Engine, Options: heuristic.Options{Objective: run.Protocol.Objective}}
	if s.Instances, err = s.loadMeasured(ctx, s.instances, &comparison, true); err != nil {
		return err
	}
	isOrdinary := func(in store.Instance) bool { return in.Stations() == nil }
	if k := slices.IndexFunc(s.Instances, isOrdinary); k >= 0 && !slices.ContainsFunc(searched, isOrdinary) {
		return fmt.Errorf("run %q was on shops with stations, and %s has none; give --machines or --overtake", run.Name, s.Instances[k].Name)
	}
	return nil
}

func (s *validateCommand) generate(ctx context.Context, run store.Run, searched []store.Instance) error {
	fresh, err := study.FreshInstances(searched, s.count, s.seed)
	if err != nil {
		return err
	}
	s.warnf("testing on %s with no known bound; their RPD is measured against NEH", table.Count(len(fresh), "fresh instance"))
	s.InstanceSet = fmt.Sprintf("fresh-%d", s.seed)
	s.Bounds = "neh"
	comparison := pipeline.Comparison{Engine: s.Engine, Options: heuristic.Options{Objective: run.Protocol.Objective}}
	s.Instances, err = comparison.AgainstBestKnown(ctx, fresh)
	return err
}

func (s *validateCommand) print(v store.Validation) error {
	rules := study.ValidationTable(v)
	if s.output.format != table.Aligned {
		return widenValidation(rules, v).Write(s.stdout, s.output.format)
	}
	s.say("Stored as run %q. ARPD on the instances searched (train) and the new ones (test), with 95%% margins.",
		v.TestRun)
	s.say("Each set has its own references, so compare the two columns that are against NEH:")
	if err := rules.Write(s.stdout, table.Aligned); err != nil {
		return err
	}
	s.say("")
	s.say("%s", study.ValidationAnswer(v))
	s.say("%s", study.ValidationSummary(v))
	return s.sayTable("The best sequence against each baseline on the new instances; "+
		"a negative difference favours it:", study.PairTable(v, 1))
}

// widenValidation puts all that the three parts for people say into one table for programs.
func widenValidation(rules *table.Table, v store.Validation) *table.Table {
	rho, _ := study.RankCorrelation(v)
	rules.Columns = append(rules.Columns, "rank_correlation")
	for k, rule := range v.Rules {
		rules.Rows[k] = append(rules.Rows[k], table.Float(rho, 2))
		for _, pair := range slices.DeleteFunc(slices.Clone(v.Pairs), func(p store.Pair) bool {
			return p.Sequence != rule.Rule
		}) {
			if k == 0 {
				rules.Columns = append(rules.Columns, pair.Baseline+"_difference", pair.Baseline+"_margin",
					pair.Baseline+"_p_value")
			}
			rules.Rows[k] = append(rules.Rows[k], table.Float(pair.Difference.Mean, 2),
				table.Float(pair.Difference.Margin, 2), table.Probability(pair.PValue))
		}
		rules.Rows[k] = append(rules.Rows[k], make([]table.Cell, len(rules.Columns)-len(rules.Rows[k]))...)
	}
	return rules
}
