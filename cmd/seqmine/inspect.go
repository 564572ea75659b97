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
		Long: `Show all that is read from instance files: the layout, each column's role and the reason for it,
what was left out, and the shop itself, with its skips, waits, setups, shifts and down times.`,
		Example: "  seqmine inspect jobs.csv\n  seqmine inspect plan.xlsx --sheet 'Week 12' --drop Due",
		Args:    cobra.MinimumNArgs(1),
		RunE:    a.action(s.run),
	}
	formatFlag(c, &s.format)
	s.choice.layoutFlags(c)
	s.choice.shopFlags(c)
	return c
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

// run shows the files that are read, and then fails if any is refused.
func (s *inspectCommand) run(ctx context.Context, sources []string) error {
	s.choice.sources, s.choice.FlowIsGiven = sources, s.given("flow")
	if slices.Contains(sources, "-") {
		s.choice.Stdin = s.interruptibleStdin(ctx)
	}
	var readings []data.Reading
	refusal := untilInterrupted(ctx, func() (err error) {
		readings, err = s.choice.Inspect(sources...)
		return err
	})
	if ctx.Err() != nil {
		return refusal
	}
	listing := table.New("file", "instance", "layout", "jobs", "machines", "job_names", "machine_names", "first_job", "left_out", "features", "unit", "roles")
	for _, reading := range readings {
		if s.format != table.Aligned {
			listReading(listing, reading)
		} else if err := s.describe(reading); err != nil {
			return err
		}
	}
	if s.format == table.Aligned {
		return refusal
	}
	return errors.Join(listing.Write(s.stdout, s.format), refusal)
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
		t.Add(table.Text(r.File), table.Text(in.Name), table.Text(r.Layout), table.Int(in.Jobs()), table.Int(in.Machines()),
			table.Texts(in.JobNames), table.Texts(in.MachineNames), table.Text(strings.Join(times, " ")),
			table.Texts(r.LeftOut), table.Text(in.Features().String()), table.Text(in.Unit.String()), table.Texts(roles))
	}
}

// describe shows the first of a file's instances whole.
func (s *inspectCommand) describe(r data.Reading) error {
	in, facts := r.Instances[0], [][2]string{{"layout", r.Layout}}
	if len(r.Instances) > 1 {
		var all []string
		for _, other := range r.Instances {
			all = append(all, other.Name+" "+other.Package())
		}
		facts = append(facts, [2]string{table.Count(len(all), "instance"), abridged(all)})
	}
	known, _ := data.Recognise(in, data.BestBounds)
	facts = append(facts, [][2]string{
		{"name", in.Name},
		{"size", in.Package() + ": " + describeSize(in)},
		{"with", in.Features().String()},
		{"benchmark", known.Name},
		{"bounds", describeBounds(in)},
	}...)
	for _, part := range r.LeftOut {
		facts = append(facts, [2]string{"left out", part})
	}
	s.say("%s", r.File)
	s.sayFacts(facts)
	s.say("")
	err := s.listRoles(r.Roles)
	for _, part := range data.Tables(in) {
		if len(part.Rows) > 1 {
			s.say("%s", part.Name)
			err = errors.Join(err, s.showRows(part))
		}
	}
	return err
}

// showRows cuts a table that nobody would read through, and says so.
func (s *inspectCommand) showRows(part data.Table) error {
	const mostRows, mostColumns = 500, 30
	shown := part.Rows[:min(len(part.Rows), mostRows+1)]
	width := len(slices.MaxFunc(shown, func(a, b []string) int { return len(a) - len(b) }))
	t := &table.Table{}
	for _, row := range shown {
		cells := make([]table.Cell, min(width, mostColumns))
		for c, text := range row[:min(len(row), len(cells))] {
			if cells[c] = table.Abridged(text, 40); part.Name == "Orders" && text == "" {
				cells[c] = table.Text("-")
			}
			if t.Rows == nil && len(t.Columns) < len(cells) {
				t.Columns = append(t.Columns, cells[c].String())
			}
		}
		if t.Rows == nil {
			t.Columns, t.Rows = append(t.Columns, make([]string, len(cells)-len(t.Columns))...), [][]table.Cell{}
		} else {
			t.Add(cells...)
		}
	}
	defer s.say("")
	if len(shown) < len(part.Rows) || width > mostColumns {
		defer s.say("… of %d rows and %d columns; `seqmine convert` writes them all", len(part.Rows)-1, width)
	}
	return t.Write(s.stdout, table.Aligned)
}
