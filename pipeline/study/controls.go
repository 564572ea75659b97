// Package study asks what a search leaves open: is its best result luck ([Control]), does it hold on other
// instances ([Validate]), and what is the best rule of this kind ([Tuner])? It also sums up a comparison
// ([Standings]). Everything is seeded and repeats.
package study

import (
	"context"

	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/pipeline/study/internal/controls"
	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

// Control repeats a run on sequences with no meaning. Each repeat is a whole search, with as many
// sequences, as long and as often alike as the real ones, so its best result has had the same number of chances.
type Control struct {
	pipeline.Engine
	Repeats int // of each kind
	Seed    uint64
	Done    func() // called after each repeat
}

// Run returns the real trial and the repeats, for [store.DB.SaveControl].
func (c Control) Run(ctx context.Context, db *store.DB, run store.Run) ([]store.ControlTrial, error) {
	return controls.Control(c).Run(ctx, db, run)
}

// Validate takes a run's best sequences to instances that they were not chosen on.
type Validate struct {
	pipeline.Engine
	Top         int // distinct weights to take
	Instances   []store.Instance
	InstanceSet string // names the instances, and with them the run that holds the results
	Bounds      string
	Beside      []string // more of heuristic.Names, to compare with
}

// Run stores the results on the new instances as a run of their own, replacing
// an earlier validation on the same set, and attaches the statistics to run.
func (v Validate) Run(ctx context.Context, db *store.DB, run store.Run) (store.Validation, error) {
	return controls.Validate(v).Run(ctx, db, run)
}

// ControlTable sets each real figure beside its spread over the repeats, with a one-sided p-value.
func ControlTable(trials []store.ControlTrial) *table.Table { return controls.ControlTable(trials) }

// ControlFigure shows every repeat beside the real run.
func ControlFigure(run string, trials []store.ControlTrial) plots.Figure {
	return controls.ControlFigure(run, trials)
}

// FreshInstances generates count instances of each size among like.
func FreshInstances(like []store.Instance, count int, seed uint64) ([]*solver.Instance, error) {
	return controls.FreshInstances(like, count, seed)
}

// ValidationTable lists each rule's ARPD on both sets. Margins are half-widths of 95% intervals.
func ValidationTable(v store.Validation) *table.Table { return controls.ValidationTable(v) }

// PairTable lists the paired comparisons of the first sequences with the baselines.
func PairTable(v store.Validation, sequences int) *table.Table {
	return controls.PairTable(v, sequences)
}

// RankCorrelation is Spearman's between the two sets, over the sequences that cover both. It is NaN for fewer than three.
func RankCorrelation(v store.Validation) (rho float64, sequences int) {
	return controls.RankCorrelation(v)
}

// ValidationSummary puts the rank correlation, and any gaps in coverage, into words.
func ValidationSummary(v store.Validation) string { return controls.ValidationSummary(v) }

// ValidationFigure plots the ARPD on the new instances against that on the old, both against NEH.
func ValidationFigure(v store.Validation) plots.Figure { return controls.ValidationFigure(v) }

// ControlAnswer says in a sentence or two whether the best candidate, and any hits, are luck.
func ControlAnswer(trials []store.ControlTrial) string { return controls.ControlAnswer(trials) }

// IsFair reports whether there are trials, and they had just as many chances as the real search.
func IsFair(trials []store.ControlTrial) bool { return controls.IsFair(trials) }

// ValidationAnswer says in a sentence whether the best candidate transfers.
func ValidationAnswer(v store.Validation) string { return controls.ValidationAnswer(v) }
