package block

import (
	"regexp"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/ledger"
	"github.com/seqmine/seqmine/data/internal/words"
	"github.com/seqmine/seqmine/solver"
)

// This file reads the benchmarks' layouts that have due dates, setups or stations.

// bareSize reads "n m", on one line or two, after any captions. It returns the rows of numbers that follow.
func (f finder) bareSize() (size sizeLine, body []grid.Row, ok bool) {
	first := grid.FirstData(f.sheet.Rows)
	if first < 0 || f.SizeLine == "none" || f.SizeLine == "mn" {
		return size, nil, false
	}
	for _, key := range []*regexp.Regexp{words.JobsKey, words.MachinesKey} {
		for _, r := range f.sheet.Rows[:first] {
			last := r.Cells[len(r.Cells)-1]
			if count, isWhole := last.Whole(); isWhole && len(r.Cells) <= 3 && key.MatchString(r.Cells[0].Text) {
				size.numbers, size.cells = append(size.numbers, int64(count)), append(size.cells, last)
			}
		}
	}
	for body = f.sheet.Rows[first:]; len(size.numbers) < 2 && len(body) > 0; body = body[1:] {
		more, ok := integers(body[0])
		if !ok || len(more) == 0 {
			return size, nil, false
		}
		size.numbers = append(size.numbers, more...)
		size.cells = append(size.cells, body[0].Cells...)
	}
	if len(size.numbers) != 2 || slices.Min(size.numbers) < 1 || slices.Max(size.numbers) > solver.MaxJobs {
		return size, nil, false
	}
	for len(body) > 0 && !body[len(body)-1].IsData() {
		body = body[:len(body)-1]
	}
	size.jobs, size.machines = int(size.numbers[0]), int(size.numbers[1])
	return size, body, true
}

func allAreWide(rows []grid.Row, width int) bool {
	return !slices.ContainsFunc(rows, func(r grid.Row) bool { return len(r.Cells) != width || r.HasLabel() })
}

// byJob reads times that have a row for each job, between a size and any closing prose.
func (f finder) byJob(size sizeLine, times []grid.Row) func() (Table, error) {
	return func() (Table, error) {
		f.Use(size.cells)
		for rest := f.sheet.Rows; !rest[len(rest)-1].IsData(); rest = rest[:len(rest)-1] {
			f.passProse(rest[len(rest)-1])
		}
		return f.sizedTable(grid.CellsOf(times), Lie{ledger.RowPerJob, Settled, "its layout says"}), nil
	}
}

// claimDueFirst recognises the size, a line of due dates, and a row for each job.
func (f finder) claimDueFirst() claim {
	size, body, ok := f.bareSize()
	isTimes := func(r grid.Row) bool { return len(r.Cells) == size.machines }
	lone := countRows(body, func(r grid.Row) bool { return len(r.Cells) == 1 })
	alternates := countRows(body, isTimes) == size.jobs && lone >= size.jobs && lone+size.jobs == len(body)
	if ok && size.machines > 1 && size.jobs > 2 && alternates && !isTimes(body[0]) {
		return claim{fit: unmistakable, evidence: "its first numbers are the size", read: func() ([]Group, error) {
			return nil, f.Errorf(body[0].Line, "lines with one number stand between the rows of times; "+
				"if they are due dates, list those on one line after the times, under the caption Due dates")
		}}
	}
	if !ok || f.Rows == ledger.RowPerMachine || size.jobs < 3 || len(body) != size.jobs+1 {
		return claim{}
	}
	due, times := body[:1], body[1:]
	if !allAreWide(due, size.jobs) || !allAreWide(times, size.machines) {
		return claim{}
	}
	// In a square shop, only its size tells the line from one row of times too many.
	isRival := func(r grid.Row) bool { return 2*roughSum(r) >= roughSum(due[0]) }
	if size.jobs == size.machines && slices.ContainsFunc(times, isRival) {
		return claim{}
	}
	return claim{
		fit: unmistakable, evidence: "a line with a due date for each job precedes the times",
		read: one(f.byJob(size, times), Part{"due", grid.CellsOf(due)}),
	}
}

