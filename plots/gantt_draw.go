package plots

import (
	"image/color"
	"math"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/seqmine/seqmine/plots/internal/canvas"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
)

// frame writes the title and the foot. It returns the room between them.
func (g gantt) frame(c draw.Canvas, s canvas.Style, title string, from, to float64) draw.Canvas {
	heading := canvas.TextStyle(12)
	heading.YAlign = draw.YTop
	c.FillText(heading, vg.Point{X: c.Min.X, Y: c.Max.Y}, s.Text(title))
	footHeight, drawFoot := g.foot(c.Size().X, from, to)
	drawFoot(c, s)
	return draw.Crop(c, 0, 0, footHeight, -titleHeight)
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

// rowLabel is a job's name and labels, as far as they fit beside its row.
func (g gantt) rowLabel(job int) string {
	return table.Abridged(g.labelled(g.briefName(job), job), longestName+12*min(len(g.Shop.Labels), 2)).String()
}

// draw fills a canvas from the top.
func (g gantt) draw(c draw.Canvas, s canvas.Style, w window, rowHeight vg.Length) {
	b := band{gantt: g, window: w, Style: s, c: c, right: c.Max.X}
	b.left = c.Min.X + g.nameRoom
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
			canvas.Fill(c, breakMark.Colour, canvas.Box(x-1.5, bottom, x+1.5, top))
		}
	}
	canvas.Stroke(c, canvas.Ink, 0.6, vg.Point{X: b.left, Y: bottom}, vg.Point{X: b.right, Y: bottom})
	for row, machine := range w.machines {
		middle := top - rowHeight*(vg.Length(row)+0.5)
		if row%int(math.Ceil(float64(9/rowHeight))) == 0 {
			b.rowName(9, canvas.Ink, middle, cutInside(g.machineLabel(machine), longestName))
		}
		for _, op := range g.Schedule.OnMachine(machine) {
			b.operation(op, middle, rowHeight)
		}
		// An operation that pauses shows above and below.
		for _, one := range g.pauses(machine, w.from, w.to) {
			b.stretch(one.mark().Colour, one.from, one.to, middle, 0.68*rowHeight)
		}
		for _, op := range g.Schedule.OnMachine(machine) {
			bar := canvas.Box(b.x(op.Start), middle-0.42*rowHeight, b.x(op.End), middle+0.42*rowHeight)
			if bar.Size().X >= 2 && bar.Size().Y >= 7 {
				b.barName(bar, op.Job)
			}
		}
	}
	if g.Again != nil && float64(g.Again.Now) >= w.from && float64(g.Again.Now) <= w.to {
		x := b.x(g.Again.Now)
		canvas.Stroke(c, nowMark.Colour, nowMark.Width, vg.Point{X: x, Y: top + 3}, vg.Point{X: x, Y: bottom - 3})
	}
	for row, position := range w.ending {
		b.passage(position, jobsTop-jobRowHeight*(vg.Length(row)+0.5))
	}
}

func (g gantt) widestName() (widest vg.Length) {
	for i := range g.machines {
		widest = max(widest, canvas.TextStyle(9).Width(cutInside(g.machineLabel(i), longestName)))
	}
	for job := range min(g.Shop.Jobs(), mostPages*mostJobRows) {
		widest = max(widest, canvas.TextStyle(8).Width(g.rowLabel(job)))
	}
	return widest
}

// stretch fills a box between two times.
func (b band) stretch(colour color.Color, from, to int64, middle, height vg.Length) vg.Rectangle {
	r := canvas.Box(b.x(from), middle-height/2, b.x(to), middle+height/2)
	if r.Size().X > 0 {
		canvas.Fill(b.c, colour, r)
	}
	return r
}

func (b band) rowName(size vg.Length, colour color.Color, y vg.Length, name string) {
	words := canvas.TextStyle(size)
	words.XAlign, words.YAlign, words.Color = draw.XRight, draw.YCenter, colour
	b.c.FillText(words, vg.Point{X: b.left - 5, Y: y}, b.Text(name))
}

