package main

import "fmt"

// arithmetic holds all that differs between the types of a cost.
type arithmetic struct {
	name, goType                   string
	size                           int
	add, sub, mul, max, min, above operation
}

var (
	integers = arithmetic{"", "int32", 4, add, sub, mul, smax, smin, greater}
	doubles  = arithmetic{
		"Doubles", "float64", 8, doubled(fadd), doubled(fsub), doubled(fmul), doubled(fmax), doubled(fmin),
		doubled(operation{"fcmgt", 0x6ea0e400, "4s"}),
	}
)

// doubled takes an operation on floats to doubles.
func doubled(op operation) operation { return operation{op.name, op.bits | 1<<22, "2d"} }

// charging takes a row of positions through one job each.
type charging struct {
	*routine
	arithmetic
	times, setups, stride *register
}

func charge(variant flow, numbers arithmetic) *routine {
	r := newRoutine("charge"+numbers.name+string(variant),
		fmt.Sprintf("func(costs, limits, free, times, setups, release, date, weight, before *%s, "+
			"steps, machines, stride int, most %[1]s)", numbers.goType),
		"implements [Charger.Charge].")
	c := charging{r, numbers, r.parameter("times"), r.parameter("setups"), r.parameter("stride")}
	release, date := r.parameter("release"), r.parameter("date")
	weight, before := r.parameter("weight"), r.parameter("before")
	cost, limit := r.load(at(r.parameter("costs"), 0)), r.load(at(r.parameter("limits"), 0))
	most, zero := r.splatOf(c.size, r.parameter("most")), r.zeros(1)
	r.whileOpen(r.parameter("steps"), c.above, cost, limit, func() {
		clock := r.load(at(release, 0))
		c.pass(variant, clock)
		r.update(r.update(r.update(clock, c.sub, r.load(at(date, 0))), c.max, zero), c.min, most)
		r.update(cost, c.add, r.update(r.update(clock, c.mul, r.load(at(weight, 0))), c.sub, r.load(at(before, 0))))
		for _, list := range []*register{c.times, c.setups, release, date, weight, before} {
			r.advance(list, c.size)
		}
	})
	return r
}

// eachRow emits a loop over the machines, given when each is ready.
func (c charging) eachRow(body func(ready, times row, free *register)) {
	free, times, setups := c.parameter("free"), c.plus(c.times, 0), c.plus(c.setups, 0)
	c.repeat(c.parameter("machines"), func() {
		body(c.do(c.add, c.load(at(free, 0)), c.load(at(setups, 0))), c.load(at(times, 0)), free)
		c.advanceBy(c.stride, free, times, setups)
	})
}

func (c charging) pass(variant flow, clock row) {
	switch variant {
	case noWait:
		arrival := c.zeros(2)
		c.eachRow(func(ready, times row, _ *register) {
			c.update(clock, c.max, c.update(ready, c.sub, arrival))
			c.update(arrival, c.add, times)
		})
	case blocking:
		// A job's start is its leaving the machine before. The first start goes to a row that is rewritten next.
		left := c.parameter("free")
		c.eachRow(func(ready, times row, free *register) {
			c.store(c.update(clock, c.max, ready), at(left, 0))
			c.scalar("MOVD %s, %s", free, left)
			c.update(clock, c.add, times)
		})
		c.store(clock, at(left, 0))
		return
	}
	c.eachRow(func(ready, times row, free *register) {
		c.store(c.update(c.update(clock, c.max, ready), c.add, times), at(free, 0))
	})
}
