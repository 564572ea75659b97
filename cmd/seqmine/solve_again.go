package main

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
)

// earlierPlan is what --from and --now name.
type earlierPlan struct {
	path, now string
	missing   []string // its jobs that the shop no longer has
}

func (s *solveCommand) readEarlier(instances []*solver.Instance) (err error) {
	if s.earlier.path == "" {
		return nil
	} else if len(instances) > 1 {
		return usageError{errors.New("--from takes one instance; pick it with --instance")}
	}
	s.noteInputs(s.earlier.path)
	s.comparison.From, s.comparison.Now, s.earlier.missing, err = s.rules.Earlier(s.earlier.path, s.earlier.now, instances[0])
	if s.earlier.missing != nil {
		s.warnf("%s has jobs that the shop lacks: %s", s.earlier.path, abridged(s.earlier.missing))
	}
	return err
}

// changes is how a plan differs from the earlier one, in jobs' numbers from 1.
type changes struct {
	kept                    int // operations
	added, moved, newlyLate []int
}

func (s *solveCommand) changesOf(plan answer) (c changes) {
	old, last := map[solver.Operation]bool{}, map[int]solver.Operation{}
	for _, op := range s.comparison.From {
		old[solver.Operation{Job: op.Job, Machine: op.Machine, Start: op.Start}] = true
		if op.Machine >= last[op.Job].Machine {
			last[op.Job] = op
		}
		if op.Start < s.comparison.Now {
			c.kept++
		}
	}
	for job := 0; s.comparison.From != nil && job < plan.Jobs(); job++ {
		own := plan.schedule.OfJob(job)
		was, isOld := last[job]
		if !isOld {
			c.added = append(c.added, job+1)
		} else if slices.ContainsFunc(own, func(op solver.Operation) bool {
			return !old[solver.Operation{Job: job, Machine: op.Machine, Start: op.Start}]
		}) {
			c.moved = append(c.moved, job+1)
		}
		lastWait := plan.schedule.End(job) - own[len(own)-1].End
		if isOld && plan.schedule.Lateness(job) > 0 && was.End+lastWait <= plan.Due(job) {
			c.newlyLate = append(c.newlyLate, job+1)
		}
	}
	return c
}

func (s *solveCommand) changeFacts(plan answer) [][2]string {
	if s.comparison.From == nil {
		return nil
	}
	names := func(numbers []int) string {
		var all []string
		for _, number := range numbers {
			all = append(all, plan.JobName(number-1))
		}
		return strings.Join(all, ", ")
	}
	c := s.changesOf(plan)
	return [][2]string{
		{"kept", table.Count(c.kept, "operation") + " that had started"}, {"new", names(c.added)},
		{"missing", strings.Join(s.earlier.missing, ", ")}, {"moved", cmp.Or(names(c.moved), "none")},
		{"newly late", cmp.Or(names(c.newlyLate), map[bool]string{true: "none"}[plan.Has(solver.DueDates)])},
	}
}
