package plots

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/seqmine/seqmine/plots/internal/canvas"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
)

var (
	setupColour   = color.Gray{Y: 90}
	blockedColour = color.RGBA{230, 159, 0, 255}
	lateColour    = color.RGBA{200, 30, 30, 255}
	breakColour   = color.Gray{Y: 170}
	downColour    = color.Gray{Y: 215}
)

func dueMark(c draw.Canvas, at vg.Point) {
	const size = 4
	c.FillPolygon(canvas.Ink, []vg.Point{
		{X: at.X - size, Y: at.Y}, {X: at.X, Y: at.Y + size}, {X: at.X + size, Y: at.Y}, {X: at.X, Y: at.Y - size},
	})
}

// frame writes the title, and a key to the marks that the plan has. It returns the room between them.
func (g gantt) frame(c draw.Canvas, s canvas.Style, title string) draw.Canvas {
	heading := canvas.TextStyle(12)
	heading.YAlign = draw.YTop
	c.FillText(heading, vg.Point{X: c.Min.X, Y: c.Max.Y}, s.Text(title))
	at := c.Min
	key := func(applies bool, name string, mark func()) {
		if applies {
			mark()
			c.FillText(canvas.TextStyle(8), at.Add(vg.Point{X: 18}), name)
			at.X += 34 + canvas.TextStyle(8).Width(name)
		}
	}
	thin := func(colour color.Color) func() {
		return func() { canvas.Fill(c, colour, canvas.Box(at.X, at.Y+2, at.X+14, at.Y+7)) }
	}
	hasDue := g.Shop.Has(solver.DueDates)
	key(g.Shop.Has(solver.SetupTimes), "setup", thin(setupColour))
	key(g.Shop.Flow() == solver.Blocking, "blocked by a job that has ended", thin(blockedColour))
	key(g.hasDownTimes(), "machine down", func() { canvas.Fill(c, downColour, canvas.Box(at.X, at.Y, at.X+14, at.Y+9)) })
	key(hasDue, "due date", func() { dueMark(c, at.Add(vg.Point{X: 9, Y: 4.5})) })
	key(hasDue, "late job", func() { canvas.Outline(c, lateColour, 1.3, canvas.Box(at.X, at.Y, at.X+14, at.Y+9)) })
	key(len(g.shifts(0, float64(g.makespan))) > 1, "break, not to scale", func() {
		canvas.Fill(c, breakColour, canvas.Box(at.X+8, at.Y-1, at.X+11, at.Y+10))
	})
	caption := canvas.TextStyle(8)
	caption.XAlign = draw.XRight
	c.FillText(caption, vg.Point{X: c.Max.X, Y: c.Min.Y}, g.axisName())
	return draw.Crop(c, 0, 0, legendHeight, -titleHeight)
}

// band is one window on a canvas.
type band struct {
	gantt
	window
	canvas.Style
	c           draw.Canvas
	left, right vg.Length
}

// x clips to the window.
func (b band) x(ticks int64) vg.Length { return b.place(min(max(float64(ticks), b.from), b.to)) }

func (b band) place(ticks float64) vg.Length {
	return b.left + (b.right-b.left)*vg.Length((ticks-b.from)/(b.to-b.from))
}

func (b band) name(text string) string {
	return b.Text(table.Abridged(text, 28+12*min(len(b.Shop.Labels), 2)).String())
}

// draw fills a canvas from the top.
func (g gantt) draw(c draw.Canvas, s canvas.Style, w window, rowHeight vg.Length) {
	b := band{gantt: g, window: w, Style: s, c: c, right: c.Max.X}
	b.left = c.Min.X + b.widestName() + 6
	top := c.Max.Y
	jobsTop := top - rowHeight*vg.Length(len(w.machines)) - jobRowHeight/2
	bottom := jobsTop - jobRowHeight*vg.Length(len(w.ending))
	ticks := g.ticks(w.from, w.to)
	for _, tick := range ticks {
		x := b.place(tick.Value)
		canvas.Stroke(c, canvas.Faint, 0.5, vg.Point{X: x, Y: top}, vg.Point{X: x, Y: bottom - 3})
		words := canvas.TextStyle(8)
		words.XAlign, words.YAlign = draw.XCenter, draw.YTop
		c.FillText(words, vg.Point{X: min(x, c.Max.X+14-words.Width(tick.Label)/2), Y: bottom - 4}, tick.Label)
	}
	if shifts := g.shifts(w.from, w.to); len(shifts) > 1 && len(shifts) < 150 {
		for _, shift := range shifts[1:] {
			x := b.place(shift.From)
			canvas.Fill(c, breakColour, canvas.Box(x-1.5, bottom, x+1.5, top))
		}
	}
	canvas.Stroke(c, canvas.Ink, 0.6, vg.Point{X: b.left, Y: bottom}, vg.Point{X: b.right, Y: bottom})
	for row, machine := range w.machines {
		middle := top - rowHeight*(vg.Length(row)+0.5)
		if row%int(math.Ceil(float64(9/rowHeight))) == 0 {
			b.rowName(9, canvas.Ink, middle, g.machineLabel(machine))
		}
		for _, op := range g.Schedule.OnMachine(machine) {
			b.operation(op, middle, rowHeight)
		}
		// An operation that pauses shows above and below.
		for _, down := range g.downTimes(machine) {
			if box := canvas.Box(b.x(down[0]), middle-0.34*rowHeight, b.x(down[1]), middle+0.34*rowHeight); box.Size().X > 0 {
				canvas.Fill(c, downColour, box)
			}
		}
		for _, op := range g.Schedule.OnMachine(machine) {
			bar := canvas.Box(b.x(op.Start), middle-0.42*rowHeight, b.x(op.End), middle+0.42*rowHeight)
			if bar.Size().X >= 2 && bar.Size().Y >= 7 {
				b.barName(bar, b.name(b.Shop.JobName(op.Job)))
			}
		}
	}
	for row, position := range w.ending {
		b.passage(position, jobsTop-jobRowHeight*(vg.Length(row)+0.5))
	}
}

