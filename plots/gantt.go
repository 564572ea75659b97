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
	legendHeight      = 16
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
	passages []passage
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
	g := gantt{Plan: p, colours: p.jobColours(), passages: p.passages(), makespan: max(p.makespan(), 1)}
	f := canvas.Drawing{Width: canvas.PageWidth - 2*pageMargin}

	bands := g.windows(mostBands, len(p.machines))
	const tallestPicture = 60 * vg.Inch
	rowHeight := min(tallestMachineRow, max(280/vg.Length(len(p.machines)), 14),
		tallestPicture/vg.Length(len(bands)*len(p.machines)))
	f.Height = titleHeight + legendHeight + 16
	for _, w := range bands {
		f.Height += w.height(rowHeight)
	}
	f.Draw = func(c draw.Canvas, s canvas.Style) {
		c = g.frame(c, s, p.Title)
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
			c = g.frame(draw.Crop(c, pageMargin, -pageMargin, pageMargin, -pageMargin), s, title)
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
	// Numbers fit on the bars, so those jobs need rows only for their due dates.
	needsRows := g.Shop.JobNames != nil || g.Shop.Has(solver.DueDates)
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

// jobColours goes by job. It gives each family a colour or, with none, neighbours other colours. It leaves grey to setups and breaks.
func (p Plan) jobColours() []color.RGBA {
	colours := make([]color.RGBA, p.Shop.Jobs())
	for position, job := range p.Schedule.Order() {
		if family, families := p.Shop.SetupFamily(job); p.Shop.FamilyNames != nil && families > 1 {
			position = family
		}
		colours[job] = canvas.Tint(canvas.Palette[position%(len(canvas.Palette)-1)])
	}
	return colours
}

// downTimes returns a machine's, as far as the plan goes.
func (p Plan) downTimes(machine int) [][2]int64 {
	s := p.Shop.Stations()
	if s == nil {
		return nil
	}
	down, makespan := s.Down[machine], p.makespan()
	return down[:sort.Search(len(down), func(k int) bool { return down[k][0] >= makespan })]
}

func (p Plan) hasDownTimes() bool {
	for machine := range p.machines {
		if len(p.downTimes(machine)) > 0 {
			return true
		}
	}
	return false
}

// Gantt draws the timetable. A long plan is cut into A4 pages in a PDF, and into bands in a picture.
func (p Plan) Gantt() (Figure, error) {
	drawing, err := p.ganttDrawing()
	drawing.Heights = func(vg.Length) (natural, least vg.Length) { return drawing.Height, drawing.Height }
	return Figure{Name: "gantt", Title: p.Title, drawing: drawing}, err
}
