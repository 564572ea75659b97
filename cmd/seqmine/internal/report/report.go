// Package report gathers what a database knows of a run into one web page.
package report

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/pipeline/study"

	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

// rowsShown keeps the page small enough to mail.
const rowsShown = 500

// HTML returns the report on a run.
func HTML(ctx context.Context, db *store.DB, run store.Run) ([]byte, error) {
	b := builder{db: db, run: run, page: plots.Report{Title: "Sequences as scheduling rules: run " + run.Name}}
	if run.Caveat() != "" {
		b.page.Warning = fmt.Sprintf("This run is %s, so its results are partial.", run.Caveat())
	}
	if run.Source == store.FromComparison {
		return b.comparison(ctx)
	}
	var instancesErr, totalsErr, figuresErr error
	b.figures, figuresErr = study.FigureChoice{}.Of(ctx, db, run)
	b.instances, instancesErr = db.Instances(ctx, run)
	b.totals, totalsErr = db.Totals(ctx, run)
	if err := cmp.Or(instancesErr, totalsErr, figuresErr); err != nil {
		return nil, err
	}
	for _, add := range []func(context.Context) error{
		b.spread, b.best, b.hits, b.control, b.validations, b.rules, b.packages,
	} {
		if err := add(ctx); err != nil {
			return nil, err
		}
	}
	b.provenance()
	return b.page.HTML(ctx)
}

type builder struct {
	db        *store.DB
	run       store.Run
	instances []store.Instance
	totals    store.Totals
	figures   []plots.Figure
	page      plots.Report
}

func (b *builder) add(section plots.Section) { b.page.Sections = append(b.page.Sections, section) }

func (b *builder) spread(context.Context) error {
	rules := table.New("rule", "ARPD", "sequences_that_beat_it")
	for _, row := range b.figures[1].Numbers().Rows {
		if row[0].String() != "" {
			rules.Add(row[0], row[1], row[3])
		}
	}
	objective := b.run.Protocol.Objective
	reference := pipeline.ReferenceName(b.instances, objective, b.run.Bounds)
	meaning := fmt.Sprintf("ARPD is the mean percentage by which the %s exceeds %s.", objective, reference)
	if pipeline.Pools(objective) {
		meaning = fmt.Sprintf("The %s can be zero, so the pooled excess stands in for the ARPD: "+
			"the percentage by which the sum over the instances exceeds that of %s.", objective, reference)
	}
	ordered := "ordered the jobs"
	if b.run.Then != "" {
		ordered = fmt.Sprintf("gave the order in which %s inserted the jobs", strings.ToUpper(b.run.Then))
	}
	use := fmt.Sprintf("was used as weights that fold a flow shop into two pseudo-machines (scheme %s). Johnson's rule then", b.run.Scheme)
	if b.run.Scheme == store.OfPriorities {
		use = "is a formula that gives every job a number. The falling numbers"
	}
	b.add(plots.Section{
		Title: "Spread of ARPD",
		Paragraphs: []string{
			fmt.Sprintf("The run has %s. Each %s %s, on %s.",
				table.Count(b.totals.Sequences, "sequence"), use, ordered, table.Count(len(b.instances), "instance")),
			fmt.Sprintf("%s The histogram has the %s long enough for every instance. "+
				"Below it are the classical heuristics, and the jobs left in file order.", meaning, table.Count(b.totals.Ranked, "sequence")),
		},
		Figures: b.figures[1:2],
		Tables:  []*table.Table{rules},
	})
	if sweeps := b.figures[2:b.firstScatter()]; len(sweeps) > 0 {
		b.add(plots.Section{Title: "Parameters", Figures: sweeps})
	}
	return nil
}

func (b *builder) firstScatter() int { return len(b.figures) - len(store.Packages(b.instances)) }

// link leaves a synthetic sequence as plain text.
func link(label string) table.Cell {
	entry, _, _ := strings.Cut(label, " skip=")
	if id, err := oeis.ParseID(entry); err == nil && id.String() == entry {
		return table.Link(label, oeis.Site+"/"+id.String())
	}
	return table.Text(label)
}

func (b *builder) best(ctx context.Context) error {
	best, err := b.db.Top(ctx, b.run, "", rowsShown)
	t := table.New("rank", "sequence", "ARPD", "name", "first_terms", "same_weights")
	for _, r := range best {
		t.Add(table.Int(r.Rank), link(r.Label), table.Float(r.ARPD, 2), table.Abridged(r.Name, 300),
			table.Text(plots.FirstTerms(r.UsedTerms, 70)), sameWeights(r.Same))
	}
	var ties string
	if tied := tiedForBest(best); len(tied) > 1 {
		ties = fmt.Sprintf(" %s tie for the best: %s.", table.Count(len(tied), "sequence"), table.Abridged(strings.Join(tied, ", "), 400))
	}
	b.add(plots.Section{Title: "Best sequences", Tables: []*table.Table{t}, Paragraphs: []string{fmt.Sprintf(
		"The best %d distinct weights. Sequences with the same weights, up to a positive factor, share a row. "+
			"Click a heading to sort.%s", len(best), ties)}})
	return err
}

