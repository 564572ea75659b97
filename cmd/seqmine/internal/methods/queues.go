package methods

import (
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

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
