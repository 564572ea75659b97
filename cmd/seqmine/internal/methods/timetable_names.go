package methods

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
)

// asWritten is the same for a name and for what a table makes of it, which guards formulas with an apostrophe.
// Readers do not keep line ends apart.
func asWritten(name string) string {
	name = strings.TrimPrefix(table.Printable(name, "\t\r\n"), "'")
	return norm.NFC.String(strings.Join(strings.Fields(name), " "))
}

// nameFinder returns what lists the numbers that have a name or, if there are none, that name in another letter case.
func nameFinder(count int, nameOf func(int) string) func(name string) []int {
	exact, folded := map[string][]int{}, map[string][]int{}
	for k := range count {
		name := asWritten(nameOf(k))
		exact[name], folded[strings.ToLower(name)] = append(exact[name], k), append(folded[strings.ToLower(name)], k)
	}
	return func(name string) []int {
		if found := exact[asWritten(name)]; found != nil {
			return found
		}
		return folded[strings.ToLower(asWritten(name))]
	}
}

// jobFinder returns what finds the job of a row, in a timetable of this very shop.
func jobFinder(in *solver.Instance) func(r data.Record) (int, error) {
	named := nameFinder(in.Jobs(), in.JobName)
	return func(r data.Record) (int, error) {
		jobs, numbered := named(r.Texts["job"]), int(r.Numbers["number"])-1
		switch {
		case len(jobs) == 0:
			return 0, fmt.Errorf("there is no job %.40q", r.Texts["job"])
		case len(jobs) == 1:
			return jobs[0], nil
		case slices.Contains(jobs, numbered):
			return numbered, nil
		}
		return 0, errors.New("several jobs have this name, and no job_number tells them apart")
	}
}

// machineFinder returns what finds the machines of a timetable's rows, which must come in their turn.
func machineFinder(in *solver.Instance) func(r data.Record) (int, error) {
	all := in.AllMachines()
	named := nameFinder(len(all), func(machine int) string {
		own := all[machine]
		if in.Stations() == nil || in.Stations().Counts[own.Station] == 1 {
			return cmp.Or(own.Name, fmt.Sprint(own.Station+1))
		}
		return cmp.Or(own.Name, fmt.Sprint(own.Station+1, " ", own.Number+1))
	})
	visits := map[[3]string]int{}
	return func(r data.Record) (int, error) {
		machines := named(r.Texts["machine"])
		if len(machines) > 1 && in.Stations() == nil { // a job passes all of that name
			key := [3]string{r.Texts["job"], r.Texts["number"], r.Texts["machine"]}
			visits[key]++
			return machines[(visits[key]-1)%len(machines)], nil
		} else if len(machines) > 1 {
			machines = slices.DeleteFunc(slices.Clone(machines), func(machine int) bool {
				return asWritten(r.Texts["station"]) != asWritten(in.MachineName(all[machine].Station))
			})
		}
		if len(machines) != 1 {
			return 0, fmt.Errorf("%.40q names %d of the machines, where it must name one", r.Texts["machine"], len(machines))
		}
		return machines[0], nil
	}
}
