package plots

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/seqmine/seqmine/plots/internal/canvas"
	"github.com/seqmine/seqmine/plots/table"
)

// This file has the figures by which papers compare methods.

// Boxes draws a box plot of each strip, with a panel for each package. Each panel has its own scale.
func Boxes(title string, panels []Panel) Figure {
	shape := func(width vg.Length) (rows, columns int) {
		columns = min(len(panels), max(int(width/(1.4*vg.Inch)), 1), 4)
		return (len(panels) + columns - 1) / columns, columns
	}
	return newFigure("boxes", title, numbersOfPanels(panels), canvas.Drawing{
		Heights: func(width vg.Length) (natural, least vg.Length) {
			const stripHeight, leastStrip, panelFrame = 9.5, 8, 36
			rows, _ := shape(width - 24)
			strips := vg.Length(len(panels[0].Strips))
			return vg.Length(rows)*(strips*stripHeight+panelFrame) + 20, vg.Length(rows) * (strips*leastStrip + panelFrame)
		},
		Draw: func(c draw.Canvas, s canvas.Style) {
			rows, columns := shape(c.Size().X)
			words := canvas.TextStyle(7.5)
			words.XAlign, words.YAlign = draw.XRight, draw.YCenter
			var indent vg.Length
			for _, strip := range panels[0].Strips {
				indent = max(indent, words.Width(shortName(s, strip.Name))+2)
			}
			tiles := draw.Tiles{Rows: rows, Cols: columns, PadX: 10, PadY: 6, PadLeft: indent}
			for k, panel := range panels {
				p := s.NewPlot(panel.Title, "", "")
				p.Title.TextStyle.Font.Size, p.Title.Padding, p.X.Tick.Label.Font.Size = 8.5, 2, 7
				p.X.Tick.Marker = canvas.RoundTicks{About: max(float64(c.Size().X-indent)/32/float64(columns), 2.5)}
				canvas.RowsFromTop(&p.Y, make([]string, len(panel.Strips)))
				var values [][]float64
				for _, strip := range panel.Strips {
					values = append(values, strip.Values)
				}
				canvas.Span(&p.X, 0.05, 0.05, values...)
				p.Add(canvas.Layer(func(inner draw.Canvas, at func(x, y float64) vg.Point) {
					for row, strip := range panel.Strips {
						if k%columns == 0 {
							c.FillText(
								words,
								vg.Point{X: c.Min.X + indent - 2, Y: at(0, -float64(row)).Y},
								shortName(s, strip.Name),
							)
						}
						drawBox(inner, at, row, strip.Values)
					}
				}))
				p.Draw(tiles.At(c, k%columns, k/columns))
			}
		}})
}

func shortName(s canvas.Style, name string) string {
	if s.IsNarrow() {
		return s.Text(table.Abridged(name, 22).String())
	}
	return s.Text(table.Abridged(name, 32).String())
}

func drawBox(c draw.Canvas, at func(x, y float64) vg.Point, row int, values []float64) {
	b, err := plotter.NewBoxPlot(0, 0, plotter.Values(values))
	if err != nil {
		return // there are none
	}
	const half = 0.32
	y, colour := -float64(row), canvas.Palette[row%len(canvas.Palette)]
	canvas.Stroke(c, canvas.Ink, 0.5, at(b.AdjLow, y), at(b.AdjHigh, y))
	body := vg.Rectangle{Min: at(b.Quartile1, y-half), Max: at(b.Quartile3, y+half)}
	canvas.Fill(c, canvas.Tint(colour), body)
	canvas.Outline(c, canvas.Ink, 0.4, body)
	canvas.Stroke(c, canvas.Ink, 1, at(b.Median, y-half), at(b.Median, y+half))
	for _, k := range b.Outside {
		canvas.Dot(c, canvas.Ink, 0.9, at(values[k], y))
	}
}

