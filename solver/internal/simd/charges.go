package simd

// In these routines each lane serves one position of an order, on a shop of any flow.

// Stretch is a run of jobs that each lane takes in turn. A lane's next job is the next entry of every
// list. The tables have a row for each machine, all of one stride.
type Stretch[T int32 | int64] struct {
	Times, Setups  []T // tables
	Release, Date  []T
	Weight, Before []T // a job adds Weight·min(max(end − Date, 0), Most) − Before to its lane's cost
	Steps          int
}

// Places is what a register's worth of positions has reached.
type Places[T int32 | int64] struct {
	Free             []T // a table of when the last job left each machine
	Costs, Limits    []T // a lane whose cost has reached its limit is of no more interest
	Machines, Stride int
	Most             T
}

type charger func(
	costs, limits, free, times, setups, release, date, weight, before *int32, steps, machines, stride int, most int32,
)

// Charge takes the lanes from position at on through a stretch from one of its entries on. It may stop
// once every lane is at its limit. The tables need a register's width of room beyond their entries.
func (set *Set) Charge(flow int, s *Stretch[int32], l *Places[int32], from, at int) {
	set.charge[flow](&l.Costs[at], &l.Limits[at], &l.Free[at], &s.Times[from], &s.Setups[from], &s.Release[from],
		&s.Date[from], &s.Weight[from], &s.Before[from], s.Steps, l.Machines, 4*l.Stride, l.Most)
}

// PlainCharge is [Set.Charge] for one lane.
func PlainCharge[T int32 | int64](flow int, s *Stretch[T], l *Places[T], from, at int) {
	free := l.Free[at:]
	end := l.Machines * l.Stride
	for k := from; k < from+s.Steps && l.Costs[at] < l.Limits[at]; k++ {
		times, setups := s.Times[k:], s.Setups[k:]
		clock := max(s.Release[k], free[0]+setups[0])
		if flow == noWait {
			var arrival T
			for row := 0; row < end; row += l.Stride {
				clock = max(clock, free[row]+setups[row]-arrival)
				arrival += times[row]
			}
		}
		for row := 0; row < end; row += l.Stride {
			clock = max(clock, free[row]+setups[row])
			if flow == blocking && row > 0 {
				free[row-l.Stride] = clock
			}
			clock += times[row]
			free[row] = clock
		}
		l.Costs[at] += s.Weight[k]*min(max(clock-s.Date[k], 0), l.Most) - s.Before[k]
	}
}
