package reproduce

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/pipeline/study"
	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

// CheckRun reports why a stored run is not the main paper's search.
func CheckRun(ctx context.Context, db *store.DB, run store.Run) error {
	instances, err := db.Instances(ctx, run)
	if err != nil {
		return err
	}
	isTaillard := slices.EqualFunc(instances, data.Taillard(data.Bounds2005),
		func(a store.Instance, b *solver.Instance) bool {
			return a.Name == b.Name && a.SameTimes(b) && a.UpperBound > 0 && a.Features() == 0
		})
	var cause string
	switch paper := PaperRange(); {
	case run.Caveat() != "":
		cause = "is " + run.Caveat()
	case run.Source != store.FromDump:
		cause = "is not a search of a dump"
	case run.Scheme != solver.Shift.String() || run.Transform != "":
		cause = "does not use the scheme shift, without a transform"
	case run.Then != "" || run.Protocol.Objective != solver.Makespan:
		cause = "does not measure the makespan of Johnson's order"
	case run.Range != paper:
		cause = fmt.Sprintf("does not have the range %s-%s", paper.First, paper.Last)
	case !isTaillard:
		cause = "is not on Taillard's 120 instances"
	default:
		return nil
	}
	return fmt.Errorf("run %q %s", run.Name, cause)
}

func (printed farahmand) reproduceSearch(
	ctx context.Context, options Options, o *Outcome, instances []*solver.Instance,
) error {
	catalogue := oeis.Catalogue()
	found := slices.IndexFunc(catalogue, func(s oeis.Sequence) bool { return s.ID.String() == printed.hitSequence })
	if found < 0 {
		return fmt.Errorf("%s is not in the catalogue", printed.hitSequence)
	}
	terms := oeis.SplitTerms(catalogue[found].Terms)
	in := instances[printed.hitInstance-1]
	w, err := solver.ParseWeights(terms)
	if err != nil {
		return err
	}
	if err := printed.checkHit(o, in, w); err != nil {
		return err
	}
	listed, agreeing := oeis.SplitTerms(printed.firstTerms), 0
	widest := instances[len(instances)-1].Machines()
	for agreeing < len(listed) && listed[agreeing] == terms[agreeing] {
		agreeing++
	}
	same(o, fmt.Sprintf("%s: how many of the first %d printed terms are right before one is not",
		printed.hitSequence, len(listed)),
		len(listed), agreeing, "against the paper's formula",
		causeIf(agreeing >= widest, fmt.Sprintf("no instance uses more than the first %d", widest)))
	pins, scatter := plots.Terms(printed.hitSequence, w.Big())
	pins.Name, scatter.Name = "figure-13", "figure-14"
	o.Figures = append(o.Figures, pins, scatter)
	o.unchecked("Run time of the search", "10 hours", "", "it depends on the authors' program and computer")
	return printed.checkSearch(ctx, options, o, in.Name)
}

func (printed farahmand) checkHit(o *Outcome, in *solver.Instance, w solver.Weights) error {
	byShift, shiftErr := solver.Shift.Order(in, w)
	byMask, maskErr := solver.Mask.Order(in, w)
	if err := errors.Join(shiftErr, maskErr); err != nil {
		return err
	}
	where := printed.hitSequence + " on " + in.Name
	same(o, where+" under shift: makespan", printed.hitMakespan, in.Makespan(byShift), "terms from the paper's formula",
		causeIf(in.Makespan(byMask) == printed.hitMakespan, "the printed value follows from mask"))
	o.probe("Makespan of "+where+" under mask", in.Makespan(byMask))
	return nil
}

func (printed farahmand) checkSearch(ctx context.Context, options Options, o *Outcome, hitInstance string) error {
	const hitClaim, countClaim, casesClaim, figuresClaim = "The search's optimal hit",
		"The search's number of optimal hits", "The search's number of cases", "Figures 1-12"
	printedHit := fmt.Sprintf("%s %s %d", printed.hitSequence, hitInstance, printed.hitMakespan)
	var totals store.Totals
	if options.DB != nil {
		if err := CheckRun(ctx, options.DB, options.Run); err != nil {
			return err
		}
		var err error
		if totals, err = options.DB.Totals(ctx, options.Run); err != nil {
			return err
		}
	}
	// Today's dumps lack a few withdrawn sequences.
	if wanted := int(PaperRange().Last); totals.Sequences < wanted-wanted/100 {
		reason := fmt.Sprintf("not checked: it needs the full dump, and %d of its %d sequences are here",
			totals.Sequences, wanted)
		o.unchecked(hitClaim, printedHit, "", reason)
		o.unchecked(countClaim, strconv.Itoa(printed.hits), "", reason)
		o.unchecked(casesClaim, strconv.Itoa(printed.cases), "", reason)
		o.unchecked(figuresClaim, "", "", reason)
		return nil
	}
	hits, err := options.DB.Hits(ctx, options.Run, 1000)
	if err != nil {
		return err
	}
	out := o.newTable("hits", "sequence", "instance", "makespan")
	var ours []string
	for _, hit := range hits {
		out.Add(table.Text(hit.Sequence), table.Text(hit.Instance), table.Float(hit.Makespan, -1))
		ours = append(ours, fmt.Sprintf("%s %s %v", hit.Sequence, hit.Instance, hit.Makespan))
	}
	how := fmt.Sprintf("%d sequences under shift, with the bounds %q and the dump %.12s", totals.Sequences,
		options.Run.Bounds, options.Run.DumpChecksum)
	o.judge(hitClaim, printedHit, strings.Join(ours, "; "), slices.Contains(ours, printedHit), how, "")
	same(o, countClaim, printed.hits, totals.Hits, how, "")
	onlyShortOnesAreMissing := totals.Sequences*len(data.Taillard(data.Bounds2005)) == printed.cases
	same(o, casesClaim, printed.cases, totals.Evaluations, how,
		causeIf(onlyShortOnesAreMissing, "a sequence with too few terms for a package is skipped for it"))
	o.unchecked(figuresClaim, "", "", "redrawn, but the paper prints no numbers to compare them with")
	const packages = 12 // whose scatter plots come last
	figures, err := study.FigureChoice{Marks: []string{printed.hitSequence}}.Of(ctx, options.DB, options.Run)
	for i, figure := range figures[max(len(figures)-packages, 0):] {
		figure.Name = fmt.Sprintf("figure-%02d-%s", i+1, figure.Name)
		o.Figures = append(o.Figures, figure)
	}
	return err
}
