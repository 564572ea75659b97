package plots

import (
	"time"

	"gonum.org/v1/plot/vg"

	"github.com/seqmine/seqmine/plots/internal/handout"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/calendar"
)

// MaxGanttOperations is the most operations in a Gantt chart or a workbook.
const MaxGanttOperations = handout.MaxGanttOperations

// Plan is an order of a shop's jobs, as it is handed to those who carry it out.
type Plan struct {
	Shop      *solver.Instance
	Order     []int
	Title     string
	Objective solver.Objective
	Calendar  *calendar.Calendar // nil if times count from 0; otherwise the shop needs a unit
	Schedule  *solver.Schedule   // if set, it stands for the Order
}

// Summary is what a planner asks first. Times are in ticks.
type Summary struct {
	Makespan            int64
	Finish              time.Time // if there is a calendar
	LateJobs            []int     // the latest first
	Lateness            []int64   // by job; 0 for one that is on time
	Setups              int64     // on all machines
	Busiest             int       // the machine with the most work and setups, among [solver.Instance.AllMachines]
	Busy                int64     // that work
	Cost, FileOrderCost int64
}

func (p Plan) handout() handout.Plan {
	if p.Schedule == nil {
		p.Schedule = p.Shop.Schedule(p.Order)
	}
	return handout.Plan{
		Shop: p.Shop, Machines: p.Shop.AllMachines(), Schedule: p.Schedule, Title: p.Title, Objective: p.Objective, Calendar: p.Calendar,
	}
}

// Check refuses a plan that ends beyond its calendar.
func (p Plan) Check() error {
	if p.Calendar == nil {
		return nil
	}
	return p.handout().Check()
}

// CheckSize refuses a shop that is too large for a Gantt chart or a workbook. It needs no order.
func (p Plan) CheckSize() error { return handout.Plan{Shop: p.Shop}.CheckSize() }

// Summary takes time linear in the number of operations.
func (p Plan) Summary() Summary { return Summary(p.handout().Summary()) }

// Facts returns the summary in words, as names and values. A value is empty where it does not apply.
func (p Plan) Facts() [][2]string { return p.handout().Facts() }

// Timetable has a row for each operation, job by job. docs/output.md explains the columns.
func (p Plan) Timetable() *table.Table { return p.handout().Timetable() }

// Workbook returns an .xlsx file, set up for printing: a summary, a sheet of the jobs, and a list for each machine.
func (p Plan) Workbook() ([]byte, error) { return p.handout().Workbook() }

// HTML returns a Gantt chart with hover, zoom and search, as one page that needs no network.
func (p Plan) HTML() ([]byte, error) { return p.handout().HTML() }

// Gantt draws the timetable. A long plan is cut into A4 pages in a PDF, and into bands in a picture.
func (p Plan) Gantt() (Figure, error) {
	drawing, err := p.handout().Gantt()
	drawing.Heights = func(vg.Length) (natural, least vg.Length) { return drawing.Height, drawing.Height }
	return Figure{Name: "gantt", Title: p.Title, drawing: drawing}, err
}

// Gantt draws an order's timetable with no calendar.
func Gantt(in *solver.Instance, order []int, title string) (Figure, error) {
	return Plan{Shop: in, Order: order, Title: title}.Gantt()
}
