package rows

import "fmt"

// These routines work on the states that simd.Paths describes. A pointer to one points at its first machine.
const (
	worst      = -2 * Bytes
	valueBytes = 4 // of an entry that is spread over a row
)

func withSetups(hasSetups bool) string {
	if hasSetups {
		return "WithSetups"
	}
	return ""
}

// sweep takes the lanes through one order, in which each skips other positions.
func (w writer[V, P]) sweep(flow string, hasSetups, isBackward bool) {
	name, sign := "sweep", 1
	if isBackward {
		name, sign = "sweepBack", -1
	}
	const signature = "func(states, skipped, bridge *byte, times, setups *uint32, steps, machineBytes, stride int)"
	w.Routine(fmt.Sprint(name, flow, withSetups(hasSetups), 8*w.laneBytes), signature, "implements [Paths.Sweep].", func() {
		from, to, skipped := w.Parameter("states"), w.Parameter("states"), w.Parameter("skipped")
		times, setups, bridge := w.Parameter("times"), w.Parameter("setups"), w.Parameter("bridge")
		machines, stride := w.Parameter("machineBytes"), w.Parameter("stride")
		moveOn := func(entries int) {
			w.Move(times, sign*entries*valueBytes)
			if hasSetups {
				w.Move(setups, sign*entries*valueBytes)
			}
		}
		w.Repeat("steps", func() {
			w.MoveBy(to, stride)
			isSkipped, wasSkipped := w.Load(0, skipped), w.Load(-sign*Bytes, skipped)
			ready := func(ahead, constant int, machine ...P) V {
				constant += sign * ahead * Bytes
				left := w.Load(constant, append([]P{from}, machine...)...)
				if hasSetups {
					across := w.Load(constant, append([]P{bridge}, machine...)...)
					w.update(left, Add, w.Choose(wasSkipped, across, w.Spread(sign*(1+ahead)*valueBytes, setups)))
				}
				return left
			}
			clock := w.Spread(0, times)
			if flow == blocking && isBackward {
				w.update(clock, Max, ready(0, -Bytes, machines))
			} else if flow == blocking {
				w.update(clock, Max, ready(0, 0))
			}
			w.Walk(machines, isBackward, func(i P) {
				w.passMachine(flow, clock, w.Spread(sign*valueBytes, times), func(ahead int) V { return ready(ahead, 0, i) })
				w.Store(w.Choose(isSkipped, w.Load(0, from, i), clock), 0, to, i)
				moveOn(1)
			})
			before := w.Load(worst, from)
			w.update(w.update(clock, Add, w.Spread(sign*valueBytes, times)), Max, before)
			w.Store(w.Choose(isSkipped, before, clock), worst, to)
			moveOn(2)
			w.Move(skipped, sign*Bytes)
			w.MoveBy(from, stride)
		})
	})
}

// follow takes each of some states through the lanes' own jobs.
func (w writer[V, P]) follow(flow string, hasSetups bool) {
	const signature = "func(to, from, job, setups *byte, steps, machineBytes, stride, setupStride int)"
	w.Routine(fmt.Sprint("follow", flow, withSetups(hasSetups), 8*w.laneBytes), signature, "implements [Paths.Follow].", func() {
		to, from, job, setups := w.Parameter("to"), w.Parameter("from"), w.Parameter("job"), w.Parameter("setups")
		machines, stride, setupStride := w.Parameter("machineBytes"), w.Parameter("stride"), w.Parameter("setupStride")
		ready := w.readiness(from, setups, hasSetups)
		w.Repeat("steps", func() {
			clock := w.Load(-Bytes, job)
			if flow == blocking {
				w.update(clock, Max, ready(0))
			}
			w.Walk(machines, false, func(i P) {
				w.passMachine(flow, clock, w.Load(0, job, i), func(ahead int) V { return ready(ahead, i) })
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
func (w writer[V, P]) join(hasSetups bool) {
	const signature = "func(costs, least, skipped, heads, setups, tails *byte, steps, machineBytes, stride, tailStride int)"
	w.Routine(fmt.Sprint("join", withSetups(hasSetups), 8*w.laneBytes), signature, "implements [Paths.Join].", func() {
		costs, least, skipped := w.Parameter("costs"), w.Parameter("least"), w.Parameter("skipped")
		heads, setups, tails := w.Parameter("heads"), w.Parameter("setups"), w.Parameter("tails")
		machines, stride, tailStride := w.Parameter("machineBytes"), w.Parameter("stride"), w.Parameter("tailStride")
		ready := w.readiness(heads, setups, hasSetups)
		lowest := w.Load(0, least)
		w.Repeat("steps", func() {
			cost := w.update(w.Load(worst, heads), Max, w.Load(worst, tails))
			w.update(w.update(cost, Max, w.Load(0, skipped)), Max, w.Load(-Bytes, skipped))
			w.Walk(machines, false, func(i P) {
				w.update(cost, Max, w.update(ready(0, i), Add, w.Load(0, tails, i)))
			})
			w.Store(cost, 0, costs)
			w.update(lowest, Min, cost)
			w.Move(costs, Bytes)
			w.Move(skipped, Bytes)
			w.MoveBy(heads, stride)
			w.MoveBy(setups, stride)
			w.MoveBy(tails, tailStride)
		})
		w.Store(lowest, 0, least)
	})
}
