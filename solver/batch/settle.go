package batch

import (
	"cmp"
	"slices"

	"github.com/seqmine/seqmine/solver"
)

// settler puts a run of jobs, which approximate keys could not tell apart and
// which share a group of Johnson's rule, into their exact order.
type settler struct{ run []rivalJob }

type rivalJob struct {
	job int
	top int64 // its key by the top digit alone
}

// add takes a job's time, by the top digit alone, on the pseudo-machine that orders its group.
func (s *settler) add(job int, top int64) { s.run = append(s.run, rivalJob{job, top}) }

// sideOf returns that pseudo-machine.
func sideOf(inTail bool) int {
	if inTail {
		return 1
	}
	return 0
}

// settle returns the jobs added since the last call, valid until the next add.
func (s *settler) settle(in *solver.Instance, v *exactVector, inTail bool) []rivalJob {
	run := s.run
	s.run = s.run[:0]
	side := sideOf(inTail)
	direction := 1 - 2*side
	moreDigits := v.count() > 1
	slices.SortFunc(run, func(x, y rivalJob) int {
		order := cmp.Compare(x.top, y.top)
		if moreDigits && x.top-y.top < v.slack && y.top-x.top < v.slack {
			order = v.compare(in.Job(x.job), side, in.Job(y.job), side)
		}
		if order == 0 {
			return x.job - y.job
		}
		return direction * order
	})
	return run
}
