package plots

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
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
	return Figure{Name: "spread", Title: title, fitsPhone: true, width: figureWidth, height: 2.6*vg.Inch + lower,
		draw: func(c draw.Canvas, s style) {
			c = s.headline(c, title)
			histogram := s.newPlot("", "", "sequences")
			strips := s.stripPlot("", "ARPD (%), lower is better", rules)
			span(&strips.X, 0.03, 0.06, arpds, []float64{strips.X.Min, strips.X.Max})
			histogram.X.Min = strips.X.Min
			histogram.X.Max = strips.X.Max

			counts := make([]float64, min(max(len(arpds)/2, 20), 120))
			step := (strips.X.Max - strips.X.Min) / float64(len(counts))
			for _, arpd := range arpds {
				counts[int((arpd-strips.X.Min)/step)]++
			}
			histogram.Y.Min = 0
			histogram.Y.Max = max(slices.Max(counts), 1)
			histogram.Y.Tick.Marker = roundTicks{about: 4, whole: true}
			histogram.Add(layer(func(c draw.Canvas, at func(x, y float64) vg.Point) {
				for bin, count := range counts {
					left := strips.X.Min + float64(bin)*step
					fill(c, blue, vg.Rectangle{Min: at(left, 0), Max: at(left+0.9*step, count)})
				}
			}))
			top := draw.Crop(c, 0, 0, lower, 0)
			bottom := draw.Crop(c, 0, 0, 0, lower-c.Size().Y)
			indent := strips.DataCanvas(bottom).Min.X - histogram.DataCanvas(top).Min.X
			histogram.Draw(draw.Crop(top, max(indent, 0), 0, 0, 0))
			strips.Draw(draw.Crop(bottom, max(-indent, 0), 0, 0, 0))
		}}
}

// Panel is strips that share a scale.
type Panel struct {
	Title  string
	Strips []Strip
}

// Panels stacks several scales in one figure.
func Panels(name, title string, panels []Panel) Figure {
	return Figure{Name: name, Title: title, width: figureWidth,
		height: vg.Length(len(panels))*1.55*vg.Inch + 0.5*vg.Inch, draw: func(c draw.Canvas, s style) {
			var grid [][]*plot.Plot
			for _, panel := range panels {
				p := s.stripPlot(panel.Title, "", panel.Strips)
				span(&p.X, 0.04, 0.09, []float64{p.X.Min, p.X.Max})
				p.Title.TextStyle.Font.Size = 9.5
				grid = append(grid, []*plot.Plot{p})
			}
			stack(s.headline(c, title), grid)
		}}
}

func (s style) stripPlot(title, xLabel string, strips []Strip) *plot.Plot {
	p := s.newPlot(title, xLabel, "")
	var names []string
	var all []float64
	for _, strip := range strips {
		names = append(names, s.text(strip.Name))
		all = append(all, strip.Values...)
	}
	rowsFromTop(&p.Y, names)
	span(&p.X, 0, 0, all)
	whole := !slices.ContainsFunc(all, func(x float64) bool { return x != math.Trunc(x) })
	p.X.Tick.Marker = roundTicks{about: 7, whole: whole}
	p.Add(layer(func(c draw.Canvas, at func(x, y float64) vg.Point) {
		for k, strip := range strips {
			row := -float64(k)
			stroke(c, faint, 0.5, at(p.X.Min, row), at(p.X.Max, row))
			if len(strip.Values) != 1 {
				for i, value := range strip.Values {
					// Fanned out, so that equal values do not hide each other.
					_, offset := math.Modf(float64(i) * math.Phi)
					dot(c, color.NRGBA{blue.R, blue.G, blue.B, 150}, 1.8, at(value, row+0.6*(offset-0.5)))
				}
				continue
			}
			words := textStyle(8)
			value := fmt.Sprintf("%.2f", strip.Values[0])
			words.YAlign = draw.YCenter
			if strip.Highlight {
				words.Color = red
			}
			if whole {
				value = fmt.Sprint(strip.Values[0])
			}
			label(c, words, at(strip.Values[0], row).Add(vg.Point{X: 6}), value)
			dot(c, words.Color, 2.8, at(strip.Values[0], row))
		}
	}))
	return p
}
