package plots

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/seqmine/seqmine/plots/internal/canvas"
	"github.com/seqmine/seqmine/plots/internal/webpage"
	"github.com/seqmine/seqmine/plots/table"
)

// Scatter is one of the paper's Figures 1 to 12, named after its package.
func Scatter(scatter Cloud, caption string) Figure {
	scatter = scatter.completed()
	figure := newFigure(scatter.Package, scatter.Package+": "+caption, scatter.numbers, canvas.Drawing{
		Draw: func(c draw.Canvas, s canvas.Style) { scatterPlot(s, scatter, "", 1).Draw(c) },
	})
	figure.legend = scatter.legend()
	figure.points = &webpage.Points{
		Name: scatter.Package, Numbers: scatter.Numbers, Means: scatter.Means, ARPDs: scatter.ARPDs,
		Lower: webpage.Level(scatter.Lower), Upper: webpage.Level(scatter.Upper), XLabel: scatter.XLabel, YLabel: scatter.YLabel,
	}
	return figure
}

func (c Cloud) completed() Cloud {
	c.XLabel, c.YLabel = cmp.Or(c.XLabel, "sequence number"), cmp.Or(c.YLabel, "mean makespan")
	if c.Label == nil {
		c.Label = func(point int) string { return fmt.Sprint(c.Numbers[point]) }
	}
	if c.Lower.Name != "" && c.Lower.Value == c.Upper.Value {
		c.Lower.Name, c.Upper.Name = "", "mean bounds l = u"
	}
	return c
}

func (c Cloud) levels() []Level {
	return slices.DeleteFunc(append([]Level{c.Lower, c.Upper}, c.Beside...), func(l Level) bool { return l.Name == "" })
}

func (c Cloud) legend() []string {
	legend := []string{fmt.Sprintf("Each point is one candidate's %s over the instances of one size, and the dot is the best.", c.YLabel)}
	if c.Marked != nil {
		legend = append(legend, "A diamond marks the candidate that is named beside it.")
	}
	return legend
}

func (c Cloud) numbers() *table.Table {
	t := table.New("package", "series", "sequence", "number", "mean_value", "arpd")
	for _, level := range c.levels() {
		t.Add(table.Text(c.Package), table.Text(level.Name), table.Cell{}, table.Cell{}, table.Float(level.Value, -1), table.Cell{})
	}
	for k, mean := range c.Means {
		var arpd table.Cell
		if c.ARPDs != nil {
			arpd = table.Float(c.ARPDs[k], -1)
		}
		t.Add(table.Text(c.Package), table.Text("sequences"), table.Text(c.Label(k)), table.Float(c.Numbers[k], -1), table.Float(mean, -1), arpd)
	}
	return t
}

// Overview puts all the scatters on one sheet. Its numbers are each one's lines and best point.
func Overview(scatters []Cloud, caption string) Figure {
	const panelWidth, panelHeight, narrowest, lowest = 2.9 * vg.Inch, 2.3 * vg.Inch, 2.1 * vg.Inch, 1.4 * vg.Inch
	columns := max(min(len(scatters), 3), int(math.Sqrt(float64(len(scatters)))), 1)
	// Hundreds of packages would make a sheet too large to hold.
	shrink := vg.Length(min(1, 6/float64(columns)))
	shape := func(width vg.Length) (rows, across int) {
		across = max(min(columns, int(width/(narrowest*shrink))), 1)
		return max((len(scatters)+across-1)/across, 1), across
	}
	numbers := func() *table.Table {
		t := Cloud{}.numbers()
		for _, c := range scatters {
			if len(c.Means) > 0 {
				c.Numbers, c.Means, c.ARPDs = c.Numbers[c.Best:][:1], c.Means[c.Best:][:1], nil
				c.Label = func(int) string { return c.BestLabel }
			}
			t.Rows = append(t.Rows, c.completed().numbers().Rows...)
		}
		return t
	}
	return newFigure("overview", caption, numbers, canvas.Drawing{
		Width: max(vg.Length(columns)*panelWidth*shrink, canvas.FigureWidth),
		Heights: func(width vg.Length) (natural, least vg.Length) {
			rows, _ := shape(width - 24)
			return vg.Length(rows)*panelHeight*shrink + 12, vg.Length(rows) * lowest * shrink
		},
		Draw: func(c draw.Canvas, s canvas.Style) {
			rows, across := shape(c.Size().X)
			grid := make([][]*plot.Plot, rows)
			for r := range grid {
				grid[r] = make([]*plot.Plot, across)
			}
			for k, scatter := range scatters {
				p := scatterPlot(s, scatter.completed(), scatter.Package, 0.75)
				p.Title.TextStyle.Font.Size, p.Title.Padding = 9.5, 3
				p.X.Tick.Marker = canvas.RoundTicks{About: 3, Whole: true}
				p.Y.Tick.Marker = canvas.RoundTicks{About: 4}
				if k+across < len(scatters) {
					p.X.Label.Text = ""
				}
				if k%across > 0 {
					p.Y.Label.Text = ""
				}
				grid[k/across][k%across] = p
			}
			canvas.Stack(c, grid)
		},
	})
}

