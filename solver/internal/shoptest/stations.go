package shoptest

import (
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/seqmine/seqmine/solver"
)

// DrawStations returns a shop with everything, in small numbers with many ties and zeros.
func DrawStations(r *rand.Rand, jobs, stations int) *solver.Instance {
	row := func(length int, most int64) (values []int64) {
		for range length {
			values = append(values, max(r.Int64N(most+2)-1, 0))
		}
		return values
	}
	table := func(rows, length int, most int64) (all [][]int64) {
		for range rows {
			all = append(all, row(length, most))
		}
		return all
	}
	in, _ := solver.NewInstance("shop", table(jobs, stations, 9))
	d := solver.Details{Release: row(jobs, 8), Due: row(jobs, 30), Weights: row(jobs, 4)}
	s := &d.Stations
	s.Overtake, s.Times = true, make([][]int64, jobs)
	for station := range stations {
		s.Counts = append(s.Counts, 1+r.IntN(2))
		areAlike := r.IntN(2) == 0
		for machine := range s.Counts[station] {
			for job := range jobs {
				time := in.Job(job)[station]
				if !areAlike {
					time = r.Int64N(10)
				}
				if time == 4 && (station != job%stations || machine > 0 && !areAlike) {
					time = solver.Cannot
				}
				s.Times[job] = append(s.Times[job], time)
			}
			s.Down = append(s.Down, nil)
			for range r.IntN(5) - 2 {
				from := r.Int64N(30)
				s.Down[len(s.Down)-1] = append(s.Down[len(s.Down)-1], [2]int64{from, from + r.Int64N(6)})
			}
		}
		d.Setups.Between = append(d.Setups.Between, table(jobs, jobs, 4))
	}
	d.Setups.First = table(stations, jobs, 2)
	switch r.IntN(6) {
	case 0:
		d.Setups = solver.Setups{}
	case 1:
		d.Setups.Own, s.Breaks = table(stations, jobs, 2), [][2]int64{{7, 2}, {12, 9}, {20, 1}}
	case 2:
		s.Ready = table(jobs, len(s.Down), 9)
	}
	if r.IntN(4) > 0 {
		s.Waits = table(jobs, stations, 5)
	}
	in, err := in.With(d)
	if err != nil {
		panic(err)
	}
	return in
}

// AllQueues yields every plan of a tiny shop, in a buffer that it reuses.
func AllQueues(in *solver.Instance) iter.Seq[[][]int] {
	machines := in.AllMachines()
	queues := make([][]int, len(machines))
	return func(yield func([][]int) bool) {
		var place func(operation int)
		place = func(operation int) {
			if operation == in.Jobs()*in.Machines() {
				yield(queues)
				return
			}
			job, isSkipped := operation%in.Jobs(), true
			for machine, own := range machines {
				queue := queues[machine]
				for at := 0; at <= len(queue) && own.Station == operation/in.Jobs() && in.Stations().Times[job][machine] >= 0; at++ {
					queues[machine], isSkipped = slices.Insert(slices.Clone(queue), at, job), false
					place(operation + 1)
				}
				queues[machine] = queue
			}
			if isSkipped {
				place(operation + 1)
			}
		}
		place(0)
	}
}

// TickByTick returns when each job is done under some queues. It counts off the work a tick at a time.
func TickByTick(in *solver.Instance, queues [][]int) []int64 {
	s, ends := in.Stations(), make([]int64, in.Jobs())
	for job := range ends {
		ends[job] = in.Release(job)
	}
	for machine, own := range in.AllMachines() {
		clock, previous := int64(0), solver.NoJob
		work := func(left int64) {
			for ; left > 0; clock++ {
				if !slices.ContainsFunc(s.Down[machine], func(down [2]int64) bool { return down[0] <= clock && clock < down[1] }) {
					left--
				}
			}
		}
		for _, job := range queues[machine] {
			if work(in.Setup(own.Station, previous, job)); previous == solver.NoJob && s.Ready != nil {
				clock = s.Ready[job][machine]
			}
			clock, previous = max(clock, ends[job]), job
			work(s.Times[job][machine])
			ends[job] = clock
			if s.Waits != nil {
				ends[job] = waited(s.Breaks, clock, s.Waits[job][own.Station], s.Times[job][machine] > 0)
			}
		}
	}
	return ends
}

func waited(breaks [][2]int64, from, left int64, tookTime bool) int64 {
	for clock := from; ; clock, left = clock+1, left-1 {
		for _, night := range breaks {
			if night[0] == clock && (tookTime || clock > from) {
				left -= night[1]
			}
		}
		if left <= 0 {
			return clock
		}
	}
}
