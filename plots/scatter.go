package plots

import (
	"fmt"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Cloud is every sequence's mean makespan on one package.
type Cloud struct {
	Package      string
	Numbers      []float64
	Means        []float64
	Best         int // index into Numbers and Means
	BestLabel    string
	Lower, Upper Level
}

// Level is a named horizontal line.
type Level struct {
	Name  string
	Value float64
}

// Scatter is one of the paper's Figures 1 to 12, named after its package.
func Scatter(scatter Cloud, caption string) Figure {
	title := scatter.Package + ": " + caption
	return Figure{Name: scatter.Package, Title: title, width: figureWidth, height: figureHeight, points: &scatter,
		draw: func(c draw.Canvas, s style) {
			s.scatterPlot(scatter, title, 1).Draw(c)
		}}
}

// Overview puts all the scatters on one sheet.
func Overview(scatters []Cloud, caption string) Figure {
	columns := max(min(len(scatters), 3), int(math.Sqrt(float64(len(scatters)))), 1)
	rows := max((len(scatters)+columns-1)/columns, 1)
	// Hundreds of packages would make a sheet too large to hold.
	shrink := vg.Length(min(1, 6/float64(columns)))
	return Figure{
		Name: "overview", Title: caption,
		width:  max(vg.Length(columns)*2.9*vg.Inch*shrink, figureWidth),
		height: vg.Length(rows)*2.3*vg.Inch*shrink + 0.5*vg.Inch,
		draw: func(c draw.Canvas, s style) {
			grid := make([][]*plot.Plot, rows)
			for r := range grid {
				grid[r] = make([]*plot.Plot, columns)
			}
			for k, scatter := range scatters {
				p := s.scatterPlot(scatter, scatter.Package, 0.75)
				p.X.Tick.Marker = roundTicks{about: 3, whole: true}
				p.Y.Tick.Marker = roundTicks{about: 4}
				if k+columns < len(scatters) {
					p.X.Label.Text = ""
				}
				if k%columns > 0 {
					p.Y.Label.Text = ""
				}
				grid[k/columns][k%columns] = p
			}
			stack(s.headline(c, caption), grid)
		},
	}
}

func (s style) scatterPlot(scatter Cloud, title string, scale vg.Length) *plot.Plot {
	p := s.newPlot(title, "sequence number", "mean makespan")
	p.X.Tick.Marker = roundTicks{about: 6, whole: true}
	span(&p.X, 0.01, 0.01, scatter.Numbers)
	span(&p.Y, 0.07/float64(scale*scale), 0.03, scatter.Means, []float64{scatter.Lower.Value, scatter.Upper.Value})
	p.Add(s.points(scatter.Numbers, scatter.Means, scale), layer(func(c draw.Canvas, at func(x, y float64) vg.Point) {
		words := textStyle(8.5 * scale)
		// The lines' labels go to the side where the best point is not.
		bestOnLeft := len(scatter.Means) > 0 && scatter.Numbers[scatter.Best] < (p.X.Min+p.X.Max)/2
		x := c.Min.X + 3
		if bestOnLeft {
			x, words.XAlign = c.Max.X-3, draw.XRight
		}
		upper := at(p.X.Min, scatter.Upper.Value)
		lower := at(p.X.Min, scatter.Lower.Value)
		words.Color, words.YAlign = ink, draw.YBottom
		label(c, words, vg.Point{X: x, Y: upper.Y + 1.5}, scatter.Upper.String())
		words.Color, words.YAlign = green, draw.YTop
		label(c, words, vg.Point{X: x, Y: lower.Y - 1.5}, scatter.Lower.String())
		stroke(c, green, 1.1, lower, vg.Point{X: c.Max.X, Y: lower.Y})
		stroke(c, ink, 0.9, upper, vg.Point{X: c.Max.X, Y: upper.Y}, 4, 3)

		if len(scatter.Means) == 0 {
			words.Color, words.XAlign = ink, draw.XCenter
			label(c, words, vg.Point{X: c.Center().X, Y: c.Max.Y}, "no sequence has enough terms")
			return
		}
		best := at(scatter.Numbers[scatter.Best], scatter.Means[scatter.Best])
		beside := vg.Point{X: -5 * scale, Y: -2}
		words.Color, words.XAlign = red, draw.XRight
		if bestOnLeft {
			beside.X, words.XAlign = -beside.X, draw.XLeft
		}
		name := s.text(fmt.Sprintf("best: %s, %s", scatter.BestLabel, round(scatter.Means[scatter.Best])))
		if best.Y-upper.Y < words.Height(name)+14*scale {
			beside.Y = max(2, upper.Y+13*scale-best.Y)
			words.YAlign = draw.YBottom
		}
		label(c, words, best.Add(beside), name)
		dot(c, red, 2.8*scale, best)
	}))
	return p
}

func (l Level) String() string { return l.Name + " = " + round(l.Value) }

// round keeps one decimal, and more of small values.
func round(x float64) string {
	if math.Abs(x) < 100 {
		return strconv.FormatFloat(x, 'g', 4, 64)
	}
	return strconv.FormatFloat(x, 'f', 1, 64)
}
