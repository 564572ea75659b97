package heuristic

import (
	"slices"

	"github.com/seqmine/seqmine/solver"
)

func pick[T int | int64 | []int64](byJob []T, jobs []int) (picked []T) {
	for k := 0; byJob != nil && k < len(jobs); k++ {
		picked = append(picked, byJob[jobs[k]])
	}
	return picked
}

// makeRest hands the machines' states to the smaller shop as the setups of its first jobs.
func (s *state) makeRest() error {
	d := s.in.Details()
	var times [][]int64
	for job, done := range s.done {
		isLeft := done < s.in.Machines()
		if rows := d.Stations.Times; rows != nil {
			for machine := 0; machine < len(s.machines) && s.machines[machine].Station < done; machine++ {
				rows[job][machine] = solver.Cannot
			}
			isLeft = slices.Max(rows[job]) != solver.Cannot
		}
		if isLeft {
			s.jobs, times = append(s.jobs, job), append(times, s.in.Job(job))
		}
	}
	if s.jobs == nil {
		return nil
	}
	d.Release, d.Due, d.Weights = pick(s.arrivals, s.jobs), pick(d.Due, s.jobs), pick(d.Weights, s.jobs)
	d.Setups.Family = pick(d.Setups.Family, s.jobs)
	for station, own := range d.Setups.Own {
		d.Setups.Own[station] = pick(own, s.jobs)
	}
	if d.Stations.Overtake {
		s.setReady(&d)
	} else {
		s.setFirst(&d.Setups)
	}
	rest, err := solver.NewInstance(s.in.Name, times)
	if err == nil {
		s.Rest, err = rest.With(d)
	}
	if err == nil {
		s.findOldQueues()
	}
	return err
}

func (s *state) setReady(d *solver.Details) {
	given := &d.Stations
	given.Times, given.Waits, given.Ready = pick(given.Times, s.jobs), pick(given.Waits, s.jobs), nil
	for k, job := range s.jobs {
		d.Release[k] = max(d.Release[k], s.now)
		given.Ready = append(given.Ready, make([]int64, len(s.machines)))
		for machine := range s.machines {
			_, given.Ready[k][machine] = s.setup(machine, job)
		}
	}
}

// setFirst gives a job whose setup has begun a family of its own, as it alone is ready sooner.
func (s *state) setFirst(setups *solver.Setups) {
	if setups.Family == nil {
		setups.Family, setups.First = make([]int, len(s.jobs)), slices.Collect(slices.Chunk(make([]int64, len(s.machines)), 1))
	}
	for k, job := range s.jobs {
		if !slices.ContainsFunc(s.begun, func(op solver.Operation) bool { return op.Job == job }) || setups.Between == nil {
			continue
		}
		family := setups.Family[k]
		setups.Family[k] = len(setups.First[0])
		for machine, square := range setups.Between {
			for before, row := range square {
				square[before] = append(row, row[family])
			}
			setups.Between[machine], setups.First[machine] = append(square, square[family]), append(setups.First[machine], 0)
		}
	}
	for machine, first := range setups.First {
		for k, job := range s.jobs {
			_, ready := s.setup(machine, job)
			if ready = max(ready, s.now); setups.Own != nil {
				ready -= setups.Own[machine][k]
			}
			first[setups.Family[k]] = max(ready, 0)
		}
	}
}

// findOldQueues puts an operation that the earlier plan lacks at the end of the shortest queue that can take it.
func (s *state) findOldQueues() {
	numbers := map[int]int{}
	for k, job := range s.jobs {
		numbers[job] = k
	}
	given, isPlaced := s.Rest.Stations(), map[[2]int]bool{} // by job and station
	s.OldQueues = make([][]int, len(s.machines))
	place := func(k, machine int) {
		if key := [2]int{k, s.machines[machine].Station}; !isPlaced[key] && (given == nil || given.Times[k][machine] != solver.Cannot) {
			isPlaced[key], s.OldQueues[machine] = true, append(s.OldQueues[machine], k)
		}
	}
	byLength := make([]int, len(s.machines))
	for machine, operations := range s.old {
		byLength[machine] = machine
		for _, op := range operations {
			if k, isLeft := numbers[op.Job]; isLeft {
				place(k, machine)
			}
		}
	}
	for k := range s.jobs {
		slices.SortStableFunc(byLength, func(a, b int) int { return len(s.OldQueues[a]) - len(s.OldQueues[b]) })
		for _, machine := range byLength {
			place(k, machine)
		}
	}
	if given == nil {
		s.OldQueues = slices.Repeat(s.OldQueues[:1], len(s.machines))
	}
	schedule, _ := s.Rest.ScheduleQueues(s.OldQueues) // every operation is placed once
	s.OldOrder = schedule.Order()
}
