package simd

import "unsafe"

// In these routines each lane serves one position of an order, on a shop of any flow.

// Amount is the type of a time or a cost. Doubles are exact below 2^53, and unlike 64-bit
// integers they have a maximum and a product in every instruction set.
type Amount interface{ int32 | float64 | int64 }

// Stretch is a run of jobs that each lane takes in turn. A lane's next job is the next entry of every
// list. The tables have a row for each machine, all of one stride.
type Stretch[T Amount] struct {
	Times, Setups  []T // tables
	Release, Date  []T
	Weight, Before []T // a job adds Weight·min(max(end − Date, 0), Most) − Before to its lane's cost
	Steps          int
}

// Places is what a register's worth of positions has reached.
type Places[T Amount] struct {
	Free             []T // a table of when the last job left each machine
	Costs, Limits    []T // a lane whose cost has reached its limit is of no more interest
	Machines, Stride int
	Most             T
}

// Charger is the routines for one type of lane.
type Charger[T Amount] struct {
	Lanes  int
	byFlow [3]charger[T]
}

type charger[T Amount] func(
	costs, limits, free, times, setups, release, date, weight, before *T, steps, machines, stride int, most T,
)

// Charge takes the lanes from position at on through a stretch from one of its entries on. It may stop
// once every lane is at its limit. The tables need a register's width of room beyond their entries.
func (c *Charger[T]) Charge(flow int, s *Stretch[T], l *Places[T], from, at int) {
	c.byFlow[flow](&l.Costs[at], &l.Limits[at], &l.Free[at], &s.Times[from], &s.Setups[from], &s.Release[from],
		&s.Date[from], &s.Weight[from], &s.Before[from], s.Steps, l.Machines, int(unsafe.Sizeof(l.Most))*l.Stride, l.Most)
}

// PlainCharge is [Charger.Charge] for one lane.
func PlainCharge[T Amount](flow int, s *Stretch[T], l *Places[T], from, at int) {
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

// Weigh is [PlainWeigh] for the lanes of s.Charger.
func (s *Set) Weigh(sums, start, weights, a, b []int32, rows, stride int) {
	s.WideOrders.weigh(first(sums), first(start), first(weights), first(a), first(b), rows, 4*stride)
}

// PlainWeigh adds up, in each lane of sums, its start and weights·(a − b) over so many rows of three tables.
func PlainWeigh[T Amount](sums, start, weights, a, b []T, rows, stride int) {
	for lane := range sums {
		sums[lane] = start[lane]
		for at := lane; at < rows*stride; at += stride {
			sums[lane] += weights[at] * (a[at] - b[at])
		}
	}
}
