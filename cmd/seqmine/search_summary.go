package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/pipeline/study"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/store"
)

// findings is what a summary shows of the whole run.
type findings struct {
	run    store.Run
	totals store.Totals
	best   []store.Ranked
	hits   []store.Hit
}

func readFindings(ctx context.Context, db *store.DB, name string) (f findings, err error) {
	if f.run, err = db.Run(ctx, name); err != nil {
		return f, err
	}
	var errs [3]error
	f.totals, errs[0] = db.Totals(ctx, f.run)
	f.best, errs[1] = db.Top(ctx, f.run, "", 5)
	f.hits, errs[2] = db.Hits(ctx, f.run, 10)
	return f, errors.Join(errs[:]...)
}

func (s *searchCommand) print(sum pipeline.Summary, f findings) error {
	s.flagPartial(f.run)
	s.notePooling(f.run)
	sum.TooShort = f.totals.Sequences - f.totals.Ranked // of the whole run, not only of what was new to it
	if s.format != table.Aligned {
		t := table.New("run", "kernel", "sequences", "unchanged", "too_short", "malformed_lines", "removed",
			"evaluations", "vectors", "seconds", "hits", "best_sequence", "best_arpd")
		best := []table.Cell{{}, {}}
		if len(f.best) > 0 {
			best = []table.Cell{table.Text(f.best[0].Label), table.Float(f.best[0].ARPD, 2)}
		}
		t.Add(table.Text(sum.Run), table.Text(string(sum.Kernel)), table.Int(sum.Read), table.Int(sum.Unchanged),
			table.Int(sum.TooShort), table.Int(sum.Malformed), table.Int(sum.Removed), table.Int(sum.Evaluations),
			table.Int(sum.Vectors), table.Float(sum.Elapsed.Seconds(), 2), table.Int(f.totals.Hits), best[0], best[1])
		return t.Write(s.stdout, s.format)
	}
	sequences := table.Thousands(sum.Read) + " read"
	evaluations := fmt.Sprintf("%s, from %s", table.Thousands(sum.Evaluations),
		table.Count(sum.Vectors, "new distinct weight vector"))
	noun := "sequence"
	if s.config.Priorities {
		noun, evaluations = "formula", table.Thousands(sum.Evaluations)
	}
	if sum.Unchanged > 0 {
		sequences += fmt.Sprintf(", %s already stored", table.Thousands(sum.Unchanged))
	}
	if sum.Removed > 0 {
		sequences += fmt.Sprintf("; removed %s that the dump no longer has", table.Thousands(sum.Removed))
	}
	if sum.Unchanged == sum.Read {
		evaluations = "0: nothing to do, the run is already complete"
	}
	skipped := fmt.Sprintf("%s too short for some package, %s", table.Thousands(sum.TooShort),
		table.Count(sum.Malformed, "malformed line"))
	if s.config.Formula != "" || s.config.Priorities {
		skipped = table.Thousands(sum.TooShort) + " with no finite value for some package"
	}
	s.say("Run %q in %s: %s on %s", sum.Run, s.db, table.Count(f.totals.Sequences, noun),
		table.Count(len(s.config.Instances), "instance"))
	s.sayFacts([][2]string{
		{noun + "s", sequences},
		{"skipped", skipped},
		{"evaluations", evaluations},
		{"time", fmt.Sprintf("%.2f s, on the %s kernel", sum.Elapsed.Seconds(), sum.Kernel)},
	})
	err := s.sayTable(fmt.Sprintf("Best of the %s that cover every instance:", table.Thousands(f.totals.Ranked)),
		topTable(f.run, f.best, table.Aligned))
	if err != nil {
		return err
	}
	heading := fmt.Sprintf("Hits, at or below the upper bound: %s", table.Thousands(f.totals.Hits))
	hits := study.HitsTable(f.hits, table.Text)
	hits.Columns[2] = s.config.Objective.String()
	if len(f.hits) == 0 {
		s.say("")
		s.say("%s", heading)
	} else if err := s.sayTable(heading, hits); err != nil {
		return err
	}
	if len(f.hits) < f.totals.Hits {
		s.say("… and the rest in the view `hits`")
	}
	if s.usesCatalogue() {
		s.say("")
		s.say(catalogueNotice)
	}
	return nil
}
