package report

import (
	"context"
	"fmt"
	"slices"

	"github.com/seqmine/seqmine/pipeline/study"
	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/store"
)

func (b *builder) control(ctx context.Context) error {
	trials, err := b.db.Control(ctx, b.run)
	if err != nil || len(trials) == 0 {
		return err
	}
	if !study.IsFair(trials) {
		b.add(plots.Section{Title: "Is it luck?", Paragraphs: []string{
			"The stored control had more chances than the real search, so it cannot say. Run seqmine control again.",
		}})
		return nil
	}
	how := "with each sequence's terms shuffled, and with random terms. "
	if b.run.Scheme == store.OfPriorities {
		how = "with each formula's numbers shuffled among the jobs. "
	}
	paragraphs := []string{study.ControlAnswer(trials), "The whole search was repeated " + how +
		"The p-value is the share of searches, the real one included, that do at least as well as the real one. " +
		"Each repeat picks the best of as many distinct weights, so it allows for that choice."}
	b.add(plots.Section{
		Title: "Is it luck?", Paragraphs: paragraphs,
		Figures: []plots.Figure{study.ControlFigure(b.run.Name, trials)},
		Tables:  []*table.Table{study.ControlTable(trials)},
	})
	return nil
}

func (b *builder) validations(ctx context.Context) error {
	validations, err := b.db.Validations(ctx, b.run)
	for _, v := range validations {
		rules := study.ValidationTable(v)
		if mined := slices.IndexFunc(v.Rules, func(r store.ValidatedRule) bool { return !r.Mined }); mined > rowsShown {
			rules.Rows = slices.Delete(rules.Rows, rowsShown, mined)
		}
		b.add(plots.Section{
			Title: "Does it transfer? " + v.TestRun,
			Paragraphs: []string{
				study.ValidationAnswer(v),
				"The best sequences were taken to instances that they were not chosen on. " +
					"Margins are half-widths of 95% intervals. " +
					"Test instances with no known bound are measured against NEH. " +
					"The second table pairs the best sequence with " +
					"each baseline; a negative difference favours the sequence.",
				study.ValidationSummary(v),
			},
			Figures: []plots.Figure{study.ValidationFigure(v)}, Tables: []*table.Table{rules, study.PairTable(v, 1)},
		})
	}
	return err
}

// rules covers the whole database, since a rule belongs to no search.
func (b *builder) rules(ctx context.Context) error {
	runs, err := b.db.Runs(ctx)
	if err != nil {
		return err
	}
	for _, run := range runs {
		vectors, err := b.db.Rule(ctx, run)
		if err != nil {
			return err
		} else if len(vectors) == 0 {
			continue
		}
		b.add(plots.Section{
			Title: "Tuned: " + run.Name,
			Paragraphs: []string{fmt.Sprintf("A portfolio of weight vectors under %s, "+
				"of whose orders the best is kept. "+
				"Each ARPD is that of the first k vectors together. "+
				"The weights were not fitted to the check instances, "+
				"but unless the size of the training set was given, those decided whether to train again on more, "+
				"so their ARPD may be slightly optimistic.", run.Scheme)},
			Figures: []plots.Figure{study.RuleFigure(run.Name, vectors)},
			Tables:  []*table.Table{study.RuleTable(vectors)},
		})
	}
	return nil
}