// widestName is the same on every page, so that all have one scale.
func (b band) widestName() (widest vg.Length) {
	for i := range b.machines {
		widest = max(widest, canvas.TextStyle(9).Width(b.name(b.machineLabel(i))))
	}
	for job := range min(b.Shop.Jobs(), mostPages*mostJobRows) {
		widest = max(widest, canvas.TextStyle(8).Width(b.name(b.labelled(job))))
	}
	return widest
}

func (b band) rowName(size vg.Length, colour color.Color, y vg.Length, name string) {
	words := canvas.TextStyle(size)
	words.XAlign, words.YAlign, words.Color = draw.XRight, draw.YCenter, colour
	b.c.FillText(words, vg.Point{X: b.left - 5, Y: y}, b.name(name))
}

func (b band) operation(op solver.Operation, middle, rowHeight vg.Length) {
	if float64(op.Leave) <= b.from || float64(op.SetupStart) >= b.to {
		return
	}
	part := func(colour color.Color, from, to int64, height vg.Length) vg.Rectangle {
		r := canvas.Box(b.x(from), middle-height/2, b.x(to), middle+height/2)
		if r.Size().X > 0 {
			canvas.Fill(b.c, colour, r)
		}
		return r
	}
	part(setupColour, op.SetupStart, op.SetupEnd, 0.3*rowHeight)
	part(blockedColour, op.End, op.Leave, 0.3*rowHeight)
	bar := part(b.colours[op.Job], op.Start, op.End, 0.84*rowHeight)
	if bar.Size().X < 2 || bar.Size().Y < 7 {
		return
	}
	if b.Schedule.Lateness(op.Job) > 0 {
		canvas.Outline(b.c, lateColour, 1.3, canvas.Box(bar.Min.X+0.6, bar.Min.Y, bar.Max.X-0.6, bar.Max.Y))
	} else {
		canvas.Outline(b.c, canvas.Ink, 0.3, bar)
	}
}

// barName writes a name across or upright. A job has no other label, so a bar that is too small goes without.
func (b band) barName(bar vg.Rectangle, name string) {
	for _, size := range []vg.Length{8, 6.5} {
		words := canvas.TextStyle(size)
		words.XAlign, words.YAlign = draw.XCenter, draw.YCenter
		fitsAcross := words.Width(name) < bar.Size().X-2
		if !fitsAcross {
			words.Rotation = math.Pi / 2
		}
		if fitsAcross || words.Width(name) < bar.Size().Y-1 && size < bar.Size().X {
			b.c.FillText(words, bar.Min.Add(bar.Size().Scale(0.5)), name)
			return
		}
	}
}

// passage draws a job from its start to its end, and a red line from its due date if that is earlier.
func (b band) passage(position int, middle vg.Length) {
	one := b.passages[position]
	colour := canvas.Ink
	bar := canvas.Box(b.x(one.first.Start), middle-3.5, b.x(b.Schedule.End(one.job)), middle+3.5)
	canvas.Fill(b.c, b.colours[one.job], bar)
	if one.late > 0 {
		colour = lateColour
		due := b.x(b.Shop.Due(one.job))
		canvas.Fill(b.c, lateColour, canvas.Box(due, middle-1, bar.Max.X, middle+1))
		canvas.Outline(b.c, lateColour, 0.8, bar)
		words, text := canvas.TextStyle(7), b.length(one.late)+" late"
		words.YAlign, words.Color = draw.YCenter, lateColour
		at := vg.Point{X: bar.Max.X + 4, Y: middle}
		if at.X+words.Width(text) > b.right {
			words.XAlign, at.X = draw.XRight, max(min(due, bar.Min.X)-7, b.left+words.Width(text)+8)
		}
		canvas.Label(b.c, words, at, text)
	}
	b.rowName(8, colour, middle, b.labelled(one.job))
	if due := float64(b.Shop.Due(one.job)); due >= b.from && due <= b.to {
		dueMark(b.c, vg.Point{X: b.place(due), Y: middle})
	}
}
