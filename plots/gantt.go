package plots

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"
	"sort"
	"time"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/seqmine/seqmine/plots/internal/canvas"
	"github.com/seqmine/seqmine/solver"
)

// maxGanttOperations is the most operations in a Gantt chart or a workbook.
const maxGanttOperations = 100_000

// CheckSize refuses a shop that is too large for a Gantt chart or a workbook. It needs no order.
func (p Plan) CheckSize() error {
	if p.Shop.Jobs()*p.Shop.Machines() > maxGanttOperations {
		return fmt.Errorf("a Gantt chart or a workbook of %s exceeds the limit of %d operations; "+
			"write the timetable as CSV instead", p.Shop.Package(), maxGanttOperations)
	}
	return nil
}

func (p Plan) checkToDraw() error { return cmp.Or(p.CheckSize(), p.Check()) }

// The parts of a page, in points.
const (
	pageMargin        = 18 // beside a figure's own, for printers that leave an edge
	titleHeight       = 22
	axisHeight        = 34
	tallestMachineRow = 46
	jobRowHeight      = 11
)

// What fits on a page, so that names can be read at 7 points.
const (
	jobsToAPage     = 16
	mostJobRows     = 20
	machinesToAPage = 20
	mostPages       = 200
	mostBands       = 8 // in a picture, which has them one below another
)

// gantt is a plan with what its pages share.
type gantt struct {
	Plan
	colours  []color.RGBA // by job
	marks    []mark
	passages []passage
	nameRoom vg.Length // the same on every page, so that all have one scale
	makespan int64
}

// window is a stretch of working time, for some of the machines.
type window struct {
	from, to float64 // ticks
	machines []int
	ending   []int // the positions of the jobs that get a row of their own
}

// ganttDrawing draws the timetable, with a row for each machine. Below those, each job that ends has a row with its
// name, its due date and its lateness. A long plan is cut into A4 pages in a PDF, and into bands in a picture.
func (p Plan) ganttDrawing() (canvas.Drawing, error) {
	err := p.checkToDraw()
	if err != nil {
		return canvas.Drawing{}, err
	}
	g := gantt{Plan: p, colours: p.colours(), marks: p.key(), passages: p.passages(), makespan: max(p.makespan(), 1)}
	g.nameRoom = g.widestName() + 6
	f := canvas.Drawing{Width: canvas.PageWidth - 2*pageMargin}

	bands := g.windows(mostBands, len(p.machines))
	const tallestPicture = 60 * vg.Inch
	rowHeight := min(tallestMachineRow, max(280/vg.Length(len(p.machines)), 14),
		tallestPicture/vg.Length(len(bands)*len(p.machines)))
	const insets = 24
	footHeight, _ := g.foot(f.Width-insets, 0, float64(g.makespan))
	f.Height = titleHeight + footHeight + 16
	for _, w := range bands {
		f.Height += w.height(rowHeight)
	}
	f.Draw = func(c draw.Canvas, s canvas.Style) {
		c = g.frame(c, s, p.Title, 0, float64(g.makespan))
		for _, w := range bands {
			g.draw(c, s, w, rowHeight)
			c = draw.Crop(c, 0, 0, 0, -w.height(rowHeight))
		}
	}

	pages := g.windows(mostPages, machinesToAPage)
	for k, w := range pages {
		f.Pages = append(f.Pages, func(c draw.Canvas, s canvas.Style) {
			title := p.Title
			if len(pages) > 1 {
				title += fmt.Sprintf(" (page %d of %d)", k+1, len(pages))
			}
			c = g.frame(draw.Crop(c, pageMargin, -pageMargin, pageMargin, -pageMargin), s, title, w.from, w.to)
			g.draw(c, s, w, min((c.Size().Y-w.height(0))/vg.Length(len(w.machines)), 1.5*tallestMachineRow))
		})
	}
	return f, nil
}

func (w window) height(rowHeight vg.Length) vg.Length {
	return rowHeight*vg.Length(len(w.machines)) + jobRowHeight*vg.Length(len(w.ending)+1) + axisHeight
}

// cuts parts the plan into so many equal stretches. On the clock, each cut moves to the nearest start of a day's work.
func (g gantt) cuts(count int) []float64 {
	var days []float64
	shifts := g.shifts(0, float64(g.makespan))
	for _, s := range shifts {
		const day = 24 * time.Hour
		for at := s.period.From.Truncate(day).Add(day); at.Before(s.period.To) && len(shifts) == 1; at = at.Add(day) {
			days = append(days, g.ticksAt(at)) // work that never stops
		}
	}
	for k := 1; k < len(shifts); k++ {
		if shifts[k].period.From.YearDay() != shifts[k-1].period.From.YearDay() {
			days = append(days, shifts[k].From)
		}
	}
	cuts := []float64{0}
	for k := 1; k < count; k++ {
		step := float64(g.makespan) / float64(count)
		cut := step * float64(k)
		if days != nil {
			// A day that needs several pages is cut within, too.
			nearest := slices.MinFunc(days, func(a, b float64) int { return cmp.Compare(math.Abs(a-cut), math.Abs(b-cut)) })
			if len(days)+1 >= count || math.Abs(nearest-cut) <= step/2 {
				cut = nearest
			}
		}
		cuts = append(cuts, cut)
	}
	return slices.Compact(append(cuts, float64(g.makespan)))
}

// windows cuts the plan into stretches, and each into groups of machines.
func (g gantt) windows(most, machinesToOne int) (all []window) {
	count := min((len(g.passages)+jobsToAPage-1)/jobsToAPage, most)
	endings := g.endings(count)
	isCrowded := func(ending []int) bool { return len(ending) > mostJobRows }
	for ; count < most && slices.ContainsFunc(endings, isCrowded); endings = g.endings(count) {
		count++
	}
	// Numbers fit on the bars, so those jobs need rows only for their due dates and their moves.
	needsRows := g.Shop.JobNames != nil || g.Shop.Has(solver.DueDates) || g.Again != nil
	machines := make([]int, len(g.machines))
	for i := range machines {
		machines[i] = i
	}
	cuts := g.cuts(count)
	for k, ending := range endings {
		for group := range slices.Chunk(machines, machinesToOne) {
			all = append(all, window{from: cuts[k], to: cuts[k+1], machines: group})
		}
		if needsRows && !isCrowded(ending) {
			all[len(all)-1].ending = ending
		}
	}
	return all
}

func (g gantt) endings(windows int) [][]int {
	cuts := g.cuts(windows)
	endings := make([][]int, len(cuts)-1)
	for position, one := range g.passages {
		k := min(sort.SearchFloat64s(cuts[1:], float64(g.Schedule.End(one.job))), len(endings)-1)
		endings[k] = append(endings[k], position)
	}
	return endings
}

// Gantt draws the timetable. A long plan is cut into A4 pages in a PDF, and into bands in a picture.
func (p Plan) Gantt() (Figure, error) {
	drawing, err := p.ganttDrawing()
	drawing.Heights = func(vg.Length) (natural, least vg.Length) { return drawing.Height, drawing.Height }
	return Figure{Name: "gantt", Title: p.Title, drawing: drawing}, err
}
