package rows

// These routines work on the states that simd.Paths describes. A pointer to one points at its first machine.
const (
	worst      = -2 * searchBytes
	valueBytes = 4 // of an entry that is spread over a row
)

// sweep takes the lanes through one order, in which each skips other positions.
func (w writer[V, P]) sweep(v variant, isBackward bool) {
	name, sign := "sweep", 1
	if isBackward {
		name, sign = "sweepBack", -1
	}
	const signature = "func(states, skipped, bridge *byte, times, setups *uint32, steps, machineBytes, stride int)"
	w.routine(w.name(name, v), signature, "Paths.Sweep", v.place(name), func() {
		from, to, skipped := w.Parameter("states"), w.Parameter("states"), w.Parameter("skipped")
		times, setups, bridge := w.Parameter("times"), w.Parameter("setups"), w.Parameter("bridge")
		machines, stride := w.Parameter("machineBytes"), w.Parameter("stride")
		moveOn := func(entries int) {
			w.Move(times, sign*entries*valueBytes)
			if v.hasSetups {
				w.Move(setups, sign*entries*valueBytes)
			}
		}
		w.Repeat("steps", func() {
			w.MoveBy(to, stride)
			isSkipped, wasSkipped := w.Load(0, skipped), w.Load(-sign*searchBytes, skipped)
			ready := func(ahead, constant int, machine ...P) V {
				constant += sign * ahead * searchBytes
				left := w.Load(constant, append([]P{from}, machine...)...)
				if v.hasSetups {
					across := w.Load(constant, append([]P{bridge}, machine...)...)
					w.update(left, Add, w.Choose(wasSkipped, across, w.Spread(sign*(1+ahead)*valueBytes, setups)))
				}
				return left
			}
			clock := w.Spread(0, times)
			if v.flow == blocking && isBackward {
				w.update(clock, Max, ready(0, -searchBytes, machines))
			} else if v.flow == blocking {
				w.update(clock, Max, ready(0, 0))
			}
			w.Walk(machines, isBackward, func(i P) {
				w.passMachine(v.flow, clock, w.Spread(sign*valueBytes, times), func(ahead int) V { return ready(ahead, 0, i) })
				w.Store(w.Choose(isSkipped, w.Load(0, from, i), clock), 0, to, i)
				moveOn(1)
			})
			before := w.Load(worst, from)
			w.update(w.update(clock, Add, w.Spread(sign*valueBytes, times)), Max, before)
			w.Store(w.Choose(isSkipped, before, clock), worst, to)
			moveOn(2)
			w.Move(skipped, sign*searchBytes)
			w.MoveBy(from, stride)
		})
	})
}

// follow takes each of some states through the lanes' own jobs.
func (w writer[V, P]) follow(v variant) {
	const signature = "func(to, from, job, setups *byte, steps, machineBytes, stride, setupStride int)"
	w.routine(w.name("follow", v), signature, "Paths.Follow", v.place("follow"), func() {
		to, from, job, setups := w.Parameter("to"), w.Parameter("from"), w.Parameter("job"), w.Parameter("setups")
		machines, stride, setupStride := w.Parameter("machineBytes"), w.Parameter("stride"), w.Parameter("setupStride")
		ready := w.readiness(from, setups, v.hasSetups)
		w.Repeat("steps", func() {
			clock := w.Load(-searchBytes, job)
			if v.flow == blocking {
				w.update(clock, Max, ready(0))
			}
			w.Walk(machines, false, func(i P) {
				w.passMachine(v.flow, clock, w.Load(0, job, i), func(ahead int) V { return ready(ahead, i) })
				w.Store(clock, 0, to, i)
			})
			w.update(clock, Add, w.Load(0, job, machines))
			w.Store(w.update(clock, Max, w.Load(worst, from)), worst, to)
			w.MoveBy(to, stride)
			w.MoveBy(from, stride)
			w.MoveBy(setups, setupStride)
		})
	})
}

// join finds the longest path from each of some heads into a tail.
func (w writer[V, P]) join(v variant) {
	const signature = "func(costs, least, skipped, heads, setups, tails *byte, steps, machineBytes, stride, tailStride int)"
	w.routine(w.name("join", v), signature, "Paths.Join", v.place("join"), func() {
		costs, least, skipped := w.Parameter("costs"), w.Parameter("least"), w.Parameter("skipped")
		heads, setups, tails := w.Parameter("heads"), w.Parameter("setups"), w.Parameter("tails")
		machines, stride, tailStride := w.Parameter("machineBytes"), w.Parameter("stride"), w.Parameter("tailStride")
		ready := w.readiness(heads, setups, v.hasSetups)
		lowest := w.Load(0, least)
		w.Repeat("steps", func() {
			cost := w.update(w.Load(worst, heads), Max, w.Load(worst, tails))
			w.update(w.update(cost, Max, w.Load(0, skipped)), Max, w.Load(-searchBytes, skipped))
			w.Walk(machines, false, func(i P) {
				w.update(cost, Max, w.update(ready(0, i), Add, w.Load(0, tails, i)))
			})
			w.Store(cost, 0, costs)
			w.update(lowest, Min, cost)
			w.Move(costs, searchBytes)
			w.Move(skipped, searchBytes)
			w.MoveBy(heads, stride)
			w.MoveBy(setups, stride)
			w.MoveBy(tails, tailStride)
		})
		w.Store(lowest, 0, least)
	})
}
