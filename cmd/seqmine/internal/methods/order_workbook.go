package methods

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
)

// planOfWorkbook takes each machine's jobs as its sheet lists them. It returns nil if the list of jobs alone is to decide.
func (p *Parser) planOfWorkbook(content []byte, file string, jobs []data.Record, in *solver.Instance) (*solver.Schedule, error) {
	rows, err := p.Format.ReadRecords(bytes.NewReader(content), file,
		append(slices.Clone(earlierColumns), data.Column{Name: "place", Heading: heading("position"), IsNumber: true}))
	if errors.Is(err, data.ErrNoTable) && in.Stations() == nil {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	byPlace := func(a, b data.Record) int { return cmp.Compare(a.Numbers["place"], b.Numbers["place"]) }
	written := slices.SortedStableFunc(slices.Values(jobs), byPlace)
	areJobsMoved, areRowsMoved, areNamesChanged := !slices.IsSortedFunc(jobs, byPlace), false, false
	for k, r := range rows {
		areRowsMoved = areRowsMoved || k > 0 && r.Line > rows[k-1].Line && byPlace(r, rows[k-1]) < 0
		areNamesChanged = areNamesChanged || r.Texts["job"] != written[k%len(written)].Texts["job"]
	}
	isEdited := areRowsMoved || areNamesChanged && in.Stations() == nil
	if areJobsMoved && (isEdited || in.Stations() != nil) {
		return nil, errors.New(`rows of the sheet "Jobs" have been moved, but the machines' sheets decide; undo that, and move their rows`)
	} else if areJobsMoved {
		return nil, nil
	}
	for k := range rows {
		rows[k].Numbers["place"] = float64(k)
	}
	schedule, err := queuesOfRows(rows, in)
	if err != nil {
		return nil, fmt.Errorf("on the machines' sheets, %w", err)
	}
	jobOf, machineFor := jobFinder(in), machineFinder(in)
	isUnlike := func(r data.Record) bool {
		job, _ := jobOf(r)
		op, err := operationOf(r, in, machineFor)
		isSame := func(own solver.Operation) bool {
			return own.Machine == op.Machine && own.Start == op.Start && own.End == op.End
		}
		return err == nil && !slices.ContainsFunc(schedule.OfJob(job), isSame)
	}
	if k := slices.IndexFunc(rows, isUnlike); k >= 0 && p.Warn != nil {
		p.Warn(fmt.Sprintf("%s: the jobs are taken in the order of the rows, not of the positions or times in them; "+
			"%.40q on %.40q now has other times", file, rows[k].Texts["job"], rows[k].Texts["machine"]))
	}
	return schedule, nil
}
