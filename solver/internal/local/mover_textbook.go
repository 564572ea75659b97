package local

// These are the shortcuts of a Mover that hold on the textbook shop alone.

// advance is Instance.Advance with nothing but times, small enough to be inlined.
func advance(after, before, times []int64) int64 {
	after, before = after[:len(times)], before[:len(times)]
	var ready int64
	for i, t := range times {
		ready = max(ready, before[i]) + t
		after[i] = ready
	}
	return ready
}

// loadPaths finds the heads and tails of Taillard (1990).
func (mv *Mover) loadPaths(order []int) {
	for k, job := range order {
		advance(mv.row(mv.heads, k+1), mv.row(mv.heads, k), mv.in.Job(job))
	}
	clear(mv.row(mv.tails, len(order)))
	for k := len(order) - 1; k >= 0; k-- {
		times := mv.in.Job(order[k])
		tail := mv.row(mv.tails, k)[:len(times)]
		later := mv.row(mv.tails, k+1)[:len(times)]
		var rest int64
		for i := len(times) - 1; i >= 0; i-- {
			rest = max(rest, later[i]) + times[i]
			tail[i] = rest
		}
	}
}

// makespanThrough gives up once the makespan has reached bound.
func makespanThrough(head, times, tail []int64, bound int64) (makespan int64) {
	head, tail = head[:len(times)], tail[:len(times)]
	var ready int64
	for i, t := range times {
		ready = max(ready, head[i]) + t
		makespan = max(makespan, ready+tail[i])
		if makespan >= bound {
			break
		}
	}
	return makespan
}

// flowtimeWith gives up once the flowtime has reached bound: an insertion only delays the jobs after it.
func (mv *Mover) flowtimeWith(order []int, times []int64, at int, bound int64) int64 {
	flowtime := mv.tallies[len(order)].Cost + advance(mv.free, mv.row(mv.heads, at), times)
	for k := at; k < len(order) && flowtime < bound; k++ {
		flowtime += advance(mv.free, mv.free, mv.in.Job(order[k])) - (mv.tallies[k+1].Cost - mv.tallies[k].Cost)
	}
	return flowtime
}

func (mv *Mover) textbookChange(order []int, first, last int, bound int64) int64 {
	if mv.tails != nil {
		for _, j := range order[first:last] {
			advance(mv.free, mv.free, mv.in.Job(j))
		}
		return makespanThrough(mv.free, mv.in.Job(order[last]), mv.row(mv.tails, last+1), bound)
	}
	flowtime := mv.tallies[first].Cost
	for k := first; k < len(order) && flowtime < bound; k++ {
		flowtime += advance(mv.free, mv.free, mv.in.Job(order[k]))
	}
	return flowtime
}
