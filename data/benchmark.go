package data

import (
	"cmp"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data/internal/sheet"
	"github.com/seqmine/seqmine/solver"
)

const layoutsHelp = `The layouts of a text of numbers are:
  a size, "jobs machines", which may go on with "seed upper lower"; and then
  perhaps a line of two bounds, of the jobs' due dates, or of the stations' numbers of machines; and then
  a row for each job, a row for each machine, a row of "machine time" pairs for each job, or one list;
  after which there may be a square of setups for each machine, or sections such as Reldue, SSD or "Due dates"
or else a matrix with no size, whose rows are all as long. docs/instances.md has more`

// fit is one way to read an instance's lines.
type fit struct {
	*draft
	flags    [3]string // the values of --size-line, --rows and --layout that choose it
	hasPairs bool
	end      int // the first line that it leaves
}

var fitFlags = [3]string{"--size-line", "--rows", "--layout"}

func (f fit) String() string {
	extra := map[string]string{"bounds": ", with bounds", "due": ", with due dates", "stations": ", with stations", "setups": ", with setups"}
	return fmt.Sprintf("%d jobs on %d machines, %s by %[3]s%s", len(f.Times), f.stations(), strings.TrimSuffix(f.flags[1], "s"), extra[f.flags[2]])
}

// readBenchmark returns nil for a text that does not begin with a size.
func (r *reader) readBenchmark(text string) (drafts []*draft) {
	if r.SizeLine == "none" {
		return nil
	}
	lines := r.scanLines(text)
	for len(lines) > 1 && len(lines[0].values) == 1 && sheet.ParseHeading(lines[0].caption).Is(sheet.Remark) {
		lines = lines[1:] // such as a seed
	}
	if lines == nil {
		return nil
	}
	width := len(lines[0].values)
	isEven := !slices.ContainsFunc(lines, func(l line) bool { return len(l.values) != width })
	isSized := r.SizeLine != "" || r.size != [2]int{} || slices.ContainsFunc(sheet.Words(lines[0].caption), isWordForSize)
	headings := strings.FieldsFunc(lines[0].caption, func(r rune) bool { return strings.ContainsRune(" \t,;|", r) })
	isHeaded := !isSized && slices.ContainsFunc(headings, func(text string) bool {
		h := sheet.ParseHeading(text)
		return h.IsOfMachines() || h.Is(sheet.Process|sheet.Job|sheet.Time)
	})
	markAnswer(lines)
	fits := r.fitsOf(lines)
	isTable := isHeaded || lines[0].number > len(lines)+1 || width > 1 && (isEven || width > 5 || len(lines[1].values) == width || !isSized && len(headings) >= width)
	if isHeaded && isEven || fits == nil && isTable {
		return nil
	}
	for len(lines) > 0 {
		chosen := r.choose(fits, lines, isEven && !isSized && len(lines) > 1 && sectionLength(lines) == len(lines))
		r.made.Layout = "size and times: " + chosen.String()
		chosen.Name, chosen.at = lines[0].title, r.top.Sheet.At(lines[0].number)
		drafts, lines = append(drafts, chosen.draft), lines[chosen.end:]
		for fits = nil; len(lines) > 0 && fits == nil; {
			if rest := r.readSection(chosen.draft, lines); len(rest) < len(lines) {
				lines = rest
			} else if fits = r.fitsOf(lines); fits == nil {
				r.askAbout(r.top.Sheet.At(lines[0].number), "section", lines[0].caption, choicesFor(lines[0].caption))
				lines = lines[sectionLength(lines):]
			}
		}
	}
	return drafts
}

func isWordForSize(word string) bool { return sheet.ParseHeading(word).Is(sheet.JobCount) }

// markAnswer gives a caption to a lone number after the rows, which may be followed by an order, so that it is asked about.
func markAnswer(lines []line) {
	for k := max(len(lines)-2, 2); k < len(lines); k++ {
		if l := &lines[k]; len(l.values) == 1 && len(lines[k-1].values) > 1 && l.caption == "" {
			l.caption = fmt.Sprint("line ", l.number)
		}
	}
}

// rowsOf returns the first lines if they are so many and so long. Only captions that pass may part them.
func rowsOf(lines []line, count, width int, passes sheet.Meaning) (rows []amounts) {
	if count > len(lines) {
		return nil
	}
	for _, l := range lines[:count] {
		if len(l.values) != width || !isPassed(l.caption, passes) {
			return nil
		}
		rows = append(rows, l.values)
	}
	return rows
}

func isPassed(caption string, passes sheet.Meaning) bool {
	if caption == "" || caption == "#" {
		return true
	}
	h := sheet.ParseHeading(caption)
	return h.Is(passes) || h.IsOfMachines() || passes.Is(sheet.Time) && h.SaysTimes()
}

func isCount(value float64) bool {
	return value >= 1 && value <= solver.MaxTimes && value == math.Trunc(value)
}

