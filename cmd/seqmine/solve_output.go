package main

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
)

// schedule is an order with all that solve says about it.
type schedule struct {
	*solver.Instance
	heuristic.Result
	method          string
	makespan, floor int64   // the order's, and a lower bound on any order's
	rpd, nehRPD     float64 // NaN if not known
	proof           string  // of optimality, if there is one
	record          string  // what the order beats, if it beats the best known
}

// What a proof of optimality rests on.
const (
	provenFromTimes = "computed"
	provenByBound   = "given lower bound"
)

func (s *solveCommand) newSchedule(
	ctx context.Context, in *solver.Instance, method string, result heuristic.Result,
) schedule {
	s.dropDisprovedBound(in, result.Order)
	plan := schedule{Instance: in, Result: result, method: method, rpd: math.NaN(), nehRPD: math.NaN()}
	plan.makespan = in.Makespan(result.Order)
	forMakespan := s.comparison.Objective == solver.Makespan
	if forMakespan {
		plan.floor = max(in.LowerBound, result.LowerBound)
	} else {
		plan.floor = max(in.LowerBound, in.MakespanFloor())
	}
	if result.Optimal {
		plan.proof = provenFromTimes
	} else if forMakespan && plan.makespan == plan.floor {
		plan.proof = provenByBound
	}
	if objective := s.comparison.Objective; result.Cost < in.BestKnown(objective) {
		plan.record = fmt.Sprintf("%s is below %s, %s", in.FormatTime(result.Cost),
			s.instances.knownName(objective), in.FormatTime(in.BestKnown(objective)))
	}
	if in.UpperBound > 0 {
		plan.rpd = solver.RPD(plan.makespan, in.UpperBound)
	} else if nehSeconds(in) < 1 {
		if neh, err := heuristic.NEH().Solve(ctx, in, heuristic.Options{}); err == nil {
			plan.nehRPD = solver.RPD(plan.makespan, neh.Cost)
		}
	}
	return plan
}

func (s schedule) time(ticks int64) table.Cell { return table.Decimal(s.FormatTime(ticks)) }

func (s schedule) timeIfKnown(ticks int64) table.Cell {
	if ticks == 0 {
		return table.Cell{}
	}
	return s.time(ticks)
}

func (s schedule) flowtimeRPD() float64 {
	if s.BestFlowtime == 0 {
		return math.NaN()
	}
	return solver.RPD(s.Flowtime(s.Order), s.BestFlowtime)
}

// jobs returns the order as numbers from 1, and as names if the jobs have them.
func (s schedule) jobs() (numbers []int, names []string) {
	for _, job := range s.Order {
		numbers = append(numbers, job+1)
		if s.JobNames != nil {
			names = append(names, s.JobName(job))
		}
	}
	return numbers, names
}

func (s *solveCommand) print(schedules []schedule) error {
	t := table.New("instance", "jobs", "machines", "method", "objective", "order", "makespan", "flowtime",
		"lower_bound", "upper_bound", "rpd", "rpd_neh", "optimal", "job_names", "proof",
		"proven_bound", "gap", "best_flowtime", "flowtime_rpd", "below_best_known")
	for i, plan := range schedules {
		if s.format == table.Aligned {
			if i > 0 {
				s.say("")
			}
			s.describe(plan)
			continue
		}
		numbers, names := plan.jobs()
		t.Add(table.Text(plan.Name), table.Int(plan.Jobs()), table.Int(plan.Machines()), table.Text(plan.method),
			table.Text(s.comparison.Objective.String()), table.Ints(numbers), plan.time(plan.makespan),
			plan.time(plan.Flowtime(plan.Order)), plan.time(plan.floor), plan.timeIfKnown(plan.UpperBound),
			table.Float(plan.rpd, 2),
			table.Float(plan.nehRPD, 2), table.Bool(plan.proof != ""), table.Texts(names), table.Text(plan.proof),
			plan.time(plan.Result.LowerBound), table.Float(plan.Gap(), 2), plan.timeIfKnown(plan.BestFlowtime),
			table.Float(plan.flowtimeRPD(), 2), table.Bool(plan.record != ""))
		if plan.record != "" {
			s.warnf("%s: %s", plan.Name, plan.record)
		}
		if i == 0 && plan.Note != "" {
			s.warn(plan.Note)
		}
	}
	if s.format == table.Aligned {
		return nil
	}
	return t.Write(s.stdout, s.format)
}

func (s *solveCommand) describe(plan schedule) {
	numbers, names := plan.jobs()
	rpd := fmt.Sprintf("%.2f%% against the upper bound %s", plan.rpd, plan.FormatTime(plan.UpperBound))
	if plan.UpperBound == 0 {
		rpd = "no upper bound is known"
		if !math.IsNaN(plan.nehRPD) {
			rpd += fmt.Sprintf("; %.2f%% against NEH", plan.nehRPD)
		}
	}
	objective := s.comparison.Objective
	bound := plan.Result.LowerBound
	claim := "computed from the times"
	if objective == solver.Makespan && plan.floor > bound {
		bound = plan.floor
		claim = "according to " + plan.BoundSource
	}
	optimal := map[string]string{
		provenFromTimes: "yes, provably, for the " + objective.String(),
		provenByBound:   "yes, for the makespan, if the lower bound from " + plan.BoundSource + " is right",
	}[plan.proof]
	var flowtimeRPD, gap, advice string
	if plan.BestFlowtime > 0 {
		flowtimeRPD = fmt.Sprintf("%.2f%% against the best known %s",
			plan.flowtimeRPD(), plan.FormatTime(plan.BestFlowtime))
	}
	if plan.proof == "" {
		gap = fmt.Sprintf("%.2f%% above that bound", solver.RPD(plan.Result.Cost, bound))
	}
	if plan.proof == "" && plan.method != "best" {
		advice = "--method best looks for a better order, for a second or for --time"
	}
	s.say("%s: %s (%s, %s)", plan.Name, plan.Package(), count(plan.Jobs(), "job"), count(plan.Machines(), "machine"))
	s.sayFacts([][2]string{
		{"machines", strings.Join(plan.MachineNames, ", ")},
		{"method", plan.method},
		{"order", table.Ints(numbers).String()},
		{"by name", strings.Join(names, ", ")},
		{"makespan", plan.FormatTime(plan.makespan)},
		{"total flowtime", plan.FormatTime(plan.Flowtime(plan.Order))},
		{"RPD", rpd},
		{"flowtime RPD", flowtimeRPD},
		{"record", plan.record},
		{"lower bound", fmt.Sprintf("%s on the %s, %s", plan.FormatTime(bound), objective, claim)},
		{"optimal", optimal},
		{"gap", gap},
		{"note", plan.Note},
		{"tip", advice},
	})
}
