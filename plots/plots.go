// Package plots turns values into figures, a plan's handouts and the HTML report. It knows no database.
package plots

import (
	"github.com/seqmine/seqmine/plots/internal/canvas"
	"github.com/seqmine/seqmine/plots/internal/webpage"
)

// Format is a file format for figures.
type Format string

// The formats.
const (
	PNG Format = canvas.PNG
	SVG Format = canvas.SVG
	PDF Format = canvas.PDF
)

// Figure is a drawing that has yet to be given a format.
type Figure struct {
	Name  string // for its file, without an extension
	Title string

	drawing canvas.Drawing
	points  *webpage.Points // of a scatter plot, which a report lets the reader explore
}

func newFigure(name, title string, d canvas.Drawing) Figure {
	return Figure{Name: name, Title: title, drawing: d}
}

// Render returns the figure as a file's content, fit to print.
func (f Figure) Render(format Format) ([]byte, error) {
	const printDPI = 300
	return f.drawing.Render(string(format), printDPI)
}

// WithNote returns the figure with small print below it.
func (f Figure) WithNote(note string) Figure {
	f.drawing = f.drawing.WithNote(note)
	return f
}

// CanDraw reports whether the format has a shape for every character of text.
func (f Format) CanDraw(text string) bool { return canvas.CanDraw(string(f), text) }
