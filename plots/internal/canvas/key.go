package canvas

import (
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// KeyEntry is one line of a key.
type KeyEntry struct {
	Name  string
	Thumb plot.Thumbnailer
}

// Key draws a key on the right, or below in a narrow figure, and returns the room that is left.
func (s Style) Key(c draw.Canvas, entries []KeyEntry) draw.Canvas {
	const thumb, gap = 20, 7
	words, line := TextStyle(8), vg.Length(12)
	if s.IsNarrow() {
		words, line = TextStyle(SmallestText), 9
	}
	words.YAlign = draw.YCenter
	var at, size vg.Point
	places := make([]vg.Point, len(entries))
	for k, entry := range entries {
		width := thumb + 3 + words.Width(s.Text(entry.Name)) + gap
		if k > 0 && (!s.IsNarrow() || at.X+width-gap > c.Size().X) {
			at = vg.Point{Y: at.Y + line}
		}
		places[k] = at
		at.X += width
		size = vg.Point{X: max(size.X, at.X), Y: at.Y + line}
	}
	corner, rest := vg.Point{X: c.Max.X - size.X + gap, Y: c.Max.Y}, draw.Crop(c, 0, -size.X-3, 0, 0)
	if s.IsNarrow() {
		corner, rest = vg.Point{X: c.Min.X, Y: c.Min.Y + size.Y}, draw.Crop(c, 0, 0, size.Y+3, 0)
	}
	for k, entry := range entries {
		left, middle := corner.X+places[k].X, corner.Y-places[k].Y-line/2
		entry.Thumb.Thumbnail(&draw.Canvas{Canvas: c.Canvas, Rectangle: Box(left, middle-4, left+thumb, middle+4)})
		c.FillText(words, vg.Point{X: left + thumb + 3, Y: middle}, s.Text(entry.Name))
	}
	return rest
}

// Look tells lines and points apart, in grey as well as in colour.
type Look int

var (
	// The palette's yellow is left out, as a thin line of it cannot be seen.
	lineColours = []color.RGBA{Blue, Red, Green, Ink, Palette[3], {176, 122, 0, 255}, {120, 120, 120, 255}}
	dashes      = [][]vg.Length{
		nil, {5, 2}, {1.2, 1.5}, {6, 2, 1.2, 2}, {10, 2.5}, {2.5, 2.5}, {6, 1.5, 1.2, 1.5, 1.2, 1.5}, {1.2, 4}, {4, 1.5, 4, 5},
	}
	shapes = []draw.GlyphDrawer{
		draw.CircleGlyph{}, draw.SquareGlyph{}, draw.PyramidGlyph{}, draw.CrossGlyph{},
		draw.RingGlyph{}, draw.BoxGlyph{}, draw.PlusGlyph{}, draw.TriangleGlyph{},
	}
)

func (l Look) Colour() color.RGBA      { return lineColours[int(l)%len(lineColours)] }
func (l Look) Dashes() []vg.Length     { return dashes[int(l)%len(dashes)] }
func (l Look) Shape() draw.GlyphDrawer { return shapes[int(l)%len(shapes)] }

// Best draws the mark of the best point: a dark dot in a white ring.
func Best(c draw.Canvas, at vg.Point) {
	Dot(c, white, 3.9, at)
	Dot(c, Ink, 3, at)
	Dot(c, Red, 2.1, at)
}

// Marked draws the mark of a point that was asked for: a white diamond with a dark edge.
func Marked(c draw.Canvas, at vg.Point) {
	for k, colour := range []color.Color{white, Ink, white} {
		r := vg.Length(5 - 1.1*float64(k))
		c.FillPolygon(colour, []vg.Point{{X: at.X - r, Y: at.Y}, {X: at.X, Y: at.Y + r}, {X: at.X + r, Y: at.Y}, {X: at.X, Y: at.Y - r}})
	}
}
