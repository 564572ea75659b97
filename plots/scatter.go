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

	"github.com/seqmine/seqmine/plots/table"
)

// Scatter is one of the paper's Figures 1 to 12, named after its package.
func Scatter(scatter Cloud, caption string) Figure {
	scatter = scatter.completed()
	figure := newFigure(scatter.Package, scatter.Package+": "+caption, scatter.numbers, canvas.Drawing{
		Draw: func(c draw.Canvas, s canvas.Style) {
			if scatter.needsKey() {
				c = s.Key(c, scatter.key())
			}
			scatterPlot(s, scatter, "", 1).Draw(c)
		},
	})
	figure.legend = scatter.legend()
	figure.points = &points{
		Name: scatter.Package, Numbers: scatter.Numbers, Means: scatter.Means, ARPDs: scatter.ARPDs,
		Lower: scatter.Lower, Upper: scatter.Upper, XLabel: scatter.XLabel, YLabel: scatter.YLabel,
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
		legend = append(legend, "A diamond marks a candidate that the key names.")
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
			isKeyed := slices.ContainsFunc(scatters, Cloud.needsKey)
			if isKeyed {
				c = s.Key(c, scatters[0].keyOfLines())
			}
			grid := make([][]*plot.Plot, rows)
			for r := range grid {
				grid[r] = make([]*plot.Plot, across)
			}
			for k, scatter := range scatters {
				title := scatter.Package
				if scatter.isKeyed = isKeyed; isKeyed && len(scatter.Means) > 0 {
					title += ", best: " + table.Abridged(scatter.BestLabel, 24).String()
				}
				p := scatterPlot(s, scatter.completed(), title, 0.75)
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

// needsKey holds if labels among the points could hide some.
func (c Cloud) needsKey() bool {
	if c.isKeyed || c.Marked != nil || c.Beside != nil {
		return true
	}
	const roomForLabels = 0.08 // of the height
	return len(c.Means) > 0 && c.Means[c.Best]-c.Upper.Value < roomForLabels*(slices.Max(c.Means)-c.Upper.Value)
}

// thumbnail draws a line or a mark in a key.
type thumbnail func(c draw.Canvas)

func (t thumbnail) Thumbnail(c *draw.Canvas) { t(*c) }

func markThumbnail(mark func(draw.Canvas, vg.Point)) thumbnail {
	return func(c draw.Canvas) { mark(c, c.Center()) }
}

func lineThumbnail(k int) thumbnail { return func(c draw.Canvas) { drawLevel(c, k, c.Center().Y) } }

func drawLevel(c draw.Canvas, k int, y vg.Length) {
	colour := []color.RGBA{canvas.Green, canvas.Ink}[min(k, 1)]
	canvas.Stroke(c, colour, 0.9, vg.Point{X: c.Min.X, Y: y}, vg.Point{X: c.Max.X, Y: y}, canvas.Look(k).Dashes()...)
}

func (c Cloud) allLevels() []Level { return append([]Level{c.Lower, c.Upper}, c.Beside...) }

func (c Cloud) key() (key []canvas.KeyEntry) {
	if len(c.Means) > 0 {
		key = append(key, canvas.KeyEntry{Name: c.describeBest(), Thumb: markThumbnail(canvas.Best)})
	}
	for _, point := range c.Marked {
		name := fmt.Sprintf("%s, %s", table.Abridged(c.Label(point), 30), round(c.Means[point]))
		if point != c.Best { // whose own mark covers the diamond
			key = append(key, canvas.KeyEntry{Name: name, Thumb: markThumbnail(canvas.Marked)})
		}
	}
	for k, level := range c.allLevels() {
		if level.Name != "" {
			key = append(key, canvas.KeyEntry{Name: level.String(), Thumb: lineThumbnail(k)})
		}
	}
	return key
}

// keyOfLines has no values, and so serves all packages.
func (c Cloud) keyOfLines() (key []canvas.KeyEntry) {
	for _, point := range c.Marked {
		key = append(key, canvas.KeyEntry{Name: table.Abridged(c.Label(point), 30).String(), Thumb: markThumbnail(canvas.Marked)})
	}
	for k, level := range c.allLevels() {
		if level.Name != "" {
			key = append(key, canvas.KeyEntry{Name: table.Abridged(level.Name, 30).String(), Thumb: lineThumbnail(k)})
		}
	}
	return key
}

func (c Cloud) describeBest() string {
	best, ties := c.BestLabel, -1
	for _, mean := range c.Means {
		if mean == c.Means[c.Best] {
			ties++
		}
	}
	if ties > 0 {
		best = fmt.Sprintf("%s and %s more", table.Abridged(best, 30), table.Thousands(ties))
	}
	return fmt.Sprintf("best: %s, %s", table.Abridged(best, 60), round(c.Means[c.Best]))
}

func (c Cloud) annotate(l *labeller, s canvas.Style, at func(x, y float64) vg.Point) {
	place := func(point int) vg.Point { return at(c.Numbers[point], c.Means[point]) }
	if len(c.Means) > 0 {
		l.reserve(place(c.Best))
	}
	for k, level := range c.allLevels() {
		if level.Name != "" {
			drawLevel(l.Canvas, k, at(0, level.Value).Y)
		}
	}
	hasLabels := !c.needsKey()
	for k, level := range c.allLevels() {
		if isLowest := k == 0 || c.Lower.Name == ""; level.Name != "" && hasLabels {
			l.along(at(0, level.Value).Y, !isLowest, s.Text(level.String()))
		}
	}
	if len(c.Means) == 0 {
		l.along(l.Max.Y, false, "no sequence has enough terms")
		return
	}
	if hasLabels {
		l.below(place(c.Best), s.Text(c.describeBest()))
	}
	for _, point := range c.Marked {
		canvas.Marked(l.Canvas, place(point))
	}
	canvas.Best(l.Canvas, place(c.Best))
}
