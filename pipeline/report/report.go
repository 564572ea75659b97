// Package report gathers what a database knows of a run into one web page.
package report

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver/heuristic"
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
	var instancesErr, totalsErr error
	b.instances, instancesErr = db.Instances(ctx, run)
	b.totals, totalsErr = db.Totals(ctx, run)
	if err := errors.Join(instancesErr, totalsErr); err != nil {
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
	page      plots.Report
}

func (b *builder) add(section plots.Section) { b.page.Sections = append(b.page.Sections, section) }

func (b *builder) spread(ctx context.Context) error {
	arpds, err := b.db.ARPDs(ctx, b.run)
	if err != nil {
		return err
	}
	methods := heuristic.Baselines()
	makespans, err := pipeline.Engine{}.Makespans(ctx, pipeline.Plain(b.instances), methods...)
	if err != nil {
		return err
	}
	var strips []plots.Strip
	slices.Sort(arpds)
	if len(arpds) > 0 {
		strips = append(strips, plots.Strip{Name: "best sequence", Values: arpds[:1], Highlight: true},
			plots.Strip{Name: "median sequence", Values: []float64{store.Median(arpds)}, Highlight: true})
	}
	for _, method := range methods {
		strips = append(strips, plots.Strip{
			Name: method, Values: []float64{stat.Mean(pipeline.RPDs(b.instances, makespans[method]), nil)},
		})
	}
	slices.SortStableFunc(strips, func(x, y plots.Strip) int { return cmp.Compare(x.Values[0], y.Values[0]) })
	rules := table.New("rule", "ARPD", "sequences_that_beat_it")
	for _, strip := range strips {
		better, _ := slices.BinarySearch(arpds, strip.Values[0]-1e-9) // sums in another order differ by less
		rules.Add(table.Text(strip.Name), table.Float(strip.Values[0], 2), table.Int(better))
	}
	reference := "the best known makespan"
	if unbounded := pipeline.Unbounded(b.instances); unbounded > 0 {
		reference += fmt.Sprintf(", or NEH's on the %s with no known bound", table.Count(unbounded, "instance"))
	}
	b.add(plots.Section{
		Title: "Spread of ARPD",
		Paragraphs: []string{
			fmt.Sprintf("The run has %s. Each was used as weights that fold a flow shop into two pseudo-machines "+
				"(scheme %s). Johnson's rule then ordered the jobs, on %s.",
				table.Count(b.totals.Sequences, "sequence"), b.run.Scheme, table.Count(len(b.instances), "instance")),
			fmt.Sprintf("ARPD is the mean percentage by which the makespan exceeds %s. "+
				"The histogram has the %s long enough "+
				"for every instance. Below it are the classical heuristics, and the jobs left in file order.",
				reference, table.Count(len(arpds), "sequence")),
		},
		Figures: []plots.Figure{plots.Spread("Sequences and classical rules on one scale", arpds, strips)},
		Tables:  []*table.Table{rules},
	})
	return nil
}

// link leaves a synthetic sequence as plain text.
func link(label string) table.Cell {
	if id, err := oeis.ParseID(label); err == nil {
		return table.Link(label, oeis.Site+"/"+id.String())
	}
	return table.Text(label)
}

func (b *builder) best(ctx context.Context) error {
	best, err := b.db.Top(ctx, b.run, "", rowsShown)
	t := table.New("rank", "sequence", "ARPD", "name", "first_terms", "same_weights")
	for _, r := range best {
		t.Add(table.Int(r.Rank), link(r.Label), table.Float(r.ARPD, 2), table.Abridged(r.Name, 300),
			table.Text(plots.FirstTerms(r.UsedTerms, 70)), table.Abridged(strings.Join(r.Same, ", "), 90))
	}
	b.add(plots.Section{Title: "Best sequences", Tables: []*table.Table{t}, Paragraphs: []string{fmt.Sprintf(
		"The best %d distinct weights. Sequences with the same weights, up to a positive factor, share a row. "+
			"Click a heading to sort.", len(best))}})
	return err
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
		section.Tables = []*table.Table{pipeline.HitsTable(hits, link)}
	}
	b.add(section)
	return err
}

func (b *builder) packages(ctx context.Context) error {
	scatters, _, err := pipeline.Figures(ctx, b.db, b.run)
	if err != nil {
		return err
	}
	b.add(plots.Section{Title: "Packages", Figures: scatters, Paragraphs: []string{
		"A package is the instances of one size, jobs x machines. Each point is one sequence's mean makespan on it."}})
	return b.db.EachSequence(ctx, b.run, func(s store.Sequence) {
		b.page.Sequences = append(b.page.Sequences,
			plots.Sequence{Number: s.Number, Label: s.Label, Name: s.Name, Terms: s.Terms})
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
		{"Instances", fmt.Sprintf("%s (%d)", r.InstanceSet, len(b.instances))}, {"Bounds", r.Bounds},
		{"seqmine version", r.Version}, {"Kernel", r.Kernel},
		{"Started", r.StartedAt}, {"Finished", r.FinishedAt}, {"Search time", fmt.Sprintf("%.1f s", r.Seconds)},
	}
	b.add(plots.Section{
		Title: "Provenance", Facts: slices.DeleteFunc(facts, func(fact [2]string) bool { return fact[1] == "" }),
	})
}
