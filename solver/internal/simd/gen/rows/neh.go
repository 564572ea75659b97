package rows

import "fmt"

func (w writer[V, P]) ones() V { return w.Splat(map[int]uint32{2: 0x10001, 4: 1}[w.laneBytes]) }

// findPlaces works out the heads as it goes, so that only the tails are kept.
func (w writer[V, P]) findPlaces() {
	const signature = "func(best, free, times, tails, job *byte, places, machineBytes int)"
	w.Routine(fmt.Sprint("findPlaces", 8*w.laneBytes), signature, "implements [Builder.Insert].", func() {
		free, times, tails, job := w.Parameter("free"), w.Parameter("times"), w.Parameter("tails"), w.Parameter("job")
		machines := w.Parameter("machineBytes")
		place, chosen, least, one := w.Splat(0), w.Splat(0), w.Splat(1<<32-1), w.ones()
		w.Repeat("places", func() {
			own, old, cost := w.Splat(0), w.Splat(0), w.Splat(0)
			w.Walk(machines, false, func(i P) {
				head := w.Load(0, free, i)
				w.update(w.update(own, Max, head), Add, w.Load(0, job, i))
				w.update(cost, Max, w.do(Add, own, w.Load(0, tails, i)))
				w.update(w.update(old, Max, head), Add, w.Load(0, times, i))
				w.Store(old, 0, free, i)
			})
			isNoBetter := w.do(Equal, w.do(Min, cost, least), least)
			w.update(chosen, Max, w.Choose(isNoBetter, chosen, place))
			w.update(least, Min, cost)
			w.update(place, Add, one)
			w.MoveBy(times, machines)
			w.MoveBy(tails, machines)
		})
		best := w.Parameter("best")
		w.Store(chosen, 0, best)
		w.Store(least, Bytes, best)
	})
}

// insertJobs goes from the last position to the first, so that it can shift the times and find the tails at once.
func (w writer[V, P]) insertJobs() {
	const signature = "func(behind, times, earlier, tails, later, job *byte, positions, machineBytes, back int)"
	w.Routine(fmt.Sprint("insertJobs", 8*w.laneBytes), signature, "implements [Builder.Insert].", func() {
		times, earlier := w.Parameter("times"), w.Parameter("earlier")
		tails, later, job := w.Parameter("tails"), w.Parameter("later"), w.Parameter("job")
		machines, back := w.Parameter("machineBytes"), w.Parameter("back")
		behind, passed, one := w.Load(0, w.Parameter("behind")), w.Splat(0), w.ones()
		w.Repeat("positions", func() {
			isPlace := w.do(Equal, passed, behind)
			isShifted := w.do(Equal, w.do(Max, passed, behind), behind) // or is the place
			tail := w.Splat(0)
			w.Walk(machines, true, func(i P) {
				time := w.Choose(isShifted, w.Load(0, earlier, i), w.Load(0, times, i))
				time = w.Choose(isPlace, w.Load(0, job, i), time)
				w.Store(time, 0, times, i)
				w.update(w.update(tail, Max, w.Load(0, later, i)), Add, time)
				w.Store(tail, 0, tails, i)
			})
			w.update(passed, Add, one)
			for _, pointer := range []P{times, earlier, tails, later} {
				w.MoveBy(pointer, back)
			}
		})
	})
}
