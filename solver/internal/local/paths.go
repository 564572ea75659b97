package local

import (
	"math"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/scope"
)

// noPath is below every length, with room to add any.
const noPath = math.MinInt64 / 4 * 3

// pathTables carries Taillard's acceleration over to [scope.Maxima]. In every flow the cost is the longest
// path from a release date to a job's end less its date, so heads and tails price a place in O(m).
type pathTables struct {
	ties
	in       *solver.Instance
	machines int
	flow     solver.Flow
	setups   bool
	dates    []int64

	heads []int64 // row k: when the first k jobs leave each machine
	ahead []int64 // entry k: their cost
	tails []int64 // row k: the longest path through the last k jobs, from when each machine is ready for them
	alone []int64 // entry k: the longest that starts at one of their own release dates
	// So many jobs at either end have not moved since their rows were found.
	knownHeads, knownTails, jobs int

	free, into, outOf []int64
}

func newPathTables(in *solver.Instance, o solver.Objective) *pathTables {
	n, m := in.Jobs(), in.Machines()
	t := &pathTables{
		in: in, machines: m, flow: in.Flow(), setups: in.Has(solver.SetupTimes),
		heads: make([]int64, (n+1)*m), ahead: make([]int64, n+1),
		tails: make([]int64, (n+1)*m), alone: make([]int64, n+1),
		free: make([]int64, m), into: make([]int64, m), outOf: make([]int64, m),
	}
	for j := range n {
		date, _ := scope.Terms(in, o, j)
		t.dates = append(t.dates, date)
	}
	t.ahead[0], t.alone[0] = noPath, noPath
	for i := range m {
		t.tails[i] = noPath
	}
	return t
}

func (t *pathTables) row(table []int64, k int) []int64 { return table[k*t.machines:][:t.machines] }

func (t *pathTables) loaded(order []int) { t.knownHeads, t.knownTails, t.jobs = 0, 0, len(order) }

func (t *pathTables) placed(at, _ int) {
	t.knownHeads = min(t.knownHeads, at)
	t.knownTails = min(t.knownTails, t.jobs-at)
	t.jobs++
}

func (t *pathTables) removed(at, _ int) {
	t.jobs--
	t.knownHeads = min(t.knownHeads, at)
	t.knownTails = min(t.knownTails, t.jobs-at)
}

// setupsOf spares a shop without setups the clearing of buffer.
func (t *pathTables) setupsOf(buffer []int64, previous, job int) []int64 {
	if !t.setups || job == solver.NoJob {
		return buffer
	}
	return t.in.Setups(buffer, previous, job)
}

func (t *pathTables) refresh(order []int) {
	for k := t.knownHeads; k < len(order); k++ {
		end := t.in.Advance(t.row(t.heads, k+1), t.row(t.heads, k), before(order, k), order[k])
		t.ahead[k+1] = max(t.ahead[k], end-t.dates[order[k]])
	}
	for k := t.knownTails; k < len(order); k++ {
		at := len(order) - 1 - k
		tail := t.row(t.tails, k+1)
		t.retreat(tail, t.row(t.tails, k), order[at], after(order, at+1))
		t.alone[k+1] = max(t.alone[k], t.in.Release(order[at])+tail[0])
	}
	t.knownHeads, t.knownTails = len(order), len(order)
}

// after returns the job behind a place.
func after(order []int, at int) int {
	if at == len(order) {
		return solver.NoJob
	}
	return order[at]
}

// retreat mirrors Instance.Advance: from the next job's tail it writes job's.
func (t *pathTables) retreat(tail, later []int64, job, next int) {
	times := t.in.Job(job)
	tail, later = tail[:len(times)], later[:len(times)]
	setups := t.setupsOf(t.outOf, job, next)[:len(times)]
	last := len(times) - 1
	rest := -t.dates[job]
	switch t.flow {
	case solver.Blocking:
		rest = max(rest, setups[last]+later[last])
		for i := last; i > 0; i-- {
			rest = max(rest+times[i], setups[i-1]+later[i-1])
			tail[i] = rest
		}
		tail[0] = rest + times[0]
		return
	case solver.NoWait:
		var remaining int64 // before the job's end
		for i := last; i >= 0; i-- {
			rest = max(rest, setups[i]+later[i]-remaining)
			remaining += times[i]
		}
	}
	for i := last; i >= 0; i-- {
		rest = max(rest, setups[i]+later[i]) + times[i]
		tail[i] = rest
	}
}

func (t *pathTables) bestPlace(order, block []int, bound int64) (best int, least int64) {
	t.eachBelow(order, block, bound, func(at int, cost int64) int64 {
		best, bound = at, cost
		return cost
	})
	return best, bound
}

func (t *pathTables) BestPlaces(order []int, job int) (places []int) {
	least := int64(NoBound)
	t.eachBelow(order, []int{job}, least, func(at int, cost int64) int64 {
		if cost < least {
			least, places = cost, places[:0]
		}
		places = append(places, at)
		return cost + 1
	})
	return places
}

// eachBelow reports each place that costs less than the bound, and takes the answer for the next bound.
func (t *pathTables) eachBelow(order, block []int, bound int64, found func(at int, cost int64) int64) {
	t.refresh(order)
	job := block[len(block)-1]
	for k := range len(order) + 1 {
		at := t.inTurn(k, len(order)+1)
		behind := len(order) - at
		cost := max(t.ahead[at], t.alone[behind])
		if cost >= bound {
			continue
		}
		head, previous := t.row(t.heads, at), before(order, at)
		for _, leading := range block[:len(block)-1] {
			cost = max(cost, t.in.Advance(t.free, head, previous, leading)-t.dates[leading])
			head, previous = t.free, leading
		}
		into, outOf := t.setupsOf(t.into, previous, job), t.setupsOf(t.outOf, job, after(order, at))
		if cost = max(cost, t.through(job, head, into, outOf, t.row(t.tails, behind), bound)); cost < bound {
			bound = found(at, cost)
		}
	}
}

// through returns the longest path through job, or gives up on one that has reached bound.
func (t *pathTables) through(job int, head, into, outOf, tail []int64, bound int64) int64 {
	times := t.in.Job(job)
	head, into, outOf, tail = head[:len(times)], into[:len(times)], outOf[:len(times)], tail[:len(times)]
	clock, longest := t.in.Release(job), int64(noPath)
	if t.flow == solver.NoWait {
		var arrival int64
		for i, time := range times {
			clock = max(clock, head[i]+into[i]-arrival)
			arrival += time
		}
	}
	if t.flow == solver.Blocking {
		clock = max(clock, head[0]+into[0]) + times[0]
		for i := 1; i < len(times); i++ {
			clock = max(clock, head[i]+into[i])
			if longest = max(longest, clock+outOf[i-1]+tail[i-1]); longest >= bound {
				return longest
			}
			clock += times[i]
		}
		longest = max(longest, clock+outOf[len(times)-1]+tail[len(times)-1])
		return max(longest, clock-t.dates[job])
	}
	for i, time := range times {
		clock = max(clock, head[i]+into[i]) + time
		if longest = max(longest, clock+outOf[i]+tail[i]); longest >= bound {
			return longest
		}
	}
	return max(longest, clock-t.dates[job])
}