func (b band) operation(op solver.Operation, middle, rowHeight vg.Length) {
	b.stretch(setupMark.Colour, op.SetupStart, op.SetupEnd, middle, 0.3*rowHeight)
	b.stretch(blockedMark.Colour, op.End, op.Leave, middle, 0.3*rowHeight)
	b.stretch(waitMark.Colour, op.End, b.Shop.MovesOn(op), middle-0.47*rowHeight, min(0.05*rowHeight, 1.5))
	bar := b.stretch(b.colours[op.Job], op.Start, op.End, middle, 0.84*rowHeight)
	if bar.Size().X < 2 || bar.Size().Y < 7 {
		return
	}
	if b.Schedule.Lateness(op.Job) > 0 {
		canvas.Outline(b.c, lateMark.Colour, 1.3, canvas.Box(bar.Min.X+0.6, bar.Min.Y, bar.Max.X-0.6, bar.Max.Y))
	} else {
		canvas.Outline(b.c, canvas.Ink, 0.3, bar)
	}
}

// barName writes a name across or upright, or else the part that tells it from the others. A bar too small for that goes without.
func (b band) barName(bar vg.Rectangle, job int) {
	const smallest = 5
	room, own := bar.Size(), b.ownPart(job)
	for _, name := range []string{b.briefName(job), own, cutInside(own, 16), cutInside(own, 10)} {
		name = b.Text(name)
		for _, size := range []vg.Length{8, min(6.5, max(room.X, smallest))} {
			words := canvas.TextStyle(size)
			words.XAlign, words.YAlign = draw.XCenter, draw.YCenter
			fitsAcross := words.Width(name) < room.X-2
			if !fitsAcross {
				words.Rotation = math.Pi / 2
			}
			if fitsAcross || words.Width(name) < room.Y-1 && size <= room.X {
				b.c.FillText(words, bar.Min.Add(room.Scale(0.5)), name)
				return
			}
		}
	}
}

// passage draws a job from its start to its end, with its waits, with where it was before, and with a red line from its due date if that is earlier.
func (b band) passage(position int, middle vg.Length) {
	one := b.passages[position]
	colour, notes := canvas.Ink, []string{b.move(one.job)}
	bar := b.stretch(b.colours[one.job], one.first.Start, b.Schedule.End(one.job), middle, 7)
	from, to := bar.Min.X, bar.Max.X
	for _, op := range b.Schedule.OfJob(one.job) {
		b.stretch(waitMark.Colour, op.End, b.Shop.MovesOn(op), middle-2.5, waitMark.Height)
	}
	if was, hasMoved := b.Changes.was[one.job]; hasMoved && b.x(was[0]) < b.x(was[1]) {
		canvas.Outline(b.c, movedMark.Colour, 0.5, canvas.Box(b.x(was[0]), middle-4.5, b.x(was[1]), middle+4.5))
		from, to = min(from, b.x(was[0])), max(to, b.x(was[1]))
	}
	if one.late > 0 {
		colour, notes = lateMark.Colour, append(notes, b.length(one.late)+" late")
		from = min(from, b.stretch(colour, b.Shop.Due(one.job), b.Schedule.End(one.job), middle, 2).Min.X)
		canvas.Outline(b.c, colour, 0.8, bar)
	}
	if text := strings.Trim(strings.Join(notes, ", "), ", "); text != "" {
		words := canvas.TextStyle(7)
		words.YAlign, words.Color = draw.YCenter, colour
		at := vg.Point{X: to + 6, Y: middle}
		if at.X+words.Width(text) > b.right {
			words.XAlign, at.X = draw.XRight, max(from-7, b.left+words.Width(text)+8)
		}
		canvas.Label(b.c, words, at, text)
	}
	b.rowName(8, colour, middle, b.rowLabel(one.job))
	if due := float64(b.Shop.Due(one.job)); due >= b.from && due <= b.to {
		dueMark.draw(b.c, vg.Point{X: b.place(due), Y: middle})
	}
}