// Profile draws, for each strip, the share of its values that are at most x. A NaN is never reached.
func Profile(title, xLabel string, strips []Strip) Figure {
	var farthest float64
	var curves []Series
	for _, strip := range strips {
		values := slices.DeleteFunc(
			slices.Clone(strip.Values),
			func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) },
		)
		slices.Sort(values)
		curve := Series{Name: strip.Name}
		for k, v := range values {
			if k+1 == len(values) || values[k+1] > v {
				curve.X, curve.Y = append(curve.X, v), append(curve.Y, 100*float64(k+1)/float64(len(strip.Values)))
			}
			farthest = max(farthest, v)
		}
		if len(values) > 0 && values[0] > 0 {
			curve.X, curve.Y = append([]float64{0}, curve.X...), append([]float64{0}, curve.Y...)
		}
		curves = append(curves, curve)
	}
	farthest = cmp.Or(1.03*farthest, 1)
	for k, curve := range curves {
		if curve.X != nil {
			curves[k].X, curves[k].Y = append(curve.X, farthest), append(curve.Y, curve.Y[len(curve.Y)-1])
		}
	}
	return steps("profile", title, xLabel, "per cent of the instances", curves, func(p *plot.Plot) {
		p.X.Min, p.Y.Min, p.Y.Max = 0, 0, 102
	})
}

// Convergence draws curves over seconds, on a logarithmic scale.
func Convergence(title, yLabel string, curves []Series) Figure {
	numbers := numbersOf(curves)
	curves = slices.Clone(curves)
	for k := range curves {
		curves[k].X, curves[k].Joined = slices.Clone(curves[k].X), true
		for i, seconds := range curves[k].X {
			curves[k].X[i] = math.Log10(seconds)
		}
	}
	figure := steps("convergence", title, "wall time since the start of a run", yLabel, curves, func(p *plot.Plot) {
		p.X.Min = math.Floor(p.X.Min)
		p.X.Max = max(p.X.Max+0.05, p.X.Min+1)
		p.X.Tick.Marker = plot.TickerFunc(decadeTicks)
	})
	figure.Numbers = numbers
	return figure
}

// steps draws curves that hold each value until the next, with a key. One that is joined ends in a dot.
func steps(name, title, xLabel, yLabel string, curves []Series, adjust func(*plot.Plot)) Figure {
	return newFigure(name, title, numbersOf(curves), canvas.Drawing{Draw: func(c draw.Canvas, s canvas.Style) {
		p := s.NewPlot("", xLabel, yLabel)
		p.Add(faintGrid())
		var key []canvas.KeyEntry
		var xs, ys [][]float64
		for k, curve := range curves {
			line := &plotter.Line{StepStyle: plotter.PostStep}
			line.LineStyle = draw.LineStyle{Color: canvas.Look(k).Colour(), Width: 1.2, Dashes: canvas.Look(k).Dashes()}
			for i, x := range curve.X {
				if !math.IsNaN(x + curve.Y[i]) {
					line.XYs = append(line.XYs, plotter.XY{X: x, Y: curve.Y[i]})
				}
			}
			if line.XYs != nil {
				p.Add(line)
				if curve.Joined { // a run that finds one order has a curve of no length
					p.Add(&plotter.Scatter{XYs: line.XYs[len(line.XYs)-1:], GlyphStyle: draw.GlyphStyle{
						Color: line.Color, Radius: 2.6, Shape: draw.CircleGlyph{},
					}})
				}
				key = append(key, canvas.KeyEntry{Name: shortName(s, curve.Name), Thumb: line})
			}
			xs, ys = append(xs, curve.X), append(ys, curve.Y)
		}
		canvas.Span(&p.X, 0, 0, xs...)
		canvas.Span(&p.Y, 0.05, 0.05, ys...)
		adjust(p)
		p.Draw(s.Key(c, key))
	}})
}

// Ranked is a method's mean rank.
type Ranked struct {
	Name string
	Rank float64
}

