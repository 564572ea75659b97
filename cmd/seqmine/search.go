package main

import (
	"cmp"
	"context"
	"errors"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/store"
)

type searchCommand struct {
	*app
	config          pipeline.Config
	instances       instanceChoice
	dump, names, db string
	candidates      string
	format          table.Format
}

func (a *app) search() *cobra.Command {
	s := &searchCommand{app: a}
	c := &cobra.Command{
		Use:   "search",
		Short: "Evaluate sequences on instances, and store every result",
		Long: `Evaluate sequences on instances, and store every result. That is the cost in the whole
shop, as solve gives it; --ignore leaves details out.

The sequences come from --dump, else from the dump that 'seqmine fetch' cached,
else from a small built-in catalogue. Results are committed as the search goes:
repeat the command to resume it, or to add a wider range or a newer dump.

--candidates or --formula stands for the dump. A formula gives term k, from 1, on
m machines. It may have + - * / ^ %, comparisons, ? :, pi, e, and the usual functions.

--priority or --priorities takes the jobs by a falling number, in place of Johnson's
rule. It may have the lists p, k and load, the numbers n, m, due, release and weight,
and sum, mean, std, skew, first, last, min and max. A further list adds to its run.`,
		Example: `  seqmine search --dump stripped.gz --names names.gz --range A000001-A100000
  seqmine search --scheme mirror --transform reverse
  seqmine search --objective flowtime --scheme rising --transform skip=0..9
  seqmine search --scheme mirror --formula "r^k" --vary r=0.5..1.5/0.01
  seqmine search --scheme falling --then neh --candidates mine.csv
  seqmine search --priority "mean(p) + c*std(p)" --vary c=0..3/0.1 --then neh
  seqmine search --instances vrf --bounds bounds.csv --shard 2/7 --db shard-2.db`,
		RunE: a.action(s.run),
	}
	parsedFlag(c, &s.dump, "dump", "", "the OEIS's 'stripped' `file`, gzipped or plain, or - for stdin", nonEmpty)
	parsedFlag(c, &s.names, "names", "", "the OEIS's 'names' `file`", nonEmpty)
	parsedFlag(c, &s.config.Range, "range", "", "only these `A-numbers`, such as A000001-A100000 (default all)",
		oeis.ParseRange)
	parsedFlag(c, &s.candidates, "candidates", "", "a `file` with a name and terms in each row, or - for stdin", nonEmpty)
	parsedFlag(c, &s.config.Formula, "formula", "", "an `expression` for term k on m machines, such as r^k", nonEmpty)
	parsedFlag(c, &s.config.Formula, "priority", "", "an `expression` that ranks each job, such as mean(p)+std(p)", nonEmpty)
	parsedFlag(c, &s.candidates, "priorities", "", "a `file` with a priority in each row, perhaps after a name, or - for stdin", nonEmpty)
	gatheredFlag(c, &s.config.Vary, "vary", "a parameter's values, as `NAME=FROM..TO/STEP` or a list",
		func(text string) ([]string, error) { return []string{text}, nil })
	for _, ofDump := range []string{"dump", "names", "range"} {
		c.MarkFlagsMutuallyExclusive(ofDump, "candidates", "formula", "priority", "priorities")
	}
	schemeFlag(c, &s.config.Scheme, "shift")
	objectiveFlag(c, &s.config.Objective)
	parsedFlag(c, &s.config.Then, "then", "", "a `method` that inserts the jobs in each candidate's order, such as neh or frb4",
		func(text string) (string, error) { return nonEmpty(strings.ReplaceAll(text, " ", "")) }, "neh", "neh-ff", "neh-kk2", "frb4", "frb5")
	parsedFlag(c, &s.config.Transform, "transform", "", "`steps` before the terms become weights: reverse, diff, "+
		"skip=K, negate, abs, or skip=0..9 for windows; chain with commas or by repeating the flag",
		func(text string) (pipeline.Transform, error) {
			return pipeline.ParseTransform(s.config.Transform.String() + "," + text)
		}, "reverse", "diff", "skip=1", "negate", "abs")
	cobra.CheckErr(c.Flags().SetAnnotation("transform", addsUp, []string{"yes"}))
	for _, ofTerms := range []string{"scheme", "transform"} {
		c.MarkFlagsMutuallyExclusive(ofTerms, "priority", "priorities")
	}
	dbFlag(c, &s.db)
	parsedFlag(c, &s.config.Run, "run", "", "`name` of the run (default: the scheme, and what else sets it apart)",
		nonEmpty)
	parsedFlag(c, &s.config.Shard, "shard", "", "take only share `I/N` of the sequences, for 'seqmine merge'",
		store.ParseShard)
	engineFlags(c, &s.config.Engine)
	formatFlag(c, &s.format)
	s.instances.flags(c, "taillard")
	s.instances.shopFlags(c)
	return c
}

