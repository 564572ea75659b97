package plots

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/seqmine/seqmine/plots/internal/canvas"
	"github.com/seqmine/seqmine/plots/table"
)

// Series is a named set of points. Those with a NaN are left out.
type Series struct {
	Name      string
	X, Y      []float64
	Low, High []float64 // if set, a vertical bar through each point
	Joined    bool
	Dashed    bool     // a line without points, in the colour of the series before
	Labels    []string // if set, by point; see [Figure.Marks]
}

// Chart is series on common axes.
type Chart struct {
	Name, Title    string
	XLabel, YLabel string
	Categories     []string // if set, these name x = 0, 1, …
	Series         []Series
}

// Figure draws the chart, with a key if it has several series.
func (chart Chart) Figure() Figure {
	return newFigure(chart.Name, chart.Title, numbersOf(chart.Series), canvas.Drawing{Draw: chart.draw})
}

func (chart Chart) draw(c draw.Canvas, s canvas.Style) {
	p := s.NewPlot("", chart.XLabel, chart.YLabel)
	p.Add(faintGrid())
	var xs, ys [][]float64
	var key []canvas.KeyEntry
	look := canvas.Look(-1)
	for _, series := range chart.Series {
		if !series.Dashed || look < 0 {
			look++
		}
		drawn := seriesPlotter{series, look}
		p.Add(canvas.Layer(drawn.draw))
		key = append(key, canvas.KeyEntry{Name: series.Name, Thumb: drawn})
		xs = append(xs, series.X)
		ys = append(ys, series.Y, series.Low, series.High)
	}
	p.Add(canvas.Layer(func(c draw.Canvas, at func(x, y float64) vg.Point) {
		labels := newLabeller(c, s, 8.5)
		for _, series := range chart.Series {
			for k, label := range series.Labels {
				if slices.Contains(s.Marks, label) {
					labels.beside(at(series.X[k], series.Y[k]), s.Text(label))
					canvas.Marked(c, at(series.X[k], series.Y[k]))
				}
			}
		}
	}))
	canvas.Span(&p.X, 0.04, 0.04, xs...)
	canvas.Span(&p.Y, 0.05, 0.05, ys...)
	p.X.Tick.Marker = s.Ticks(8, areWhole(slices.Concat(xs...)))
	if chart.Categories != nil {
		var ticks plot.ConstantTicks
		for k, name := range chart.Categories {
			ticks = append(ticks, plot.Tick{Value: float64(k), Label: s.Text(name)})
		}
		p.X.Tick.Marker, p.X.Tick.Label.Font.Size = ticks, canvas.SmallestText
		if s.IsNarrow() {
			p.X.Tick.Label.Rotation, p.X.Tick.Label.XAlign, p.X.Tick.Label.YAlign = math.Pi/2, draw.XRight, draw.YCenter
		}
	}
	if len(chart.Series) > 1 {
		c = s.Key(c, key)
	}
	p.Draw(c)
}

func faintGrid() *plotter.Grid {
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = canvas.Faint, canvas.Faint
	return grid
}

func areWhole(values []float64) bool {
	return !slices.ContainsFunc(values, func(x float64) bool { return x != math.Trunc(x) })
}

func numbersOf(all []Series) func() *table.Table {
	return func() *table.Table {
		t := table.New("series", "label", "x", "y", "low", "high")
		for _, series := range all {
			for k := range series.X {
				row := []table.Cell{table.Text(series.Name), {}, table.Float(series.X[k], -1), table.Float(series.Y[k], -1), {}, {}}
				if series.Labels != nil {
					row[1] = table.Text(series.Labels[k])
				}
				if series.Low != nil {
					row[4], row[5] = table.Float(series.Low[k], -1), table.Float(series.High[k], -1)
				}
				t.Add(row...)
			}
		}
		return t
	}
}

type seriesPlotter struct {
	Series
	look canvas.Look
}

func (p seriesPlotter) draw(c draw.Canvas, at func(x, y float64) vg.Point) {
	var points []vg.Point
	for i := range p.X {
		if math.IsNaN(p.X[i] + p.Y[i]) {
			continue
		}
		points = append(points, at(p.X[i], p.Y[i]))
		if p.Low != nil && !math.IsNaN(p.Low[i]+p.High[i]) {
			canvas.Stroke(c, p.look.Colour(), 1.2, at(p.X[i], p.Low[i]), at(p.X[i], p.High[i]))
		}
	}
	p.drawThrough(c, points, points)
}

func (p seriesPlotter) drawThrough(c draw.Canvas, line, marks []vg.Point) {
	if p.Dashed {
		c.StrokeLines(draw.LineStyle{Color: p.look.Colour(), Width: 0.9, Dashes: (p.look%8 + 1).Dashes()}, line)
		return
	} else if p.Joined {
		c.StrokeLines(draw.LineStyle{Color: p.look.Colour(), Width: 1}, line)
	}
	for _, mark := range marks {
		c.DrawGlyphNoClip(draw.GlyphStyle{Color: p.look.Colour(), Radius: 2.6, Shape: p.look.Shape()}, mark)
	}
}

// Thumbnail implements plot.Thumbnailer.
func (p seriesPlotter) Thumbnail(c *draw.Canvas) {
	middle := c.Center()
	p.drawThrough(*c, []vg.Point{{X: c.Min.X, Y: middle.Y}, {X: c.Max.X, Y: middle.Y}}, []vg.Point{middle})
}
