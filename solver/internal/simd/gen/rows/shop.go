package rows

import "fmt"

func (w writer[V, P]) gather(what string, indexBytes, elementBytes int) {
	name := fmt.Sprintf("gather%s%dTo%d", what, 8*elementBytes, 8*w.laneBytes)
	signature := fmt.Sprintf("func(out, table *byte, indexes *uint%d, positions, indexStride, outStride int)", 8*indexBytes)
	w.routine(name, signature, "Rows.Gather"+what, []string{fmt.Sprintf("gather%s[%d]", what, elementBytes/2)}, func() {
		out, table, indexes := w.Parameter("out"), w.Parameter("table"), w.Parameter("indexes")
		indexStride, outStride := w.Parameter("indexStride"), w.Parameter("outStride")
		parts := w.laneBytes / elementBytes
		var lowest V
		if parts > 1 {
			lowest = w.Splat(map[[2]int]uint32{{1, 2}: 0x00FF00FF, {1, 4}: 0xFF, {2, 4}: 0xFFFF}[[2]int{elementBytes, w.laneBytes}])
		}
		w.Repeat("positions", func() {
			for c, column := range w.Gather(table, indexes, indexBytes, w.laneBytes) {
				for part := range parts {
					element := column
					if part > 0 {
						element = w.ShiftDown(w.laneBytes, element, 8*elementBytes*part)
					}
					if part < parts-1 {
						element = w.do(And, element, lowest)
					}
					w.Store(element, (c*parts+part)*w.rowBytes, out)
				}
			}
			w.MoveBy(indexes, indexStride)
			w.MoveBy(out, outStride)
		})
	})
}

// readiness returns a function that loads when a machine is set up, or one that is so many ahead of it.
func (w writer[V, P]) readiness(free, setups P, hasSetups bool) func(ahead int, machine ...P) V {
	return func(ahead int, machine ...P) V {
		left := w.Load(ahead*w.rowBytes, append([]P{free}, machine...)...)
		if hasSetups {
			w.update(left, Add, w.Load(ahead*w.rowBytes, append([]P{setups}, machine...)...))
		}
		return left
	}
}

// passMachine moves a job's clock on to when it leaves a machine.
func (w writer[V, P]) passMachine(flow int, clock, time V, ready func(ahead int) V) {
	if flow == buffered {
		w.update(clock, Max, ready(0))
	}
	w.update(clock, Add, time)
	if flow == blocking {
		w.update(clock, Max, ready(1))
	}
}

// pass is solver.Instance.Advance, for a job in each lane.
func (w writer[V, P]) pass(v variant) {
	const signature = "func(ends, free, jobs, setups *byte, positions, machineBytes, stride int)"
	w.routine(w.name("pass", v), signature, "Rows.Pass", v.place("pass"), func() {
		ends, free, jobs, setups := w.Parameter("ends"), w.Parameter("free"), w.Parameter("jobs"), w.Parameter("setups")
		machines, stride := w.Parameter("machineBytes"), w.Parameter("stride")
		ready := w.readiness(free, setups, v.hasSetups)
		time := func(machine P) V { return w.Load(w.rowBytes, jobs, machine) }
		w.Repeat("positions", func() {
			clock := w.Load(0, jobs)
			switch v.flow {
			case blocking:
				w.update(clock, Max, ready(0))
			case noWait:
				arrival := w.Splat(0)
				w.Walk(machines, false, func(i P) {
					w.update(clock, Max, w.do(Excess, ready(0, i), arrival))
					w.update(arrival, Add, time(i))
				})
			}
			w.Walk(machines, false, func(i P) {
				w.passMachine(v.flow, clock, time(i), func(ahead int) V { return ready(ahead, i) })
				w.Store(clock, 0, free, i)
			})
			w.Store(clock, 0, ends)
			w.Move(ends, w.rowBytes)
			w.MoveBy(jobs, stride)
			w.MoveBy(setups, stride)
		})
	})
}