// fitsOf tries each layout on an instance's lines.
func (r *reader) fitsOf(lines []line) (fits []fit) {
	size, body := lines[0].values, lines[1:]
	if len(size) == 1 && len(body) > 0 && len(body[0].values) == 1 {
		size, body = amounts{size[0], body[0].values[0]}, body[1:]
	}
	if len(size) < 2 || !isCount(size[0]) || !isCount(size[1]) {
		return nil
	}
	orders := map[string][2]int{"nm": {int(size[0]), int(size[1])}, "mn": {int(size[1]), int(size[0])}}
	for _, order := range []string{"nm", "mn"} {
		n, m := orders[order][0], orders[order][1]
		if cmp.Or(r.SizeLine, order) != order || cmp.Or(r.size[0], n) != n || cmp.Or(r.size[1], m) != m {
			continue
		}
		for _, form := range []struct {
			rows         string
			count, width int
		}{{"jobs", n, m}, {"machines", m, n}, {"jobs", n, 2 * m}} {
			for _, extra := range []string{"plain", "bounds", "due", "stations", "setups", "list"} {
				f, rows := fit{draft: &draft{}, flags: [3]string{order, form.rows, extra}, hasPairs: form.rows == "jobs" && form.width > m}, []amounts(nil)
				if extra == "list" {
					rows, f.end = listedRows(size, body, form.count, form.width)
					f.flags[2] = "plain"
				} else if len(size) == 2 || len(size) <= 5 && len(size) > 3 && extra == "plain" {
					rows, f.end = f.takeRows(body, n, m, form.count, form.width)
				}
				if rows == nil || f.end < len(body) && body[f.end].caption == "" {
					continue
				} else if form.rows == "machines" {
					rows = transposed(rows)
				} else if f.hasPairs {
					rows = r.withoutMachines(rows, r.top.Sheet.At(lines[0].number))
				}
				if extra == "plain" && len(size) > 3 {
					f.upper, f.lower = size[3], append(size[4:], 0)[0]
				}
				f.Times, f.end = byJob(rows), f.end+len(lines)-len(body)
				if rows != nil && (extra != "bounds" || f.upper >= slices.Max(slices.Concat(rows...))) {
					fits = append(fits, f)
				}
			}
		}
	}
	return fits
}

// takeRows reads the times and what the fit's layout has beside them. It returns how many lines that takes.
func (f *fit) takeRows(body []line, n, m, count, width int) (rows []amounts, end int) {
	extra := f.flags[2]
	if length := map[string]int{"bounds": 2, "due": n, "stations": m}[extra]; length > 0 {
		first := rowsOf(body, 1, length, map[string]sheet.Meaning{"due": sheet.Due, "stations": sheet.Count}[extra])
		switch end = 1; {
		case first == nil:
			return nil, 0
		case extra == "bounds":
			f.lower, f.upper = slices.Min(first[0]), slices.Max(first[0])
		case extra == "due" && f.flags[1] == "jobs":
			f.Due = first[0]
		case extra == "stations" && all(first[0], isCount) && sumOf(first[0]) <= solver.MaxMachines:
			f.Counts, f.Overtake = mapped(first[0], func(count float64) int { return int(count) }), true
		default:
			return nil, 0
		}
	}
	rows, end = rowsOf(body[end:], count, width, sheet.Time), end+count
	if rows != nil && extra == "setups" {
		squares := rowsOf(body[end:], n*m, n, 0)
		if squares == nil || f.flags[1] != "jobs" || n < 2 {
			return nil, 0
		}
		f.Setups, end = slices.Collect(slices.Chunk(squares, n)), end+n*m
	}
	return rows, end
}

// listedRows cuts one list into rows. The list is on the size's line, on the next, or has a time or a pair on each line.
func listedRows(size amounts, body []line, count, width int) (rows []amounts, end int) {
	list := slices.Clone(size[2:])
	for ; end < len(body) && len(list) < count*width && isPassed(body[end].caption, sheet.Time); end++ {
		if len(size) > 2 || end > 0 && (len(body[end].values) > 2 || len(body[end].values) != len(body[0].values)) {
			return nil, 0
		}
		list = append(list, body[end].values...)
	}
	// Lines of two numbers are pairs, unless they are the rows themselves.
	if len(list) != count*width || end > 1 && len(body[0].values) == 2 && (list[0] > 1 || width%2 > 0) {
		return nil, 0
	}
	return slices.Collect(slices.Chunk(list, width)), end
}

// withoutMachines returns the times of rows of "machine time" pairs, or nil if they are not such.
func (r *reader) withoutMachines(rows []amounts, at sheet.Cell) []amounts {
	m := len(rows[0]) / 2
	route := func(row amounts) amounts { return listOf(m, func(i int) float64 { return row[2*i] }) }
	first := route(rows[0])
	numbers := slices.Sorted(slices.Values(first))
	if len(rows[0]) != 2*m || !countsUp(numbers) {
		return nil
	}
	times, isJobShop := slices.Collect(slices.Chunk(make(amounts, m*len(rows)), m)), false
	for j, row := range rows {
		isOwn := false
		for i, machine := range first {
			times[j][i], isOwn = row[2*i+1], isOwn || row[2*i] != machine
		}
		if isOwn && !slices.Equal(slices.Sorted(slices.Values(route(row))), numbers) {
			return nil
		}
		isJobShop = isJobShop || isOwn
	}
	if isJobShop {
		r.Refuse(at, "the jobs visit the machines in different orders: this is a job shop, which seqmine does not model")
	}
	return times
}

