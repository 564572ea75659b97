package plots

import (
	"bytes"
	"image"

	"golang.org/x/text/encoding/charmap"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgpdf"
)

// This file mends what gonum's vector canvases get wrong.

// pdfCanvas would otherwise draw images upside down, and pass UTF-8 to Windows-1252 fonts.
type pdfCanvas struct{ *vgpdf.Canvas }

func (c pdfCanvas) DrawImage(r vg.Rectangle, picture image.Image) {
	c.Push()
	defer c.Pop()
	c.Translate(vg.Point{Y: r.Min.Y + r.Max.Y})
	c.Scale(1, -1)
	c.Canvas.DrawImage(r, picture)
}

func (c pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	var encoded []byte
	for _, r := range text {
		b, _ := charmap.Windows1252.EncodeRune(r) // style.text has replaced what does not fit
		encoded = append(encoded, b)
	}
	c.Canvas.FillString(face, at, string(encoded))
}

// mendSVG gives images their true type, without which some viewers leave them
// out, and names fonts of the same widths for computers that lack ours. Users'
// text cannot match, as its quotation marks are escaped.
func mendSVG(file []byte) []byte {
	file = bytes.ReplaceAll(file, []byte(`"data:image/jpg;`), []byte(`"data:image/png;`))
	return bytes.ReplaceAll(file, []byte(`"font-family:Liberation Sans;`),
		[]byte(`"font-family:Liberation Sans,Arial,Helvetica,sans-serif;`))
}
