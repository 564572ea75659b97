// Package stations has a shop with stations in the form that searches need. All that it works out
// quickly has its plain twin in package solver, which defines it.
package stations

import (
	"math"
	"slices"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/pause"
)

// Shop is safe for concurrent use.
type Shop struct {
	In                       *solver.Instance
	Jobs, Stations, Machines int
	First                    []int // by station, its first machine; then the number of all
	StationOf                []int
	Releases                 []int64
	Waits                    []int64   // by station and job
	Times                    [][]int64 // by job and machine

	// Setups has a block for each station, with a row for each previous family, after one for none.
	Setups []int64
	Keys   []SetupKey // by job

	given     *solver.Stations
	blockSize int
}

// SetupKey is a job's column in the setups, and the row that it leaves a machine in.
type SetupKey struct{ Column, Row int32 }

// State is a machine after some of its jobs.
type State struct {
	Free int64
	// Whatever ends by Calm has not paused, and so needs no look at the down times.
	Calm int64
	Row  int32
}

// NewShop needs an instance with stations.
func NewShop(in *solver.Instance) *Shop {
	given := in.Stations()
	s := &Shop{In: in, Jobs: in.Jobs(), Stations: in.Machines(), Machines: len(given.Down), First: []int{0}}
	s.given, s.Times, s.Waits = given, given.Times, make([]int64, s.Jobs*s.Stations)
	for station, count := range given.Counts {
		s.StationOf = append(s.StationOf, slices.Repeat([]int{station}, count)...)
		s.First = append(s.First, len(s.StationOf))
		for job, waits := range given.Waits {
			s.Waits[station*s.Jobs+job] = waits[station]
		}
	}
	for job := range s.Jobs {
		s.Releases = append(s.Releases, in.Release(job))
	}
	s.tabulateSetups()
	return s
}

func (s *Shop) tabulateSetups() {
	_, families := s.In.SetupFamily(0)
	byJob := s.In.Has(solver.SetupTimes) && s.In.Without(solver.WithStations).Details().Setups.Own != nil
	columns := families
	if byJob {
		columns = s.Jobs
	}
	before, after := map[int32]int{0: solver.NoJob}, map[int32]int{} // a job for each row, and for each column
	for job := range s.Jobs {
		family, _ := s.In.SetupFamily(job)
		key := SetupKey{Column: int32(family), Row: int32((family + 1) * columns)}
		if byJob {
			key.Column = int32(job)
		}
		s.Keys, before[key.Row], after[key.Column] = append(s.Keys, key), job, job
	}
	if s.given.Ready != nil {
		delete(before, 0) // that stands for the first setups
	}
	s.blockSize = (families + 1) * columns
	s.Setups = make([]int64, s.Stations*s.blockSize)
	for row, previous := range before {
		for column, job := range after {
			for station := range s.Stations {
				s.SetupsAt(station)[row+column] = s.In.Setup(station, previous, job)
			}
		}
	}
}

// SetupsAt returns a station's block of the setups.
func (s *Shop) SetupsAt(station int) []int64 { return s.Setups[station*s.blockSize:][:s.blockSize] }

// Visits reports whether some machine of a station can take a job.
func (s *Shop) Visits(job, station int) bool {
	return slices.Max(s.Times[job][s.First[station]:s.First[station+1]]) != solver.Cannot
}

// After returns the state of a machine whose last job, which may be [solver.NoJob], has ended at a time.
func (s *Shop) After(machine, job int, end int64) State {
	state := State{Free: end, Calm: math.MaxInt64}
	if job != solver.NoJob {
		state.Row = s.Keys[job].Row
	}
	if job == solver.NoJob && s.given.Ready != nil {
		state.Calm = -1
	} else if down := pause.Down(s.given.Down[machine]).After(end); len(down) > 0 {
		state.Calm = down[0][0]
	}
	return state
}

// Take returns a machine's state after one more job. Inner loops call it only for what may pause.
func (s *Shop) Take(machine int, before State, job int, arrival int64) State {
	down := pause.Down(s.given.Down[machine]).After(before.Free)
	_, ready := down.Work(before.Free, s.SetupsAt(s.StationOf[machine])[before.Row+s.Keys[job].Column])
	if before.Row == 0 && s.given.Ready != nil {
		ready = s.given.Ready[job][machine]
	}
	after := State{Calm: math.MaxInt64, Row: s.Keys[job].Row}
	_, after.Free = down.Work(max(ready, arrival), s.Times[job][machine])
	if down = down.After(after.Free); len(down) > 0 {
		after.Calm = down[0][0]
	}
	return after
}

// HasBreaks reports whether a wait needs [Shop.MovesOn], and is not just added.
func (s *Shop) HasBreaks() bool { return s.given.Breaks != nil }

// MovesOn returns when a job that has ended on a machine arrives at its next station, or is done.
func (s *Shop) MovesOn(machine, job int, end int64) int64 {
	return pause.Breaks(s.given.Breaks).Wait(end, s.Waits[s.StationOf[machine]*s.Jobs+job], s.Times[job][machine] > 0)
}

// AreTwins reports whether two machines of a station could exchange their queues.
func (s *Shop) AreTwins(a, b int) bool {
	differs := func(row []int64) bool { return row[a] != row[b] }
	return slices.Equal(s.given.Down[a], s.given.Down[b]) &&
		!slices.ContainsFunc(s.Times, differs) && !slices.ContainsFunc(s.given.Ready, differs)
}

// Empty returns the states of machines that have had no job.
func (s *Shop) Empty() []State {
	states := make([]State, s.Machines)
	for machine := range states {
		states[machine] = s.After(machine, solver.NoJob, 0)
	}
	return states
}

// Assign gives a job to the machine of a station on which it ends soonest, and returns that
// and when the job moves on. For a station that it skips, they are −1 and its arrival.
func (s *Shop) Assign(states []State, station, job int, arrival int64) (machine int, movesOn int64) {
	const never = 1 << 62
	from, key := s.First[station], s.Keys[job]
	times := s.Times[job][from:s.First[station+1]]
	own, setups := states[from:][:len(times)], s.Setups[station*s.blockSize+int(key.Column):]
	soonest := int64(never)
	// This has no branch, which the processor would often guess wrongly. As it leaves the pauses
	// out, which only delay, its choice is right unless that very machine pauses.
	for k, time := range times {
		end := max(own[k].Free+setups[own[k].Row], arrival) + int64(min(uint64(time), never)) // Cannot is never
		machine += (k - machine) & int((end-soonest)>>63)
		soonest = min(soonest, end)
	}
	state, wait := &own[machine], s.Waits[station*s.Jobs+job]
	switch {
	case soonest == never:
		return -1, arrival
	case soonest > state.Calm || wait > 0 && s.HasBreaks():
		return s.assignWithPauses(states, station, job, arrival)
	}
	state.Free, state.Row = soonest, key.Row
	return from + machine, soonest + wait
}

func (s *Shop) assignWithPauses(states []State, station, job int, arrival int64) (machine int, movesOn int64) {
	soonest := State{Free: math.MaxInt64}
	for other := s.First[station]; other < s.First[station+1]; other++ {
		if s.Times[job][other] == solver.Cannot {
			continue
		}
		if after := s.Take(other, states[other], job, arrival); after.Free < soonest.Free {
			machine, soonest = other, after
		}
	}
	states[machine] = soonest
	return machine, s.MovesOn(machine, job, soonest.Free)
}