func countsUp(values amounts) bool {
	for k, value := range values {
		if value != float64(k)+values[0] {
			return false
		}
	}
	return len(values) > 0 && (values[0] == 0 || values[0] == 1)
}

// choose takes the one fit that the flags, known times or custom leave, or else asks.
func (r *reader) choose(fits []fit, lines []line, mayLackSize bool) fit {
	first := lines[0]
	at, noSize := r.top.Sheet.At(first.number), sheet.Choose("there is no size; all the numbers are times", "--size-line", "none")
	if fits == nil {
		var choices []sheet.Choice
		if mayLackSize {
			choices = append(choices, noSize)
		}
		r.Ask(r.top.Sheet.At(lines[min(1, len(lines)-1)].number), "no layout fits "+describeLines(lines)+". "+layoutsHelp, choices...)
		r.Stop()
	}
	prefer := func(wanted func(fit) bool) {
		if len(fits) > 1 && slices.ContainsFunc(fits, wanted) {
			fits = slices.DeleteFunc(fits, func(f fit) bool { return !wanted(f) })
		}
	}
	longest := slices.MaxFunc(fits, func(a, b fit) int { return a.end - b.end }).end
	prefer(func(f fit) bool { return f.end == longest })
	prefer(func(f fit) bool { return f.flags[2] == r.Layout })
	prefer(func(f fit) bool { return f.hasPairs })
	prefer(func(f fit) bool { return isKnown(f.draft) })
	isTaillards := len(first.values) == 4 || len(first.values) == 5
	prefer(func(f fit) bool { return f.flags[0] == "nm" && (len(f.Times) >= f.stations() || isTaillards) })
	prefer(func(f fit) bool {
		return f.flags[1] == r.Rows || r.Rows == "" && isTaillards && f.flags[1] == "machines"
	})
	fits = slices.CompactFunc(fits, func(a, b fit) bool { return a.flags[2] == b.flags[2] && reflect.DeepEqual(a.Times, b.Times) })
	// A row too many would pass for the stations' numbers of machines, were those not small.
	const usualCount = 10
	hasOddCounts := r.Layout == "" && slices.Max(append(fits[0].Counts, 0)) > min(len(fits[0].Times), usualCount)
	// Few matrices of two columns begin with the count of their other rows, and then a 2.
	isOfTwoMachines := len(first.values) == 2 && len(fits[0].Times) > 2
	mayLackSize = mayLackSize && !fits[0].hasPairs && !isOfTwoMachines && (len(first.values) > 1 || r.Rows == "")
	if len(fits) > 1 || (mayLackSize || hasOddCounts) && !isKnown(fits[0].draft) {
		choices := mapped(fits, func(f fit) (choice sheet.Choice) {
			for k, value := range f.flags {
				differs := slices.ContainsFunc(fits, func(other fit) bool { return other.flags[k] != value })
				if differs || k == 0 && mayLackSize || k == 2 && hasOddCounts {
					choice.Flags = append(choice.Flags, fitFlags[k], value)
				}
			}
			choice.Meaning = f.String()
			return choice
		})
		if mayLackSize {
			choices = append(choices, noSize)
		}
		r.Ask(at, "which layout is this? It has "+describeLines(lines[:longest]), choices...)
	}
	r.checkDiagonal(fits[0].draft, at)
	return fits[0]
}

// describeLines gives the lengths of the first few runs of lines.
func describeLines(lines []line) string {
	var runs []string
	for len(lines) > 0 && len(runs) < 5 {
		width := len(lines[0].values)
		count := slices.IndexFunc(append(slices.Clip(lines), line{}), func(l line) bool { return len(l.values) != width })
		run := fmt.Sprintf("%d on each of lines %d to %d", width, lines[0].number, lines[count-1].number)
		if math.IsNaN(lines[0].values[0]) {
			run = fmt.Sprintf("a word that is not a number on line %d (%.40q)", lines[0].number, lines[0].caption)
		} else if count == 1 {
			run = fmt.Sprintf("%d on line %d", width, lines[0].number)
		}
		runs, lines = append(runs, run), lines[count:]
	}
	return "these counts of numbers: " + strings.Join(runs, ", ")
}

// isKnown reports whether a draft has the times and the stations of a published instance.
func isKnown(d *draft) bool {
	in, err := solver.NewInstance("", mapped(d.Times, func(job jobTimes) []int64 {
		return mapped(job.byStation, func(time float64) int64 { return int64(time) })
	}))
	if err == nil && d.Overtake {
		in, err = in.With(solver.Details{Stations: solver.Stations{Counts: d.Counts}})
	}
	if err != nil {
		return false
	}
	_, isKnown := Recognise(in, BestBounds)
	return isKnown
}
