// Package canvas is what all figures share: their formats, their style, and the marks that they are made of.
package canvas

import (
	"bytes"
	"fmt"
	"image"
	"io"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// The file formats.
const (
	PNG = "png"
	SVG = "svg"
	PDF = "pdf"
)

// Drawing is a figure's size, and how to draw it.
type Drawing struct {
	Width, Height vg.Length
	Draw          func(c draw.Canvas, s Style)
	Pages         []func(c draw.Canvas, s Style) // if set, these make a PDF, on A4
	// These are for [Drawing.Framed].
	Title        string
	Notes, Marks []string
	Heights      func(width vg.Length) (natural, least vg.Length) // nil if it can take any shape

}

// Render returns a file's content.
func (d Drawing) Render(format string, dpi int) ([]byte, error) {
	s := Style{format: format, dpi: float64(dpi)}
	var vector interface {
		vg.CanvasSizer
		io.WriterTo
	}
	switch format {
	case PNG:
		canvas := vgimg.NewWith(vgimg.UseWH(d.Width, d.Height), vgimg.UseDPI(dpi))
		s.pixels = canvas.Image().(*image.RGBA)
		d.Draw(inset(draw.New(canvas)), s)
		return EncodePNG(s.pixels, dpi)
	case SVG:
		vector = vgsvg.New(d.Width, d.Height)
	case PDF:
		if d.Pages != nil {
			return d.renderPages(s)
		}
		vector = NewPDF(d.Width, d.Height)
	default:
		return nil, fmt.Errorf("unknown figure format %q: use png, svg or pdf", format)
	}
	page := draw.New(vector)
	Fill(page, white, page.Rectangle)
	d.Draw(inset(page), s)
	var file bytes.Buffer
	_, err := vector.WriteTo(&file)
	if format == SVG {
		return mendSVG(file.Bytes()), err
	}
	return file.Bytes(), err
}

func (d Drawing) renderPages(s Style) ([]byte, error) {
	canvas := NewPDF(PageWidth, PageHeight)
	for k, page := range d.Pages {
		if k > 0 {
			canvas.Doc.AddPage()
		}
		page(inset(draw.New(canvas)), s)
	}
	var file bytes.Buffer
	_, err := canvas.WriteTo(&file)
	return file.Bytes(), err
}

func inset(c draw.Canvas) draw.Canvas {
	margin := vg.Length(8)
	if IsNarrow(c.Size().X) {
		margin = 2.5
	}
	return draw.Crop(c, margin, -2*margin, margin, -margin)
}

// mendSVG gives images their true type, without which some viewers leave them
// out, and names fonts of the same widths for computers that lack ours. Users'
// text cannot match, as its quotation marks are escaped.
func mendSVG(file []byte) []byte {
	file = bytes.ReplaceAll(file, []byte(`"data:image/jpg;`), []byte(`"data:image/png;`))
	return bytes.ReplaceAll(file, []byte(`"font-family:Liberation Sans;`),
		[]byte(`"font-family:Liberation Sans,Arial,Helvetica,sans-serif;`))
}

// The size of a page: A4 on its side.
const PageWidth, PageHeight = 297 * vg.Millimeter, 210 * vg.Millimeter
