package canvas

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

// The size of one figure, below its title: a page's text is so wide.
const FigureWidth, FigureHeight = 6.5 * vg.Inch, 4*vg.Inch - TitleRoom

// The palette is Okabe and Ito's, which colour-blind readers can tell apart.
var (
	Blue    = color.RGBA{0, 114, 178, 255}
	Red     = color.RGBA{213, 94, 0, 255}
	Green   = color.RGBA{0, 158, 115, 255}
	Palette = []color.RGBA{
		Blue, Red, Green, {204, 121, 167, 255}, {230, 159, 0, 255}, {86, 180, 233, 255}, {240, 228, 66, 255},
		{153, 153, 153, 255},
	}
	Ink   = color.RGBA{34, 34, 34, 255}
	Faint = color.RGBA{225, 225, 225, 255}
	white = color.RGBA{255, 255, 255, 255}
)

// Style is what a drawing needs to know of its destination.
type Style struct {
	format string
	dpi    float64
	pixels *image.RGBA // of a PNG's canvas
	room   vg.Point    // between the title and the notes
	Marks  []string    // the names of the points to mark
}

func TextStyle(size vg.Length) text.Style {
	return text.Style{
		Color: Ink, Font: font.Font{
			Typeface: "Liberation", Variant: "Sans", Size: size,
		}, Handler: plot.DefaultTextHandler,
	}
}

// Text makes users' text safe to draw. A letter that the font lacks becomes a box.
func (s Style) Text(raw string) string {
	const longest = 400 // letters, which is more than any line has room for
	raw = table.Abridged(raw, longest).String()
	return strings.Map(func(r rune) rune {
		if CanDraw(s.format, string(r)) {
			return r
		}
		return '□'
	}, norm.NFC.String(table.Printable(raw, "")))
}

// CanDraw reports whether a figure can show a text. The font of a PNG or a PDF has Latin, Greek
// and Cyrillic letters. An SVG leaves any others to the program that shows it.
func CanDraw(format, text string) bool {
	lacks := func(r rune) bool {
		if r <= unicode.MaxASCII {
			return false
		}
		index, err := font.DefaultCache.Lookup(TextStyle(1).Font, 1).Face.GlyphIndex(nil, r)
		return err != nil || index == 0
	}
	return format == SVG || !strings.ContainsFunc(norm.NFC.String(text), lacks)
}

func (s Style) NewPlot(title, xLabel, yLabel string) *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil // the page is white already
	p.Title.Text = s.Text(title)
	p.Title.TextStyle.Font = TextStyle(11).Font
	p.Title.Padding = 6
	label, tick := TextStyle(9), TextStyle(8)
	if s.IsNarrow() {
		label, tick = TextStyle(8), TextStyle(SmallestText)
	}
	const otherAxis = 36
	p.X.Label.Text = strings.Join(Wrap(label, s.Text(xLabel), s.room.X-otherAxis), "\n")
	p.Y.Label.Text = strings.Join(Wrap(label, s.Text(yLabel), s.room.Y-otherAxis), "\n")
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font = label.Font
		axis.Tick.Label.Font = tick.Font
		axis.Label.Padding = 4
		axis.Padding = 2
		axis.Tick.Length = 3
		axis.Tick.Marker = s.Ticks(6, false)
	}
	return p
}

// Ticks marks about so many round values, and fewer in a narrow figure.
func (s Style) Ticks(about float64, whole bool) RoundTicks {
	if s.IsNarrow() {
		about *= 0.6
	}
	return RoundTicks{about, whole}
}

// RoundTicks marks multiples of 1, 2 or 5 times a power of ten.
type RoundTicks struct {
	About float64
	Whole bool // no ticks between integers
}

func (t RoundTicks) Ticks(low, high float64) []plot.Tick {
	rough := (high - low) / t.About
	step := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, factor := range []float64{2, 2.5, 2} {
		if step*1.4 < rough {
			step *= factor
		}
	}
	if t.Whole {
		step = max(step, 1)
	}
	decimals := max(0, int(math.Ceil(-math.Log10(step)-1e-9)))
	var ticks []plot.Tick
	for k := math.Ceil(low / step); k*step <= high && len(ticks) < 3*int(t.About); k++ {
		value := k*step + 0 // turns −0 into 0
		ticks = append(ticks, plot.Tick{Value: value, Label: strconv.FormatFloat(value, 'f', decimals, 64)})
	}
	return ticks
}

// Span sets an axis to the values' range, widened below and above by fractions of it.
func Span(axis *plot.Axis, below, above float64, values ...[]float64) {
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

// Layer draws on a plot; at maps values to the canvas.
type Layer func(c draw.Canvas, at func(x, y float64) vg.Point)

func (l Layer) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	l(c, func(x, y float64) vg.Point { return vg.Point{X: toX(x), Y: toY(y)} })
}

func Fill(c draw.Canvas, colour color.Color, r vg.Rectangle) {
	c.SetColor(colour)
	c.Fill(r.Path())
}

func Dot(c draw.Canvas, colour color.Color, radius vg.Length, at vg.Point) {
	c.DrawGlyphNoClip(draw.GlyphStyle{Color: colour, Radius: radius, Shape: draw.CircleGlyph{}}, at)
}

func Stroke(c draw.Canvas, colour color.Color, width vg.Length, from, to vg.Point, dashes ...vg.Length) {
	c.StrokeLine2(draw.LineStyle{Color: colour, Width: width, Dashes: dashes}, from.X, from.Y, to.X, to.Y)
}

// Label writes text on white, so that it can be read over points and lines.
func Label(c draw.Canvas, s text.Style, at vg.Point, words string) {
	box := s.Rectangle(words)
	Fill(c, white, vg.Rectangle{Min: at.Add(box.Min).Sub(vg.Point{X: 1}), Max: at.Add(box.Max).Add(vg.Point{X: 1})})
	c.FillText(s, at, words)
}

// Stack draws plots in a grid, with their axes lined up.
func Stack(c draw.Canvas, grid [][]*plot.Plot) {
	tiles := plot.Align(grid, draw.Tiles{Rows: len(grid), Cols: len(grid[0]), PadX: 14, PadY: 10}, c)
	for r, row := range grid {
		for k, p := range row {
			if p != nil {
				p.Draw(tiles[r][k])
			}
		}
	}
}

// RowsFromTop makes an axis of named rows, with row k at −k.
func RowsFromTop(axis *plot.Axis, names []string) {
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

// Tint lightens a colour, so that dark text reads on it.
func Tint(c color.RGBA) color.RGBA { return color.RGBA{c.R/2 + 128, c.G/2 + 128, c.B/2 + 128, 255} }

func Box(left, bottom, right, top vg.Length) vg.Rectangle {
	return vg.Rectangle{Min: vg.Point{X: left, Y: bottom}, Max: vg.Point{X: right, Y: top}}
}

func Outline(c draw.Canvas, colour color.Color, width vg.Length, r vg.Rectangle) {
	c.SetLineStyle(draw.LineStyle{Color: colour, Width: width})
	c.Stroke(r.Path())
}
