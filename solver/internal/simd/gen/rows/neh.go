package rows

// These routines work on the tables that simd.Builder describes.

func (w writer[V, P]) ones() V { return w.Splat(map[int]uint32{2: 0x10001, 4: 1}[w.laneBytes]) }

// atOnce is how many positions pass the machines together, which spares loads and overlaps their chains of sums.
// Under blocking one position needs the other's next machine, and setups take too many registers.
func (v variant) atOnce() int {
	if v == (variant{}) {
		return 2
	}
	return 1
}

// reach is how many machines ahead lies the one that must be ready before a job can leave its own.
func (v variant) reach() int {
	if v.flow == blocking {
		return 1
	}
	return 0
}

// strided returns a pointer for each of so many positions, a step apart.
func (w writer[V, P]) strided(parameter string, count int, step P) (pointers []P) {
	for k := range count {
		pointers = append(pointers, w.Parameter(parameter))
		for range k {
			w.MoveBy(pointers[k], step)
		}
	}
	return pointers
}

func (w writer[V, P]) moveAll(steps int, step P, lists ...[]P) {
	for _, list := range lists {
		for k := range steps * len(list) {
			w.MoveBy(list[k/steps], step)
		}
	}
}

// findPlaces works out the heads as it goes, so that only the tails are kept.
func (w writer[V, P]) findPlaces(v variant) {
	const signature = "func(best, free, times, tails, setups, job, into, outOf *byte, steps, machineBytes, stride, pairStride int)"
	w.routine(w.name("findPlaces", v), signature, "Builder.Insert", v.place("findPlaces"), func() {
		count, machines, stride := v.atOnce(), w.Parameter("machineBytes"), w.Parameter("stride")
		best, free, job := w.Parameter("best"), w.Parameter("free"), w.Parameter("job")
		times, tails := w.strided("times", count, stride), w.strided("tails", count, stride)
		var setups, into, outOf P
		if v.hasSetups {
			setups, into, outOf = w.Parameter("setups"), w.Parameter("into"), w.Parameter("outOf")
		}
		row := func(number int) V { return w.Load(number*w.rowBytes, best) }
		chosen, least, place, one := row(0), row(1), row(2), w.ones()
		ownReady, oldReady := w.readiness(free, into, v.hasSetups), w.readiness(free, setups, v.hasSetups)
		w.Repeat("steps", func() {
			var own, old, cost []V
			for k := range count {
				own, old, cost = append(own, w.Splat(0)), append(old, w.Splat(0)), append(cost, w.Splat(0))
				if v.flow == blocking {
					own[k], old[k] = ownReady(0), oldReady(0)
				}
			}
			w.Walk(machines, false, func(i P) {
				time, head := w.Load(0, job, i), w.Load(v.reach()*w.rowBytes, free, i)
				for k := range count {
					after := func(setups P) func(int) V {
						return func(ahead int) V {
							if v.hasSetups {
								return w.do(Add, head, w.Load(ahead*w.rowBytes, setups, i))
							}
							return head
						}
					}
					w.passMachine(v.flow, own[k], time, after(into))
					w.update(cost[k], Max, w.update(w.readiness(tails[k], outOf, v.hasSetups)(0, i), Add, own[k]))
					w.passMachine(v.flow, old[k], w.Load(0, times[k], i), after(setups))
					head = old[k]
				}
				w.Store(head, 0, free, i)
			})
			for k := range count {
				isNoBetter := w.do(Equal, w.do(Min, cost[k], least), least)
				w.update(chosen, Max, w.Choose(isNoBetter, chosen, place))
				w.update(least, Min, cost[k])
				w.update(place, Add, one)
			}
			if w.moveAll(count, stride, times, tails); v.hasSetups {
				w.MoveBy(setups, stride)
				w.moveAll(1, w.Parameter("pairStride"), []P{into, outOf})
			}
		})
		for number, value := range []V{chosen, least, place} {
			w.Store(value, number*w.rowBytes, best)
		}
	})
}

// insertJobs goes from the last position to the first, so that it can shift the tables and find the tails at once.
func (w writer[V, P]) insertJobs(v variant) {
	const signature = "func(behind, times, tails, later, setups, laterSetups, job, into *byte, steps, machineBytes, back int)"
	w.routine(w.name("insertJobs", v), signature, "Builder.Insert", v.place("insertJobs"), func() {
		count, machines, back := v.atOnce(), w.Parameter("machineBytes"), w.Parameter("back")
		times, tails := w.strided("times", count+1, back), w.strided("tails", count, back)
		later, job := w.Parameter("later"), w.Parameter("job")
		var setups []P
		var laterSetups, into P
		if v.hasSetups {
			setups, laterSetups, into = w.strided("setups", 2, back), w.Parameter("laterSetups"), w.Parameter("into")
		}
		behind, passed, one := w.Load(0, w.Parameter("behind")), w.Splat(0), w.ones()
		w.Repeat("steps", func() {
			var isPlace, isShifted, tail []V
			for range count {
				isPlace = append(isPlace, w.do(Equal, passed, behind))
				isShifted = append(isShifted, w.do(Equal, w.do(Max, passed, behind), behind)) // or is the place
				tail = append(tail, w.Splat(0))
				w.update(passed, Add, one)
			}
			ready := w.readiness(later, laterSetups, v.hasSetups)
			if v.flow == blocking {
				tail[0] = ready(-1, machines)
			}
			w.Walk(machines, true, func(i P) {
				own, time, rest := w.Load(0, job, i), w.Load(0, times[0], i), ready(-v.reach(), i)
				shift := func(k int, own, earlier, was V, to P) V {
					placed := w.Choose(isPlace[k], own, w.Choose(isShifted[k], earlier, was))
					w.Store(placed, 0, to, i)
					return placed
				}
				if v.hasSetups {
					shift(0, w.Load(0, into, i), w.Load(0, setups[1], i), w.Load(0, setups[0], i), setups[0])
				}
				for k := range count {
					earlier := w.Load(0, times[k+1], i)
					w.passMachine(v.flow, tail[k], shift(k, own, earlier, time, times[k]), func(int) V { return rest })
					w.Store(tail[k], 0, tails[k], i)
					time, rest = earlier, tail[k]
				}
			})
			if w.moveAll(count, back, times, tails, []P{later}); v.hasSetups {
				w.moveAll(1, back, setups, []P{laterSetups})
			}
		})
	})
}