func (s *searchCommand) run(ctx context.Context, _ []string) error {
	// Tables of setups, or a list, may be most of the heap. They cost a collection nothing, but would double the room for garbage.
	usualRoom := debug.SetGCPercent(25)
	defer debug.SetGCPercent(usualRoom)
	if err := s.prepare(ctx); err != nil {
		return err
	}
	if (s.candidates == "" || s.config.Priorities) && !slices.ContainsFunc(s.config.Instances, func(in store.Instance) bool { return in.Has(solver.SetupTimes) }) {
		debug.SetGCPercent(usualRoom)
	}
	var summary pipeline.Summary
	var findings findings
	err := s.write(ctx, s.db, func(db *store.DB) (err error) {
		if summary, err = s.searchWithProgress(ctx, db, s.config); err != nil {
			if summary.Evaluations > 0 {
				s.warnf("run %q is unfinished; what it committed is kept, and the same command carries on", summary.Run)
			}
			return err
		}
		findings, err = readFindings(ctx, db, summary.Run)
		return err
	})
	if err != nil {
		return err
	}
	return s.print(summary, findings)
}

// prepare checks all that it can before the database is touched.
func (s *searchCommand) prepare(ctx context.Context) (err error) {
	inputs := append([]string{s.dump, s.names, s.candidates}, s.instances.sources...)
	fromStdin := slices.DeleteFunc(inputs, func(in string) bool { return in != "-" })
	if len(fromStdin) > 1 {
		return usageError{errors.New("only one input can come from stdin")}
	}
	if _, err := s.config.Kernel.Resolve(); err != nil || store.Supported() != nil {
		return cmp.Or(store.Supported(), err)
	}
	s.config.Priorities = s.given("priority") || s.given("priorities")
	if err := s.config.Check(); err != nil {
		return usageError{err}
	}
	if err := s.readCandidates(ctx); err != nil {
		return err
	}
	problem := pipeline.Comparison{Engine: s.config.Engine, Options: heuristic.Options{Objective: s.config.Objective}}
	if s.config.Instances, err = s.loadMeasured(ctx, s.instances, &problem, s.given("objective")); err != nil {
		return err
	}
	s.config.Objective, s.config.Shop = problem.Objective, s.instances.encodeShop()
	s.noteUnused(pipeline.Plain(s.config.Instances), forAll(s.config.Objective))
	if s.candidates+s.config.Formula == "" {
		if err := s.openDump(ctx); err != nil {
			return err
		}
	}
	s.config.InstanceSet = s.instances.setName()
	s.config.Bounds = s.instances.boundsName()
	s.config.Run = cmp.Or(s.config.Run, s.defaultName())
	if s.usesCatalogue() && s.format != table.Aligned {
		s.warn(catalogueNotice)
	}
	return nil
}

func (s *searchCommand) usesCatalogue() bool { return s.dump+s.candidates+s.config.Formula == "" }