// claimStations recognises the size, a line with each station's machines, and a row for each job or each station.
func (f finder) claimStations() claim {
	const usualMachines = 6 // more must stand out from the times, or the size may just be one short
	size, body, ok := f.bareSize()
	if !ok || size.machines < 2 || len(body) < 2 || body[len(body)-1].AfterGap && len(body) > 2 && !body[len(body)-2].AfterGap {
		return claim{}
	}
	counts, _ := integers(body[0])
	times := body[1:]
	isByJob := len(times) == size.jobs && allAreWide(times, size.machines)
	isByStation := len(times) == size.machines && allAreWide(times, size.jobs)
	if len(counts) != size.machines || slices.Min(counts) < 1 || !isByJob && !isByStation {
		return claim{}
	}
	if most := slices.Max(counts); most > usualMachines && (most > 100 || 3*float64(most) > roughSum(times[0])/float64(len(times[0].Cells))) {
		return claim{}
	}
	// Two or three numbers may be bounds, which no station's load exceeds. Where all is as wide, the size may be times.
	if !isByJob && len(counts) <= 3 && float64(slices.Max(counts)) >= roughSum(times[0]) ||
		size.machines == 2 && isByJob && len(f.sheet.Rows[grid.FirstData(f.sheet.Rows)].Cells) == 2 && f.sheet.Delimiter != grid.Spaces {
		return claim{}
	}
	read := func() (Table, error) {
		t, err := f.byJob(size, times)()
		switch isSplit := size.cells[0].Line != size.cells[1].Line; {
		case isByJob && isByStation && isSplit:
			t.Lie = Lie{ledger.RowPerJob, Customary, "its size on two lines, as in Naderi's files, says"}
		case isByJob && isByStation:
			t.Lie = Lie{Reason: "the matrix is square"}
		case isByStation:
			t.Lie.Rows = ledger.RowPerMachine
		}
		if f.BenchmarkIn(t.Rows)+f.BenchmarkIn(grid.Transposed(t.Rows)) == "" {
			f.Assume("line %d is read as the number of machines at each station; if it holds times, correct the size", body[0].Line)
		}
		return t, err
	}
	overtake := Part{"overtake", [][]grid.Cell{{grid.Typed("true", body[0].Line, 1)}}}
	return claim{
		fit: unmistakable, evidence: "a line with a small count for each station precedes the times",
		read: one(read, Part{"machine_counts", grid.CellsOf(body[:1])}, overtake),
	}
}

func roughSum(r grid.Row) (sum float64) {
	for _, cell := range r.Cells {
		sum += cell.Rough(".")
	}
	return sum
}

// claimSetupsAfter recognises the size, a row for each job, and a square of setups for each machine.
func (f finder) claimSetupsAfter() claim {
	size, body, ok := f.bareSize()
	n := size.jobs
	body = slices.DeleteFunc(slices.Clone(body), func(r grid.Row) bool { return !r.HasValue() && words.SaysSetup(r.Text()) })
	if !ok || f.Rows == ledger.RowPerMachine || n < 2 || int64(len(body)) != int64(n)*int64(1+size.machines) {
		return claim{}
	}
	if !allAreWide(body[:n], size.machines) || !allAreWide(body[n:], n) {
		return claim{}
	}
	for k, r := range body[n:] {
		if diagonal, isWhole := r.Cells[k%n].Whole(); !isWhole || diagonal != 0 {
			return claim{}
		}
	}
	var squares []Part
	for square := range slices.Chunk(body[n:], n) {
		squares = append(squares, Part{"setups", grid.CellsOf(square)})
	}
	return claim{
		fit: unmistakable, evidence: "a square with a diagonal of zeros follows the times for each machine",
		read: one(f.byJob(size, body[:n]), squares...),
	}
}

var squareHeading = regexp.MustCompile(`^[Mm] ?\d+$`)

func isSection(r grid.Row) bool {
	return len(r.Cells) == 1 && (strings.EqualFold(r.Cells[0].Text, "Reldue") || strings.EqualFold(r.Cells[0].Text, "SSD"))
}

var listNames = map[words.Meaning]string{words.Due: "due", words.Release: "release", words.Weight: "weights"}

// readSections takes what follows an instance's times: the sections "Reldue", "SSD" and "First",
// and a list by job under a caption such as "Due dates". It returns the rows after them.
func (f finder) readSections(g *Group, size sizeLine, rows []grid.Row) (rest []grid.Row, err error) {
	readers := map[string]func(*Group, sizeLine, grid.Row, []grid.Row) ([]grid.Row, error){
		"reldue": f.readDates, "ssd": f.readSquares, "first": f.readFirstSetups,
	}
	for len(rows) > 0 && err == nil {
		name := strings.ToLower(rows[0].Text())
		read := readers[name]
		if list := listNames[words.Of(name, false)]; list != "" && len(rows) > 1 && allAreWide(rows[1:2], size.jobs) {
			g.Parts, rows = append(g.Parts, Part{list, grid.CellsOf(rows[1:2])}), rows[2:]
			continue
		} else if read == nil {
			break
		}
		delete(readers, name)
		rows, err = read(g, size, rows[0], rows[1:])
	}
	if readers["ssd"] == nil && readers["first"] != nil {
		f.takeDiagonals(g)
	}
	return rows, err
}

