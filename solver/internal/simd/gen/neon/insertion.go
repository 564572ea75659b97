package main

import "fmt"

// element holds all that differs between the types of lane.
type element struct {
	goType    string
	size      int       // in bytes
	less, max operation // less may stop at zero
}

var (
	wide   = element{"int32", 4, sub, smax}
	narrow = element{"uint16", 2, subDown, umaxOf(2)}
)

func (e element) newRoutine(name, signature, doc string) *routine {
	return newRoutine(fmt.Sprint(name, 8*e.size), fmt.Sprintf(signature, e.goType), doc)
}

func (e element) shift() *routine {
	r := e.newRoutine("shift", "func(to, from, last, times *%s, registers, machines, step, stride int)",
		"implements [Order.Insert] and [Order.Remove].")
	to, from, last, times := r.parameter("to"), r.parameter("from"), r.parameter("last"), r.parameter("times")
	step, stride := r.parameter("step"), r.parameter("stride")
	r.repeat(r.parameter("machines"), func() {
		time := r.broadcast(e.size, times)
		target, source := r.plus(to, 0), r.plus(from, 0)
		r.repeat(r.parameter("registers"), func() {
			r.store(r.update(r.load(at(source, 0)), addOf(e.size), time), at(target, 0))
			r.advanceBy(step, target, source)
		})
		after := r.plus(last, 0)
		value := r.broadcast(e.size, after)
		r.store(row{value[0], value[0]}, at(after, 0))
		r.advanceBy(stride, to, from, last)
	})
	return r
}

// runningMaximum spreads maxima along a row, in one direction, and on into the next. They are never below zero.
func (e element) runningMaximum(r *routine, values, carried, zero row, isForwards bool) row {
	for k := range values {
		v, last := values[k:k+1], 16/e.size-1
		if !isForwards {
			v, last = values[1-k:2-k], 0
		}
		for bytes := e.size; bytes < 16; bytes *= 2 {
			if isForwards {
				r.update(v, e.max, r.joined(zero, v, 16-bytes))
			} else {
				r.update(v, e.max, r.joined(v, zero, bytes))
			}
		}
		r.spreadInto(carried, e.size, r.update(v, e.max, carried), last)
	}
	return values
}

// paths does heads and tails in one loop, so that each fills the other's waits.
func (e element) paths() *routine {
	r := e.newRoutine("paths", "func(heads, sums, tails, lastSums *%s, registers, machines, stride int)",
		"implements [Order.trace].")
	heads, sums, tails, lastSums := r.parameter("heads"), r.parameter("sums"), r.parameter("tails"), r.parameter("lastSums")
	stride, zero := r.parameter("stride"), r.zeros(1)
	r.repeat(r.parameter("machines"), func() {
		earlier, later := r.zeros(1), r.zeros(1)
		headsBefore, tailsAfter := r.result("SUB %s, %s, %s", stride, heads), r.result("ADD %s, %s, %s", stride, tails)
		ownHeads, ownSums, sumsBefore := r.plus(heads, 0), r.plus(sums, 0), r.plus(sums, -e.size)
		ownTails, ownLastSums, sumsAfter := r.plus(tails, 0), r.plus(lastSums, 0), r.plus(lastSums, e.size)
		up := func(pointer *register) address { return next(pointer, rowBytes) }
		down := func(pointer *register) address { return next(pointer, -rowBytes) }
		r.repeat(r.parameter("registers"), func() {
			head := e.runningMaximum(r, r.do(e.less, r.load(up(headsBefore)), r.load(up(sumsBefore))), earlier, zero, true)
			r.store(r.update(head, addOf(e.size), r.load(up(ownSums))), up(ownHeads))
			tail := r.do(addOf(e.size), r.load(down(tailsAfter)), r.load(down(sumsAfter)))
			e.runningMaximum(r, tail, later, zero, false)
			r.store(r.update(tail, e.less, r.load(down(ownLastSums))), down(ownTails))
		})
		r.advanceBy(stride, heads, sums)
		r.scalar("SUB %s, %s", stride, tails)
		r.scalar("SUB %s, %s", stride, lastSums)
	})
	return r
}

func (e element) makespansThrough() *routine {
	r := e.newRoutine(
		"makespansThrough",
		"func(costs, heads, tails, times *%s, registers, machines, stride int) (first int)",
		"implements [Order.Makespans].",
	)
	costs, heads, tails, stride := r.parameter("costs"), r.parameter("heads"), r.parameter("tails"), r.parameter("stride")
	least := r.splat(r.number(-1)) // no cost is negative, so they compare as unsigned
	r.repeat(r.parameter("registers"), func() {
		ready, cost := r.zeros(2), r.zeros(2)
		times, head, tail := r.parameter("times"), r.plus(heads, 0), r.plus(tails, 0)
		r.repeat(r.parameter("machines"), func() {
			r.update(r.update(ready, e.max, r.load(at(head, 0))), addOf(e.size), r.broadcast(e.size, times))
			r.update(cost, e.max, r.do(addOf(e.size), ready, r.load(at(tail, 0))))
			r.advanceBy(stride, head, tail)
		})
		r.store(cost, next(costs, rowBytes))
		r.update(least, uminOf(e.size), r.do(uminOf(e.size), cost[:1], cost[1:]))
		r.advance(heads, rowBytes)
		r.advance(tails, rowBytes)
	})
	r.giveBack("first", e.firstEqual(r, r.parameter("costs"), r.least(e.size, least)))
	return r
}

// firstEqual returns where the first entry of a list that equals the lanes of v is. There must be one.
func (e element) firstEqual(r *routine, list *register, v row) *register {
	beyond := r.plus(list, 0)
	var found *register
	r.loop(func(again string) {
		found = r.nibbles(r.do(equalOf(e.size), r.loadOne(next(beyond, 16)), v))
		r.scalar("CBZ %s, "+again, found)
	})
	bits := r.result("CLZ %s, %s", r.result("RBIT %s, %s", found))
	bytes := r.result("ADD %s>>2, %s, %s", bits, r.plus(r.result("SUB %s, %s, %s", list, beyond), -16))
	return r.result(fmt.Sprintf("LSR $%d, %%s, %%s", e.size/2), bytes)
}

// whileOpen emits a loop of so many steps, which stops early once every cost has reached its limit.
func (r *routine) whileOpen(steps *register, above operation, cost, limit row, body func()) {
	done := r.newLabel()
	r.loop(func(again string) {
		open := r.do(above, limit, cost)
		r.scalar("CBZ %s, "+done, r.nibbles(r.do(or, open[:1], open[1:])))
		r.scalar("SUBS $1, %s", steps)
		r.scalar("BMI " + done)
		body()
		r.scalar("B " + again)
	})
	r.place(done)
	r.store(cost, at(r.parameter("costs"), 0))
}
