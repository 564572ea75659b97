package rows

import "fmt"

// In these routines each lane serves one position of an order.

func (w writer[V, P]) weigh() {
	const signature = "func(sums, start, weights, a, b *byte, rows, stride int)"
	w.routine("weigh", signature, "Set.Weigh", []string{"weigh"}, func() {
		sum, stride := w.Load(0, w.Parameter("start")), w.Parameter("stride")
		weights, a, b := w.Parameter("weights"), w.Parameter("a"), w.Parameter("b")
		w.Repeat("rows", func() {
			w.update(sum, Add, w.update(w.update(w.Load(0, a), Minus, w.Load(0, b)), Times, w.Load(0, weights)))
			w.moveAll(1, stride, []P{weights, a, b})
		})
		w.Store(sum, 0, w.Parameter("sums"))
	})
}

// delay has each lane take its next jobs in turn, and adds up how much later they end than in the heads.
// The sums have four bytes, so narrow lanes have two rows of them: for the even lanes, and for the odd.
func (w writer[V, P]) delay() {
	const jobsAtOnce = 3 // in a step
	const signature = "func(delays, free, sums, heads, counts *byte, steps, machineBytes, stride int)"
	w.routine(fmt.Sprint("delay", 8*w.laneBytes), signature, "Order.LeastFlowtime", []string{"delay"}, func() {
		delays, free, heads, counts := w.Parameter("delays"), w.Parameter("free"), w.Parameter("heads"), w.Parameter("counts")
		sums, machines, stride := w.Parameter("sums"), w.Parameter("machineBytes"), w.Parameter("stride")
		even, odd, lowerHalf := w.Load(0, delays), w.Load(w.rowBytes, delays), w.Splat(0xFFFF)
		w.Repeat("steps", func() {
			var clocks []V
			rows := []P{w.Copy(sums)}
			for k := range jobsAtOnce {
				clocks, rows = append(clocks, w.Splat(0)), append(rows, w.Copy(rows[k]))
				w.Move(rows[k+1], w.laneBytes)
			}
			w.Walk(machines, false, func(i P) {
				left, before := w.Load(0, free, i), w.Load(0, rows[0])
				for k, clock := range clocks {
					after := w.Load(0, rows[k+1])
					left, before = w.update(w.update(clock, Max, left), Add, w.do(Minus, after, before)), after
				}
				w.Store(left, 0, free, i)
				w.moveAll(1, stride, rows)
			})
			for _, clock := range clocks {
				w.update(w.update(clock, Minus, w.Load(0, heads)), And, w.Load(0, counts))
				if w.laneBytes == 2 {
					w.Set(odd, Add, 4, odd, w.ShiftDown(4, clock, 16))
					w.update(clock, And, lowerHalf)
				}
				w.Set(even, Add, 4, even, clock)
				for _, list := range []P{sums, heads, counts} {
					w.Move(list, w.laneBytes)
				}
			}
		})
		w.Store(even, 0, delays)
		w.Store(odd, w.rowBytes, delays)
	})
}

// enter takes a job through the machines behind each lane's head.
func (w writer[V, P]) enter() {
	const signature = "func(free, heads *byte, times *uint32, machineBytes, stride int)"
	w.routine(fmt.Sprint("enter", 8*w.laneBytes), signature, "Order.LeastFlowtime", []string{"enter"}, func() {
		free, heads, times, stride, clock := w.Parameter("free"), w.Parameter("heads"), w.Parameter("times"), w.Parameter("stride"), w.Splat(0)
		w.Walk(w.Parameter("machineBytes"), false, func(i P) {
			w.Store(w.update(w.update(clock, Max, w.Load(0, heads)), Add, w.Spread(0, times)), 0, free, i)
			w.Move(times, valueBytes)
			w.MoveBy(heads, stride)
		})
	})
}
