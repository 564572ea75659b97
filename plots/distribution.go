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
	"github.com/seqmine/seqmine/plots/table"
)

// Strip is one row of values on a common scale.
type Strip struct {
	Name      string
	Values    []float64
	Highlight bool
}

// Spread draws a histogram of sequences' ARPDs, and below it other rules on the same scale.
func Spread(title string, arpds []float64, rules []Strip) Figure {
	h := histogram{arpds, rules}
	const axisRoom, leastRow, naturalRow = 30, 8.2, 13
	rows := vg.Length(len(h.rules))
	figure := newFigure("distribution", title, h.numbers, canvas.Drawing{
		Heights: func(width vg.Length) (natural, least vg.Length) {
			return min(width/3, 2.3*vg.Inch) + rows*naturalRow + axisRoom, 40 + rows*leastRow + axisRoom
		},
		Draw: func(c draw.Canvas, s canvas.Style) {
			h.draw(c, s, axisRoom+min(max(0.55*c.Size().Y, rows*leastRow), rows*naturalRow))
		},
	})
	figure.legend = []string{"The histogram counts the candidates, and each row below it has one rule on the same scale."}
	return figure
}

type histogram struct {
	arpds []float64
	rules []Strip
}

// bins returns the scale's ends, and the count in each of its equal parts.
func (h histogram) bins() (axis plot.Axis, counts []float64) {
	all := [][]float64{h.arpds}
	for _, rule := range h.rules {
		all = append(all, rule.Values)
	}
	canvas.Span(&axis, 0.03, 0.12, all...)
	counts = make([]float64, min(max(len(h.arpds)/2, 20), 120))
	for _, arpd := range h.arpds {
		counts[int((arpd-axis.Min)/(axis.Max-axis.Min)*float64(len(counts)))]++
	}
	return axis, counts
}

// numbers has a row for each rule, with how many candidates beat it, and then one for each bin.
func (h histogram) numbers() *table.Table {
	t := table.New("rule", "arpd", "up_to", "sequences")
	sorted := slices.Sorted(slices.Values(h.arpds))
	for _, rule := range h.rules {
		for _, arpd := range rule.Values {
			better, _ := slices.BinarySearch(sorted, arpd-1e-9) // sums in another order differ by less
			t.Add(table.Text(rule.Name), table.Float(arpd, 2), table.Cell{}, table.Int(better))
		}
	}
	axis, counts := h.bins()
	edge := func(bin int) table.Cell {
		return table.Float(axis.Min+(axis.Max-axis.Min)*float64(bin)/float64(len(counts)), -1)
	}
	for bin, count := range counts {
		t.Add(table.Cell{}, edge(bin), edge(bin+1), table.Int(int(count)))
	}
	return t
}

func (h histogram) draw(c draw.Canvas, s canvas.Style, lower vg.Length) {
	axis, counts := h.bins()
	bars := s.NewPlot("", "", "count")
	strips := stripPlot(s, "", "per cent above the references, lower is better", h.rules)
	strips.X.Min, strips.X.Max, bars.X.Min, bars.X.Max = axis.Min, axis.Max, axis.Min, axis.Max
	bars.X.Tick.Marker = plot.ConstantTicks{}
	bars.Y.Min, bars.Y.Max = 0, max(slices.Max(counts), 1)
	bars.Y.Tick.Marker = s.Ticks(4, true)
	step := (axis.Max - axis.Min) / float64(len(counts))
	bars.Add(canvas.Layer(func(c draw.Canvas, at func(x, y float64) vg.Point) {
		for bin, count := range counts {
			left := axis.Min + float64(bin)*step
			canvas.Fill(c, canvas.Blue, vg.Rectangle{Min: at(left, 0), Max: at(left+0.9*step, count)})
		}
	}))
	top := draw.Crop(c, 0, 0, lower, 0)
	bottom := draw.Crop(c, 0, 0, 0, lower-c.Size().Y)
	indent := strips.DataCanvas(bottom).Min.X - bars.DataCanvas(top).Min.X
	bars.Draw(draw.Crop(top, max(indent, 0), 0, 0, 0))
	strips.Draw(draw.Crop(bottom, max(-indent, 0), 0, 0, 0))
}

// Panel is strips that share a scale.
type Panel struct {
	Title  string
	Strips []Strip
}

// Panels stacks several scales in one figure.
func Panels(name, title string, panels []Panel) Figure {
	return newFigure(name, title, numbersOfPanels(panels), canvas.Drawing{
		Heights: func(vg.Length) (natural, least vg.Length) {
			return vg.Length(len(panels))*1.55*vg.Inch + 12, vg.Length(len(panels)) * 0.9 * vg.Inch
		},
		Draw: func(c draw.Canvas, s canvas.Style) {
			var grid [][]*plot.Plot
			for _, panel := range panels {
				p := stripPlot(s, panel.Title, "", panel.Strips)
				canvas.Span(&p.X, 0.04, 0.14, []float64{p.X.Min, p.X.Max})
				p.Title.TextStyle.Font.Size = p.X.Label.TextStyle.Font.Size
				grid = append(grid, []*plot.Plot{p})
			}
			canvas.Stack(c, grid)
		},
	})
}

func numbersOfPanels(panels []Panel) func() *table.Table {
	return func() *table.Table {
		t := table.New("panel", "series", "value")
		for _, panel := range panels {
			for _, strip := range panel.Strips {
				for _, value := range strip.Values {
					t.Add(table.Text(panel.Title), table.Text(strip.Name), table.Float(value, -1))
				}
			}
		}
		return t
	}
}

func stripPlot(s canvas.Style, title, xLabel string, strips []Strip) *plot.Plot {
	p := s.NewPlot(title, xLabel, "")
	var names []string
	var all []float64
	for _, strip := range strips {
		names = append(names, shortName(s, strip.Name))
		all = append(all, strip.Values...)
	}
	canvas.RowsFromTop(&p.Y, names)
	canvas.Span(&p.X, 0, 0, all)
	whole := areWhole(all)
	p.X.Tick.Marker = s.Ticks(7, whole)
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
			words := canvas.TextStyle(p.X.Tick.Label.Font.Size)
			value := fmt.Sprintf("%.2f", strip.Values[0])
			words.YAlign = draw.YCenter

			if whole {
				value = fmt.Sprint(strip.Values[0])
			}
			canvas.Label(c, words, at(strip.Values[0], row).Add(vg.Point{X: 6}), value)
			switch point := at(strip.Values[0], row); {
			case slices.Contains(s.Marks, strip.Name):
				canvas.Marked(c, point)
			case strip.Highlight:
				canvas.Best(c, point)
			default:
				canvas.Dot(c, canvas.Ink, 1.8, point)
			}
		}
	}))
	return p
}
