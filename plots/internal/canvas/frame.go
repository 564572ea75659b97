package canvas

import (
	"cmp"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// SmallestText is what journals ask of a figure as it is printed.
const SmallestText = 7

// TitleRoom is what a title of one line takes of a figure's natural height.
const TitleRoom = 24

// IsNarrow holds for the width of one of two columns, or of a phone.
func IsNarrow(width vg.Length) bool { return width < 4.6*vg.Inch }

// Wrap breaks text between words, into lines of up to a width.
func Wrap(words text.Style, prose string, width vg.Length) (lines []string) {
	for word := range strings.FieldsSeq(prose) {
		if last := len(lines) - 1; last >= 0 && words.Width(lines[last]+" "+word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// Framed returns the drawing with its title above and its notes below, at a size whose sides may be 0
// for the natural ones. It is taller than that if the text could not keep its size otherwise.
func (d Drawing) Framed(width, height vg.Length) Drawing {
	const noteHeight, margins = 8.5, 24
	width = cmp.Or(width, d.Width)
	heading := TextStyle(11.5)
	if IsNarrow(width) {
		heading = TextStyle(8.5)
	}
	heading.XAlign, heading.YAlign = draw.XCenter, draw.YTop
	titles := Wrap(heading, d.Title, width-margins)
	notes := Wrap(TextStyle(SmallestText), strings.Join(d.Notes, " "), width-margins)
	above := vg.Length(len(titles)+min(len(titles), 1)) * heading.Font.Size * TitleRoom / 23
	below := vg.Length(len(notes))*noteHeight + vg.Length(4*min(len(notes), 1))

	natural, least := d.Height*max(width/d.Width, 0.65), 35*vg.Millimeter
	if d.Heights != nil {
		natural, least = d.Heights(width)
	}
	framed := Drawing{Width: width, Height: above + natural + below, Pages: d.Pages}
	if height > 0 {
		framed.Height = max(height, above+least+below)
	}
	framed.Draw = func(c draw.Canvas, s Style) {
		for k, line := range titles {
			c.FillText(heading, vg.Point{X: c.Center().X, Y: c.Max.Y - vg.Length(k)*heading.Font.Size*1.15}, s.Text(line))
		}
		for k, line := range notes {
			c.FillText(TextStyle(SmallestText), c.Min.Add(vg.Point{Y: vg.Length(len(notes)-1-k) * noteHeight}), s.Text(line))
		}
		c = draw.Crop(c, 0, 0, below, -above)
		s.room, s.Marks = c.Size(), d.Marks
		d.Draw(c, s)
	}
	return framed
}

// IsNarrow is that of the figure being drawn.
func (s Style) IsNarrow() bool { return IsNarrow(s.room.X) }
