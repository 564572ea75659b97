package main

// charging takes a row of positions through one job each.
type charging struct {
	*routine
	times, setups, stride *register
}

func charge(variant flow) *routine {
	r := newRoutine(
		"charge"+string(variant),
		"func(costs, limits, free, times, setups, release, date, weight, before *int32, "+
			"steps, machines, stride int, most int32)",
		"implements [Set.Charge].",
	)
	c := charging{r, r.parameter("times"), r.parameter("setups"), r.parameter("stride")}
	release, date := r.parameter("release"), r.parameter("date")
	weight, before := r.parameter("weight"), r.parameter("before")
	cost, limit := r.load(at(r.parameter("costs"), 0)), r.load(at(r.parameter("limits"), 0))
	most, zero := r.splat(r.parameter("most")), r.zeros(1)
	r.whileOpen(r.parameter("steps"), cost, limit, func() {
		clock := r.load(at(release, 0))
		c.pass(variant, clock)
		r.update(r.update(r.update(clock, sub, r.load(at(date, 0))), smax, zero), smin, most)
		r.update(cost, add, r.update(r.update(clock, mul, r.load(at(weight, 0))), sub, r.load(at(before, 0))))
		for _, list := range []*register{c.times, c.setups, release, date, weight, before} {
			r.advance(list, 4)
		}
	})
	return r
}

// eachRow emits a loop over the machines, given when each is ready.
func (c charging) eachRow(body func(ready, times row, free *register)) {
	free, times, setups := c.parameter("free"), c.plus(c.times, 0), c.plus(c.setups, 0)
	c.repeat(c.parameter("machines"), func() {
		body(c.do(add, c.load(at(free, 0)), c.load(at(setups, 0))), c.load(at(times, 0)), free)
		c.advanceBy(c.stride, free, times, setups)
	})
}

func (c charging) pass(variant flow, clock row) {
	switch variant {
	case noWait:
		arrival := c.zeros(2)
		c.eachRow(func(ready, times row, _ *register) {
			c.update(clock, smax, c.update(ready, sub, arrival))
			c.update(arrival, add, times)
		})
	case blocking:
		// A job's start is its leaving the machine before. The first start goes to a row that is rewritten next.
		left := c.parameter("free")
		c.eachRow(func(ready, times row, free *register) {
			c.store(c.update(clock, smax, ready), at(left, 0))
			c.scalar("MOVD %s, %s", free, left)
			c.update(clock, add, times)
		})
		c.store(clock, at(left, 0))
		return
	}
	c.eachRow(func(ready, times row, free *register) {
		c.store(c.update(c.update(clock, smax, ready), add, times), at(free, 0))
	})
}
