package solver

import "slices"

// pick returns the entries of some jobs, or nil if there is no list.
func pick[T int | int64 | []int64](byJob []T, jobs []int) (picked []T) {
	for k := 0; byJob != nil && k < len(jobs); k++ {
		picked = append(picked, byJob[jobs[k]])
	}
	return picked
}

// makeRest hands the machines' states to the smaller shop as the setups of its first jobs.
func (r *Replanning) makeRest() error {
	d := r.in.Details()
	var times [][]int64
	var arrivals []int64
	for job := range r.in.jobs {
		done := r.done(job)
		isLeft := done < r.in.Machines()
		if rows := d.Stations.Times; rows != nil {
			for machine := 0; machine < len(r.machines) && r.in.stationOf(machine) < done; machine++ {
				rows[job][machine] = Cannot
			}
			isLeft = slices.Max(rows[job]) != Cannot
		}
		if isLeft {
			r.jobs, times, arrivals = append(r.jobs, job), append(times, r.in.Job(job)), append(arrivals, r.arrival(job))
		}
	}
	if r.jobs == nil {
		return nil
	}
	d.Release, d.Due, d.Weights = arrivals, pick(d.Due, r.jobs), pick(d.Weights, r.jobs)
	d.Setups.Family = pick(d.Setups.Family, r.jobs)
	for station, own := range d.Setups.Own {
		d.Setups.Own[station] = pick(own, r.jobs)
	}
	if d.Stations.Overtake {
		r.setReady(&d)
	} else {
		r.setFirst(&d.Setups)
	}
	rest, err := NewInstance(r.in.Name, times)
	if err == nil {
		r.Rest, err = rest.With(d)
	}
	if err == nil {
		r.findOldQueues()
	}
	return err
}

func (r *Replanning) setReady(d *Details) {
	given := &d.Stations
	given.Times, given.Waits, given.Ready = pick(given.Times, r.jobs), pick(given.Waits, r.jobs), nil
	for k, job := range r.jobs {
		d.Release[k] = max(d.Release[k], r.Now)
		given.Ready = append(given.Ready, make([]int64, len(r.machines)))
		for machine := range r.machines {
			_, given.Ready[k][machine] = r.setup(machine, job)
		}
	}
}

// setFirst gives a job whose setup has begun a family of its own, as it alone is ready sooner.
func (r *Replanning) setFirst(setups *Setups) {
	if setups.Family == nil {
		setups.Family, setups.First = make([]int, len(r.jobs)), slices.Collect(slices.Chunk(make([]int64, len(r.machines)), 1))
	}
	for k, job := range r.jobs {
		if !slices.ContainsFunc(r.machines, func(m machineState) bool { return m.begun.Job == job }) || setups.Between == nil {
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
		for k, job := range r.jobs {
			_, ready := r.setup(machine, job)
			if ready = max(ready, r.Now); setups.Own != nil {
				ready -= setups.Own[machine][k]
			}
			first[setups.Family[k]] = max(ready, 0)
		}
	}
}

// findOldQueues puts an operation that the earlier plan lacks at the end of the shortest queue that can take it.
func (r *Replanning) findOldQueues() {
	numbers := map[int]int{}
	for k, job := range r.jobs {
		numbers[job] = k
	}
	given, isPlaced := r.Rest.Stations(), map[[2]int]bool{} // by job and station
	r.OldQueues = make([][]int, len(r.machines))
	place := func(k, machine int) {
		if key := [2]int{k, r.in.stationOf(machine)}; !isPlaced[key] && (given == nil || given.Times[k][machine] != Cannot) {
			isPlaced[key], r.OldQueues[machine] = true, append(r.OldQueues[machine], k)
		}
	}
	byLength := make([]int, len(r.machines))
	for machine, operations := range r.old {
		byLength[machine] = machine
		for _, op := range operations {
			if k, isLeft := numbers[op.Job]; isLeft {
				place(k, machine)
			}
		}
	}
	for k := range r.jobs {
		slices.SortStableFunc(byLength, func(a, b int) int { return len(r.OldQueues[a]) - len(r.OldQueues[b]) })
		for _, machine := range byLength {
			place(k, machine)
		}
	}
	if given == nil {
		r.OldQueues = slices.Repeat(r.OldQueues[:1], len(r.machines))
	}
	schedule, _ := r.Rest.ScheduleQueues(r.OldQueues) // every operation is placed once
	r.OldOrder = schedule.Order()
}