func scatterPlot(s canvas.Style, scatter Cloud, title string, scale vg.Length) *plot.Plot {
	p := s.NewPlot(title, scatter.XLabel, scatter.YLabel)
	p.X.Tick.Marker = s.Ticks(6, true)
	var heights []float64
	for _, level := range scatter.levels() {
		heights = append(heights, level.Value)
	}
	if s.IsNarrow() {
		scale = 0.75
	}
	canvas.Span(&p.X, 0.015, 0.015, scatter.Numbers)
	canvas.Span(&p.Y, 0.07/float64(scale*scale), 0.03, scatter.Means, heights)
	p.Add(s.Points(scatter.Numbers, scatter.Means, scale), canvas.Layer(func(c draw.Canvas, at func(x, y float64) vg.Point) {
		scatter.annotate(newLabeller(c, s, max(8.5*scale, canvas.SmallestText)), s, at)
	}))
	return p
}

func (c Cloud) annotate(l *labeller, s canvas.Style, at func(x, y float64) vg.Point) {
	place := func(point int) vg.Point { return at(c.Numbers[point], c.Means[point]) }
	for _, point := range c.Marked {
		l.reserve(place(point))
	}
	if len(c.Means) > 0 {
		l.reserve(place(c.Best))
	}
	levels := append([]Level{c.Lower, c.Upper}, c.Beside...)
	for k, level := range levels {
		if y := at(0, level.Value).Y; level.Name != "" {
			colour := []color.RGBA{canvas.Green, canvas.Ink}[min(k, 1)]
			canvas.Stroke(l.Canvas, colour, 0.9, vg.Point{X: l.Min.X, Y: y}, vg.Point{X: l.Max.X, Y: y}, canvas.Look(k).Dashes()...)
		}
	}
	for k, level := range levels {
		if isLowest := k == 0 || k == 1 && c.Lower.Name == ""; level.Name != "" {
			l.along(at(0, level.Value).Y, !isLowest, s.Text(level.String()))
		}
	}
	if len(c.Means) == 0 {
		l.along(l.Max.Y, false, "no sequence has enough terms")
		return
	}
	best, ties := c.BestLabel, -1
	for _, mean := range c.Means {
		if mean == c.Means[c.Best] {
			ties++
		}
	}
	if ties > 0 {
		best += fmt.Sprintf(" and %s more", table.Thousands(ties))
	}
	l.below(place(c.Best), s.Text(fmt.Sprintf("best: %.50s, %s", best, round(c.Means[c.Best]))))
	for _, point := range c.Marked {
		if point != c.Best {
			l.beside(place(point), s.Text(fmt.Sprintf("%.40s", c.Label(point))))
		}
		canvas.Marked(l.Canvas, place(point))
	}
	canvas.Best(l.Canvas, place(c.Best))
}
