package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/cmd/seqmine/internal/methods"
	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
)

// checkFiles refuses at once what could otherwise fail only when the time is spent.
func (s *solveCommand) checkFiles(in *solver.Instance) error {
	var tooLarge error
	if s.gantt != "" || extension(s.timetable) == "xlsx" {
		tooLarge = plots.Plan{Shop: in}.CheckSize()
	}
	s.allowReplacing(s.timetable, s.gantt)
	return errors.Join(cmp.Or(s.checkOutputs(s.timetable, s.gantt), checkTimetable(s.timetable)), tooLarge)
}

// checkTimetable refuses to replace what may be a shop, as that has the same kinds of name.
func checkTimetable(path string) error {
	if path == "" || isStream(path) {
		return nil
	}
	content, err := os.ReadFile(path)
	if err != nil || !bytes.ContainsAny(content, "0123456789") || methods.IsTimetable(content) {
		return nil
	}
	return fmt.Errorf("%s is no timetable, and may be a shop, so it is not replaced; choose another name, or remove it", path)
}

func (s *solveCommand) handout(plan answer) plots.Plan {
	handout := plots.NewPlan(plan.Instance, plan.schedule, plan.objective, plan.Again)
	title := fmt.Sprintf("%.50s, %.50s: makespan %s", plan.Name, plan.method, plan.FormatTime(plan.makespan))
	if plan.Unit != 0 {
		title += " " + plan.Unit.String()
	}
	if !plan.isClassic() {
		title += fmt.Sprintf(", %s %s", plan.objective, plan.cost(plan.Result.Cost))
	}
	// A plan on the clock is for the floor, which asks when it is done.
	if plan.Calendar != nil && handout.Check() == nil {
		summary := handout.Summary()
		title = fmt.Sprintf("%.50s: finishes %s", plan.Name, summary.Finish.Format("Mon 2 Jan"))
		if plan.Has(solver.DueDates) {
			title += strings.Replace(fmt.Sprintf(", %d late", len(summary.LateJobs)), ", 0 ", ", none ", 1)
		}
	}
	handout.Title = title
	return handout
}

func (s *solveCommand) writeTimetable(plan plots.Plan) error {
	switch format := extension(s.timetable); format {
	case "":
		return nil
	case "xlsx":
		return s.writeMade(s.timetable, plan.Workbook)
	default:
		return s.writeTable(s.timetable, plan.Timetable(), table.Format(format))
	}
}

func (s *solveCommand) writeMade(path string, produce func() ([]byte, error)) error {
	content, err := produce()
	if err != nil {
		return outputError{err}
	}
	return s.writeFile(path, content)
}

func (s *solveCommand) drawGantt(plan plots.Plan) error {
	format := plots.Format(extension(s.gantt))
	if format == "" {
		return nil
	} else if format == "html" {
		return s.writeMade(s.gantt, plan.HTML)
	}
	names := slices.Concat(plan.Shop.JobNames, plan.Shop.MachineNames, []string{plan.Title})
	if k := slices.IndexFunc(names, func(name string) bool { return !format.CanDraw(name) }); k >= 0 {
		s.warnf("%s: the font lacks letters of %.40q, which are drawn as boxes; an .svg or .html chart has them",
			s.gantt, names[k])
	}
	figure, err := plan.Gantt()
	if err != nil {
		return outputError{err}
	}
	return s.writeFigure(s.gantt, figure, format)
}
