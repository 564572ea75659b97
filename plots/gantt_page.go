package plots

import (
	"bytes"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"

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
	Machines []string     `json:"machines"`
	Jobs     []chartJob   `json:"jobs"`
	Down     [][3]float64 `json:"down"`       // each a machine, a start and an end
	Shifts   [][2]float64 `json:"shifts"`     // each one's working time, and its clock time in milliseconds
	UnitMs   float64      `json:"unitMillis"` // 0 if the unit is not known
	Unit     string       `json:"unit"`
	Makespan float64      `json:"makespan"`
}

type chartJob struct {
	Name     string        `json:"name"`
	Label    string        `json:"label"` // the name, with whatever else is to be shown
	Colour   string        `json:"colour"`
	Due      *float64      `json:"due"`
	DueOn    string        `json:"dueOn"` // if there is a calendar
	Late     string        `json:"late"`
	Instants map[int]int64 `json:"instants"` // by machine: the clock, in milliseconds, of an operation that takes no time
	Steps    [][6]float64  `json:"steps"`    // the setup's start and end, the start, the end, when it leaves, and the machine
}

// HTML returns a Gantt chart with hover, zoom and search, as one page that needs no network.
func (p Plan) HTML() ([]byte, error) {
	err := p.checkToDraw()
	if err != nil {
		return nil, err
	}
	page, err := template.New("gantt").Parse(ganttTemplate)
	if err != nil {
		return nil, err
	}
	picture, err := p.pictureURL()
	if err != nil {
		return nil, err
	}
	var html bytes.Buffer
	err = page.Execute(&html, struct {
		Title, Axis                        string
		Facts                              [][2]string
		HasSetups, HasDue, Blocks, HasDown bool
		Data                               chartData
		Script                             template.JS
		Picture                            template.URL
	}{
		p.Title, p.axisName(), p.Facts(),
		p.Shop.Has(solver.SetupTimes), p.Shop.Has(solver.DueDates), p.Shop.Flow() == solver.Blocking, p.hasDownTimes(),
		p.chartData(), template.JS(ganttScript), picture,
	})
	return html.Bytes(), err
}

// pictureURL is the chart for a browser without JavaScript.
func (p Plan) pictureURL() (template.URL, error) {
	const mostForSVG, dpi = 1500, 96 // operations; beyond, pixels are smaller
	format, kind := "svg", "svg+xml"
	if p.Shop.Jobs()*p.Shop.Machines() > mostForSVG {
		format, kind = "png", "png"
	}
	drawing, err := p.ganttDrawing()
	if err != nil {
		return "", err
	}
	picture, err := drawing.Render(format, dpi)
	return template.URL("data:image/" + kind + ";base64," + base64.StdEncoding.EncodeToString(picture)), err
}

func (p Plan) chartData() chartData {
	in := p.Shop
	inUnits := func(ticks int64) float64 { return float64(ticks) / float64(in.TicksPerUnit()) }
	makespan := p.makespan()
	d := chartData{Unit: in.Unit.String(), UnitMs: float64(in.Unit) / 1e6, Makespan: inUnits(makespan)}
	for i := range p.machines {
		for _, down := range p.downTimes(i) {
			d.Down = append(d.Down, [3]float64{float64(i), inUnits(down[0]), inUnits(down[1])})
		}
		d.Machines = append(d.Machines, table.Printable(p.machineLabel(i), ""))
	}
	timingOf, colours := p.timings(), p.jobColours()
	for _, one := range p.passages() {
		c := colours[one.job]
		job := chartJob{Name: table.Printable(in.JobName(one.job), ""), Colour: fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)}
		job.Label, job.Instants = table.Printable(p.labelled(one.job), ""), map[int]int64{}
		if in.HasDue(one.job) {
			job.Due = new(inUnits(in.Due(one.job)))
			job.DueOn = p.dueInWords(one.job)
		}
		if one.late > 0 {
			job.Late = p.length(one.late)
		}
		for _, op := range p.Schedule.OfJob(one.job) {
			if timingOf != nil && op.Start == op.End {
				job.Instants[op.Machine] = timingOf(op).work.From.UnixMilli()
			}
			job.Steps = append(job.Steps, [6]float64{
				inUnits(op.SetupStart), inUnits(op.SetupEnd), inUnits(op.Start), inUnits(op.End), inUnits(op.Leave), float64(op.Machine),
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