// CriticalDifference draws Demšar's diagram (2006). A thick line joins methods whose ranks are closer than critical.
func CriticalDifference(title string, methods []Ranked, critical float64) Figure {
	const barGap, nameGap, aboveAxis = 5, 13, 42
	methods = slices.Clone(methods)
	slices.SortStableFunc(methods, func(a, b Ranked) int { return cmp.Compare(a.Rank, b.Rank) })
	groups := closeGroups(methods, critical)

	numbers := func() *table.Table {
		t := table.New("method", "mean_rank", "critical_difference")
		for _, m := range methods {
			t.Add(table.Text(m.Name), table.Float(m.Rank, -1), table.Float(critical, -1))
		}
		return t
	}
	// A narrow figure has room for names on the right alone.
	onLeft := map[bool]int{false: (len(methods) + 1) / 2}
	heights := func(width vg.Length) (natural, least vg.Length) {
		half := onLeft[canvas.IsNarrow(width-24)]
		least = 10 + aboveAxis + vg.Length(len(groups))*barGap + vg.Length(max(half, len(methods)-half))*nameGap
		return least + 10, least
	}
	return newFigure("ranks", title, numbers, canvas.Drawing{Heights: heights, Draw: func(c draw.Canvas, s canvas.Style) {
		words := newLabeller(c, s, 8.5).words
		name := func(m Ranked) string { return fmt.Sprintf("%s  %.2f", shortName(s, m.Name), m.Rank) }
		var margin vg.Length
		for _, m := range methods {
			margin = max(margin, words.Width(name(m))+14)
		}
		left, right, axis := c.Min.X+margin, c.Max.X-margin, c.Max.Y-aboveAxis
		half := onLeft[s.IsNarrow()]
		if half == 0 {
			left = c.Min.X + 4
		}
		worst := float64(max(len(methods), 2))
		at := func(rank float64, y vg.Length) vg.Point {
			return vg.Point{X: left + (right-left)*vg.Length((rank-1)/(worst-1)), Y: y}
		}
		canvas.Stroke(c, canvas.Ink, 0.7, at(1, axis), at(worst, axis))
		words.XAlign = draw.XCenter
		for rank := 1.0; rank <= worst; rank += math.Ceil(worst * 12 / float64(max(right-left, 12))) {
			canvas.Stroke(c, canvas.Ink, 0.7, at(rank, axis), at(rank, axis+3))
			c.FillText(words, at(rank, axis+5), fmt.Sprint(rank))
		}
		canvas.Stroke(c, canvas.Red, 1.5, at(1, axis+24), at(min(1+critical, worst), axis+24))
		words.XAlign = draw.XLeft
		c.FillText(words, at(1, axis+27), fmt.Sprintf("critical difference %.2f", critical))
		words.YAlign = draw.YCenter
		for k, m := range methods {
			row, end := k, left-8
			if words.XAlign = draw.XRight; k >= half {
				row, end, words.XAlign = len(methods)-1-k, right+8, draw.XLeft
			}
			y := axis - vg.Length(len(groups))*barGap - vg.Length(row+1)*nameGap
			c.StrokeLines(
				draw.LineStyle{Color: canvas.Ink, Width: 0.5},
				[]vg.Point{at(m.Rank, axis), at(m.Rank, y), {X: end, Y: y}},
			)
			c.FillText(words, vg.Point{X: end + (end-c.Center().X)/50, Y: y}, name(m))
		}
		for k, group := range groups {
			y := axis - vg.Length(k+1)*barGap
			canvas.Stroke(c, canvas.Blue, 2.5, at(group[0], y).Sub(vg.Point{X: 3}), at(group[1], y).Add(vg.Point{X: 3}))
		}
	}})
}

// closeGroups returns the first and last rank of each longest run of methods within critical of each other.
func closeGroups(sorted []Ranked, critical float64) (groups [][2]float64) {
	reached := 0
	for first, m := range sorted {
		last := first
		for last+1 < len(sorted) && sorted[last+1].Rank-m.Rank < critical {
			last++
		}
		if last > max(first, reached) {
			groups, reached = append(groups, [2]float64{m.Rank, sorted[last].Rank}), last
		}
	}
	return groups
}
