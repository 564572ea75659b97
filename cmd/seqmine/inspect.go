package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
)

type inspectCommand struct {
	*app
	choice instanceChoice
	format table.Format
}

func (a *app) inspect() *cobra.Command {
	s := &inspectCommand{app: a}
	c := &cobra.Command{
		Use:   "inspect FILE...",
		Short: "Show how instance files are read",
		Long: `Show how instance files are read: the layout and why, the size, the names, the first
jobs, what was assumed or left out, and the flags that would change the reading.`,
		Example: "  seqmine inspect jobs.csv\n  seqmine inspect plan.xlsx --sheet 'Week 12' --drop Due",
		Args:    cobra.MinimumNArgs(1),
		RunE:    a.action(s.run),
	}
	formatFlag(c, &s.format)
	s.choice.layoutFlags(c)
	return c
}

// run goes on after a file that is refused, and fails at the end.
func (s *inspectCommand) run(ctx context.Context, sources []string) error {
	if slices.Contains(sources, "-") {
		s.choice.Stdin = s.interruptibleStdin(ctx)
	}
	listing := table.New("file", "instance", "layout", "jobs", "machines", "job_names", "machine_names",
		"first_job", "evidence", "assumed", "left_out", "flags")
	var refusals []error
	for _, source := range sources {
		readings, err := s.readSource(ctx, source)
		refusals = append(refusals, err)
		for _, reading := range readings {
			if s.format != table.Aligned {
				listReading(listing, reading)
			} else if err := s.describe(reading); err != nil {
				return err
			}
		}
	}
	if s.format != table.Aligned {
		refusals = append(refusals, listing.Write(s.stdout, s.format))
	}
	return errors.Join(refusals...)
}

func (s *inspectCommand) readSource(ctx context.Context, source string) (readings []data.Reading, err error) {
	files, err := s.choice.Files(source)
	if err != nil {
		builtIn, err := s.choice.Load(source)
		if err != nil {
			return nil, err
		}
		return []data.Reading{{File: source, Layout: "built in", Instances: builtIn}}, nil
	}
	var refusals []error
	for _, file := range files {
		var reading data.Reading
		err := untilInterrupted(ctx, func() (err error) {
			reading, err = s.choice.InspectFile(file)
			return err
		})
		if err == nil {
			readings = append(readings, reading)
		}
		refusals = append(refusals, err)
		if ctx.Err() != nil {
			break
		}
	}
	return readings, errors.Join(refusals...)
}

func listReading(t *table.Table, r data.Reading) {
	for _, in := range r.Instances {
		var times []string
		for _, ticks := range in.Job(0) {
			times = append(times, in.FormatTime(ticks))
		}
		t.Add(table.Text(r.File), table.Text(in.Name), table.Text(r.Layout), table.Int(in.Jobs()),
			table.Int(in.Machines()), table.Texts(in.JobNames), table.Texts(in.MachineNames),
			table.Text(strings.Join(times, " ")), table.Texts(r.Evidence), table.Texts(r.Assumed),
			table.Texts(r.LeftOut), table.Texts(r.Flags))
	}
}

func (s *inspectCommand) describe(r data.Reading) error {
	in := r.Instances[0]
	facts := [][2]string{{"layout", r.Layout}, {"because", strings.Join(r.Evidence, "; ")}}
	if len(r.Instances) > 1 {
		var all []string
		for _, other := range r.Instances {
			all = append(all, other.Name+" "+other.Package())
		}
		facts = append(facts, [2]string{count(len(all), "instance"), abridged(all)})
	}
	size := fmt.Sprintf("%s: %s, %s", in.Package(), count(in.Jobs(), "job"), count(in.Machines(), "machine"))
	known, _ := data.Recognise(in, data.BestBounds)
	facts = append(facts, [][2]string{
		{"name", in.Name},
		{"size", size},
		{"benchmark", known.Name},
		{"bounds", describeBounds(in)},
		{"jobs", abridged(in.JobNames)},
		{"machines", abridged(in.MachineNames)},
	}...)
	for _, assumption := range r.Assumed {
		facts = append(facts, [2]string{"assumed", assumption})
	}
	for _, part := range r.LeftOut {
		facts = append(facts, [2]string{"left out", part})
	}
	s.say("%s", r.File)
	s.sayFacts(append(facts, [2]string{"to change it", strings.Join(r.Flags, ", ")}))
	s.say("")
	defer s.say("")
	return firstJobs(in).Write(s.stdout, table.Aligned)
}

func abridged(names []string) string { return table.Abridged(strings.Join(names, ", "), 100).String() }

func describeBounds(in *solver.Instance) string {
	var bounds []string
	if in.LowerBound > 0 {
		bounds = append(bounds, "lower "+in.FormatTime(in.LowerBound))
	}
	if in.UpperBound > 0 {
		bounds = append(bounds, "upper "+in.FormatTime(in.UpperBound))
	}
	return strings.Join(bounds, ", ")
}

// firstJobs has a row for each job, whichever way the file runs.
func firstJobs(in *solver.Instance) *table.Table {
	const mostJobs, mostMachines = 5, 12
	t := table.New("job")
	for i := range min(in.Machines(), mostMachines) {
		t.Columns = append(t.Columns, table.Abridged(in.MachineName(i), 16).String())
	}
	for j := range min(in.Jobs(), mostJobs) {
		row := []table.Cell{table.Abridged(in.JobName(j), 24)}
		for _, ticks := range in.Job(j)[:len(t.Columns)-1] {
			row = append(row, table.Decimal(in.FormatTime(ticks)))
		}
		t.Add(row...)
	}
	if in.Machines() > mostMachines {
		t.Columns = append(t.Columns, "…")
		for j := range t.Rows {
			t.Rows[j] = append(t.Rows[j], table.Text("…"))
		}
	}
	if in.Jobs() > mostJobs {
		t.Add(append([]table.Cell{table.Text("…")}, make([]table.Cell, len(t.Columns)-1)...)...)
	}
	return t
}
