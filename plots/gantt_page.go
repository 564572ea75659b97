package plots

import (
	"bytes"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"image/color"

	"github.com/seqmine/seqmine/plots/internal/canvas"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
)

var (
	//go:embed gantt.html
	ganttTemplate string
	//go:embed gantt.js
	ganttScript string
)

// chartData is what gantt.js reads. Times are in the shop's unit.
type chartData struct {
	Machines []string          `json:"machines"`
	Jobs     []chartJob        `json:"jobs"`
	Pauses   []chartPause      `json:"pauses"`
	Shifts   [][2]float64      `json:"shifts"`     // each one's working time, and its clock time in milliseconds
	UnitMs   float64           `json:"unitMillis"` // 0 if the unit is not known
	Unit     string            `json:"unit"`
	Makespan float64           `json:"makespan"`
	Now      *float64          `json:"now"`
	Colours  map[string]string `json:"colours"`
}

type chartPause struct {
	Machine int     `json:"machine"`
	From    float64 `json:"from"`
	To      float64 `json:"to"`
	Colour  string  `json:"colour"`
	Text    string  `json:"text"`
}

type chartJob struct {
	Name   string           `json:"name"`
	Own    string           `json:"own"`   // the part of the name that tells it from the others
	Label  string           `json:"label"` // the name, with whatever else is to be shown
	Colour string           `json:"colour"`
	Due    *float64         `json:"due"`
	DueOn  string           `json:"dueOn"` // if there is a calendar
	Late   string           `json:"late"`
	Move   string           `json:"move"`
	Was    []float64        `json:"was"`    // its start and end in the earlier plan, if it has moved
	Clocks map[int][2]int64 `json:"clocks"` // by machine: an operation's start and end in milliseconds, where the shifts do not give them
	// The setup's start and end, the start, the end, when it leaves, the machine, the time worked, and the end of its wait.
	Steps [][8]float64 `json:"steps"`
}

func hex(c color.RGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

// HTML returns a Gantt chart with hover, zoom and search, as one page that needs no network.
func (p Plan) HTML() ([]byte, error) {
	err := p.checkToDraw()
	if err != nil {
		return nil, err
	}
	page, err := template.New("gantt").Funcs(template.FuncMap{"hex": hex}).Parse(ganttTemplate)
	if err != nil {
		return nil, err
	}
	pictures, err := p.pictureURLs()
	if err != nil {
		return nil, err
	}
	var html bytes.Buffer
	err = page.Execute(&html, struct {
		Title, Axis string
		Facts       [][2]string
		Key         []mark
		HasDue      bool
		Moves       []string
		Data        chartData
		Script      template.JS
		Pictures    []template.URL
	}{p.Title, p.axisName(), p.Facts(), p.key(), p.Shop.Has(solver.DueDates), p.moves(), p.chartData(), template.JS(ganttScript), pictures})
	return html.Bytes(), err
}

// pictureURLs is the chart for paper, and for a browser without JavaScript: the pages of the PDF or, if those would be too large, one picture.
func (p Plan) pictureURLs() (urls []template.URL, err error) {
	const mostForPages, dpi = 10_000, 96 // operations
	drawing, err := p.ganttDrawing()
	if err != nil {
		return nil, err
	}
	format, kind, drawings := "png", "png", []canvas.Drawing{drawing}
	if p.Shop.Jobs()*p.Shop.Machines() <= mostForPages {
		format, kind, drawings = "svg", "svg+xml", nil
		for _, page := range drawing.Pages {
			drawings = append(drawings, canvas.Drawing{Width: canvas.PageWidth, Height: canvas.PageHeight, Draw: page})
		}
	}
	for _, drawing := range drawings {
		picture, err := drawing.Render(format, dpi)
		if err != nil {
			return nil, err
		}
		urls = append(urls, template.URL("data:image/"+kind+";base64,"+base64.StdEncoding.EncodeToString(picture)))
	}
	return urls, nil
}

func (p Plan) chartData() chartData {
	in := p.Shop
	inUnits := func(ticks int64) float64 { return float64(ticks) / float64(in.TicksPerUnit()) }
	makespan := p.makespan()
	d := chartData{Unit: in.Unit.String(), UnitMs: float64(in.Unit) / 1e6, Makespan: inUnits(makespan)}
	d.Colours = map[string]string{
		"setup": hex(setupMark.Colour), "blocked": hex(blockedMark.Colour), "wait": hex(waitMark.Colour), "late": hex(lateMark.Colour),
		"pause": hex(breakMark.Colour), "now": hex(nowMark.Colour), "moved": hex(movedMark.Colour), "grid": hex(canvas.Faint), "ink": hex(canvas.Ink),
	}
	if p.Again != nil {
		d.Now = new(inUnits(p.Again.Now))
	}
	for i := range p.machines {
		for _, one := range p.pauses(i, 0, float64(makespan)) {
			d.Pauses = append(d.Pauses, chartPause{i, inUnits(one.from), inUnits(one.to), hex(one.mark().Colour), table.Printable(p.describePause(i, one), "")})
		}
		d.Machines = append(d.Machines, table.Printable(p.machineLabel(i), ""))
	}
	timingOf, colours := p.timings(), p.colours()
	for _, one := range p.passages() {
		name := table.Printable(in.JobName(one.job), "")
		job := chartJob{Name: name, Own: table.Printable(p.ownPart(one.job), ""), Label: table.Printable(p.labelled(name, one.job), "")}
		job.Colour, job.Move, job.Clocks = hex(colours[one.job]), p.move(one.job), map[int][2]int64{}
		if was, hasMoved := p.Changes.was[one.job]; hasMoved {
			job.Was = []float64{inUnits(max(was[0], 0)), inUnits(was[1])}
		}
		if in.HasDue(one.job) {
			job.Due = new(inUnits(in.Due(one.job)))
			job.DueOn = p.dueInWords(one.job)
		}
		if one.late > 0 {
			job.Late = p.length(one.late)
		}
		for _, op := range p.Schedule.OfJob(one.job) {
			if timingOf != nil && (op.Start == op.End || p.Again != nil && op.Start < p.Again.Now) {
				work := timingOf(op).work
				job.Clocks[op.Machine] = [2]int64{work.From.UnixMilli(), work.To.UnixMilli()}
			}
			job.Steps = append(job.Steps, [8]float64{
				inUnits(op.SetupStart), inUnits(op.SetupEnd), inUnits(op.Start), inUnits(op.End), inUnits(op.Leave), float64(op.Machine),
				inUnits(in.Worked(op.Machine, op.Start, op.End)), inUnits(in.MovesOn(op)),
			})
		}
		d.Jobs = append(d.Jobs, job)
	}
	for _, s := range p.shifts(0, float64(makespan+1)) {
		d.Shifts = append(d.Shifts, [2]float64{s.From / float64(in.TicksPerUnit()), float64(s.period.From.UnixMilli())})
	}
	return d
}

func (p Plan) dueInWords(job int) string {
	switch {
	case p.Calendar == nil:
		return ""
	case isWholeDay(p.dueOf(job)):
		return p.dueOf(job).From.Format("Mon 2 Jan 2006")
	}
	return p.dueOf(job).From.Format(clockLayout)
}
