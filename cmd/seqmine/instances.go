package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/store"
)

// instanceChoice is the flags that name instances and say how to read them.
type instanceChoice struct {
	data.Loader
	sources []string
}

// flags adds --instances, which otherwise means what the words say.
func (i *instanceChoice) flags(c *cobra.Command, otherwise string) {
	c.Flags().StringArrayVar(&i.sources, "instances", nil,
		"a `source` of instances: taillard, ta001-ta010, sdst, SDST50_ta001, uniform:100x20:30, a file, folder or glob, or - for stdin; "+
			"may be repeated (default: "+otherwise+")")
	i.readingFlags(c)
	// The shell turns `--instances dir/*` into one value and many arguments.
	c.Args = func(c *cobra.Command, args []string) error {
		if len(i.sources) == 0 {
			return cobra.NoArgs(c, args)
		}
		i.sources = append(i.sources, args...)
		return nil
	}
}

func (i *instanceChoice) readingFlags(c *cobra.Command) {
	c.Flags().StringVar(&i.Bounds, "bounds", "", "the `set` of bounds: best (every built-in table), 2005, 1993 "+
		"or a file (default: the best makespans of built-in instances, else the file's header)")
	i.layoutFlags(c)
}

// shopFlags are for the commands that take real shops.
func (i *instanceChoice) shopFlags(c *cobra.Command) {
	defer under(c, shopHeading)()
	parsedFlag(c, &i.Flow, "flow", "buffered", "where a job may wait: in a buffer, on its machine, or nowhere",
		solver.ParseFlow, "buffered", "blocking", "no-wait")
	parsedFlag(c, &i.Ignore, "ignore", "", "leave out these `details`: some of release, due, weights and setups",
		parseIgnored)
	i.stationFlags(c)
}

func (i *instanceChoice) stationFlags(c *cobra.Command) {
	defer under(c, shopHeading)()
	c.Flags().BoolVar(&i.Overtake, "overtake", false, "let each machine have an order of its own, as in a shop with stations")
	i.calendarFlags(c)
}

func parseIgnored(list string) (ignored solver.Features, err error) {
	byName := map[string]solver.Features{
		"release": solver.ReleaseDates, "due": solver.DueDates, "weights": solver.JobWeights, "setups": solver.SetupTimes,
	}
	for name := range strings.SplitSeq(list, ",") {
		feature, isKnown := byName[strings.TrimSpace(name)]
		if !isKnown {
			return 0, errors.New("use some of release, due, weights and setups, with commas between")
		}
		ignored |= feature
	}
	return ignored, nil
}

func objectivesOf(o heuristic.Options) []solver.Objective {
	return append([]solver.Objective{o.Objective}, o.Then...)
}

func anyReads(objectives []solver.Objective, detail solver.Features) bool {
	return slices.ContainsFunc(objectives, func(o solver.Objective) bool { return o.Reads(detail) })
}

func (a *app) loadInstances(ctx context.Context, i instanceChoice) ([]*solver.Instance, error) {
	i.FlowIsGiven = a.given("flow")
	if err := i.checkCalendar(); err != nil {
		return nil, err
	}
	if len(i.sources) == 0 {
		i.sources = []string{data.TaillardSet}
	}
	if slices.Contains(i.sources, "-") {
		i.Stdin = a.interruptibleStdin(ctx)
	}
	a.noteInputs(append([]string{i.Bounds, i.Setups}, i.With...)...)
	for _, source := range i.sources {
		files, _ := i.Files(source) // Load reports the error, unless the source is built in
		a.noteInputs(files...)
	}
	var instances []*solver.Instance
	err := untilInterrupted(ctx, func() (err error) {
		instances, err = i.Load(i.sources...)
		return err
	})
	if err != nil {
		return nil, err
	}
	return instances, nil
}

