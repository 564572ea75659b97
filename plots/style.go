package plots

import (
	"image"
	"image/color"
	"math"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/seqmine/seqmine/plots/table"
)

// The size of one figure: a text column's width.
const figureWidth, figureHeight = 6.5 * vg.Inch, 4 * vg.Inch

// The palette is Okabe and Ito's, which colour-blind readers can tell apart.
var (
	blue    = color.RGBA{0, 114, 178, 255}
	red     = color.RGBA{213, 94, 0, 255}
	green   = color.RGBA{0, 158, 115, 255}
	palette = []color.RGBA{
		blue, red, green, {204, 121, 167, 255}, {230, 159, 0, 255}, {86, 180, 233, 255}, {240, 228, 66, 255},
		{153, 153, 153, 255},
	}
	ink   = color.RGBA{34, 34, 34, 255}
	faint = color.RGBA{225, 225, 225, 255}
	white = color.RGBA{255, 255, 255, 255}
)

// style is what a drawing needs to know of its destination.
type style struct {
	format Format
	dpi    float64
	pixels *image.RGBA // of a PNG's canvas
}

func textStyle(size vg.Length) text.Style {
	return text.Style{
		Color: ink, Font: font.Font{
			Typeface: "Liberation", Variant: "Sans", Size: size,
		}, Handler: plot.DefaultTextHandler,
	}
}

// text makes users' text safe to draw. A letter that the font lacks becomes a box.
func (s style) text(raw string) string {
	return strings.Map(func(r rune) rune {
		if s.format.CanDraw(string(r)) {
			return r
		}
		return '□'
	}, norm.NFC.String(table.Printable(raw, "")))
}

// CanDraw reports whether a figure can show a text. The font of a PNG or a PDF has Latin, Greek
// and Cyrillic letters. An SVG leaves any others to the program that shows it.
func (f Format) CanDraw(text string) bool {
	lacks := func(r rune) bool {
		if r <= unicode.MaxASCII {
			return false
		}
		index, err := font.DefaultCache.Lookup(textStyle(1).Font, 1).Face.GlyphIndex(nil, r)
		return err != nil || index == 0
	}
	return f == SVG || !strings.ContainsFunc(norm.NFC.String(text), lacks)
}

func (s style) newPlot(title, xLabel, yLabel string) *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil // the page is white already
	p.Title.Text = s.text(title)
	p.Title.TextStyle.Font = textStyle(11).Font
	p.Title.Padding = 6
	p.X.Label.Text = s.text(xLabel)
	p.Y.Label.Text = s.text(yLabel)
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font = textStyle(9).Font
		axis.Tick.Label.Font = textStyle(8).Font
		axis.Label.Padding = 4
		axis.Padding = 2
		axis.Tick.Length = 3
		axis.Tick.Marker = roundTicks{about: 6}
	}
	p.Legend.TextStyle.Font = textStyle(8).Font
	p.Legend.Top = true
	return p
}

// roundTicks marks multiples of 1, 2 or 5 times a power of ten.
type roundTicks struct {
	about float64
	whole bool // no ticks between integers
}

func (t roundTicks) Ticks(low, high float64) []plot.Tick {
	rough := (high - low) / t.about
	step := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, factor := range []float64{2, 2.5, 2} {
		if step*1.4 < rough {
			step *= factor
		}
	}
	if t.whole {
		step = max(step, 1)
	}
	decimals := max(0, int(math.Ceil(-math.Log10(step)-1e-9)))
	var ticks []plot.Tick
	for k := math.Ceil(low / step); k*step <= high && len(ticks) < 3*int(t.about); k++ {
		value := k*step + 0 // turns −0 into 0
		ticks = append(ticks, plot.Tick{Value: value, Label: strconv.FormatFloat(value, 'f', decimals, 64)})
	}
	return ticks
}

// span sets an axis to the values' range, widened below and above by fractions of it.
func span(axis *plot.Axis, below, above float64, values ...[]float64) {
	low, high := math.Inf(1), math.Inf(-1)
	for _, list := range values {
		for _, v := range list {
			if !math.IsNaN(v) {
				low, high = min(low, v), max(high, v)
			}
		}
	}
	if low > high {
		low, high = 0, 1
	} else if low == high {
		low = low - max(1, math.Abs(low)/100)
		high += max(1, math.Abs(high)/100)
	}
	axis.Min = low - below*(high-low)
	axis.Max = high + above*(high-low)
}

// layer draws on a plot; at maps values to the canvas.
type layer func(c draw.Canvas, at func(x, y float64) vg.Point)

func (l layer) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	l(c, func(x, y float64) vg.Point { return vg.Point{X: toX(x), Y: toY(y)} })
}

func fill(c draw.Canvas, colour color.Color, r vg.Rectangle) {
	c.SetColor(colour)
	c.Fill(r.Path())
}

func dot(c draw.Canvas, colour color.Color, radius vg.Length, at vg.Point) {
	c.DrawGlyphNoClip(draw.GlyphStyle{Color: colour, Radius: radius, Shape: draw.CircleGlyph{}}, at)
}

func stroke(c draw.Canvas, colour color.Color, width vg.Length, from, to vg.Point, dashes ...vg.Length) {
	c.StrokeLine2(draw.LineStyle{Color: colour, Width: width, Dashes: dashes}, from.X, from.Y, to.X, to.Y)
}

// label writes text on white, so that it can be read over points and lines.
func label(c draw.Canvas, s text.Style, at vg.Point, words string) {
	box := s.Rectangle(words)
	fill(c, white, vg.Rectangle{Min: at.Add(box.Min).Sub(vg.Point{X: 1}), Max: at.Add(box.Max).Add(vg.Point{X: 1})})
	c.FillText(s, at, words)
}

// stack draws plots in a grid, with their axes lined up.
func stack(c draw.Canvas, grid [][]*plot.Plot) {
	tiles := plot.Align(grid, draw.Tiles{Rows: len(grid), Cols: len(grid[0]), PadX: 14, PadY: 10}, c)
	for r, row := range grid {
		for k, p := range row {
			if p != nil {
				p.Draw(tiles[r][k])
			}
		}
	}
}

// headline writes a title over several plots, and returns the room below it.
func (s style) headline(c draw.Canvas, title string) draw.Canvas {
	heading := textStyle(12)
	heading.Font.Size *= min(1, c.Size().X/max(heading.Width(s.text(title)), 1))
	heading.XAlign, heading.YAlign = draw.XCenter, draw.YTop
	c.FillText(heading, vg.Point{X: c.Center().X, Y: c.Max.Y}, s.text(title))
	return draw.Crop(c, 0, 0, 0, -24)
}

// rowsFromTop makes an axis of named rows, with row k at −k.
func rowsFromTop(axis *plot.Axis, names []string) {
	var ticks plot.ConstantTicks
	for k, name := range names {
		if name != "" {
			ticks = append(ticks, plot.Tick{Value: -float64(k), Label: name})
		}
	}
	axis.Min = 0.5 - float64(len(names))
	axis.Max = 0.5
	axis.Tick.Marker = ticks
}

// tint lightens a colour, so that dark text reads on it.
func tint(c color.RGBA) color.RGBA { return color.RGBA{c.R/2 + 128, c.G/2 + 128, c.B/2 + 128, 255} }
