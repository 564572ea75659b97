package plots

import (
	"context"

	"github.com/seqmine/seqmine/plots/internal/webpage"
	"github.com/seqmine/seqmine/plots/table"
)

// Report is one self-contained web page.
type Report struct {
	Title    string
	Warning  string // shown prominently, if set
	Sections []Section
	// If these are given, the reader can hover over, zoom and search the figures made by [Scatter].
	Sequences []Sequence
}

// Section has any of paragraphs, facts, figures and tables, in that order.
type Section struct {
	Title      string
	Paragraphs []string
	Facts      [][2]string // name and value
	Figures    []Figure
	Tables     []*table.Table
}

// Sequence is what a report says of a point of its scatter plots.
type Sequence struct {
	Number             int
	Label, Name, Terms string
	Overall            string // its ARPD over all instances, if it has one
}

// HTML renders the report, with its figures, style and script inline.
func (r Report) HTML(ctx context.Context) ([]byte, error) {
	page := webpage.Report{Title: r.Title, Warning: r.Warning}
	for _, s := range r.Sequences {
		page.Sequences = append(page.Sequences, webpage.Sequence(s))
	}
	for _, s := range r.Sections {
		section := webpage.Section{Title: s.Title, Paragraphs: s.Paragraphs, Facts: s.Facts, Tables: s.Tables}
		for _, f := range s.Figures {
			section.Figures = append(section.Figures, webpage.Figure{Title: f.Title, Drawing: f.drawing, Points: f.points})
		}
		page.Sections = append(page.Sections, section)
	}
	return page.HTML(ctx)
}

// FirstTerms shortens a list of terms to about a width, between two terms if it can.
func FirstTerms(terms string, width int) string { return webpage.FirstTerms(terms, width) }
