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
		Long: `Show how instance files are read: the layout and why, each column's role and the
evidence for it, the first jobs, what was assumed or left out, and the flags that would change the reading.`,
		Example: "  seqmine inspect jobs.csv\n  seqmine inspect plan.xlsx --sheet 'Week 12' --drop Due",
		Args:    cobra.MinimumNArgs(1),
		RunE:    a.action(s.run),
	}
	formatFlag(c, &s.format)
	s.choice.layoutFlags(c)
	s.choice.calendarFlags(c)
	return c
}

// run goes on after a file that is refused, and fails at the end.
func (s *inspectCommand) run(ctx context.Context, sources []string) error {
	s.choice.sources = sources
	if err := s.choice.checkCalendar(); err != nil {
		return err
	}
	if slices.Contains(sources, "-") {
		s.choice.Stdin = s.interruptibleStdin(ctx)
	}
	listing := table.New("file", "instance", "layout", "jobs", "machines", "job_names", "machine_names",
		"first_job", "evidence", "assumed", "left_out", "flags", "features", "unit", "roles")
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
	var roles []string
	for _, role := range r.Roles {
		roles = append(roles, fmt.Sprintf("%s %q: %s (%s)", role.Place, role.Heading, role.Role, role.Evidence))
	}
	for _, in := range r.Instances {
		var times []string
		for _, ticks := range in.Job(0) {
			times = append(times, in.FormatTime(ticks))
		}
		t.Add(table.Text(r.File), table.Text(in.Name), table.Text(r.Layout), table.Int(in.Jobs()),
			table.Int(in.Machines()), table.Texts(in.JobNames), table.Texts(in.MachineNames),
			table.Text(strings.Join(times, " ")), table.Texts(r.Evidence), table.Texts(r.Assumed),
			table.Texts(r.LeftOut), table.Texts(r.Flags), table.Text(in.Features().String()),
			table.Text(in.Unit.String()), table.Texts(roles))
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
		facts = append(facts, [2]string{table.Count(len(all), "instance"), abridged(all)})
	}
	size := in.Package() + ": " + describeSize(in)
	known, _ := data.Recognise(in, data.BestBounds)
	facts = append(facts, [][2]string{
		{"name", in.Name},
		{"size", size},
		{"unit", in.Unit.String()},
		{"with", in.Features().String()},
		{"setups", describeSetups(in)},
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
	if err := s.listRoles(r.Roles); err != nil {
		return err
	}
	return firstJobs(in).Write(s.stdout, table.Aligned)
}

// listRoles shortens a long run of machines.
func (s *inspectCommand) listRoles(roles []data.Role) error {
	const mostAlike = 12
	if len(roles) == 0 {
		return nil
	}
	t := table.New("where", "heading", "role", "why")
	alike := 0
	for k, r := range roles {
		if alike++; k > 0 && (r.Role != roles[k-1].Role || r.Evidence != roles[k-1].Evidence) {
			alike = 1
		}
		if alike <= mostAlike {
			t.Add(table.Text(r.Place), table.Abridged(r.Heading, 24), table.Text(r.Role), table.Text(r.Evidence))
		} else if alike == mostAlike+1 {
			t.Add(table.Text("…"), table.Cell{}, table.Text(r.Role), table.Text("likewise"))
		}
	}
	defer s.say("")
	return t.Write(s.stdout, table.Aligned)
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
	addDetailColumns(t, in)
	if in.Jobs() > mostJobs {
		t.Add(append([]table.Cell{table.Text("…")}, make([]table.Cell, len(t.Columns)-1)...)...)
	}
	return t
}

// addDetailColumns needs a row for each of the first jobs.
func addDetailColumns(t *table.Table, in *solver.Instance) {
	add := func(feature solver.Features, heading string, cell func(job int) string) {
		if !in.Has(feature) {
			return
		}
		t.Columns = append(t.Columns, heading)
		for j := range t.Rows {
			t.Rows[j] = append(t.Rows[j], table.Decimal(cell(j)))
		}
	}
	add(solver.ReleaseDates, "release", func(j int) string { return in.FormatTime(in.Release(j)) })
	add(solver.DueDates, "due", func(j int) string {
		if !in.HasDue(j) {
			return "none"
		}
		return in.FormatTime(in.Due(j))
	})
	add(solver.JobWeights, "weight", in.FormatWeight)
}

// describeSetups gives one in full, which shows which way round they were read.
func describeSetups(in *solver.Instance) string {
	if !in.Has(solver.SetupTimes) {
		return ""
	}
	kind := "by pair of jobs"
	if _, families := in.SetupFamily(0); families == 1 {
		kind = "each job's own"
	} else if families != in.Jobs() {
		kind = fmt.Sprintf("in %d families", families)
	}
	last := in.Jobs() - 1
	return fmt.Sprintf("%s; on machine %s, %s from job %s to job %s, and %s back", kind, in.MachineName(0),
		in.FormatTime(in.Setup(0, 0, last)), in.JobName(0), in.JobName(last), in.FormatTime(in.Setup(0, last, 0)))
}
