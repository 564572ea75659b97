package plots

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/seqmine/seqmine/plots/internal/canvas"
	"github.com/seqmine/seqmine/solver"
)

// mark is how one thing looks, in a chart and in its key: a box of so many points, which may be only an outline.
type mark struct {
	Name          string
	Colour        color.RGBA
	Width, Height vg.Length // the due date has none, as it is a diamond
	IsOutline     bool
}

func grey(level uint8) color.RGBA { return color.RGBA{level, level, level, 255} }

var (
	setupMark    = mark{"setup", grey(90), 14, 5, false}
	blockedMark  = mark{"blocked by a job that has ended", color.RGBA{230, 159, 0, 255}, 14, 5, false}
	waitMark     = mark{"wait", color.RGBA{110, 50, 160, 255}, 14, 2, false}
	downMark     = mark{"machine down", grey(150), 14, 9, false}
	offShiftMark = mark{"off shift", grey(222), 14, 9, false}
	dueMark      = mark{"due date", canvas.Ink, 0, 0, false}
	lateMark     = mark{"late job", color.RGBA{200, 30, 30, 255}, 14, 9, true}
	breakMark    = mark{"break, not to scale", grey(170), 3, 11, false}
	nowMark      = mark{"now", canvas.Blue, 1.5, 11, false}
	movedMark    = mark{"as planned before", grey(90), 14, 9, true}
)

func (one pause) mark() mark {
	if one.isOffShift {
		return offShiftMark
	}
	return downMark
}

// jobColours leaves the palette's grey to setups and breaks.
var jobColours = canvas.Palette[:len(canvas.Palette)-1]

// hasFamilies holds if bars take their family's colour. Otherwise neighbours have other colours.
func (p Plan) hasFamilies() bool {
	_, families := p.Shop.SetupFamily(0)
	return p.Shop.FamilyNames != nil && families > 1
}

// colours goes by job.
func (p Plan) colours() []color.RGBA {
	colours := make([]color.RGBA, p.Shop.Jobs())
	for position, job := range p.Schedule.Order() {
		if p.hasFamilies() {
			position, _ = p.Shop.SetupFamily(job)
		}
		colours[job] = canvas.Tint(jobColours[position%len(jobColours)])
	}
	return colours
}

// key lists the marks that a plan has. Families that share a colour share an entry.
func (p Plan) key() (marks []mark) {
	for k := 0; p.hasFamilies() && k < min(len(p.Shop.FamilyNames), len(jobColours)); k++ {
		var names []string
		for family := k; family < len(p.Shop.FamilyNames); family += len(jobColours) {
			names = append(names, cutInside(p.Shop.FamilyNames[family], longestName))
		}
		marks = append(marks, mark{cutInside(listed(names), 3*longestName), canvas.Tint(jobColours[k]), 14, 9, false})
	}
	add := func(applies bool, one mark) {
		if applies && !slices.Contains(marks, one) {
			marks = append(marks, one)
		}
	}
	end := float64(p.makespan())
	add(p.Shop.Has(solver.SetupTimes), setupMark)
	add(p.Shop.Flow() == solver.Blocking, blockedMark)
	add(p.Shop.Stations() != nil && p.Shop.Stations().Waits != nil, waitMark)
	for machine := range p.machines {
		for _, one := range p.pauses(machine, 0, end) {
			add(true, one.mark())
		}
	}
	add(p.Shop.Has(solver.DueDates), dueMark)
	add(p.Shop.Has(solver.DueDates), lateMark)
	add(len(p.shifts(0, end)) > 1, breakMark)
	add(p.Again != nil, nowMark)
	add(p.Changes.Moved != nil, movedMark)
	return marks
}

func (m mark) draw(c draw.Canvas, middle vg.Point) {
	const radius = 4
	x, y := middle.X, middle.Y
	switch box := canvas.Box(x-m.Width/2, y-m.Height/2, x+m.Width/2, y+m.Height/2); {
	case m.Width == 0:
		c.FillPolygon(m.Colour, []vg.Point{{X: x - radius, Y: y}, {X: x, Y: y + radius}, {X: x + radius, Y: y}, {X: x, Y: y - radius}})
	case m.IsOutline:
		canvas.Outline(c, m.Colour, 1, box)
	default:
		canvas.Fill(c, m.Colour, box)
	}
}

const footLine = 13

// foot lays out the key, and below it the axis's name and the down times of a stretch. It returns their height, and what draws them.
func (g gantt) foot(width vg.Length, from, to float64) (vg.Length, func(draw.Canvas, canvas.Style)) {
	words := canvas.TextStyle(8)
	words.YAlign = draw.YCenter
	var at vg.Point
	var places []vg.Point
	for _, one := range g.marks {
		room := 32 + words.Width(one.Name)
		if at.X > 0 && at.X+room > width {
			at = vg.Point{Y: at.Y + footLine}
		}
		places, at.X = append(places, at), at.X+room
	}
	if at.X > 0 {
		at.Y += footLine
	}
	note := "The axis is " + g.axisName() + "."
	if down := g.describeDown(from, to); down != nil {
		note += " Down: " + listed(down) + "."
	}
	lines := canvas.Wrap(words, note, width)
	height := at.Y + footLine*vg.Length(len(lines))
	return height, func(c draw.Canvas, s canvas.Style) {
		place := func(x, y vg.Length) vg.Point { return vg.Point{X: c.Min.X + x, Y: c.Min.Y + height - y - footLine/2} }
		for k, one := range g.marks {
			one.draw(c, place(places[k].X+7, places[k].Y))
			c.FillText(words, place(places[k].X+18, places[k].Y), s.Text(one.Name))
		}
		for k, line := range lines {
			c.FillText(words, place(0, at.Y+footLine*vg.Length(k)), s.Text(line))
		}
	}
}