// loadMeasured finds the references too. Unless the objective is fixed, it is the one that the files name.
func (a *app) loadMeasured(ctx context.Context, i instanceChoice, c *pipeline.Comparison, isFixed bool) ([]store.Instance, error) {
	instances, err := a.loadForObjective(ctx, i, c, isFixed)
	if err != nil {
		return nil, err
	}
	needsSlowNEH := func(in *solver.Instance) bool { return !isKnown(in, c.Objective) && nehIsSlow(in, c.Objective) }
	if i := slices.IndexFunc(instances, needsSlowNEH); i >= 0 {
		a.warnf("%s is %s and has no upper bound, so NEH must measure it first, which is slow; --bounds avoids that",
			instances[i].Name, instances[i].Package())
	}
	measured, err := c.AgainstBestKnown(ctx, instances)
	if err != nil {
		return nil, err
	}
	a.showSizes(i, measured)
	if unbounded := countUnbounded(measured, c.Objective); unbounded > 0 {
		a.warnf("no bound is known for %d of the instances; their RPD is measured against NEH", unbounded)
	}
	return measured, nil
}

// loadForObjective settles one objective for all the instances.
func (a *app) loadForObjective(ctx context.Context, i instanceChoice, c *pipeline.Comparison, isFixed bool) ([]*solver.Instance, error) {
	instances, err := a.loadInstances(ctx, i)
	if err != nil {
		return nil, err
	}
	own := pipeline.Comparison{Options: c.Options, OwnAims: !isFixed}
	c.Objective = own.ObjectiveOf(instances[0])
	for _, in := range instances {
		if other := own.ObjectiveOf(in); other != c.Objective {
			return nil, fmt.Errorf("%s is for the %s, and %s for the %s; choose one for all with --objective",
				instances[0].Name, c.Objective, in.Name, other)
		}
		if i.Bounds == "" && c.Objective != solver.Makespan {
			data.BestBounds.Apply(in) // which alone has values for other objectives
		}
	}
	return instances, nil
}

func isKnown(in *solver.Instance, objective solver.Objective) bool {
	_, isKnown := in.Known(objective)
	return isKnown
}

func countUnbounded(instances []store.Instance, objective solver.Objective) int {
	isBounded := func(in store.Instance) bool { return isKnown(in.Instance, objective) }
	return len(slices.DeleteFunc(slices.Clone(instances), isBounded))
}

// knownName says what an instance's best known cost is, as far as seqmine can tell.
func (i instanceChoice) knownName(objective solver.Objective) string {
	if i.boundsName() == string(data.BestBounds) {
		return "the best known " + objective.String()
	}
	return "the given upper bound"
}

func nehIsSlow(in *solver.Instance, objective solver.Objective) bool {
	return heuristic.NEHSeconds(in, objective) > 30
}

// judge also forgets a given lower bound that the result has just beaten.
func (a *app) judge(result heuristic.Result, objective solver.Objective) heuristic.Verdict {
	verdict := result.Judge(objective)
	if in := result.Shop; verdict.Disproves {
		a.warnf("%s: the given lower bound %s is wrong, since an order takes %s; it is ignored",
			in.Name, in.FormatTime(in.LowerBound), in.FormatTime(result.Schedule().Cost(solver.Makespan)))
		in.LowerBound = 0
	}
	return verdict
}

func (a *app) showSizes(i instanceChoice, instances []store.Instance) {
	if i.setName() != data.TaillardSet {
		a.warnf("read %s (jobs x machines): %s", table.Count(len(instances), "instance"),
			strings.Join(store.Packages(instances), ", "))
	}
}

// setName is a short name for the instances, without this computer's paths.
func (i instanceChoice) setName() string {
	var names []string
	for _, source := range i.sources {
		names = append(names, shortName(source))
	}
	if len(names) > 3 {
		return fmt.Sprintf("%s+%d-more", names[0], len(names)-1)
	}
	return cmp.Or(strings.Join(names, "+"), data.TaillardSet)
}

// describe names so many of the instances, for a title.
func (i instanceChoice) describe(instances int) string {
	if i.setName() == data.TaillardSet {
		return "Taillard's " + table.Count(instances, "instance")
	}
	return fmt.Sprintf("%s (%.40s)", table.Count(instances, "instance"), i.setName())
}

func (i instanceChoice) boundsName() string {
	if i.Bounds != "" {
		return shortName(i.Bounds)
	} else if !slices.ContainsFunc(i.sources, isFile) {
		return string(data.BestBounds)
	}
	return "default"
}

