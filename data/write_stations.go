package data

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/solver"
)

func list(items []string) string { return "[" + strings.Join(items, ", ") + "]" }

// byStation parts something that goes by machine.
func byStation(in *solver.Instance, items []string) (parts [][]string) {
	for _, count := range in.Stations().Counts {
		parts, items = append(parts, items[:count]), items[count:]
	}
	return parts
}

// jsonTimes has one time for a station whose machines agree, and else a list.
func jsonTimes(in *solver.Instance, job int) []string {
	if in.Stations() == nil {
		return timesOf(in, in.Job(job))
	}
	ticks := in.Stations().Times[job]
	parts := byStation(in, listOf(len(ticks), func(machine int) string {
		if ticks[machine] == solver.Cannot {
			return "null"
		}
		return in.FormatTime(ticks[machine])
	}))
	return listOf(len(parts), func(station int) string {
		if own := parts[station]; slices.Min(own) != slices.Max(own) {
			return list(own)
		}
		return parts[station][0]
	})
}

// jsonStations returns the keys and values for all but the times.
func jsonStations(in *solver.Instance) [][2]string {
	s := in.Stations()
	rows := func(table [][]int64) string {
		return list(listOf(len(table), func(k int) string { return "\n" + list(timesOf(in, table[k])) }))
	}
	spans := func(all [][2]int64) string {
		return list(listOf(len(all), func(k int) string { return list(timesOf(in, all[k][:])) }))
	}
	members := [][2]string{
		{"machine_counts", list(listOf(len(s.Counts), func(k int) string { return fmt.Sprint(s.Counts[k]) }))},
		{"overtake", "true"},
	}
	if s.Waits != nil {
		members = append(members, [2]string{"waits", rows(s.Waits)})
	}
	if slices.Concat(s.Down...) != nil {
		parts := byStation(in, listOf(len(s.Down), func(machine int) string { return spans(s.Down[machine]) }))
		members = append(members, [2]string{"down", list(listOf(len(parts), func(k int) string { return list(parts[k]) }))})
	}
	if s.Breaks != nil {
		members = append(members, [2]string{"breaks", spans(s.Breaks)})
	}
	if s.Ready != nil {
		members = append(members, [2]string{"first_ready", rows(s.Ready)})
	}
	return members
}

// writeHybridText has the layout of Naderi's benchmark.
func writeHybridText(w *bytes.Buffer, in *solver.Instance) error {
	if in.Features() != solver.WithStations || !isPlainHybrid(in) || in.Machines() < 2 {
		return fmt.Errorf("a text file has only times and counts of machines, and %s has more; JSON keeps everything", in.Name)
	}
	fmt.Fprintf(w, "%d\n%d\n%s\n", in.Jobs(), in.Machines(), strings.Trim(fmt.Sprint(in.Stations().Counts), "[]"))
	for job := range in.Jobs() {
		fmt.Fprintln(w, strings.Join(timesOf(in, in.Job(job)), " "))
	}
	return nil
}
