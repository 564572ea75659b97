package canvas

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

// PDFCanvas stands in for gonum's, whose text is limited to Windows-1252. All text is in one font.
type PDFCanvas struct {
	Doc           *fpdf.Fpdf
	width, height vg.Length
	states        []state
	images        int
}

// state maps (x, y) to origin + x·across + y·up.
type state struct {
	origin, across, up vg.Point
	colour             color.NRGBA
	lineWidth          vg.Length
	dashes             []float64
}

func NewPDF(width, height vg.Length) *PDFCanvas {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: width.Points(), Ht: height.Points()}})
	doc.AddUTF8FontFromBytes("sans", "", bytes.Clone(liberationsansregular.TTF)) // the library writes to it
	doc.SetFont("sans", "", 10)
	doc.AddPage()
	start := state{across: vg.Point{X: 1}, up: vg.Point{Y: 1}, colour: color.NRGBA{A: 255}, lineWidth: 1}
	return &PDFCanvas{Doc: doc, width: width, height: height, states: []state{start}}
}

func (c *PDFCanvas) state() *state { return &c.states[len(c.states)-1] }

func (s *state) turned(p vg.Point) vg.Point { return s.across.Scale(p.X).Add(s.up.Scale(p.Y)) }

// onPage counts from the top, as the library does.
func (c *PDFCanvas) onPage(p vg.Point) (x, y float64) {
	p = c.state().origin.Add(c.state().turned(p))
	return p.X.Points(), (c.height - p.Y).Points()
}

func (c *PDFCanvas) Size() (width, height vg.Length) { return c.width, c.height }

func (c *PDFCanvas) Push() { c.states = append(c.states, *c.state()) }

func (c *PDFCanvas) Pop() { c.states = c.states[:len(c.states)-1] }

func (c *PDFCanvas) SetLineWidth(width vg.Length) { c.state().lineWidth = width }

func (c *PDFCanvas) SetLineDash(pattern []vg.Length, _ vg.Length) {
	c.state().dashes = nil
	for _, length := range pattern {
		c.state().dashes = append(c.state().dashes, length.Points())
	}
}

func (c *PDFCanvas) SetColor(colour color.Color) {
	if colour == nil {
		colour = color.Black
	}
	c.state().colour = color.NRGBAModel.Convert(colour).(color.NRGBA)
}

func (c *PDFCanvas) Translate(by vg.Point) {
	c.state().origin = c.state().origin.Add(c.state().turned(by))
}

func (c *PDFCanvas) Scale(x, y float64) {
	s := c.state()
	s.across, s.up = s.across.Scale(vg.Length(x)), s.up.Scale(vg.Length(y))
}

func (c *PDFCanvas) Rotate(radians float64) {
	s := c.state()
	sin, cos := vg.Length(math.Sin(radians)), vg.Length(math.Cos(radians))
	s.across, s.up = s.turned(vg.Point{X: cos, Y: sin}), s.turned(vg.Point{X: -sin, Y: cos})
}

func (c *PDFCanvas) useColour(set func(red, green, blue int)) {
	colour := c.state().colour
	set(int(colour.R), int(colour.G), int(colour.B))
	if alpha, _ := c.Doc.GetAlpha(); alpha != float64(colour.A)/255 {
		c.Doc.SetAlpha(float64(colour.A)/255, "Normal")
	}
}

func (c *PDFCanvas) Stroke(path vg.Path) {
	if c.state().lineWidth > 0 && len(path) > 0 {
		c.useColour(c.Doc.SetDrawColor)
		c.Doc.SetLineWidth(c.state().lineWidth.Points())
		c.Doc.SetDashPattern(c.state().dashes, 0)
		c.trace(path)
		c.Doc.DrawPath("D")
	}
}

func (c *PDFCanvas) Fill(path vg.Path) {
	if len(path) > 0 {
		c.useColour(c.Doc.SetFillColor)
		c.trace(path)
		c.Doc.DrawPath("F")
	}
}

func (c *PDFCanvas) trace(path vg.Path) {
	for _, part := range path {
		switch part.Type {
		case vg.MoveComp:
			c.Doc.MoveTo(c.onPage(part.Pos))
		case vg.CloseComp:
			c.Doc.ClosePath()
		case vg.ArcComp:
			const sides = 16 // the only arcs are dots of a few points
			for k := range sides + 1 {
				sin, cos := math.Sincos(part.Start + part.Angle*float64(k)/sides)
				c.Doc.LineTo(c.onPage(part.Pos.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(part.Radius))))
			}
		default: // no figure has curves
			c.Doc.LineTo(c.onPage(part.Pos))
		}
	}
}

func (c *PDFCanvas) FillString(face font.Face, at vg.Point, text string) {
	x, y := c.onPage(at)
	across := c.state().across
	c.useColour(c.Doc.SetFillColor)
	c.useColour(c.Doc.SetTextColor)
	c.Doc.SetFontSize(face.Font.Size.Points())
	c.Doc.TransformBegin()
	c.Doc.TransformRotate(math.Atan2(across.Y.Points(), across.X.Points())*180/math.Pi, x, y)
	c.Doc.Text(x, y, text)
	c.Doc.TransformEnd()
}

func (c *PDFCanvas) DrawImage(r vg.Rectangle, picture image.Image) {
	var file bytes.Buffer
	c.Doc.SetError(png.Encode(&file, picture))
	c.images++
	name, options := fmt.Sprint("image", c.images), fpdf.ImageOptions{ImageType: "png"}
	c.Doc.RegisterImageOptionsReader(name, options, &file)
	x, y := c.onPage(vg.Point{X: r.Min.X, Y: r.Max.Y})
	c.Doc.ImageOptions(name, x, y, r.Size().X.Points(), r.Size().Y.Points(), false, options, 0, "")
}

func (c *PDFCanvas) WriteTo(w io.Writer) (int64, error) {
	var file bytes.Buffer
	if err := c.Doc.Output(&file); err != nil {
		return 0, err
	}
	return file.WriteTo(w)
}
