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
	top int64 // its key by the top digit alone, negated in the tail
}

func (s *settler) add(job int) { s.run = append(s.run, rivalJob{job: job}) }

// settle returns the jobs added since the last call, valid until the next add.
func (s *settler) settle(in *solver.Instance, v *exactVector, inTail bool) []rivalJob {
	run := s.run
	s.run = s.run[:0]
	side, direction := 0, 1
	if inTail {
		side, direction = 1, -1
	}
	for i := range run {
		run[i].top = int64(direction) * dot(v.digit(0, side), in.Job(run[i].job))
	}
	moreDigits := v.count() > 1
	slices.SortFunc(run, func(x, y rivalJob) int {
		order := cmp.Compare(x.top, y.top)
		if moreDigits && x.top-y.top < v.slack && y.top-x.top < v.slack {
			order = direction * v.compare(in.Job(x.job), side, in.Job(y.job), side)
		}
		if order == 0 {
			return x.job - y.job
		}
		return order
	})
	return run
}
