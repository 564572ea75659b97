package plots

import (
	"fmt"
	"image/color"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/palette/moreland"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/seqmine/seqmine/plots/internal/canvas"
	"github.com/seqmine/seqmine/plots/table"
)

// Sweep draws the candidates' results against one parameter, or as a map for two, and marks the best. Every strip has a
// value for each candidate. Where several candidates share a place, the least result stands for them, and a NaN for none.
func Sweep(name, title string, results Strip, parameters ...Strip) Figure {
	sw := sweep{results: results, parameters: parameters[:min(len(parameters), 2)], least: map[[2]int]float64{}}
	for k, parameter := range sw.parameters {
		sw.values[k] = slices.Compact(slices.Sorted(slices.Values(parameter.Values)))
	}
	for candidate, result := range results.Values {
		var cell [2]int
		for k, parameter := range sw.parameters {
			cell[k], _ = slices.BinarySearch(sw.values[k], parameter.Values[candidate])
		}
		if old, isSet := sw.least[cell]; !math.IsNaN(result) && (!isSet || result < old) {
			if sw.least[cell] = result; len(sw.least) == 1 || result < sw.least[sw.best] {
				sw.best = cell
			}
		}
	}
	drawing := canvas.Drawing{Draw: sw.drawLine}
	if len(sw.parameters) == 2 {
		drawing.Draw = sw.drawMap
	}
	figure := newFigure(name, title, sw.numbers, drawing)
	figure.legend = []string{"The dot is the best."}
	return figure
}

type sweep struct {
	results    Strip
	parameters []Strip
	values     [2][]float64 // of each parameter, rising
	least      map[[2]int]float64
	best       [2]int
}

func (sw sweep) numbers() *table.Table {
	t := &table.Table{}
	for _, parameter := range sw.parameters {
		t.Columns = append(t.Columns, parameter.Name)
	}
	t.Columns = append(t.Columns, "arpd")
	for _, cell := range slices.SortedFunc(maps.Keys(sw.least), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }) {
		var row []table.Cell
		for k := range sw.parameters {
			row = append(row, table.Float(sw.values[k][cell[k]], -1))
		}
		t.Add(append(row, table.Float(sw.least[cell], -1))...)
	}
	return t
}

func (sw sweep) markBest(c draw.Canvas, s canvas.Style, at vg.Point) {
	if len(sw.least) == 0 {
		return
	}
	label := "best:"
	for k, parameter := range sw.parameters {
		label += fmt.Sprintf(" %s=%v", parameter.Name, sw.values[k][sw.best[k]])
	}
	newLabeller(c, s, 8.5).below(at, s.Text(fmt.Sprintf("%s, %.2f", label, sw.least[sw.best])))
	canvas.Best(c, at)
}

func (sw sweep) drawLine(c draw.Canvas, s canvas.Style) {
	const mostDotted = 60
	p := s.NewPlot("", sw.parameters[0].Name, sw.results.Name)
	p.X.Tick.Marker = s.Ticks(8, areWhole(sw.values[0]))
	canvas.Span(&p.X, 0.03, 0.03, sw.values[0])
	canvas.Span(&p.Y, 0.14, 0.05, slices.Collect(maps.Values(sw.least)))
	p.Add(faintGrid(), canvas.Layer(func(c draw.Canvas, at func(x, y float64) vg.Point) {
		lines := [][]vg.Point{nil}
		for k, x := range sw.values[0] {
			y, isSet := sw.least[[2]int{k}]
			if !isSet {
				lines = append(lines, nil)
				continue
			} else if len(sw.least) <= mostDotted {
				canvas.Dot(c, canvas.Blue, 1.8, at(x, y))
			}
			lines[len(lines)-1] = append(lines[len(lines)-1], at(x, y))
		}
		c.StrokeLines(draw.LineStyle{Color: canvas.Blue, Width: 1}, lines...)
		sw.markBest(c, s, at(sw.values[0][sw.best[0]], sw.least[sw.best]))
	}))
	p.Draw(c)
}

// drawMap gives each value a cell of the same size. Its shades end at the upper quartile, so that a valley shows.
func (sw sweep) drawMap(c draw.Canvas, s canvas.Style) {
	const barRoom, shades = 52, 100
	results := append(slices.Sorted(maps.Values(sw.least)), 0)
	low := results[0]
	high := max(results[(len(results)-1)*3/4], low+0.01)
	colours := moreland.Kindlmann().Palette(shades + 14).Colors()[6:] // which grow lighter evenly; white is for no value
	p := s.NewPlot("", sw.parameters[0].Name, sw.parameters[1].Name)
	for k, axis := range []*plot.Axis{&p.X, &p.Y} {
		var ticks plot.ConstantTicks
		count := len(sw.values[k])
		for _, tick := range s.Ticks(7, true).Ticks(0, max(float64(count-1), 0.5)) {
			ticks = append(ticks, plot.Tick{Value: tick.Value, Label: fmt.Sprint(sw.values[k][int(tick.Value)])})
		}
		axis.Min, axis.Max, axis.Tick.Marker = -0.5, float64(count)-0.5, ticks
	}
	p.Add(canvas.Layer(func(c draw.Canvas, at func(x, y float64) vg.Point) {
		s.Raster(c, c.Rectangle, len(sw.values[0]), len(sw.values[1]), func(column, row int) color.Color {
			if result, isSet := sw.least[[2]int{column, row}]; isSet {
				return colours[int(min((result-low)/(high-low), 1)*shades)]
			}
			return color.White
		})
		sw.markBest(c, s, at(float64(sw.best[0]), float64(sw.best[1])))
	}))
	left := draw.Crop(c, 0, -barRoom-6, 0, 0)
	p.Draw(left)

	bar := s.NewPlot("", "", sw.results.Name)
	bar.HideX()
	bar.Y.Min, bar.Y.Max = low, high
	bar.Add(canvas.Layer(func(c draw.Canvas, _ func(x, y float64) vg.Point) {
		s.Raster(c, c.Rectangle, 1, shades+1, func(_, row int) color.Color { return colours[row] })
	}))
	bar.Draw(draw.Crop(c, c.Size().X-barRoom, 0, p.DataCanvas(left).Min.Y-c.Min.Y, 0))
}
