package data

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data/internal/sheet"
	"github.com/seqmine/seqmine/solver"
)

// sectionLength counts the lines up to the next caption.
func sectionLength(lines []line) int {
	length := 1
	for length < len(lines) && isPassed(lines[length].caption, 0) {
		length++
	}
	return length
}

// readSection reads what follows a benchmark file's times under a caption. It returns the other lines, or all if the caption is unknown.
func (r *reader) readSection(d *draft, lines []line) []line {
	caption, at := lines[0].caption, r.top.Sheet.At(lines[0].number)
	own := slices.Clone(lines[:sectionLength(lines)])
	own[0].caption = ""
	rows := func(count, width int) []amounts {
		found := rowsOf(own, count, width, 0)
		if found == nil || len(own) > count {
			r.Refuse(at, "the layout of %.40q is %d rows of %d numbers, but it has %s", caption, count, width, describeLines(own))
		}
		return found
	}
	n, m := len(d.Times), d.stations()
	switch meaning := sheet.ParseHeading(caption).Meaning; {
	case r.isDropped(at, "section", caption):
	case sheet.Key(caption) == "reldue":
		columns := transposed(rows(n, 4))
		for _, column := range columns {
			for j, value := range column {
				if value == -1 {
					column[j] = none
				}
			}
		}
		d.Release, d.Due, d.Weights = columns[0], columns[1], columns[3]
	case meaning.Is(sheet.Setup) && r.Ignore&solver.SetupTimes != 0:
	case meaning.Is(sheet.Setup):
		d.Setups = slices.Collect(slices.Chunk(rows(n*m, n), n))
		for k, l := range own {
			if _, place := sheet.ParseHeading(l.caption).Series(); place >= 0 && place != k/n && place != k/n+1 {
				r.Refuse(r.top.Sheet.At(l.number), "the setups of %.40q are out of turn", l.caption)
			}
		}
		r.checkDiagonal(d, at)
	case meaning.Is(sheet.First) && d.Setups != nil:
		d.First = rows(m, n)
	case !r.takesList(d, at, caption, slices.Concat(mapped(own, func(l line) amounts { return l.values })...)):
		return lines
	}
	return lines[len(own):]
}

// takesList gives a draft a list that goes by job, or leaves it out, if its name says which.
func (r *reader) takesList(d *draft, at sheet.Cell, name string, values amounts) bool {
	meaning := cmp.Or(r.flaggedAs(name), sheet.ParseHeading(name).Meaning)
	for role, list := range map[sheet.Meaning]*amounts{sheet.Due: &d.Due, sheet.Release: &d.Release, sheet.Weight: &d.Weights} {
		if meaning.Is(role) && (len(values) != len(d.Times) || *list != nil) {
			r.Refuse(at, "%.40q has %d numbers for %d jobs, or is there twice", name, len(values), len(d.Times))
		} else if meaning.Is(role) {
			*list = values
			return true
		}
	}
	if meaning.Is(sheet.Answer | sheet.Remark) {
		r.leaveOut(at, fmt.Sprintf("%.40q", name), "no plan needs it")
	}
	return meaning.Is(sheet.Answer | sheet.Remark)
}

// checkDiagonal asks about setups from a job to itself, which some files use for the job that goes first.
func (r *reader) checkDiagonal(d *draft, at sheet.Cell) {
	const name = "diagonal"
	diagonals := mapped(d.Setups, func(square []amounts) amounts {
		return listOf(len(square), func(j int) float64 { return square[j][j] })
	})
	switch {
	case slices.Max(append(slices.Concat(diagonals...), 0)) == 0 || r.Ignore&solver.SetupTimes != 0 || r.isDropped(at, "setups'", name):
	case r.flaggedAs(name) == sheet.First:
		d.First = diagonals
	default:
		r.Ask(at, "no job follows itself, so what does the setups' diagonal hold?", choicesFor(name, "first")...)
	}
}

// writeText has machine/time pairs, as VRF's files do, since those tell the jobs from the machines in a square shop.
func writeText(w *bytes.Buffer, in *solver.Instance) error {
	d := draftOf(in, false)
	rows := func(caption string, rows ...amounts) {
		w.WriteString(caption)
		for _, row := range rows {
			w.WriteString(strings.Join(mapped(row, func(value float64) string { return cmp.Or(textOf(value), "-1") }), " ") + "\n")
		}
	}
	switch {
	case d.Families != nil:
		return fmt.Errorf("%s has too many jobs for a setup between each pair; JSON keeps its families", in.Name)
	case slices.Contains(d.Due, -1):
		return fmt.Errorf("%s has a due date of -1, which in a text file means none; JSON keeps it", in.Name)
	case d.Overtake && (in.Features() != solver.WithStations || !isPlainHybrid(in) || in.Machines() < 2):
		return fmt.Errorf("a text file has only times and counts of machines, and %s has more; JSON keeps everything", in.Name)
	case d.Overtake: // as in Naderi's benchmark
		fmt.Fprintf(w, "%d\n%d\n%s\n", in.Jobs(), in.Machines(), strings.Trim(fmt.Sprint(d.Counts), "[]"))
		rows("", mapped(d.Times, func(job jobTimes) amounts { return job.byStation })...)
		return nil
	}
	fmt.Fprintln(w, in.Jobs(), in.Machines())
	for _, job := range d.Times {
		rows("", listOf(2*in.Machines(), func(k int) float64 { return [2]float64{float64(k / 2), job.byStation[k/2]}[k%2] }))
	}
	if in.Has(solver.ReleaseDates | solver.DueDates | solver.JobWeights) {
		blank := slices.Repeat(amounts{none}, in.Jobs())
		rows("Reldue\n", transposed([]amounts{append(d.Release, blank...)[:in.Jobs()], append(d.Due, blank...), blank, append(d.Weights, blank...)})...)
	}
	if d.Setups != nil {
		rows("SSD\n")
	}
	for i, square := range d.Setups {
		rows(fmt.Sprintf("M%d\n", i), square...)
	}
	if slices.Max(append(slices.Concat(d.First...), 0)) > 0 {
		rows("First\n", d.First...)
	}
	return nil
}
