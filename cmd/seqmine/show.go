package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

type showCommand struct {
	*app
	choice       runChoice
	out          string
	format       table.Format
	figureFormat plots.Format
}

func (a *app) show() *cobra.Command {
	s := &showCommand{app: a}
	c := &cobra.Command{
		Use:     "show SEQUENCE",
		Short:   "Show one sequence's terms, weights, rank and results",
		Example: "  seqmine show A088661\n  seqmine show 88661 --out figures",
		Args:    cobra.ExactArgs(1), RunE: a.action(s.run),
	}
	s.choice.flags(c)
	formatFlag(c, &s.format)
	c.Flags().StringVar(&s.out, "out", "", "draw the pin plot and scatter plot of its terms into this `folder`")
	figureFormatFlag(c, &s.figureFormat, "figure-format")
	return c
}

func (s *showCommand) run(ctx context.Context, args []string) error {
	label := args[0]
	if id, err := oeis.ParseID(label); err == nil {
		label = id.String()
	} else if isRuleVector := strings.Contains(label, "/"); !isRuleVector {
		return usageError{err}
	}
	return s.readRun(ctx, s.choice, func(db *store.DB, run store.Run) error {
		profile, profileErr := db.Profile(ctx, run, label)
		instances, instancesErr := db.Instances(ctx, run)
		totals, totalsErr := db.Totals(ctx, run)
		if err := errors.Join(profileErr, instancesErr, totalsErr); err != nil {
			return err
		}
		terms, err := solver.ParseWeights(oeis.SplitTerms(profile.Terms))
		if err != nil {
			return err
		}
		pins, scatter := plots.Terms(label, terms.Big())
		return errors.Join(
			s.print(run, profile, instances, totals.Ranked), s.writeFigures(ctx, s.out, s.figureFormat, pins, scatter))
	})
}

func (s *showCommand) print(run store.Run, p store.Profile, instances []store.Instance, ranked int) error {
	rank := "none: too short for some package"
	rankCell := table.Cell{}
	if p.Rank > 0 {
		rank = fmt.Sprintf("%s of %s, with ARPD %.2f", table.Thousands(p.Rank), table.Thousands(ranked), p.ARPD)
		rankCell = table.Int(p.Rank)
	}
	facts := [][2]string{{"name", p.Name}, {"terms", table.Abridged(p.Terms, 1000).String()}, {"rank", rank}}
	for _, hit := range p.Hits {
		facts = append(facts, [2]string{"hit", fmt.Sprintf("%v on %s", hit.Makespan, hit.Instance)})
	}
	groups, weights := store.Groups(instances), map[int]string{}
	for _, g := range groups {
		w, err := pipeline.WeightsOf(run, p, g.Machines)
		text := w.String()
		weights[g.Machines] = text
		if errors.Is(err, solver.ErrTooShort) {
			text = "too short"
		} else if err != nil {
			return err
		}
		facts = append(facts, [2]string{fmt.Sprintf("weights, m = %d", g.Machines), text})
	}
	brief := table.New("package", "mean_makespan", "arpd")
	full := table.New("package", "mean_makespan", "arpd", "weights", "run", "sequence", "name", "rank",
		"overall_arpd", "terms")
	for _, name := range store.Packages(instances) {
		result := store.PackageResult{MeanMakespan: math.NaN(), ARPD: math.NaN()}
		if i := slices.IndexFunc(p.Packages, func(r store.PackageResult) bool { return r.Package == name }); i >= 0 {
			result = p.Packages[i]
		}
		machines := instances[slices.IndexFunc(instances, func(in store.Instance) bool {
			return in.Package() == name
		})].Machines()
		cells := []table.Cell{table.Text(name), table.Float(result.MeanMakespan, 1), table.Float(result.ARPD, 2)}
		brief.Add(cells...)
		full.Add(append(cells, table.Text(weights[machines]), table.Text(run.Name), table.Text(p.Label),
			table.Text(p.Name), rankCell, table.Float(p.ARPD, 2), table.Text(p.Terms))...)
	}
	if s.format != table.Aligned {
		return full.Write(s.stdout, s.format)
	}
	s.say("%s in run %q, under %s", p.Label, run.Name, run.Scheme)
	s.sayFacts(facts)
	return s.sayTable("Results per package:", brief)
}
