package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/store"
)

func (a *app) top() *cobra.Command {
	var choice runChoice
	var pack string
	var limit int
	var format table.Format
	c := &cobra.Command{
		Use:   "top",
		Short: "List the best sequences, overall or on one package",
		Long: `List the best sequences by ARPD, overall or on one package.

Sequences with the same weights, up to a positive factor, share a row. The rank
counts them all. Overall, only sequences long enough for every instance appear.`,
		Example: "  seqmine top\n  seqmine top --package 20x5 --limit 3 --format csv",
		Args:    cobra.NoArgs,
		RunE: a.action(func(ctx context.Context, _ []string) error {
			return a.readRun(ctx, choice, func(db *store.DB, run store.Run) error {
				best, err := db.Top(ctx, run, strings.ToLower(pack), limit)
				if err != nil {
					return err
				} else if len(best) == 0 {
					a.warn("no sequence is long enough for all of these instances; --package picks fewer")
				}
				return topTable(run, best, format).Write(a.stdout, format)
			})
		}),
	}
	choice.flags(c)
	c.Flags().StringVar(&pack, "package", "", "rank on the instances of this `size` alone, such as 20x5")
	countFlag(c, &limit, "limit", "10", "list `N` rows", int(oeis.MaxID))
	formatFlag(c, &format)
	return c
}

func topTable(run store.Run, best []store.Ranked, format table.Format) *table.Table {
	if format == table.Aligned && (run.Formula != "" || run.Scheme == store.OfPriorities) {
		return formulasTable(best)
	}
	t := table.New("rank", "sequence", "arpd", "terms", "same_weights", "name")
	for _, r := range best {
		same := table.Texts(r.Same)
		if format == table.Aligned && len(r.Same) > 1 {
			same = table.Text(fmt.Sprintf("%s +%d", r.Same[0], len(r.Same)-1))
		}
		t.Add(table.Int(r.Rank), table.Text(r.Label), table.Float(r.ARPD, 2), table.Abridged(r.UsedTerms, 28), same,
			table.Abridged(r.Name, 48))
	}
	return t
}

// formulasTable is for people, to whom a formula says more than its terms.
func formulasTable(best []store.Ranked) *table.Table {
	t := table.New("rank", "sequence", "arpd", "formula")
	for _, r := range best {
		t.Add(table.Int(r.Rank), table.Text(r.Label), table.Float(r.ARPD, 2), table.Text(r.Name))
	}
	if !slices.ContainsFunc(best, func(r store.Ranked) bool { return r.Label != r.Name }) {
		t.Columns = t.Columns[:3]
		for k := range t.Rows {
			t.Rows[k] = t.Rows[k][:3]
		}
	}
	return t
}
