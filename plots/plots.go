// Package plots turns values into figures, a plan's handouts and the HTML report. It knows no database.
package plots

import (
	"cmp"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/seqmine/seqmine/plots/internal/canvas"

	"github.com/seqmine/seqmine/plots/table"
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

	Width, Height float64             // in millimetres; 0 is the natural size
	Bare          bool                // the title and the notes are left to [Figure.Caption]
	Marks         []string            // a [Chart] marks the points that have these labels
	Numbers       func() *table.Table // what it shows; nil for a Gantt chart

	drawing canvas.Drawing
	legend  []string // sentences that only a caption has
	points  *points  // of a scatter plot, which a report lets the reader explore
}

func newFigure(name, title string, numbers func() *table.Table, d canvas.Drawing) Figure {
	d.Title, d.Width, d.Height = title, cmp.Or(d.Width, canvas.FigureWidth), cmp.Or(d.Height, canvas.FigureHeight)
	return Figure{Name: name, Title: title, Numbers: numbers, drawing: d}
}

func (f Figure) framed() canvas.Drawing {
	d := f.drawing
	if d.Marks = f.Marks; f.Bare {
		d.Title, d.Notes = "", nil
	}
	return d.Framed(vg.Length(f.Width)*vg.Millimeter, vg.Length(f.Height)*vg.Millimeter)
}

// Size is in millimetres. It is taller than the Height if text could not keep 7 points otherwise.
func (f Figure) Size() (width, height float64) {
	d := f.framed()
	return float64(d.Width / vg.Millimeter), float64(d.Height / vg.Millimeter)
}

// Render returns the figure as a file's content, fit to print.
func (f Figure) Render(format Format) ([]byte, error) {
	const printDPI = 300
	return f.framed().Render(string(format), printDPI)
}

// WithNote returns the figure with small print below it.
func (f Figure) WithNote(note string) Figure {
	f.drawing.Notes = append(slices.Clip(f.drawing.Notes), note)
	return f
}

// Caption returns the title and the notes, and what its marks mean.
func (f Figure) Caption() string {
	return strings.TrimSpace(strings.Join(slices.Concat([]string{f.Title + "."}, f.legend, f.drawing.Notes), " "))
}

// CanDraw reports whether the format has a shape for every character of text.
func (f Format) CanDraw(text string) bool { return canvas.CanDraw(string(f), text) }
