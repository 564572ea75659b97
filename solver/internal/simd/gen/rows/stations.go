package rows

import "fmt"

// visit is written for each number of machines at a station. simd.Visit says what its rows hold.
func (w writer[V, P]) visit(machines int) {
	const signature = "func(children, times, free, terms *byte, jobs int)"
	const arrival, sum, peak, ghosts, childRows = 0, 1, 2, 3, 9
	const slack, perMachine, shortPrice, weight, longPrice, short, long = 0, 1, 2, 3, 4, 5, 6
	w.routine(fmt.Sprint("visit", machines), signature, "Set.Visit", []string{fmt.Sprintf("visit[%d]", machines-1)}, func() {
		children, times, free, terms := w.Parameter("children"), w.Parameter("times"), w.Parameter("free"), w.Parameter("terms")
		row := func(rows P, number int) V { return w.Load(number*searchBytes, rows) }
		longest, fine := w.Splat(511*0x10001), w.Splat(64*0x10001)
		priced := func(idle V, price int) V {
			return w.update(w.update(w.update(idle, Min, longest), Times, fine), Share, row(terms, price))
		}
		w.Repeat("jobs", func() {
			arrives, taken := row(children, arrival), row(free, 0)
			isFree := func(from V) V { return w.do(Equal, w.do(Min, from, arrives), from) }
			for machine := 1; machine < machines; machine++ {
				from := row(free, machine)
				w.update(taken, Max, w.do(And, isFree(from), from))
			}
			end := w.update(w.do(Max, arrives, taken), Add, row(times, 0))
			w.Store(end, arrival*searchBytes, children)
			waits := [2]V{w.Splat(0), w.Splat(0)}
			for k, rank := range []int{0, machines / 2, machines - 1} {
				after := w.do(Max, row(free, rank), end)
				if rank+1 < machines {
					following := row(free, rank+1)
					after = w.Choose(isFree(following), row(free, rank), w.update(after, Min, following))
				}
				for kind, length := range []int{short, long} {
					ghost := row(children, ghosts+2*k+kind)
					w.update(waits[kind], Add, w.do(Excess, ghost, after))
					w.Store(w.update(w.update(ghost, Max, after), Add, row(terms, length)), (ghosts+2*k+kind)*searchBytes, children)
				}
			}
			rise := w.update(priced(w.do(Excess, arrives, taken), perMachine), Add, priced(waits[0], shortPrice))
			w.Store(w.do(Max, row(children, peak), w.do(Excess, rise, row(terms, slack))), peak*searchBytes, children)
			w.update(w.update(rise, Min, w.do(Times, longest, fine)), Share, row(terms, weight))
			w.update(w.update(rise, Add, priced(w.ShiftDown(2, waits[1], 2), longPrice)), Add, row(children, sum))
			w.Store(rise, sum*searchBytes, children)
			w.Move(children, childRows*searchBytes)
			w.Move(times, searchBytes)
		})
	})
}

// assign is written for the tables that simd.Station describes.
func (w writer[V, P]) assign(v variant) {
	const signature = "func(keys, orders, records, setups, free, families, constants *byte, blocks, turns, machineBytes int)"
	const placeMask, lanes, laneNumbers = 0, 1, 2
	w.routine(w.name("assign", v), signature, "Set.Assign", v.place("assign"), func() {
		keys, orders, setups, constants := w.Parameter("keys"), w.Parameter("orders"), w.Parameter("setups"), w.Parameter("constants")
		free, families, machines := w.Parameter("free"), w.Parameter("families"), w.Parameter("machineBytes")
		constant := func(number int) V { return w.Load(number*w.rowBytes, constants) }
		one, never := w.ones(), w.Splat(1<<31)
		w.Repeat("blocks", func() {
			w.Repeat("turns", func() {
				key := w.Load(0, keys)
				place := w.do(And, key, constant(placeMask))
				arrival := w.update(key, Minus, place)
				record, fields := w.LookUp(orders, w.update(w.do(Times, place, constant(lanes)), Add, constant(laneNumbers))), w.Parameter("records")
				next := func() V {
					defer w.Move(fields, valueBytes)
					return w.LookUp(fields, record)
				}
				var column V
				if v.hasSetups {
					column = next()
				}
				soonest, chosen, machine := w.do(Max, never, never), w.Splat(0), w.Splat(0)
				w.Walk(machines, false, func(i P) {
					ready := w.Load(0, free, i)
					if v.hasSetups {
						w.update(ready, Add, w.LookUp(setups, w.do(Add, column, w.Load(0, families, i))))
					}
					end := w.update(w.update(ready, Max, arrival), Add, next())
					w.update(machine, Add, one)
					w.update(chosen, Max, w.Choose(w.do(Equal, w.update(end, Min, soonest), soonest), chosen, machine))
					w.update(soonest, Min, end)
				})
				movesOn := w.Choose(w.do(Equal, soonest, never), arrival, w.update(next(), Add, soonest))
				w.Store(w.update(movesOn, Add, place), 0, keys)
				var family V
				if v.hasSetups {
					family = next()
				}
				w.Walk(machines, false, func(i P) {
					isChosen := w.do(Equal, chosen, one)
					w.Store(w.Choose(isChosen, soonest, w.Load(0, free, i)), 0, free, i)
					if v.hasSetups {
						w.Store(w.Choose(isChosen, family, w.Load(0, families, i)), 0, families, i)
					}
					w.update(chosen, Minus, one)
				})
				w.Move(keys, w.rowBytes)
			})
			w.Move(keys, w.rowBytes) // past the spare row
		})
	})
}
