package plots

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/seqmine/seqmine/plots/internal/canvas"
)

// Strip is one row of values on a common scale.
type Strip struct {
	Name      string
	Values    []float64
	Highlight bool
}

// Spread draws a histogram of sequences' ARPDs, and below it other rules on the same scale.
func Spread(title string, arpds []float64, rules []Strip) Figure {
	lower := vg.Length(len(rules))*13 + 36
	return newFigure("spread", title, canvas.Drawing{FitsPhone: true, Width: canvas.FigureWidth, Height: 2.6*vg.Inch + lower,
		Draw: func(c draw.Canvas, s canvas.Style) {
			c = s.Headline(c, title)
			histogram := s.NewPlot("", "", "sequences")
			strips := stripPlot(s, "", "ARPD (%), lower is better", rules)
			canvas.Span(&strips.X, 0.03, 0.06, arpds, []float64{strips.X.Min, strips.X.Max})
			histogram.X.Min = strips.X.Min
			histogram.X.Max = strips.X.Max

			counts := make([]float64, min(max(len(arpds)/2, 20), 120))
			step := (strips.X.Max - strips.X.Min) / float64(len(counts))
			for _, arpd := range arpds {
				counts[int((arpd-strips.X.Min)/step)]++
			}
			histogram.Y.Min = 0
			histogram.Y.Max = max(slices.Max(counts), 1)
			histogram.Y.Tick.Marker = canvas.RoundTicks{About: 4, Whole: true}
			histogram.Add(canvas.Layer(func(c draw.Canvas, at func(x, y float64) vg.Point) {
				for bin, count := range counts {
					left := strips.X.Min + float64(bin)*step
					canvas.Fill(c, canvas.Blue, vg.Rectangle{Min: at(left, 0), Max: at(left+0.9*step, count)})
				}
			}))
			top := draw.Crop(c, 0, 0, lower, 0)
			bottom := draw.Crop(c, 0, 0, 0, lower-c.Size().Y)
			indent := strips.DataCanvas(bottom).Min.X - histogram.DataCanvas(top).Min.X
			histogram.Draw(draw.Crop(top, max(indent, 0), 0, 0, 0))
			strips.Draw(draw.Crop(bottom, max(-indent, 0), 0, 0, 0))
		}})
}

// Panel is strips that share a scale.
type Panel struct {
	Title  string
	Strips []Strip
}

// Panels stacks several scales in one figure.
func Panels(name, title string, panels []Panel) Figure {
	return newFigure(name, title, canvas.Drawing{Width: canvas.FigureWidth,
		Height: vg.Length(len(panels))*1.55*vg.Inch + 0.5*vg.Inch, Draw: func(c draw.Canvas, s canvas.Style) {
			var grid [][]*plot.Plot
			for _, panel := range panels {
				p := stripPlot(s, panel.Title, "", panel.Strips)
				canvas.Span(&p.X, 0.04, 0.09, []float64{p.X.Min, p.X.Max})
				p.Title.TextStyle.Font.Size = 9.5
				grid = append(grid, []*plot.Plot{p})
			}
			canvas.Stack(s.Headline(c, title), grid)
		}})
}

func stripPlot(s canvas.Style, title, xLabel string, strips []Strip) *plot.Plot {
	p := s.NewPlot(title, xLabel, "")
	var names []string
	var all []float64
	for _, strip := range strips {
		names = append(names, s.Text(strip.Name))
		all = append(all, strip.Values...)
	}
	canvas.RowsFromTop(&p.Y, names)
	canvas.Span(&p.X, 0, 0, all)
	whole := !slices.ContainsFunc(all, func(x float64) bool { return x != math.Trunc(x) })
	p.X.Tick.Marker = canvas.RoundTicks{About: 7, Whole: whole}
	p.Add(canvas.Layer(func(c draw.Canvas, at func(x, y float64) vg.Point) {
		for k, strip := range strips {
			row := -float64(k)
			canvas.Stroke(c, canvas.Faint, 0.5, at(p.X.Min, row), at(p.X.Max, row))
			if len(strip.Values) != 1 {
				for i, value := range strip.Values {
					// Fanned out, so that equal values do not hide each other.
					_, offset := math.Modf(float64(i) * math.Phi)
					canvas.Dot(c, color.NRGBA{canvas.Blue.R, canvas.Blue.G, canvas.Blue.B, 150}, 1.8, at(value, row+0.6*(offset-0.5)))
				}
				continue
			}
			words := canvas.TextStyle(8)
			value := fmt.Sprintf("%.2f", strip.Values[0])
			words.YAlign = draw.YCenter
			if strip.Highlight {
				words.Color = canvas.Red
			}
			if whole {
				value = fmt.Sprint(strip.Values[0])
			}
			canvas.Label(c, words, at(strip.Values[0], row).Add(vg.Point{X: 6}), value)
			canvas.Dot(c, words.Color, 2.8, at(strip.Values[0], row))
		}
	}))
	return p
}
