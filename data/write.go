package data

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/seqmine/seqmine/solver"
)

// Write saves an instance as "txt", "csv", "json" or "xlsx", so that [Format.Read] gives the same times, dates, weights
// and setups. It returns what else the instance has that the file lacks, such as names in a text file.
func Write(w io.Writer, in *solver.Instance, format string) (lost []string, err error) {
	lose := func(isLost bool, what string) {
		if isLost {
			lost = append(lost, what)
		}
	}
	hasNames := in.JobNames != nil || in.MachineNames != nil || hasFamilyNames(in)
	lose(format != "json" && format != "xlsx" && in.Flow() != solver.Buffered, "the flow")
	var file bytes.Buffer

	switch format {
	case "json":
		writeJSON(&file, in)
	case "txt":
		lose(hasNames, "the names")
		lose(in.Unit != 0, "the unit")
		err = writeText(&file, in)
	case "csv", "xlsx":
		var misread string
		misread, err = writeReadableSheet(&file, in, format)
		lose(misread != "", misread+", which would be misread")
	default:
		err = fmt.Errorf("unknown format %q: use txt, csv, json or xlsx", format)
	}
	if err == nil {
		_, err = file.WriteTo(w)
	}
	return lost, err
}

func hasFamilyNames(in *solver.Instance) bool {
	return in.FamilyNames != nil && in.Has(solver.SetupTimes)
}

// listOf returns a text for each of so many places.
func listOf(count int, text func(k int) string) []string {
	list := make([]string, count)
	for k := range list {
		list[k] = text(k)
	}
	return list
}

func timesOf(in *solver.Instance, ticks []int64) []string {
	return listOf(len(ticks), func(k int) string { return in.FormatTime(ticks[k]) })
}

// detail is a list by job, in which "" stands for none.
type detail struct {
	feature      solver.Features
	key, heading string
	text         func(job int) string
}

func detailsOf(in *solver.Instance) []detail {
	return []detail{
		{solver.ReleaseDates, "release", "Release", func(j int) string { return in.FormatTime(in.Release(j)) }},
		{solver.DueDates, "due", "Due", func(j int) string {
			if !in.HasDue(j) {
				return ""
			}
			return in.FormatTime(in.Due(j))
		}},
		{solver.JobWeights, "weights", "Weight", in.FormatWeight},
	}
}

// setupsFrom lists the setups after one job, or before the first.
func setupsFrom(in *solver.Instance, machine, previous int) []string {
	return listOf(in.Jobs(), func(j int) string {
		if j == previous {
			return "0"
		}
		return in.FormatTime(in.Setup(machine, previous, j))
	})
}

// fitsByJob reports whether a setup for each pair of jobs is few enough for a text file.
func fitsByJob(in *solver.Instance) bool {
	return (in.Jobs()+1)*in.Jobs()*in.Machines() <= solver.MaxTimes
}

