package plots

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/seqmine/seqmine/plots/internal/canvas"
)

// Series is a named set of points. Those with a NaN are left out.
type Series struct {
	Name      string
	X, Y      []float64
	Low, High []float64 // if set, a vertical bar through each point
	Joined    bool
	Dashed    bool // a line without points, in the colour of the series before
}

// Chart is series on common axes.
type Chart struct {
	Name, Title    string
	XLabel, YLabel string
	Categories     []string // if set, these name x = 0, 1, …
	Series         []Series
}

// Figure draws the chart, with a key on its right if it has several series.
func (chart Chart) Figure() Figure {
	return newFigure(chart.Name, chart.Title, canvas.Drawing{Width: canvas.FigureWidth, Height: canvas.FigureHeight,
		Draw: func(c draw.Canvas, s canvas.Style) {
			c = s.Headline(c, chart.Title)
			p := s.NewPlot("", chart.XLabel, chart.YLabel)
			grid := plotter.NewGrid()
			grid.Vertical.Color, grid.Horizontal.Color = nil, canvas.Faint
			p.Add(grid)
			var xs, ys [][]float64
			key := p.Legend
			keyWidth := vg.Length(0)
			look := -1
			for _, series := range chart.Series {
				if !series.Dashed || look < 0 {
					look++
				}
				drawn := seriesPlotter{series, look}
				p.Add(canvas.Layer(drawn.draw))
				key.Add(s.Text(series.Name), drawn)
				keyWidth = max(keyWidth, key.TextStyle.Width(series.Name)+key.ThumbnailWidth+12)
				xs = append(xs, series.X)
				ys = append(ys, series.Y, series.Low, series.High)
			}
			canvas.Span(&p.X, 0.04, 0.04, xs...)
			canvas.Span(&p.Y, 0.05, 0.05, ys...)
			p.X.Tick.Marker = canvas.RoundTicks{
				About: 8, Whole: !slices.ContainsFunc(slices.Concat(xs...), func(x float64) bool {
					return x != math.Trunc(x)
				}),
			}
			if chart.Categories != nil {
				var ticks plot.ConstantTicks
				for k, name := range chart.Categories {
					ticks = append(ticks, plot.Tick{Value: float64(k), Label: s.Text(name)})
				}
				p.X.Tick.Marker, p.X.Tick.Label.Font.Size = ticks, 7
			}
			if len(chart.Series) > 1 {
				key.Left, key.Padding = true, 3
				key.Draw(draw.Crop(c, c.Size().X-keyWidth+10, 0, 0, 0))
				c = draw.Crop(c, 0, -keyWidth, 0, 0)
			}
			p.Draw(c)
		}})
}

// Shapes differ as well as colours, for printing in grey.
var shapes = []draw.GlyphDrawer{
	draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.RingGlyph{}, draw.CrossGlyph{}, draw.SquareGlyph{},
}

type seriesPlotter struct {
	Series
	look int
}

func (p seriesPlotter) draw(c draw.Canvas, at func(x, y float64) vg.Point) {
	var points []vg.Point
	for i := range p.X {
		if math.IsNaN(p.X[i] + p.Y[i]) {
			continue
		}
		points = append(points, at(p.X[i], p.Y[i]))
		if p.Low != nil && !math.IsNaN(p.Low[i]+p.High[i]) {
			canvas.Stroke(c, canvas.Palette[p.look%len(canvas.Palette)], 1.2, at(p.X[i], p.Low[i]), at(p.X[i], p.High[i]))
		}
	}
	p.drawThrough(c, points, points)
}

func (p seriesPlotter) drawThrough(c draw.Canvas, line, marks []vg.Point) {
	colour := canvas.Palette[p.look%len(canvas.Palette)]
	if p.Dashed {
		c.StrokeLines(draw.LineStyle{Color: colour, Width: 0.9, Dashes: []vg.Length{4, 3}}, line)
		return
	} else if p.Joined {
		c.StrokeLines(draw.LineStyle{Color: colour, Width: 1}, line)
	}
	for _, mark := range marks {
		c.DrawGlyphNoClip(draw.GlyphStyle{Color: colour, Radius: 2.6, Shape: shapes[p.look%len(shapes)]}, mark)
	}
}

// Thumbnail implements plot.Thumbnailer.
func (p seriesPlotter) Thumbnail(c *draw.Canvas) {
	middle := c.Center()
	p.drawThrough(*c, []vg.Point{{X: c.Min.X, Y: middle.Y}, {X: c.Max.X, Y: middle.Y}}, []vg.Point{middle})
}
