package tour

import (
	"math"
	"slices"
)

const none = -1

// Exact solves the assignment problem a job at a time, by shortest augmenting paths.
// No job may follow itself.
//
// R. Jonker and A. Volgenant, Computing 38 (1987).
type Exact struct {
	costs        []int64
	leave, enter []int64 // prices; no cost is below the sum of its two
	predecessor  []int
	assigned     int
}

// NewExact keeps costs, which is n×n with n > 1.
func NewExact(costs []int64, n int) *Exact {
	e := &Exact{costs: costs, leave: make([]int64, n), enter: make([]int64, n), predecessor: slices.Repeat([]int{none}, n)}
	for a := range n {
		e.leave[a] = math.MaxInt64
		for b, cost := range costs[a*n:][:n] {
			if b != a {
				e.leave[a] = min(e.leave[a], cost)
			}
		}
	}
	return e
}

// IsDone reports whether every job has a successor. The bound is then the least cost of an assignment.
func (e *Exact) IsDone() bool { return e.assigned == len(e.leave) }

// Bound returns a value that no assignment's cost is below.
func (e *Exact) Bound() (sum int64) {
	for job := range e.leave {
		sum += e.leave[job] + e.enter[job]
	}
	return sum
}

// Excess is the least by which an assignment exceeds the bound, if b follows a in it.
func (e *Exact) Excess(a, b int) int64 { return e.costs[a*len(e.leave)+b] - e.leave[a] - e.enter[b] }

// Step gives one more job a successor, in O(n²).
func (e *Exact) Step() {
	n := len(e.leave)
	distance := slices.Repeat([]int64{math.MaxInt64}, n)
	via := make([]int, n) // the successor whose predecessor moves on to this one
	isReached := make([]bool, n)
	last, length := none, int64(0)
	for a := e.assigned; a != none; a = e.predecessor[last] {
		nearest, least := none, int64(math.MaxInt64)
		for b := range n {
			if isReached[b] {
				continue
			}
			if through := length + e.Excess(a, b); through < distance[b] && b != a {
				distance[b], via[b] = through, last
			}
			// Among equals a free successor ends the path, which spares alike jobs O(n³).
			if distance[b] < least || distance[b] == least && e.predecessor[b] == none {
				nearest, least = b, distance[b]
			}
		}
		last, length = nearest, least
		isReached[last] = true
	}
	e.leave[e.assigned] += length
	for b, a := range e.predecessor {
		if isReached[b] && a != none {
			e.leave[a] += length - distance[b]
			e.enter[b] -= length - distance[b]
		}
	}
	for ; via[last] != none; last = via[last] {
		e.predecessor[last] = e.predecessor[via[last]]
	}
	e.predecessor[last] = e.assigned
	e.assigned++
}
