package plots

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// pdfCanvas stands in for gonum's, whose text is limited to Windows-1252. All text is in one font.
type pdfCanvas struct {
	doc           *fpdf.Fpdf
	width, height vg.Length
	states        []pdfState
	images        int
}

// pdfState maps (x, y) to origin + x·across + y·up.
type pdfState struct {
	origin, across, up vg.Point
	colour             color.NRGBA
	lineWidth          vg.Length
	dashes             []float64
}

func newPDF(width, height vg.Length) *pdfCanvas {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: width.Points(), Ht: height.Points()}})
	doc.AddUTF8FontFromBytes("sans", "", bytes.Clone(liberationsansregular.TTF)) // the library writes to it
	doc.SetFont("sans", "", 10)
	doc.AddPage()
	start := pdfState{across: vg.Point{X: 1}, up: vg.Point{Y: 1}, colour: color.NRGBA{A: 255}, lineWidth: 1}
	return &pdfCanvas{doc: doc, width: width, height: height, states: []pdfState{start}}
}

func (c *pdfCanvas) state() *pdfState { return &c.states[len(c.states)-1] }

func (s *pdfState) turned(p vg.Point) vg.Point { return s.across.Scale(p.X).Add(s.up.Scale(p.Y)) }

// onPage counts from the top, as the library does.
func (c *pdfCanvas) onPage(p vg.Point) (x, y float64) {
	p = c.state().origin.Add(c.state().turned(p))
	return p.X.Points(), (c.height - p.Y).Points()
}

func (c *pdfCanvas) Size() (width, height vg.Length) { return c.width, c.height }

func (c *pdfCanvas) Push() { c.states = append(c.states, *c.state()) }

func (c *pdfCanvas) Pop() { c.states = c.states[:len(c.states)-1] }

func (c *pdfCanvas) SetLineWidth(width vg.Length) { c.state().lineWidth = width }

func (c *pdfCanvas) SetLineDash(pattern []vg.Length, _ vg.Length) {
	c.state().dashes = nil
	for _, length := range pattern {
		c.state().dashes = append(c.state().dashes, length.Points())
	}
}

func (c *pdfCanvas) SetColor(colour color.Color) {
	if colour == nil {
		colour = color.Black
	}
	c.state().colour = color.NRGBAModel.Convert(colour).(color.NRGBA)
}

func (c *pdfCanvas) Translate(by vg.Point) {
	c.state().origin = c.state().origin.Add(c.state().turned(by))
}

func (c *pdfCanvas) Scale(x, y float64) {
	s := c.state()
	s.across, s.up = s.across.Scale(vg.Length(x)), s.up.Scale(vg.Length(y))
}

func (c *pdfCanvas) Rotate(radians float64) {
	s := c.state()
	sin, cos := vg.Length(math.Sin(radians)), vg.Length(math.Cos(radians))
	s.across, s.up = s.turned(vg.Point{X: cos, Y: sin}), s.turned(vg.Point{X: -sin, Y: cos})
}

func (c *pdfCanvas) useColour(set func(red, green, blue int)) {
	colour := c.state().colour
	set(int(colour.R), int(colour.G), int(colour.B))
	if alpha, _ := c.doc.GetAlpha(); alpha != float64(colour.A)/255 {
		c.doc.SetAlpha(float64(colour.A)/255, "Normal")
	}
}

func (c *pdfCanvas) Stroke(path vg.Path) {
	if c.state().lineWidth > 0 && len(path) > 0 {
		c.useColour(c.doc.SetDrawColor)
		c.doc.SetLineWidth(c.state().lineWidth.Points())
		c.doc.SetDashPattern(c.state().dashes, 0)
		c.trace(path)
		c.doc.DrawPath("D")
	}
}

func (c *pdfCanvas) Fill(path vg.Path) {
	if len(path) > 0 {
		c.useColour(c.doc.SetFillColor)
		c.trace(path)
		c.doc.DrawPath("F")
	}
}

func (c *pdfCanvas) trace(path vg.Path) {
	for _, part := range path {
		switch part.Type {
		case vg.MoveComp:
			c.doc.MoveTo(c.onPage(part.Pos))
		case vg.CloseComp:
			c.doc.ClosePath()
		case vg.ArcComp:
			const sides = 16 // the only arcs are dots of a few points
			for k := range sides + 1 {
				sin, cos := math.Sincos(part.Start + part.Angle*float64(k)/sides)
				c.doc.LineTo(c.onPage(part.Pos.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(part.Radius))))
			}
		default: // no figure has curves
			c.doc.LineTo(c.onPage(part.Pos))
		}
	}
}

func (c *pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	x, y := c.onPage(at)
	across := c.state().across
	c.useColour(c.doc.SetFillColor)
	c.useColour(c.doc.SetTextColor)
	c.doc.SetFontSize(face.Font.Size.Points())
	c.doc.TransformBegin()
	c.doc.TransformRotate(math.Atan2(across.Y.Points(), across.X.Points())*180/math.Pi, x, y)
	c.doc.Text(x, y, text)
	c.doc.TransformEnd()
}

func (c *pdfCanvas) DrawImage(r vg.Rectangle, picture image.Image) {
	var file bytes.Buffer
	c.doc.SetError(png.Encode(&file, picture))
	c.images++
	name, options := fmt.Sprint("image", c.images), fpdf.ImageOptions{ImageType: "png"}
	c.doc.RegisterImageOptionsReader(name, options, &file)
	x, y := c.onPage(vg.Point{X: r.Min.X, Y: r.Max.Y})
	c.doc.ImageOptions(name, x, y, r.Size().X.Points(), r.Size().Y.Points(), false, options, 0, "")
}

func (c *pdfCanvas) WriteTo(w io.Writer) (int64, error) {
	var file bytes.Buffer
	if err := c.doc.Output(&file); err != nil {
		return 0, err
	}
	return file.WriteTo(w)
}
