package onepass

// queue is a binary heap of jobs, by rising key. Package container/heap would box every job.
type queue struct {
	keys []float64 // by job
	jobs []int
}

func (q *queue) isEmpty() bool { return len(q.jobs) == 0 }

func (q *queue) first() int { return q.jobs[0] }

func (q *queue) less(a, b int) bool { return q.keys[q.jobs[a]] < q.keys[q.jobs[b]] }

func (q *queue) swap(a, b int) { q.jobs[a], q.jobs[b] = q.jobs[b], q.jobs[a] }

func (q *queue) push(job int) {
	q.jobs = append(q.jobs, job)
	for at := len(q.jobs) - 1; at > 0 && q.less(at, (at-1)/2); at = (at - 1) / 2 {
		q.swap(at, (at-1)/2)
	}
}

func (q *queue) pop() int {
	job, last := q.jobs[0], len(q.jobs)-1
	q.swap(0, last)
	q.jobs = q.jobs[:last]
	for at, child := 0, 1; child < last; at, child = child, 2*child+1 {
		if child+1 < last && q.less(child+1, child) {
			child++
		}
		if !q.less(child, at) {
			break
		}
		q.swap(at, child)
	}
	return job
}