// sameWeights shows a few labels. The table's filter sees them all.
func sameWeights(labels []string) table.Cell {
	const shown = 6
	if len(labels) <= shown {
		return table.Text(strings.Join(labels, ", "))
	}
	first := strings.Join(labels[:shown], ", ")
	return table.Abridged(strings.Join(labels, ", "), utf8.RuneCountInString(first)+1).Noted(fmt.Sprintf("(%d in all)", len(labels)))
}

func tiedForBest(best []store.Ranked) (labels []string) {
	for _, r := range best {
		if r.Rank == 1 {
			labels = append(append(labels, r.Label), r.Same...)
		}
	}
	return labels
}

// proofOf says whether a hit is known to be optimal, and on whose word.
func (b *builder) proofOf(hit store.Hit) string {
	in := b.instances[slices.IndexFunc(b.instances, func(in store.Instance) bool { return in.Name == hit.Instance })]
	objective := b.run.Protocol.Objective
	switch cost := int64(math.Round(hit.Makespan * math.Pow10(in.CostDecimals(objective)))); {
	case cost == in.Floor(objective):
		return "proven: it meets a bound computed from the instance"
	case objective == solver.Makespan && cost == in.LowerBound:
		return "proven by others: it meets the published lower bound"
	}
	return "not proven"
}

func (b *builder) hits(ctx context.Context) error {
	hits, err := b.db.Hits(ctx, b.run, rowsShown)
	text := fmt.Sprintf("Results at or below the instance's upper bound: %s of %s.", table.Thousands(b.totals.Hits),
		table.Thousands(b.totals.Evaluations))
	if len(hits) < b.totals.Hits {
		text += fmt.Sprintf(" These are the first %d.", len(hits))
	}
	section := plots.Section{Title: "Hits", Paragraphs: []string{text}}
	if len(hits) > 0 {
		t := study.HitsTable(hits, link)
		t.Columns = append(t.Columns[:2], b.run.Protocol.Objective.String(), "optimum")
		for k, hit := range hits {
			t.Rows[k] = append(t.Rows[k], table.Text(b.proofOf(hit)))
		}
		section.Tables = []*table.Table{t}
	}
	b.add(section)
	return err
}

func (b *builder) packages(ctx context.Context) error {
	b.add(plots.Section{Title: "Packages", Figures: b.figures[b.firstScatter():], Paragraphs: []string{fmt.Sprintf(
		"A package is the instances of one size, jobs x machines. Each point is one sequence's mean %s on it.",
		b.run.Protocol.Objective)}})
	overall := map[int]float64{}
	if err := b.db.EachMember(ctx, b.run, func(m store.Member) { overall[m.Number] = m.ARPD }); err != nil {
		return err
	}
	return b.db.EachSequence(ctx, b.run, func(s store.Sequence) {
		b.page.Sequences = append(b.page.Sequences, plots.Sequence{
			Number: s.Number, Label: s.Label, Name: s.Name, Terms: s.Terms, Overall: table.Float(overall[s.Number], 2).String(),
		})
	})
}

func (b *builder) provenance() {
	r := b.run
	facts := [][2]string{
		{"Run", r.Name}, {"Status", cmp.Or(r.Caveat(), "complete")}, {"Sequences from", "the " + string(r.Source)},
		{"Dump's date line", r.DumpDate}, {"Dump's SHA-256", r.DumpChecksum}, {
			"Range", fmt.Sprintf("%s to %s", r.Range.First, r.Range.Last),
		},
		{"Malformed lines", table.Thousands(r.MalformedLines)}, {"Scheme", r.Scheme}, {"Transform", r.Transform},
		{"Formula", r.Formula}, {"Parameters", r.Vary}, {"Objective", r.Protocol.Objective.String()}, {"Flow", b.instances[0].Flow().String()},
		{"Instances", fmt.Sprintf("%s (%d)", r.InstanceSet, len(b.instances))}, {"Bounds", r.Bounds},
		{"seqmine version", r.Version}, {"Kernel", r.Kernel},
		{"Started", r.StartedAt}, {"Finished", r.FinishedAt}, {"Search time", fmt.Sprintf("%.1f s", r.Seconds)},
	}
	if r.Source == store.FromCandidates || r.Formula != "" {
		facts = slices.Delete(facts, 3, 7) // those of a dump
	}
	b.add(plots.Section{
		Title: "Provenance", Facts: slices.DeleteFunc(facts, func(fact [2]string) bool { return fact[1] == "" }),
	})
}
