package plots

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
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
	numbers := func() *table.Table {
		t := table.New("method", "seconds", "arpd", "margin")
		for _, c := range contenders {
			t.Add(table.Text(c.Name), table.Float(c.Seconds, -1), table.Float(c.ARPD, -1), table.Float(c.Margin, -1))
		}
		return t
	}
	return newFigure("arpd-time", title, numbers, canvas.Drawing{Draw: func(c draw.Canvas, s canvas.Style) {
		p := s.NewPlot("", "mean time per instance", yLabel)
		p.Add(faintGrid(), contenderMarks(s, points))
		canvas.Span(&p.X, 0.04, 0.14, xs)
		canvas.Span(&p.Y, 0.08, 0.08, ys, []float64{0})
		p.X.Tick.Marker = plot.TickerFunc(decadeTicks)
		p.Draw(c)
	}}).WithNote("The line joins the methods that no other beats on both.")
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

// contenderMarks takes them by rising time.
func contenderMarks(s canvas.Style, points []Contender) canvas.Layer {
	return func(c draw.Canvas, at func(x, y float64) vg.Point) {
		var front []vg.Point
		labels := newLabeller(c, s, 8.5)
		colours := slices.Repeat(canvas.Palette[len(canvas.Palette)-1:], len(points))
		for k, p := range points {
			place := at(p.Seconds, p.ARPD)
			labels.reserve(place)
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
		for _, p := range points {
			labels.beside(at(p.Seconds, p.ARPD), shortName(s, p.Name)+" "+strconv.FormatFloat(p.ARPD, 'f', 2, 64))
		}
		for k, p := range points {
			canvas.Dot(c, colours[k], 2.8, at(p.Seconds, p.ARPD))
		}
	}
}
