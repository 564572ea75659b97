package methods

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
)

// queuesText is lists of jobs by station and machine, alone or as a member of an object.
var queuesText = regexp.MustCompile(`\[\s*\[\s*\[[\d\s,\[\]]*\]`)

// ParseSchedule reads queues, such as [[[1,2]],[[2],[1]]], which list the jobs' numbers by station
// and machine. It reads any other text as [ParseOrder] does. It checks both against the shop.
func ParseSchedule(text string, in *solver.Instance) (*solver.Schedule, error) {
	nested := queuesText.FindString(text)
	if nested == "" {
		order, err := ParseOrder(text, in)
		if err != nil {
			return nil, err
		}
		return in.Schedule(order), nil
	}
	var stations [][][]int
	if err := json.NewDecoder(strings.NewReader(nested)).Decode(&stations); err != nil {
		return nil, fmt.Errorf("queues are lists of job numbers by station and machine: %w", err)
	}
	counts := make([]int, in.Machines())
	for _, machine := range in.AllMachines() {
		counts[machine.Station]++
	}
	if !slices.EqualFunc(stations, counts, func(queues [][]int, count int) bool { return len(queues) == count }) {
		return nil, fmt.Errorf("it needs a queue for each machine, and the stations have %v", counts)
	}
	queues := slices.Concat(stations...)
	if !slices.Contains(slices.Concat(queues...), 0) {
		for _, queue := range queues {
			for k := range queue {
				queue[k]--
			}
		}
	}
	return scheduleOfQueues(queues, in)
}

func scheduleOfQueues(queues [][]int, in *solver.Instance) (*solver.Schedule, error) {
	schedule, err := in.ScheduleQueues(queues)
	if errors.Is(err, solver.ErrOvertaking) {
		err = fmt.Errorf("%w; --overtake allows that", err)
	}
	return schedule, err
}

// machineFinder returns what finds the machine of a timetable's row.
func machineFinder(in *solver.Instance) func(r data.Record) (int, error) {
	machines := map[string][]int{} // by name, which several may share
	all := in.AllMachines()
	for machine, own := range all {
		name := cmp.Or(own.Name, fmt.Sprint(own.Station+1, " ", own.Number+1))
		if own.Name == "" && (in.Stations() == nil || in.Stations().Counts[own.Station] == 1) {
			name = fmt.Sprint(own.Station + 1)
		}
		machines[asWritten(name)] = append(machines[asWritten(name)], machine)
	}
	return func(r data.Record) (int, error) {
		named := slices.DeleteFunc(slices.Clone(machines[machineOf(r)]), func(machine int) bool {
			station := r.Texts["station"]
			return station != "" && len(machines[machineOf(r)]) > 1 && asWritten(station) != asWritten(in.MachineName(all[machine].Station))
		})
		if len(named) != 1 {
			return 0, fmt.Errorf("line %d: %.40q names %d of the machines, where it must name one", r.Line, r.Texts["machine"], len(named))
		}
		return named[0], nil
	}
}

// queuesOfRows takes each machine's jobs by the starts in a timetable, and those that start together by their turns.
func queuesOfRows(rows []data.Record, in *solver.Instance) (*solver.Schedule, error) {
	jobOf, machineFor, queues := jobFinder(in), machineFinder(in), make([][]int, len(in.AllMachines()))
	for _, r := range slices.SortedStableFunc(slices.Values(rows), func(a, b data.Record) int {
		return cmp.Or(cmp.Compare(a.Numbers["place"], b.Numbers["place"]), cmp.Compare(a.Numbers["end"], b.Numbers["end"]),
			cmp.Compare(a.Numbers["turn"], b.Numbers["turn"]))
	}) {
		job, jobErr := jobOf(r)
		machine, machineErr := machineFor(r)
		if err := cmp.Or(jobErr, machineErr); err != nil {
			return nil, err
		}
		queues[machine] = append(queues[machine], job)
	}
	return scheduleOfQueues(queues, in)
}
