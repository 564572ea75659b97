package solver

import "fmt"

// Check reports the first reason why the shop could not work to the schedule, in O(nm).
// It asks only what is feasible, so an operation may start later than it need.
func (s *Schedule) Check() error {
	in := s.in
	for job := range in.jobs {
		if err := s.checkJob(job); err != nil {
			return fmt.Errorf("%s %w", in.describeJob(job), err)
		}
	}
	for machine := range s.work {
		before := Operation{Job: NoJob}
		for k, op := range s.OnMachine(machine) {
			_, setUp := in.Work(machine, op.SetupStart, in.Setup(op.Station, before.Job, op.Job))
			if in.stations != nil && in.stations.Ready != nil && k == 0 {
				setUp = in.stations.Ready[op.Job][machine]
			}
			var fault string
			switch {
			case in.stations == nil && op.Job != s.order[k]:
				fault = "is out of the order that all machines share"
			case op.SetupStart < before.Leave:
				fault = "takes the machine before it is free"
			case op.SetupEnd != setUp || op.Start < op.SetupEnd:
				fault = "lacks its setup"
			}
			if fault != "" {
				return fmt.Errorf("on %s, %s %s", in.describeMachine(machine), in.describeJob(op.Job), fault)
			}
			before = op
		}
	}
	return nil
}

// checkJob's errors continue a sentence about the job.
func (s *Schedule) checkJob(job int) error {
	in, own := s.in, s.OfJob(job)
	var route []int
	for station := range in.machines {
		if in.visits(job, station) {
			route = append(route, station)
		}
	}
	if len(own) != len(route) {
		return fmt.Errorf("has %d of its %d operations", len(own), len(route))
	}
	arrival := in.Release(job)
	for k, op := range own {
		leaves := op.End
		if in.flow == Blocking && k+1 < len(own) {
			leaves = own[k+1].Start
		}
		time := in.TimeOn(op.Machine, job)
		_, end := in.Work(op.Machine, op.Start, time)
		var fault string
		switch {
		case time == Cannot:
			fault = "has no time"
		case op.Station != route[k]:
			fault = "comes twice"
		case op.End != end:
			fault = "takes the wrong time"
		case op.Start < arrival:
			fault = "starts before it has arrived"
		case in.flow == NoWait && k > 0 && op.Start > arrival:
			fault = "waits"
		case op.Leave != leaves:
			fault = "leaves at the wrong time"
		}
		if fault != "" {
			return fmt.Errorf("%s on %s", fault, in.describeMachine(op.Machine))
		}
		arrival = in.MovesOn(op)
	}
	return nil
}
