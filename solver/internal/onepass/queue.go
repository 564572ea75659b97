package onepass

import "container/heap"

// queue is a heap of jobs, by rising key.
type queue struct {
	heap.Interface           // only for Push and Pop, which would box every job, and are never called
	keys           []float64 // by job
	jobs           []int
}

func (q *queue) Len() int           { return len(q.jobs) }
func (q *queue) Less(a, b int) bool { return q.keys[q.jobs[a]] < q.keys[q.jobs[b]] }
func (q *queue) Swap(a, b int)      { q.jobs[a], q.jobs[b] = q.jobs[b], q.jobs[a] }

func (q *queue) isEmpty() bool { return len(q.jobs) == 0 }

func (q *queue) first() int { return q.jobs[0] }

func (q *queue) push(job int) {
	q.jobs = append(q.jobs, job)
	heap.Fix(q, len(q.jobs)-1)
}

func (q *queue) pop() int {
	job, last := q.jobs[0], len(q.jobs)-1
	q.Swap(0, last)
	if q.jobs = q.jobs[:last]; last > 0 {
		heap.Fix(q, 0)
	}
	return job
}
