// Package plots turns values into figures and into the HTML report. It knows no database.
package plots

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

// Format is a file format for figures.
type Format string

// The formats.
const (
	PNG Format = "png"
	SVG Format = "svg"
	PDF Format = "pdf"
)

const printDPI = 300

// Figure is a drawing that has yet to be given a format.
type Figure struct {
	Name  string // for its file, without an extension
	Title string

	width, height vg.Length
	draw          func(c draw.Canvas, s style)
	pages         []func(c draw.Canvas, s style) // if set, these make a PDF, on A4
	fitsPhone     bool                           // it can be drawn at about half its width
	points        *Cloud                         // of a scatter plot, which a report lets the reader explore
}

// Render returns the figure as a file's content, fit to print.
func (f Figure) Render(format Format) ([]byte, error) { return f.render(format, printDPI) }

func (f Figure) render(format Format, dpi int) ([]byte, error) {
	s := style{format: format, dpi: float64(dpi)}
	var vector interface {
		vg.CanvasSizer
		io.WriterTo
	}
	switch format {
	case PNG:
		canvas := vgimg.NewWith(vgimg.UseWH(f.width, f.height), vgimg.UseDPI(dpi))
		s.pixels = canvas.Image().(*image.RGBA)
		f.draw(inset(draw.New(canvas)), s)
		return encodePNG(s.pixels, dpi)
	case SVG:
		vector = vgsvg.New(f.width, f.height)
	case PDF:
		if f.pages != nil {
			return f.renderPages(s)
		}
		vector = newPDF(f.width, f.height)
	default:
		return nil, fmt.Errorf("unknown figure format %q: use png, svg or pdf", format)
	}
	page := draw.New(vector)
	fill(page, white, page.Rectangle)
	f.draw(inset(page), s)
	var file bytes.Buffer
	_, err := vector.WriteTo(&file)
	if format == SVG {
		return mendSVG(file.Bytes()), err
	}
	return file.Bytes(), err
}

func (f Figure) renderPages(s style) ([]byte, error) {
	canvas := newPDF(pageWidth, pageHeight)
	for k, page := range f.pages {
		if k > 0 {
			canvas.doc.AddPage()
		}
		page(inset(draw.New(canvas)), s)
	}
	var file bytes.Buffer
	_, err := canvas.WriteTo(&file)
	return file.Bytes(), err
}

func inset(c draw.Canvas) draw.Canvas {
	const margin = 8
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
