package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/pipeline/study"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/beam"
)

// guideChoice is the flags of tune that pose the problem, and those that only --method beam takes.
type guideChoice struct {
	objective solver.Objective
	width     int
	shops     []data.ShopKind
	flows     []solver.Flow
	from      string
}

const (
	defaultShops     = "uniform,job-correlated,machine-correlated,skewed,skipping"
	realShops        = "setups,due-dates,planner,varied,hybrid,stations"
	neutralGuide     = "neutral"
	guideJobs        = "20,30,50,75,100,150,200,300,500"
	guideMachines    = "5,10,15,20,25,40,60"
	guideGenerations = "100"
)

func (g *guideChoice) flags(c *cobra.Command) {
	objectiveFlag(c, &g.objective)
	countFlag(c, &g.width, "width", "16", "train a guide on passes from 1/4 to 4 times this `width`", math.MaxInt32)
	parsedFlag(c, &g.shops, "shops", defaultShops,
		"`kinds` of shop to generate, also "+realShops+"; one named twice comes twice as often", parseShops)
	parsedFlag(c, &g.flows, "flow", "", "`flows` to train on, one for weights: some of buffered, blocking and no-wait", parseFlows)
	c.Flags().StringVar(&g.from, "from", "",
		"start from this guide `file`, or from neutral (default: the built-in guide)")
}

func parseShops(list string) ([]data.ShopKind, error) {
	var kinds []data.ShopKind
	known := slices.Concat(data.ShopKinds(), data.RealShopKinds(), []data.ShopKind{data.Hybrid, data.PlannerStations})
	for name := range strings.SplitSeq(list, ",") {
		if !slices.Contains(known, data.ShopKind(name)) {
			return nil, fmt.Errorf("use some of %s,%s", defaultShops, realShops)
		}
		kinds = append(kinds, data.ShopKind(name))
	}
	return kinds, nil
}

func parseFlows(list string) ([]solver.Flow, error) {
	var flows []solver.Flow
	for name := range strings.SplitSeq(list, ",") {
		flow, err := solver.ParseFlow(name)
		if err != nil {
			return nil, err
		}
		flows = append(flows, flow)
	}
	return flows, nil
}

func (s *tuneCommand) useGuideDefaults() {
	defaults := map[string]string{
		"out": "tuned.guide", "generations": guideGenerations, "jobs": guideJobs, "machines": guideMachines,
	}
	if s.guide.objective.Reads(solver.DueDates | solver.JobWeights) {
		defaults["shops"] = string(data.Varied)
	}
	for flag, value := range defaults {
		if !s.given(flag) {
			cobra.CheckErr(s.setFlag(flag, value))
		}
	}
}

func (s *tuneCommand) tuneGuide(ctx context.Context) error {
	s.useGuideDefaults()
	train, heldOut, trainedOn, err := s.guideInstances(ctx)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(heldOut, func(in *solver.Instance) bool { return in.Stations() != nil }) {
		return usageError{errors.New("a guide file is for shops without stations; leave --method out to tune weights for these")}
	}
	tuner := study.GuideTuner{Engine: s.Engine, Width: s.guide.width, Generations: s.Generations, Seed: s.Seed}
	if tuner.Start, err = s.startingGuide(ctx, leastPlain(heldOut)); err != nil {
		return err
	}
	if err := s.checkOutputs(s.out); err != nil {
		return err
	}
	bar := s.newProgress("tuning", "generations", int64(s.Generations))
	tuner.Done = bar.step
	tuned, err := tuner.Tune(ctx, train)
	bar.close()
	if err != nil {
		return err
	}
	comment := fmt.Sprintf("A guide for seqmine's beam search.\nTrained on %s,\naround width %d, for %s, with seed %d.",
		trainedOn, tuner.Width, table.Count(s.Generations, "generation"), s.Seed)
	if err := s.writeFile(s.out, []byte(tuned.Text(comment))); err != nil {
		return err
	}
	s.warnf("wrote %s; try `seqmine compare --objective %s --width 64 --method beam --method %[1]s`",
		s.out, s.guide.objective)
	gains, err := tuner.Gains(ctx, tuned, heldOut)
	if err != nil {
		return err
	}
	if s.format == table.Aligned {
		s.say("Per cent by which each is worse than the new guide, on instances held out, with 95%% margins:")
	}
	return gains.Write(s.stdout, s.format)
}

func (s *tuneCommand) guideInstances(
	ctx context.Context,
) (train study.InstanceSource, heldOut []*solver.Instance, trainedOn string, err error) {
	if len(s.instances.sources) == 0 {
		train = study.GeneratedShops(s.guide.shops, s.jobs, s.machines).InFlows(s.guide.flows...)
		heldOut, err = train.First(cmp.Or(s.count, 200))
		kinds := slices.Compact(slices.Clone(s.guide.shops))
		trainedOn = fmt.Sprintf("generated shops %v\nof %v jobs and %v machines", kinds, s.jobs, s.machines)
		if s.guide.flows != nil {
			trainedOn += fmt.Sprintf(", in the flows %v", s.guide.flows)
		}
		return train, heldOut, trainedOn, err
	}
	instances, err := s.loadInstances(ctx, s.instances)
	if err != nil {
		return nil, nil, "", err
	}
	for k, in := range instances {
		if flows := s.guide.flows; flows != nil {
			instances[k] = in.WithFlow(flows[k%len(flows)])
		}
	}
	train, heldOut, err = study.HoldOut(instances, s.Seed)
	trainedOn = fmt.Sprintf("%d of the %s of %s", len(instances)-len(heldOut), table.Count(len(instances), "instance"),
		s.instances.setName())
	return train, heldOut, trainedOn, err
}

// leastPlain returns the first instance with the most features, whose guide's search takes the others too.
func leastPlain(instances []*solver.Instance) *solver.Instance {
	return slices.MaxFunc(instances, func(a, b *solver.Instance) int {
		return bits.OnesCount(uint(a.Features())) - bits.OnesCount(uint(b.Features()))
	})
}

// startingGuide takes, unless told otherwise, the built-in guide for shops like the example.
func (s *tuneCommand) startingGuide(ctx context.Context, example *solver.Instance) (beam.Guide, error) {
	switch s.guide.from {
	case "":
		return beam.NewShop(example).Tuned(s.guide.objective), nil
	case neutralGuide:
		return beam.NewShop(example).Neutral(s.guide.objective), nil
	}
	file, name, err := s.open(ctx, s.guide.from)
	if err != nil {
		return beam.Guide{}, err
	}
	defer file.Close()
	text, err := data.Format{}.ReadText(file, name)
	if err != nil {
		return beam.Guide{}, err
	}
	guide, err := beam.ParseGuide(text, name)
	if err == nil && guide.Objective() != s.guide.objective {
		err = usageError{fmt.Errorf("%s is for the %s; pass --objective %[2]s", name, guide.Objective())}
	}
	return guide, err
}
