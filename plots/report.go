package plots

import (
	"bytes"
	"context"

	_ "embed"
	"encoding/base64"
	"html/template"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/plot/vg"

	"github.com/seqmine/seqmine/plots/internal/canvas"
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

var (
	//go:embed report.html
	reportTemplate string
	//go:embed explorer.js
	explorerScript string
)

// picture is a figure as data URLs. A phone gets one that is drawn narrower, so that its labels keep their size.
type picture struct {
	Wide   template.URL
	Narrow template.Srcset // or empty
}

func pictureOf(f Figure, dpi int) (p picture, err error) {
	url := func(content []byte) string {
		return "data:image/png;base64," + base64.StdEncoding.EncodeToString(content)
	}
	content, err := f.drawing.Framed(0, 0).Render(canvas.PNG, dpi)
	p.Wide = template.URL(url(content))
	if err == nil && f.points == nil { // a scatter plot is drawn by the page itself
		content, err = f.drawing.Framed(3.3*vg.Inch, 0).Render(canvas.PNG, dpi*5/4)
		p.Narrow = template.Srcset(url(content))
	}
	return p, err
}

// HTML renders the report, with its figures, style and script inline.
func (r Report) HTML(ctx context.Context) ([]byte, error) {
	total := 0
	for _, section := range r.Sections {
		total += len(section.Figures)
	}
	// Fewer pixels for many figures keep the page small enough to mail.
	dpi := 200
	for dpi > 50 && total*dpi*dpi > 20*200*200 {
		dpi -= 10
	}
	images := make([][]picture, len(r.Sections))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	var explorer *explorerData
	group.Go(func() (err error) {
		explorer, err = r.explorer()
		return err
	})
	for s, section := range r.Sections {
		images[s] = make([]picture, len(section.Figures))
		for f, figure := range section.Figures {
			group.Go(func() error {
				if err := ctx.Err(); err != nil {
					return err
				}
				own := dpi
				if figure.points != nil && r.Sequences != nil {
					own = dpi * 3 / 4 // it is only printed, two to a row
				}
				var err error
				images[s][f], err = pictureOf(figure, own)
				return err
			})
		}
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	page, err := template.New("report").Funcs(template.FuncMap{
		"image":      func(section, figure int) picture { return images[section][figure] },
		"isExplored": func(f Figure) bool { return f.points != nil },
		"explorer":   func() *explorerData { return explorer },
		"script":     func() template.JS { return template.JS(explorerScript) },
		"base64":     func(packed string) template.JS { return template.JS(`"` + packed + `"`) },

		"grouped": table.Grouped,
		"clauses": func(text string) []string { return strings.SplitAfter(text, ",") },
		"heading": func(column string) string { return strings.ReplaceAll(column, "_", " ") },
		"numeric": func(t *table.Table, column int) bool {
			return slices.ContainsFunc(t.Rows, func(row []table.Cell) bool { return row[column].Number() != "" })
		},
	}).Parse(reportTemplate)
	if err != nil {
		return nil, err
	}
	var html bytes.Buffer
	err = page.Execute(&html, r)
	return html.Bytes(), err
}