// writeJSON gives the setups by job, which any program can read, unless the families have names or there are too many.
func writeJSON(w *bytes.Buffer, in *solver.Instance) {
	quoted := func(text string) string {
		encoded, _ := json.Marshal(text) // a string always encodes
		return string(encoded)
	}

	lists := func(count int, item func(k int) string) string {
		return "[\n" + strings.Join(listOf(count, item), ",\n") + "]"
	}
	table := func(rows [][]int64) string {
		return lists(len(rows), func(k int) string { return list(timesOf(in, rows[k])) })
	}
	fmt.Fprintf(w, `{"name": %s`, quoted(in.Name))
	add := func(applies bool, key string, value func() string) {
		if applies {
			fmt.Fprintf(w, ",\n%q: %s", key, value())
		}
	}
	names := func(count int, name func(int) string) func() string {
		return func() string { return list(listOf(count, func(k int) string { return quoted(name(k)) })) }
	}
	n, m := in.Jobs(), in.Machines()
	add(in.Unit != 0, "unit", func() string { return quoted(in.Unit.String()) })
	add(in.Flow() != solver.Buffered, "flow", func() string { return quoted(in.Flow().String()) })
	add(in.JobNames != nil, "jobs", names(n, in.JobName))
	add(in.MachineNames != nil, "machines", names(m, in.MachineName))
	add(true, "times", func() string { return lists(n, func(j int) string { return list(jsonTimes(in, j)) }) })
	if in.Stations() != nil {
		for _, member := range jsonStations(in) {
			add(true, member[0], func() string { return member[1] })
		}
		add(in.OwnMachineNames != nil, "machine_names", names(len(in.OwnMachineNames), func(k int) string { return in.OwnMachineNames[k] }))
	}
	for _, d := range detailsOf(in) {
		add(
			in.Has(d.feature),
			d.key,
			func() string { return list(listOf(n, func(j int) string { return cmp.Or(d.text(j), "null") })) },
		)
	}
	isByJob := in.Has(solver.SetupTimes) && fitsByJob(in) && !hasFamilyNames(in)
	add(isByJob, "setups", func() string {
		return lists(m, func(i int) string { return lists(n, func(j int) string { return list(setupsFrom(in, i, j)) }) })
	})
	add(isByJob, "first_setups", func() string {
		return lists(m, func(i int) string { return list(setupsFrom(in, i, solver.NoJob)) })
	})
	if in.Has(solver.SetupTimes) && !isByJob {
		s := in.Details().Setups
		families := familyNames(in, s)
		add(true, "families", names(len(families), func(f int) string { return families[f] }))
		add(true, "family", names(n, func(j int) string { return families[s.Family[j]] }))
		add(true, "setups", func() string { return lists(m, func(i int) string { return table(s.Between[i]) }) })
		add(true, "first_setups", func() string { return table(s.First) })
		add(s.Own != nil, "own_setups", func() string { return table(s.Own) })
	}
	w.WriteString("}\n")
}

func familyNames(in *solver.Instance, s solver.Setups) []string {
	names := listOf(len(s.First[0]), func(family int) string { return fmt.Sprint("F", family+1) })
	copy(names, in.FamilyNames)
	return names
}

// writeText has machine/time pairs, as VRF's files do, since those tell the jobs from the machines in a square shop.
func writeText(w *bytes.Buffer, in *solver.Instance) error {
	if in.Has(solver.SetupTimes) && !fitsByJob(in) {
		return fmt.Errorf("%s has too many jobs for a setup between each pair; JSON keeps its families", in.Name)
	}
	line := func(cells ...string) { w.WriteString(strings.Join(cells, " ") + "\n") }
	if in.Stations() != nil {
		return writeHybridText(w, in)
	}
	fmt.Fprintln(w, in.Jobs(), in.Machines())
	for j := range in.Jobs() {
		line(listOf(in.Machines(), func(i int) string { return fmt.Sprint(i, " ", in.FormatTime(in.Job(j)[i])) })...)
	}
	if details := detailsOf(in); in.Has(solver.ReleaseDates | solver.DueDates | solver.JobWeights) {
		line("Reldue")
		for j := range in.Jobs() {
			due := details[1].text(j)
			if due == "-1" {
				due = "-1.0" // −1 stands for none
			}
			line(details[0].text(j), cmp.Or(due, "-1"), "-1", details[2].text(j))
		}
	}
	if !in.Has(solver.SetupTimes) {
		return nil
	}
	line("SSD")
	var first []string
	for i := range in.Machines() {
		line(fmt.Sprint("M", i))
		for j := range in.Jobs() {
			line(setupsFrom(in, i, j)...)
		}
		first = append(first, strings.Join(setupsFrom(in, i, solver.NoJob), " "))
	}
	if strings.Trim(strings.Join(first, ""), "0 ") != "" {
		line("First\n" + strings.Join(first, "\n"))
	}
	return nil
}
