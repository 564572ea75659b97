package heuristic

import (
	"context"
	"math"
	"slices"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/best"
)

// nearest keeps a plan near to the earlier one.
type nearest struct{ *solver.Replanning }

// to returns the earlier plan's queues if they are as good as those found. Otherwise it puts each job back
// where it was, at all stations or at one, as far as that costs nothing. That finds a near plan, though not always the nearest.
func (s nearest) to(ctx context.Context, queues [][]int, objectives []solver.Objective) [][]int {
	costsOf := func(queues [][]int) (costs []int64) {
		whole, err := s.Whole(queues)
		if err != nil {
			return []int64{math.MaxInt64}
		}
		for _, o := range objectives {
			costs = append(costs, whole.Cost(o))
		}
		return costs
	}
	least := costsOf(queues)
	if slices.Compare(costsOf(s.OldQueues), least) <= 0 {
		return s.OldQueues
	}
	const operationsToTime = 600_000 // some tenths of a second's
	trials := operationsToTime / (s.Rest.Jobs()*s.Rest.Machines() + s.Kept + 50)
	for isChanged := true; isChanged; {
		isChanged = false
		for station := -1; station < s.Rest.Machines() && (station < 0 || s.Rest.Stations() != nil); station++ {
			for _, job := range s.OldOrder {
				if trials--; trials < 0 || ctx.Err() != nil {
					return queues
				}
				if trial := s.putBack(queues, job, station); s.distance(trial) < s.distance(queues) {
					if costs := costsOf(trial); slices.Compare(costs, least) <= 0 {
						queues, least, isChanged = trial, costs, true
					}
				}
			}
		}
	}
	return queues
}

// putBack moves a job to its old machine, behind the last job there that it used to follow. A station of −1 is all.
func (s nearest) putBack(queues [][]int, job, station int) [][]int {
	queues, machines := best.CloneQueues(queues), s.Rest.AllMachines()
	for machine, old := range s.OldQueues {
		if station >= 0 && machines[machine].Station != station {
			continue
		}
		queue := slices.DeleteFunc(queues[machine], func(other int) bool { return other == job })
		if was := slices.Index(old, job); was >= 0 {
			at := 0
			for was--; was >= 0 && at == 0; was-- {
				at = 1 + slices.Index(queue, old[was])
			}
			queue = slices.Insert(queue, at, job)
		}
		queues[machine] = queue
	}
	return queues
}

// distance counts the operations that follow another job, or are on another machine, than they did.
func (s nearest) distance(queues [][]int) (count int) {
	before := make([]int, s.Rest.Jobs())
	for machine, queue := range queues {
		clear(before)
		previous := -1
		for _, job := range s.OldQueues[machine] {
			before[job], previous = previous, job+1
		}
		previous = -1
		for _, job := range queue {
			if before[job] != previous {
				count++
			}
			previous = job + 1
		}
	}
	return count
}