// takeDiagonals gives a job its setup from itself if it goes first, as no job follows itself.
func (f finder) takeDiagonals(g *Group) {
	var diagonals [][]grid.Cell
	isUsed := false
	for _, part := range g.Parts {
		if part.Name == "setups" {
			diagonals = append(diagonals, nil)
			for j, cells := range part.Rows {
				diagonals[len(diagonals)-1], isUsed = append(diagonals[len(diagonals)-1], cells[j]), isUsed || cells[j].Rough(".") > 0
			}
		}
	}
	if isUsed {
		f.Assume("the diagonal of the setups is not zero, so it is read as the setups of the job that goes first")
		g.Parts = append(g.Parts, Part{"first_setups", diagonals})
	}
}

// section returns so many rows of a width.
func (f finder) section(heading grid.Row, rows []grid.Row, count, width int) ([]grid.Row, error) {
	for k := range count {
		if k == len(rows) || !rows[k].IsData() {
			return nil, f.Errorf(heading.Line, "%.20q has %d rows, but needs %d", heading.Text(), k, count)
		}
		if len(rows[k].Cells) != width {
			return nil, f.Errorf(rows[k].Line, "a row of %.20q needs %d numbers, and this has %d",
				heading.Text(), width, len(rows[k].Cells))
		}
	}
	return rows[:count], nil
}

// readDates reads, for each job, its release date, due date, a number that is not used, and weight. −1 is none.
func (f finder) readDates(g *Group, size sizeLine, heading grid.Row, rows []grid.Row) ([]grid.Row, error) {
	dates, err := f.section(heading, rows, size.jobs, 4)
	for c, name := range []string{"release", "due", "", "weights"} {
		column := grid.Column(dates, c)
		f.Use(column)
		for k := range column {
			if column[k].Text == "-1" {
				column[k].Text, column[k].Kind = "", grid.Empty
			} else if name == "" {
				f.LeaveOut(nil, "the third column of Reldue")
			}
		}
		if name != "" {
			g.Parts = append(g.Parts, Part{name, [][]grid.Cell{column}})
		}
	}
	return rows[len(dates):], err
}

// readSquares reads, for each machine in turn, a heading such as M0 and a row for each previous job.
func (f finder) readSquares(g *Group, size sizeLine, heading grid.Row, rows []grid.Row) ([]grid.Row, error) {
	var firstHeading int
	for i := range size.machines {
		if len(rows) == 0 || !squareHeading.MatchString(rows[0].Text()) {
			return nil, f.Errorf(heading.Line, "SSD has setups for %d machines, but there are %d", i, size.machines)
		}
		if i == 0 {
			firstHeading = min(words.FirstNumber(rows[0].Text()), 1)
		}
		if words.FirstNumber(rows[0].Text()) != firstHeading+i {
			return nil, f.Errorf(rows[0].Line, "expected the setups of M%d, not %s", firstHeading+i, rows[0].Text())
		}
		square, err := f.section(rows[0], rows[1:], size.jobs, size.jobs)
		if err != nil {
			return nil, err
		}
		f.Use(rows[0].Cells)
		g.Parts = append(g.Parts, Part{"setups", grid.CellsOf(square)})
		rows = rows[1+size.jobs:]
	}
	if len(rows) > 0 && squareHeading.MatchString(rows[0].Text()) {
		return nil, f.Errorf(rows[0].Line, "SSD has setups for more than the %d machines", size.machines)
	}
	return rows, nil
}

// readFirstSetups reads, for each machine, the setup of each job if it goes first.
func (f finder) readFirstSetups(g *Group, size sizeLine, heading grid.Row, rows []grid.Row) ([]grid.Row, error) {
	first, err := f.section(heading, rows, size.machines, size.jobs)
	g.Parts = append(g.Parts, Part{"first_setups", grid.CellsOf(first)})
	return rows[len(first):], err
}
