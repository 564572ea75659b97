package plots

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/seqmine/seqmine/plots/internal/canvas"
	"github.com/seqmine/seqmine/plots/table"
)

// Contender is a method's mean result, and its mean time per instance.
type Contender struct {
	Name          string
	Seconds, ARPD float64
	Margin        float64 // if positive, a bar reaches so far to either side of the ARPD
}

// Tradeoff draws ARPD against time, on a logarithmic scale. A line joins the methods
// that no other beats on both. Those with a NaN are left out.
func Tradeoff(title, yLabel string, contenders []Contender) Figure {
	var points []Contender // with the logarithms of their seconds
	var xs, ys []float64
	for _, c := range contenders {
		if !math.IsNaN(c.Seconds + c.ARPD) {
			c.Seconds = math.Log10(max(c.Seconds, 1e-7))
			points = append(points, c)
			xs = append(xs, c.Seconds, math.Floor(c.Seconds))
			ys = append(ys, c.ARPD, c.ARPD-c.Margin, c.ARPD+c.Margin)
		}
	}
	slices.SortStableFunc(points, func(a, b Contender) int { return cmp.Compare(a.Seconds, b.Seconds) })
	return newFigure("arpd-time", title, canvas.Drawing{Width: canvas.FigureWidth, Height: canvas.FigureHeight,
		Draw: func(c draw.Canvas, s canvas.Style) {
			const xLabel = "mean time per instance (the line joins the methods that no other beats on both)"
			p := s.NewPlot("", xLabel, yLabel)
			grid := plotter.NewGrid()
			grid.Vertical.Color, grid.Horizontal.Color = canvas.Faint, canvas.Faint
			p.Add(grid, contenderMarks(s, points))
			canvas.Span(&p.X, 0.04, 0.14, xs)
			canvas.Span(&p.Y, 0.08, 0.08, ys, []float64{0})
			p.X.Tick.Marker = plot.TickerFunc(decadeTicks)
			p.Draw(s.Headline(c, title))
		}})
}

func decadeTicks(low, high float64) (ticks []plot.Tick) {
	units := []string{"ns", "µs", "ms", "s"}
	for power := max(math.Ceil(low), -9); power <= high; power++ {
		unit := min(int(power+9)/3, len(units)-1)
		number := strconv.FormatFloat(math.Pow10(int(power)+9-3*unit), 'f', 0, 64)
		ticks = append(ticks, plot.Tick{Value: power, Label: number + " " + units[unit]})
	}
	return ticks
}

const labelGap = 5

// contenderMarks takes them by rising time.
func contenderMarks(s canvas.Style, points []Contender) canvas.Layer {
	return func(c draw.Canvas, at func(x, y float64) vg.Point) {
		var front []vg.Point
		var taken []vg.Rectangle // by the points, and then by the labels
		colours := slices.Repeat(canvas.Palette[len(canvas.Palette)-1:], len(points))
		for k, p := range points {
			place := at(p.Seconds, p.ARPD)
			radius := vg.Point{X: 2 * labelGap, Y: 3} // a label any nearer would seem to be this point's
			taken = append(taken, vg.Rectangle{Min: place.Sub(radius), Max: place.Add(radius)})
			if len(front) == 0 || place.Y < front[len(front)-1].Y {
				front = append(front, place)
				colours[k] = canvas.Blue
			}
		}
		c.StrokeLines(draw.LineStyle{Color: canvas.Blue, Width: 0.6, Dashes: []vg.Length{3, 2}}, front)
		for k, p := range points {
			if p.Margin > 0 {
				canvas.Stroke(c, colours[k], 1, at(p.Seconds, p.ARPD-p.Margin), at(p.Seconds, p.ARPD+p.Margin))
			}
		}
		words := canvas.TextStyle(8.5)
		for k, p := range points {
			place := at(p.Seconds, p.ARPD)
			name := s.Text(table.Abridged(p.Name, 36).String() + " " + strconv.FormatFloat(p.ARPD, 'f', 2, 64))
			others := slices.Delete(slices.Clone(taken), k, k+1)
			box := freePlace(c.Rectangle, others, place, words.Rectangle(name).Size())
			taken = append(taken, box)
			nearest := vg.Point{X: min(max(place.X, box.Min.X), box.Max.X), Y: min(max(place.Y, box.Min.Y), box.Max.Y)}
			if nearest.Y != place.Y {
				canvas.Stroke(c, colours[k], 0.4, place, nearest)
			}
			canvas.Label(c, words, box.Min.Sub(words.Rectangle(name).Min), name)
		}
		for k, p := range points {
			canvas.Dot(c, colours[k], 2.8, at(p.Seconds, p.ARPD))
		}
	}
}

// freePlace finds room for a label, as near its point as it can.
func freePlace(within vg.Rectangle, taken []vg.Rectangle, point, size vg.Point) vg.Rectangle {
	for _, lines := range []vg.Length{-0.1, -0.9, -0.5, 1, -2, 2, -3, 3, -4, 4, -5, 5} {
		for _, x := range []vg.Length{labelGap, -labelGap - size.X} {
			box := vg.Rectangle{Min: point.Add(vg.Point{X: x, Y: lines * size.Y})}
			box.Max = box.Min.Add(size)
			overlaps := func(other vg.Rectangle) bool {
				across := box.Min.X < other.Max.X && other.Min.X < box.Max.X
				return across && box.Min.Y < other.Max.Y && other.Min.Y < box.Max.Y
			}
			inside := box.Min.X >= within.Min.X && box.Max.X <= within.Max.X && box.Min.Y >= within.Min.Y
			if inside && !slices.ContainsFunc(taken, overlaps) {
				return box
			}
		}
	}
	return vg.Rectangle{Min: point, Max: point.Add(size)}
}