func shortName(path string) string {
	if path == "-" {
		return "stdin"
	}
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	name := filepath.Base(path)
	name = strings.TrimSuffix(name, filepath.Ext(name))
	if strings.Trim(name, "*") == "" {
		return filepath.Base(filepath.Dir(path))
	}
	return name
}

// ignoredName is for the name of a run.
func (i instanceChoice) ignoredName() string {
	return "without-" + strings.NewReplacer(", ", "-", " ", "-").Replace(i.Ignore.String())
}

func isFile(source string) bool { return !data.IsBuiltIn(source) }

// forAll gives every instance the same objectives.
func forAll(objectives ...solver.Objective) func(*solver.Instance) []solver.Objective {
	return func(*solver.Instance) []solver.Objective { return objectives }
}

// unusedDetails speaks of those that a planner may expect to count, or to count otherwise.
func unusedDetails(instances []*solver.Instance, objectivesOf func(*solver.Instance) []solver.Objective) string {
	for _, in := range instances {
		var unread solver.Features
		for _, detail := range []solver.Features{solver.DueDates, solver.JobWeights} {
			if in.Has(detail) && !anyReads(objectivesOf(in), detail) {
				unread |= detail
			}
		}
		if unread != 0 {
			return fmt.Sprintf("the %s play no part in the objective %s; --objective chooses another", unread, objectivesOf(in)[0])
		}
		for j := 0; j < in.Jobs() && in.Has(solver.SetupTimes) && in.Stations() == nil; j++ {
			if slices.Contains(in.Job(j), 0) {
				return "a job with a time of 0 still passes that machine in its turn, and has its setups there"
			}
		}
	}
	return ""
}

func (a *app) noteUnused(instances []*solver.Instance, objectivesOf func(*solver.Instance) []solver.Objective) {
	if note := unusedDetails(instances, objectivesOf); note != "" {
		a.warn(note)
	}
}

// layoutFlags answer a file's questions.
func (i *instanceChoice) layoutFlags(c *cobra.Command) {
	defer under(c, answersHeading)()
	flags := c.Flags()
	gatheredFlag(c, &i.As, "as", "give a column, row or table its `role=HEADING`, such as due=Ships or machine=Oven",
		func(text string) ([]string, error) { return []string{text}, data.CheckAs(text) })
	flags.StringSliceVar(&i.Drop, "drop", nil, "leave out these `columns`, rows, tables, sheets or keys")
	flags.StringSliceVar(&i.Columns, "columns", nil, "the `columns` that are stations, by heading or number from 1, or all")
	flags.StringVar(&i.Sheet, "sheet", "", "the `sheet`, table or matrix that holds the times")
	flags.StringArrayVar(&i.With, "with", nil, "a `file` with more tables of the same shop, such as its operations; may be repeated")
	flags.StringVar(&i.Setups, "setups", "", "a `file`, sheet or table with setups, headed by the jobs or their families")
	parsedFlag(c, &i.Unit, "unit", "", "the unit of the numbers that have none of their own", solver.ParseUnit, "seconds", "minutes", "hours", "days")
	choiceFlag(c, &i.Rows, "rows", "", "what a file's rows are", "jobs", "machines")
	choiceFlag(c, &i.SizeLine, "size-line", "", "a file starts with jobs and machines, the reverse, or neither", "nm", "mn", "none")
	choiceFlag(c, &i.Layout, "layout", "", "what a text of numbers has beside its size and times", "plain", "bounds", "due", "stations", "setups")
	choiceFlag(c, &i.Labels, "labels", "", "whether a table's first column holds names", "yes", "no")
	choiceFlag(c, &i.Header, "header", "", "whether a table's first row of numbers only heads the columns", "yes", "no")
	choiceFlag(c, &i.Hidden, "hidden", "", "what to do with a workbook's hidden rows, columns and sheets", "skip", "keep")
	choiceFlag(c, &i.Dates, "dates", "", "whether 3/4/2027 has the day or the month first, or what plain numbers among dates are",
		"dmy", "mdy", "serial", "ymd", "numbers")
	choiceFlag(c, &i.Decimal, "decimal", "", "a file's decimal mark", "point", "comma")
	flags.StringVar(&i.Encoding, "encoding", "", "the code `page` of a text that is not UTF-8, such as windows-1252")
}
