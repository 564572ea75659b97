package solver

import (
	"fmt"
)

// Check reports the first reason why the shop could not work to the schedule, in O(nm).
// It asks only what is feasible, so an operation may start later than it need.
func (s *Schedule) Check() error {
	in := s.in
	for job := range in.jobs {
		if err := s.checkJob(job); err != nil {
			return fmt.Errorf("%s %w", in.describeJob(job), err)
		}
	}
	for machine := range in.machines {
		before := Operation{Job: NoJob}
		for k, op := range s.OnMachine(machine) {
			var fault string
			switch {
			case op.Job != s.order[k]:
				fault = "is out of the order that all machines share"
			case op.SetupStart < before.Leave:
				fault = "takes the machine before it is free"
			case op.SetupEnd-op.SetupStart != in.Setup(machine, before.Job, op.Job) || op.Start < op.SetupEnd:
				fault = "lacks its setup"
			}
			if fault != "" {
				return fmt.Errorf("on machine %s, %s %s", in.MachineName(machine), in.describeJob(op.Job), fault)
			}
			before = op
		}
	}
	return nil
}

// checkJob's errors continue a sentence about the job.
func (s *Schedule) checkJob(job int) error {
	in, own := s.in, s.OfJob(job)
	if len(own) != in.machines {
		return fmt.Errorf("has %d of its %d operations", len(own), in.machines)
	}
	arrival := in.Release(job)
	for i, op := range own {
		leaves := op.End
		if in.flow == Blocking && i+1 < len(own) {
			leaves = own[i+1].Start
		}
		var fault string
		switch {
		case op.Machine != i:
			fault = "comes twice"
		case op.End-op.Start != in.Job(job)[i]:
			fault = "takes the wrong time"
		case op.Start < arrival:
			fault = "starts before it has arrived"
		case in.flow == NoWait && i > 0 && op.Start > arrival:
			fault = "waits"
		case op.Leave != leaves:
			fault = "leaves at the wrong time"
		}
		if fault != "" {
			return fmt.Errorf("%s on machine %s", fault, in.MachineName(op.Machine))
		}
		arrival = op.End
	}
	return nil
}
