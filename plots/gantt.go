package plots

import (
	"fmt"
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
)

// MaxGanttOperations is the most bars that a Gantt chart draws.
const MaxGanttOperations = 100_000

// Gantt draws the timetable of order, a row per machine. A bar carries its job's
// name where that fits, and otherwise its number, which a key below explains.
// Thin bars show when a machine is being set up, or is blocked by a job that has ended.
func Gantt(in *solver.Instance, order []int, title string) (Figure, error) {
	if in.Jobs()*in.Machines() > MaxGanttOperations {
		return Figure{},
			fmt.Errorf("a Gantt chart of %s exceeds the limit of %d operations; write the timetable instead",
				in.Package(), MaxGanttOperations)
	}
	const mostInKey, keyColumnWidth, keyRowHeight = 120, 1.6 * vg.Inch, 12
	width := vg.Length(min(max(9, 0.45*float64(in.Jobs()+in.Machines())), 22)) * vg.Inch
	rowHeight := min(0.42*vg.Inch, 16*vg.Inch/vg.Length(in.Machines()))
	keyColumns, keyRows := int(width/keyColumnWidth), 0
	if in.JobNames != nil && in.Jobs() <= mostInKey {
		keyRows = (in.Jobs() + keyColumns - 1) / keyColumns
	}
	keyHeight := vg.Length(keyRows) * keyRowHeight
	colours := make([]color.Color, in.Jobs())
	for position, job := range order {
		colours[job] = tint(palette[position%len(palette)])
	}
	return Figure{
		Name: "gantt", Title: title, width: width, height: vg.Length(in.Machines())*rowHeight + 1.2*vg.Inch + keyHeight,
		draw: func(c draw.Canvas, s style) {
			p := s.newPlot(title, timeLabel(in), "machine")
			p.X.Tick.Marker = roundTicks{about: 10, whole: in.Decimals == 0}
			p.X.Min = 0
			p.X.Max = float64(max(in.Makespan(order), 1)) / float64(in.TicksPerUnit())
			names := make([]string, in.Machines())
			for i := 0; i < len(names); i += int(math.Ceil(float64(9 / rowHeight))) {
				names[i] = s.text(table.Abridged(in.MachineName(i), 32).String())
			}
			rowsFromTop(&p.Y, names)
			p.Add(s.ganttBars(in, order, colours))
			p.Draw(draw.Crop(c, 0, 0, keyHeight, 0))

			for position := 0; keyRows > 0 && position < len(order); position++ {
				job := order[position]
				corner := vg.Point{
					X: c.Min.X + vg.Length(position%keyColumns)*c.Size().X/vg.Length(keyColumns),
					Y: c.Min.Y + keyHeight - vg.Length(position/keyColumns+1)*keyRowHeight,
				}
				fill(c, colours[job], vg.Rectangle{Min: corner, Max: corner.Add(vg.Point{X: 8, Y: 8})})
				entry := fmt.Sprintf("#%d  %s", job+1, table.Abridged(in.JobName(job), 20))
				c.FillText(textStyle(8), corner.Add(vg.Point{X: 11, Y: -1}), s.text(entry))
			}
		},
	}, nil
}

var (
	setupColour   = color.Gray{Y: 110}
	blockedColour = color.RGBA{R: 200, G: 30, B: 30, A: 255}
)

func timeLabel(in *solver.Instance) string {
	label := "time"
	if in.Has(solver.SetupTimes) {
		label += "; thin grey bars are setups"
	}
	if in.Flow() == solver.Blocking {
		label += "; thin red bars are jobs that block their machine"
	}
	return label
}

func (s style) ganttBars(in *solver.Instance, order []int, colours []color.Color) layer {
	return func(c draw.Canvas, at func(x, y float64) vg.Point) {
		unit, words := float64(in.TicksPerUnit()), textStyle(7)
		words.XAlign, words.YAlign = draw.XCenter, draw.YCenter
		for _, op := range in.Timetable(order) {
			row := -float64(op.Machine)
			bar := vg.Rectangle{Min: at(float64(op.Start)/unit, row-0.38), Max: at(float64(op.End)/unit, row+0.38)}
			thinBar := func(colour color.Color, from, to int64) {
				if to > from {
					low, high := at(float64(from)/unit, row-0.14), at(float64(to)/unit, row+0.14)
					fill(c, colour, vg.Rectangle{Min: low, Max: high})
				}
			}
			thinBar(setupColour, op.SetupStart, op.SetupEnd)
			thinBar(blockedColour, op.End, op.Leave)
			fill(c, colours[op.Job], bar)
			if bar.Size().X < 4 || bar.Size().Y < 7 {
				continue
			}
			c.SetLineStyle(draw.LineStyle{Color: ink, Width: 0.3})
			c.Stroke(bar.Path())
			for _, name := range []string{s.text(in.JobName(op.Job)), fmt.Sprintf("#%d", op.Job+1)} {
				if words.Width(name) < bar.Size().X-1 {
					c.FillText(words, bar.Min.Add(bar.Size().Scale(0.5)), name)
					break
				}
			}
		}
	}
}

// tint lightens a colour, so that dark text reads on it.
func tint(c color.RGBA) color.Color {
	return color.RGBA{c.R/2 + 128, c.G/2 + 128, c.B/2 + 128, 255}
}

// rowsFromTop makes an axis of named rows, with row k at −k.
func rowsFromTop(axis *plot.Axis, names []string) {
	var ticks plot.ConstantTicks
	for k, name := range names {
		if name != "" {
			ticks = append(ticks, plot.Tick{Value: -float64(k), Label: name})
		}
	}
	axis.Min = 0.5 - float64(len(names))
	axis.Max = 0.5
	axis.Tick.Marker = ticks
}
