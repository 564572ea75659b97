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
	choice runChoice

	format  table.Format
	figures figureChoice
}

func (a *app) show() *cobra.Command {
	s := &showCommand{app: a}
	c := &cobra.Command{
		Use:     "show SEQUENCE",
		Short:   "Show one sequence's terms, weights, rank and results",
		Example: "  seqmine show A088661\n  seqmine show 88661 --out figures\n  seqmine show r=0.73",
		Args:    cobra.MinimumNArgs(1), RunE: a.action(s.run),
	}
	s.choice.flags(c)
	formatFlag(c, &s.format)
	c.Flags().StringVar(&s.figures.out, "out", "", "draw the pin plot and scatter plot of its terms into this `folder`")
	s.figures.flags(c, "figure-format")
	return c
}

func (s *showCommand) run(ctx context.Context, args []string) error {
	return s.readRun(ctx, s.choice, func(db *store.DB, run store.Run) error {
		label, err := labelIn(run, strings.Join(args, " "))
		if err != nil {
			return err
		}
		profile, profileErr := db.Profile(ctx, run, label)
		instances, instancesErr := db.Instances(ctx, run)
		totals, totalsErr := db.Totals(ctx, run)
		if err := errors.Join(profileErr, instancesErr, totalsErr); err != nil {
			return err
		}
		if run.Scheme == store.OfPriorities && s.figures.out != "" {
			return errors.New("a priority has no terms to draw; leave out --out")
		} else if run.Scheme == store.OfPriorities {
			return s.print(run, profile, instances, totals.Ranked)
		}
		terms, err := pipeline.Ranked{Sequence: oeis.Sequence{Terms: profile.Terms}}.Weights()
		if err != nil {
			return err
		}
		pins, scatter := plots.Terms(label, terms.Big())
		return errors.Join(
			s.print(run, profile, instances, totals.Ranked), s.writeFigures(ctx, s.figures, pins, scatter))
	})
}

// labelIn completes an A-number, unless the run's candidates have names of their own.
func labelIn(run store.Run, text string) (string, error) {
	if run.Source == store.FromCandidates || run.Source == store.FromRule || run.Formula != "" || run.Scheme == store.OfPriorities {
		return text, nil
	}
	number, window, isWindow := strings.Cut(text, " skip=")
	id, err := oeis.ParseID(number)
	_, transform, _ := pipeline.Folding(run) // a damaged one is refused with the weights
	switch {
	case err != nil && run.Source == store.FromValidation:
		return text, nil
	case err != nil:
		return "", usageError{err}
	case isWindow:
		return id.String() + " skip=" + window, nil
	case transform.HasWindows():
		return "", usageError{fmt.Errorf("run %q has windows, so name one, such as \"%s skip=1\"", run.Name, id)}
	}
	return id.String(), nil
}

func (s *showCommand) print(run store.Run, p store.Profile, instances []store.Instance, ranked int) error {
	rank := "none: too short for some package"
	rankCell := table.Cell{}
	if p.Rank > 0 {
		rank = fmt.Sprintf("%s of %s, with ARPD %.2f", table.Thousands(p.Rank), table.Thousands(ranked), p.ARPD)
		rankCell = table.Int(p.Rank)
	}
	facts := [][2]string{{"name", p.Name}, {"terms", table.Abridged(p.Terms, 1000).String()}, {"rank", rank}}
	groups, weights := store.Groups(instances), map[int]string{}
	if run.Scheme == store.OfPriorities {
		groups, facts = nil, [][2]string{{"formula", p.Terms}, {"rank", strings.Replace(rank, "too short", "not finite", 1)}}
	}
	for _, hit := range p.Hits {
		facts = append(facts, [2]string{"hit", fmt.Sprintf("%v on %s", hit.Makespan, hit.Instance)})
	}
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
	objective := run.Protocol.Objective
	brief := table.New("package", "mean_"+objective.String(), "arpd")
	full := table.New("package", "mean_makespan", "arpd", "weights", "run", "sequence", "name", "rank",
		"overall_arpd", "terms", "mean_value")
	for _, name := range store.Packages(instances) {
		result := store.PackageResult{MeanMakespan: math.NaN(), ARPD: math.NaN()}
		if i := slices.IndexFunc(p.Packages, func(r store.PackageResult) bool { return r.Package == name }); i >= 0 {
			result = p.Packages[i]
		}
		machines := instances[slices.IndexFunc(instances, func(in store.Instance) bool {
			return in.Package() == name
		})].Machines()
		cells := []table.Cell{table.Text(name), table.Float(result.MeanMakespan, 1), table.Float(result.ARPD, 2)}
		brief.Add(slices.Clone(cells)...)
		if objective != solver.Makespan {
			cells[1] = table.Cell{}
		}
		full.Add(append(cells, table.Text(weights[machines]), table.Text(run.Name), table.Text(p.Label),
			table.Text(p.Name), rankCell, table.Float(p.ARPD, 2), table.Text(p.Terms), table.Float(result.MeanMakespan, 1))...)
	}
	if s.format != table.Aligned {
		return full.Write(s.stdout, s.format)
	}
	s.say("%s in run %q, under %s", p.Label, run.Name, run.Scheme)
	s.sayFacts(facts)
	return s.sayTable("Results per package:", brief)
}
