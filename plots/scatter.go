package plots

import (
	"fmt"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/seqmine/seqmine/plots/internal/canvas"
	"github.com/seqmine/seqmine/plots/internal/webpage"
)

// Scatter is one of the paper's Figures 1 to 12, named after its package.
func Scatter(scatter Cloud, caption string) Figure {
	title := scatter.Package + ": " + caption
	figure := newFigure(scatter.Package, title, canvas.Drawing{Width: canvas.FigureWidth, Height: canvas.FigureHeight,
		Draw: func(c draw.Canvas, s canvas.Style) {
			scatterPlot(s, scatter, title, 1).Draw(c)
		}})
	figure.points = &webpage.Points{Name: scatter.Package, Numbers: scatter.Numbers, Means: scatter.Means,
		Lower: webpage.Level(scatter.Lower), Upper: webpage.Level(scatter.Upper)}
	return figure
}

// Overview puts all the scatters on one sheet.
func Overview(scatters []Cloud, caption string) Figure {
	columns := max(min(len(scatters), 3), int(math.Sqrt(float64(len(scatters)))), 1)
	rows := max((len(scatters)+columns-1)/columns, 1)
	// Hundreds of packages would make a sheet too large to hold.
	shrink := vg.Length(min(1, 6/float64(columns)))
	return newFigure("overview", caption, canvas.Drawing{
		Width:  max(vg.Length(columns)*2.9*vg.Inch*shrink, canvas.FigureWidth),
		Height: vg.Length(rows)*2.3*vg.Inch*shrink + 0.5*vg.Inch,
		Draw: func(c draw.Canvas, s canvas.Style) {
			grid := make([][]*plot.Plot, rows)
			for r := range grid {
				grid[r] = make([]*plot.Plot, columns)
			}
			for k, scatter := range scatters {
				p := scatterPlot(s, scatter, scatter.Package, 0.75)
				p.X.Tick.Marker = canvas.RoundTicks{About: 3, Whole: true}
				p.Y.Tick.Marker = canvas.RoundTicks{About: 4}
				if k+columns < len(scatters) {
					p.X.Label.Text = ""
				}
				if k%columns > 0 {
					p.Y.Label.Text = ""
				}
				grid[k/columns][k%columns] = p
			}
			canvas.Stack(s.Headline(c, caption), grid)
		},
	})
}

func scatterPlot(s canvas.Style, scatter Cloud, title string, scale vg.Length) *plot.Plot {
	p := s.NewPlot(title, "sequence number", "mean makespan")
	p.X.Tick.Marker = canvas.RoundTicks{About: 6, Whole: true}
	canvas.Span(&p.X, 0.01, 0.01, scatter.Numbers)
	canvas.Span(&p.Y, 0.07/float64(scale*scale), 0.03, scatter.Means, []float64{scatter.Lower.Value, scatter.Upper.Value})
	p.Add(s.Points(scatter.Numbers, scatter.Means, scale), canvas.Layer(func(c draw.Canvas, at func(x, y float64) vg.Point) {
		words := canvas.TextStyle(8.5 * scale)
		// The lines' labels go to the side where the best point is not.
		bestOnLeft := len(scatter.Means) > 0 && scatter.Numbers[scatter.Best] < (p.X.Min+p.X.Max)/2
		x := c.Min.X + 3
		if bestOnLeft {
			x, words.XAlign = c.Max.X-3, draw.XRight
		}
		upper := at(p.X.Min, scatter.Upper.Value)
		lower := at(p.X.Min, scatter.Lower.Value)
		words.Color, words.YAlign = canvas.Ink, draw.YBottom
		canvas.Label(c, words, vg.Point{X: x, Y: upper.Y + 1.5}, scatter.Upper.String())
		words.Color, words.YAlign = canvas.Green, draw.YTop
		canvas.Label(c, words, vg.Point{X: x, Y: lower.Y - 1.5}, scatter.Lower.String())
		canvas.Stroke(c, canvas.Green, 1.1, lower, vg.Point{X: c.Max.X, Y: lower.Y})
		canvas.Stroke(c, canvas.Ink, 0.9, upper, vg.Point{X: c.Max.X, Y: upper.Y}, 4, 3)

		if len(scatter.Means) == 0 {
			words.Color, words.XAlign = canvas.Ink, draw.XCenter
			canvas.Label(c, words, vg.Point{X: c.Center().X, Y: c.Max.Y}, "no sequence has enough terms")
			return
		}
		best := at(scatter.Numbers[scatter.Best], scatter.Means[scatter.Best])
		beside := vg.Point{X: -5 * scale, Y: -2}
		words.Color, words.XAlign = canvas.Red, draw.XRight
		if bestOnLeft {
			beside.X, words.XAlign = -beside.X, draw.XLeft
		}
		name := s.Text(fmt.Sprintf("best: %s, %s", scatter.BestLabel, round(scatter.Means[scatter.Best])))
		if best.Y-upper.Y < words.Height(name)+14*scale {
			beside.Y = max(2, upper.Y+13*scale-best.Y)
			words.YAlign = draw.YBottom
		}
		canvas.Label(c, words, best.Add(beside), name)
		canvas.Dot(c, canvas.Red, 2.8*scale, best)
	}))
	return p
}
