package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/stat"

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
	against     string
	perInstance bool
	format      table.Format

	methods   []heuristic.Method
	instances []store.Instance
	trials    [][]pipeline.Trial
}

func (a *app) compare() *cobra.Command {
	s := &compareCommand{app: a}
	c := &cobra.Command{
		Use:   "compare",
		Short: "Run several methods and sequences on a set of instances",
		Long: `Run rules on a set of instances, and print ARPD and time per package and overall.
Repeat --method, --sequence and --weights at will. Without them, it runs
` + strings.Join(heuristic.Yardsticks(), ", ") + `.

` + methodsHelp(),
		Example: `  seqmine compare
  seqmine compare --method cds --sequence A088661 --against neh
  seqmine compare --instances vrf --bounds bounds.csv --method tuned.rule,neh:palmer`,
		RunE: a.action(s.run),
	}
	s.rules.flags(c)
	methodFlags(c, &s.comparison)
	parsedFlag(c, &s.against, "against", "bounds", "measure RPD against the bounds or a `rule`, such as neh; the flowtime has no bounds, so it takes neh",
		nonEmpty, "bounds", "neh", "cds")
	c.Flags().BoolVar(&s.perInstance, "per-instance", false, "print every instance's result")
	formatFlag(c, &s.format)
	s.choice.flags(c, "taillard")
	return c
}

func (s *compareCommand) run(ctx context.Context, _ []string) (err error) {
	if len(s.rules.methods)+len(s.rules.sequences)+len(s.rules.weights) == 0 {
		s.rules.methods = heuristic.Yardsticks()
	}
	if s.methods, err = s.resolveRules(ctx, &s.rules); err != nil {
		return err
	}
	if err := s.load(ctx); err != nil {
		return err
	}
	bar := s.newProgress("comparing", "runs", int64(len(s.methods)*len(s.instances)))
	s.comparison.Done = bar.step
	s.trials, err = s.comparison.Run(ctx, s.methods, pipeline.Plain(s.instances))
	if bar.close(); err != nil && ctx.Err() == nil {
		return err
	}
	var useless []error
	for m, trials := range s.trials {
		refused := slices.DeleteFunc(slices.Clone(trials), func(t pipeline.Trial) bool { return t.Refusal == nil })
		if len(refused) == len(trials) {
			useless = append(useless, refused[0].Refusal)
		} else if len(refused) > 0 {
			s.warnf("%s skipped %s, such as %v", s.methods[m].Name(), count(len(refused), "instance"), refused[0].Refusal)
		}
	}
	if len(useless) == len(s.methods) {
		return errors.Join(useless...)
	}
	for _, refusal := range useless {
		s.warnf("every instance was skipped by one rule, as on %v", refusal)
	}
	return s.print()
}

func (s *compareCommand) load(ctx context.Context) (err error) {
	if s.against == "bounds" && s.comparison.Objective == solver.Flowtime {
		s.against = "neh"
	} else if s.against == "bounds" {
		s.instances, err = s.loadMeasured(ctx, s.choice, s.comparison.Engine)
		return err
	}
	reference, err := s.methodNamed(ctx, &s.rules, s.against)
	if err != nil {
		return err
	}
	instances, err := s.loadInstances(ctx, s.choice)
	if err != nil {
		return err
	}
	trials, err := s.comparison.Run(ctx, []heuristic.Method{reference}, instances)
	for i, in := range instances {
		s.instances, err = append(s.instances, store.Instance{Instance: in, Reference: trials[0][i].Cost}), cmp.Or(err, trials[0][i].Refusal)
	}
	s.showSizes(s.choice, s.instances)
	return err
}

const allPackages = "all"

// tally returns a method's RPDs and seconds on a package, and how many of its instances it skipped.
func (s *compareCommand) tally(method int, pack string) (rpds []float64, seconds float64, skipped int) {
	for i, in := range s.instances {
		if trial := s.trials[method][i]; pack != allPackages && in.Package() != pack {
			continue
		} else if trial.Order == nil {
			skipped++
		} else {
			rpds, seconds = append(rpds, solver.RPD(trial.Cost, in.Reference)), seconds+trial.Elapsed.Seconds()
		}
	}
	return rpds, seconds, skipped
}

func (s *compareCommand) print() error {
	packages := append(store.Packages(s.instances), allPackages)
	if s.perInstance {
		return s.instanceTable().Write(s.stdout, s.format)
	} else if s.format == table.Aligned {
		return s.printWide(packages)
	}
	t := table.New("package", "method", "arpd", "margin", "seconds", "instances", "skipped")
	for _, pack := range packages {
		for m, method := range s.methods {
			rpds, seconds, skipped := s.tally(m, pack)
			arpd := study.Estimate(rpds)
			t.Add(table.Text(pack), table.Text(method.Name()), table.Float(arpd.Mean, 2), table.Float(arpd.Margin, 2),
				table.Float(seconds, 3), table.Int(len(rpds)), table.Int(skipped))
		}
	}
	return t.Write(s.stdout, s.format)
}

func (s *compareCommand) printWide(packages []string) error {
	columns := []string{"package"}
	for _, method := range s.methods {
		columns = append(columns, method.Name())
	}
	arpds, times := table.New(columns...), table.New(columns...)
	title := fmt.Sprintf("ARPD (%%) of the %s against %s", s.comparison.Objective, cmp.Or(map[string]string{"bounds": "the upper bounds"}[s.against], s.against))
	if unbounded := pipeline.Unbounded(s.instances); s.against == "bounds" && unbounded > 0 {
		title += fmt.Sprintf(", or NEH on the %d without one", unbounded)
	}
	for _, pack := range packages {
		arpdRow, timeRow := []table.Cell{table.Text(pack)}, []table.Cell{table.Text(pack)}
		for m := range s.methods {
			rpds, seconds, skipped := s.tally(m, pack)
			arpd := table.Float(stat.Mean(rpds, nil), 2)
			if skipped > 0 && len(rpds) > 0 {
				arpd = table.Text(fmt.Sprintf("%s on %d", arpd, len(rpds)))
			}
			arpdRow, timeRow = append(arpdRow, arpd), append(timeRow, table.Float(seconds, 3))
		}
		arpds.Add(arpdRow...)
		times.Add(timeRow...)
	}
	s.say("%s:", title)
	if err := arpds.Write(s.stdout, table.Aligned); err != nil {
		return err
	}
	return s.sayTable("Seconds, summed over the instances:", times)
}

func (s *compareCommand) instanceTable() *table.Table {
	t := table.New("instance", "package", "method", "makespan", "flowtime", "reference", "rpd", "seconds")
	for i, in := range s.instances {
		for m, method := range s.methods {
			time := func(ticks int64) table.Cell { return table.Decimal(in.FormatTime(ticks)) }
			results := make([]table.Cell, 5)
			if trial := s.trials[m][i]; trial.Order != nil {
				results = []table.Cell{time(in.Makespan(trial.Order)), time(in.Flowtime(trial.Order)), time(in.Reference),
					table.Float(solver.RPD(trial.Cost, in.Reference), 2), table.Float(trial.Elapsed.Seconds(), 4)}
			}
			t.Add(append([]table.Cell{table.Text(in.Name), table.Text(in.Package()), table.Text(method.Name())}, results...)...)
		}
	}
	return t
}
