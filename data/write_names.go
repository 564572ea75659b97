package data

import (
	"bytes"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/solver"
)

// writeReadableSheet leaves out as few kinds of name as lets the sheet be read rightly, and says which.
// A machine called "Due", for one, would come back as due dates.
func writeReadableSheet(file *bytes.Buffer, in *solver.Instance, format string) (leftOut string, err error) {
	const families, machines, jobs = 1, 2, 4
	choices := []int{0, families, machines, jobs, families | machines, families | jobs, machines | jobs, families | machines | jobs}
	for _, choice := range choices {
		shop := *in
		var kinds []string
		leaveOut := func(kind int, names *[]string, whose string) {
			if choice&kind != 0 && *names != nil {
				kinds, *names = append(kinds, whose), nil
			}
		}
		leaveOut(jobs, &shop.JobNames, "the jobs")
		leaveOut(machines, &shop.MachineNames, "the machines")
		leaveOut(families, &shop.FamilyNames, "the families")
		if len(kinds) < bits.OnesCount(uint(choice)) {
			continue // it has been tried
		}
		if kinds != nil {
			leftOut = "the names of " + strings.Join(kinds, " and ")
		}
		file.Reset()
		hasNames := shop.JobNames != nil || shop.MachineNames != nil || shop.FamilyNames != nil
		if err := writeSheet(file, &shop, format); err != nil || !hasNames && in.Stations() == nil || readsBack(file.Bytes(), &shop) {
			return leftOut, err
		}
	}
	return "", fmt.Errorf("%s has more about its stations than %s keeps; JSON keeps everything", in.Name, format)
}

func readsBack(content []byte, in *solver.Instance) bool {
	all, err := Format{}.Read(bytes.NewReader(content), "")
	if err != nil {
		return false
	}
	back := all[0]
	if back.Package() != in.Package() || in.Unit != 0 && back.Unit != in.Unit {
		return false
	}
	if (in.Stations() == nil) != (back.Stations() == nil) || in.Stations() != nil && !slices.Equal(jsonStations(in), jsonStations(back)) {
		return false
	}
	for j := range in.Jobs() {
		if !slices.Equal(textsOfJob(in, j), textsOfJob(back, j)) {
			return false
		}
	}
	return true
}

// textsOfJob has a job's numbers, whatever the ticks. Setups that no order can have play no part.
func textsOfJob(in *solver.Instance, job int) []string {
	texts := jsonTimes(in, job)
	for _, d := range detailsOf(in) {
		texts = append(texts, d.text(job))
	}
	first := solver.NoJob
	if !fitsByJob(in) {
		first = max(job-2, solver.NoJob) // a misreading is of a whole table, and so shows in a few pairs too
	}
	buffer := make([]int64, in.Machines())
	for previous := first; previous < in.Jobs() && (previous < job || fitsByJob(in)); previous++ {
		for i, setup := range in.Setups(buffer, previous, job) {
			if setup != 0 && previous != job {
				texts = append(texts, fmt.Sprint(previous, i, in.FormatTime(setup)))
			}
		}
	}
	return texts
}