func (s *searchCommand) readCandidates(ctx context.Context) error {
	if s.candidates == "" {
		return nil
	}
	file, name, err := s.open(ctx, s.candidates)
	if err != nil {
		return err
	}
	defer file.Close()
	if s.config.Priorities {
		text, err := s.instances.ReadText(file, name)
		if err == nil {
			s.config.Source, err = s.config.PrioritySource(ctx, text, name)
		}
		return err
	}
	list, err := s.instances.ReadCandidates(file, name)
	s.config.Source = pipeline.FileSource(list)
	return err
}

func (s *searchCommand) openDump(ctx context.Context) (err error) {
	if s.dump == "" {
		s.dump = cached(oeis.StrippedFile)
		if s.dump != "" {
			s.names = cmp.Or(s.names, cached(oeis.NamesFile))
			s.warnf("using the fetched dump %s", s.dump)
		}
	}
	if s.dump == "" && s.given("range") {
		return errors.New("--range is a part of the OEIS, but there is no dump; run `seqmine fetch`, or pass --dump")
	} else if s.dump == "" {
		s.config.Source = pipeline.CatalogueSource()
	} else if s.config.Source, err = s.dumpSource(ctx, s.dump); err != nil {
		return err
	}
	if s.names == "" {
		return nil
	}
	names, err := s.readNames(ctx, s.names, s.config.Range)
	s.config.Source.SetNames(names)
	return err
}

const catalogueNotice = "This used the built-in catalogue, not the OEIS. For the full dump, " +
	"run `seqmine fetch` or pass --dump."

func (s *searchCommand) defaultName() string {
	parts := []string{s.config.SchemeName(), s.config.Transform.String(), s.config.Then}
	add := func(differs bool, part string) {
		if differs {
			parts = append(parts, part)
		}
	}
	hasDetails := func(in store.Instance) bool { return in.Has(^(solver.BlockingFlow | solver.NoWaitFlow)) }
	add(s.config.Objective != solver.Makespan || slices.ContainsFunc(s.config.Instances, hasDetails), s.config.Objective.String())
	add(s.instances.Overtake, "overtake")
	add(s.instances.Flow != solver.Buffered, s.instances.Flow.String())
	add(s.instances.Ignore != 0, s.instances.ignoredName())
	add(s.config.Formula != "", strings.Join(strings.Fields(s.config.Formula), ""))
	add(s.candidates != "", shortName(s.candidates))
	add(s.usesCatalogue(), string(store.FromCatalogue))
	if s.config.InstanceSet != data.TaillardSet {
		parts = append(parts, s.config.InstanceSet)
	}
	// Taillard's instances have the best bounds anyway, but VRF's only if asked.
	isVRF := func(in store.Instance) bool {
		known, _ := data.Recognise(in.Instance, data.BestBounds)
		return strings.HasPrefix(known.Name, "VFR")
	}
	isBest := s.instances.Bounds == string(data.BestBounds)
	if s.instances.Bounds != "" && (!isBest || slices.ContainsFunc(s.config.Instances, isVRF)) {
		parts = append(parts, strings.TrimPrefix(s.config.Bounds, s.config.InstanceSet+"-"))
	}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "-")
}

func (a *app) searchWithProgress(ctx context.Context, db *store.DB, config pipeline.Config) (pipeline.Summary, error) {
	bar := a.newProgress("searching", "seq", -1)
	estimated := false
	defer func() { bar.close() }()
	config.Malformed = a.malformedReporter()
	config.Progress = func(p pipeline.Progress) {
		// Short of full, since a bar that fills up early would stop drawing.
		total := int64(max(p.Total, p.Done+1))
		if estimated {
			bar.ChangeMax64(total)
		} else if p.Total > 0 {
			estimated = true
			bar = a.newProgress("searching", "seq", total)
		}
		_ = bar.Set(p.Done)
	}
	return pipeline.Search(ctx, db, config)
}
