package stations

import (
	"cmp"
	"slices"

	"github.com/seqmine/seqmine/solver"
)

// Dispatcher is the quick twin of [solver.Instance.Schedule]. It is not safe for concurrent use.
type Dispatcher struct {
	*Shop
	empty, states []State
	turns         []turn
	ends          []int64
}

// turn is a job on its way, by its place in the order.
type turn struct {
	arrival int64
	place   int
}

func (a turn) precedes(b turn) bool {
	return a.arrival < b.arrival || a.arrival == b.arrival && a.place < b.place
}

// NewDispatcher takes O(n + m) memory.
func (s *Shop) NewDispatcher() *Dispatcher {
	return &Dispatcher{Shop: s, empty: s.Empty(), states: s.Empty(), turns: make([]turn, s.Jobs), ends: make([]int64, s.Jobs)}
}

// Ends returns, by job, when those of an order are done. The next call overwrites them.
func (d *Dispatcher) Ends(order []int) []int64 { return d.dispatch(order, nil) }

// Queues returns each machine's jobs.
func (d *Dispatcher) Queues(order []int) [][]int {
	queues := make([][]int, d.Machines)
	d.dispatch(order, queues)
	return queues
}

func (d *Dispatcher) dispatch(order []int, queues [][]int) []int64 {
	copy(d.states, d.empty)
	turns := d.turns[:len(order)]
	for place, job := range order {
		turns[place] = turn{d.Releases[job], place}
	}
	for station := range d.Stations {
		if station > 0 {
			sortTurns(turns)
		}
		for k := range turns {
			job, machine := order[turns[k].place], 0
			if machine, turns[k].arrival = d.Assign(d.states, station, job, turns[k].arrival); queues != nil && machine >= 0 {
				queues[machine] = append(queues[machine], job)
			}
		}
	}
	for _, t := range turns {
		d.ends[order[t.place]] = t.arrival
	}
	return d.ends
}

// sortTurns inserts, as most jobs keep their turn. Where very many skip a station, it gives that up.
func sortTurns(turns []turn) {
	const shiftsPerJob = 40
	budget := shiftsPerJob * len(turns)
	for k := 1; k < len(turns) && budget >= 0; k++ {
		own, at := turns[k], k
		for ; at > 0 && own.precedes(turns[at-1]); at-- {
			turns[at] = turns[at-1]
		}
		turns[at] = own
		budget -= k - at
	}
	if budget < 0 {
		slices.SortFunc(turns, func(a, b turn) int { return cmp.Or(cmp.Compare(a.arrival, b.arrival), a.place-b.place) })
	}
}

// Cost is [solver.Instance.Cost] for an order that has jobs.
func (d *Dispatcher) Cost(o solver.Objective, order []int) int64 {
	ends, tally := d.Ends(order), d.In.NewTally(o)
	for _, job := range order {
		tally = tally.Add(job, ends[job])
	}
	return tally.Cost
}

// InTurn returns the queues in which every station takes the jobs in one order, each on the machine where it ends soonest.
func (s *Shop) InTurn(order []int) [][]int {
	states, queues := s.Empty(), make([][]int, s.Machines)
	for _, job := range order {
		arrival := s.Releases[job]
		for station := range s.Stations {
			var machine int
			if machine, arrival = s.Assign(states, station, job, arrival); machine >= 0 {
				queues[machine] = append(queues[machine], job)
			}
		}
	}
	return queues
}

// EndsOf is the quick twin of [solver.Instance.ScheduleQueues], for queues that are sound. It returns when each job is done.
func (s *Shop) EndsOf(queues [][]int) []int64 {
	arrivals := slices.Clone(s.Releases)
	for machine, queue := range queues {
		state := s.After(machine, solver.NoJob, 0)
		for _, job := range queue {
			state = s.Take(machine, state, job, arrivals[job])
			arrivals[job] = s.MovesOn(machine, job, state.Free)
		}
	}
	return arrivals
}
