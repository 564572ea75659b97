package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
)

// answer is a result with all that solve says about it.
type answer struct {
	*solver.Instance
	heuristic.Result
	heuristic.Verdict
	schedule           *solver.Schedule
	method             string
	objective          solver.Objective
	then               []solver.Objective
	makespan, flowtime int64
	rpd, nehRPD        float64 // NaN if not known
	record             string  // what the order beats, if it beats the best known
}

// longestUnaskedNEH, in seconds, keeps the field rpd_neh from delaying an answer.
const longestUnaskedNEH = 0.2

// gapSaysSomething does not hold for a bound below half of the cost, whose gap tells of the bound and not of the order.
func gapSaysSomething(r heuristic.Result) bool { return r.Gap() <= 100 }

func (s *solveCommand) newAnswer(ctx context.Context, method string, result heuristic.Result) answer {
	in := result.Shop
	plan := answer{Instance: in, Result: result, method: method, rpd: math.NaN(), nehRPD: math.NaN()}
	plan.objective, plan.schedule = s.comparison.ObjectiveOf(in), result.Schedule()
	if plan.Verdict, plan.then = s.judge(result, plan.objective), s.comparison.Then; plan.then != nil && !result.Optimal {
		plan.Proof = "" // a bound on the first objective says nothing of the others
	}
	plan.makespan, plan.flowtime = plan.schedule.Cost(solver.Makespan), plan.schedule.Cost(solver.Flowtime)
	if known, _ := in.Known(plan.objective); plan.IsRecord {
		plan.record = fmt.Sprintf("%s is below %s, %s", plan.cost(result.Cost), s.instances.knownName(plan.objective),
			plan.cost(known))
	}
	if in.UpperBound > 0 {
		plan.rpd = solver.RPD(plan.makespan, in.UpperBound)
	} else if s.format != table.Aligned && heuristic.NEHSeconds(in, solver.Makespan) < longestUnaskedNEH {
		if neh, err := heuristic.NEH().Solve(ctx, in, heuristic.Options{}); err == nil {
			plan.nehRPD = solver.RPD(plan.makespan, neh.Cost)
		}
	}
	return plan
}

func (s answer) time(ticks int64) table.Cell { return table.Decimal(s.FormatTime(ticks)) }

func (s answer) cost(cost int64) table.Cell { return table.Decimal(s.FormatCost(s.objective, cost)) }

func (s answer) bestValue() table.Cell {
	if known, isKnown := s.Known(s.objective); isKnown {
		return s.cost(known)
	}
	return table.Cell{}
}

func (s answer) timeIfKnown(ticks int64) table.Cell {
	if ticks == 0 {
		return table.Cell{}
	}
	return s.time(ticks)
}

func (s answer) flowtimeRPD() float64 {
	if s.BestFlowtime == 0 {
		return math.NaN()
	}
	return solver.RPD(s.flowtime, s.BestFlowtime)
}

// jobs returns the order as numbers from 1, and as names if the jobs have them.
func (s answer) jobs() (numbers []int, names []string) {
	for _, job := range s.Order {
		numbers = append(numbers, job+1)
		if s.JobNames != nil {
			names = append(names, s.JobName(job))
		}
	}
	return numbers, names
}

// queues returns the jobs' numbers by station and machine, or nil if there are no stations.
func (s answer) queues() [][][]int {
	if s.Stations() == nil {
		return nil
	}
	stations, machines := make([][][]int, s.Machines()), s.AllMachines()
	for machine, queue := range s.schedule.Queues() {
		for k := range queue {
			queue[k]++
		}
		stations[machines[machine].Station] = append(stations[machines[machine].Station], queue)
	}
	return stations
}

// orderFacts is the order or, with stations, each machine's jobs.
func (s answer) orderFacts() (facts [][2]string) {
	if s.Stations() == nil {
		numbers, names := s.jobs()
		return [][2]string{{"order", table.Ints(numbers).String()}, {"by name", strings.Join(names, ", ")}}
	}
	for machine, own := range s.AllMachines() {
		var names []string
		for _, op := range s.schedule.OnMachine(machine) {
			names = append(names, s.JobName(op.Job))
		}
		name := cmp.Or(own.Name, fmt.Sprint("machine ", own.Station+1, " ", own.Number+1))
		facts = append(facts, [2]string{"on " + table.Abridged(name, 24).String(), cmp.Or(strings.Join(names, ", "), "nothing")})
	}
	return facts
}

// describeSize is the likes of "20 jobs, 5 machines".
func describeSize(in *solver.Instance) string {
	size := table.Count(in.Jobs(), "job") + ", " + table.Count(len(in.AllMachines()), "machine")
	if in.Stations() != nil {
		size += " at " + table.Count(in.Machines(), "station")
	}
	return size
}

func (s *solveCommand) print(answers []answer) error {
	t := table.New("instance", "jobs", "machines", "method", "objective", "order", "makespan", "flowtime",
		"lower_bound", "upper_bound", "rpd", "rpd_neh", "optimal", "job_names", "proof",
		"proven_bound", "gap", "best_flowtime", "flowtime_rpd", "below_best_known",
		"flow", "value", "best_value",
		"unit", "finish_at", "late_jobs", "setup_time", "busiest_machine", "file_order_value", "queues",
		"values", "new_jobs", "moved_jobs", "newly_late_jobs", "missing_jobs")
	for i, plan := range answers {
		if s.format == table.Aligned {
			if i > 0 {
				s.say("")
			}
			s.describe(plan)
			continue
		}
		numbers, names := plan.jobs()
		summary, changed := s.handout(plan).Summary(), s.changesOf(plan)
		var values []table.Cell
		for _, o := range s.objectivesOf(plan.Instance) {
			values = append(values, table.Decimal(plan.FormatCost(o, plan.schedule.Cost(o))))
		}
		for k := range summary.LateJobs {
			summary.LateJobs[k]++
		}
		t.Add(table.Text(plan.Name), table.Int(plan.Jobs()), table.Int(plan.Machines()), table.Text(plan.method),
			table.Text(plan.objective.String()), table.Ints(numbers), plan.time(plan.makespan),
			plan.time(plan.flowtime), plan.time(plan.MakespanBound), plan.timeIfKnown(plan.UpperBound),
			table.Float(plan.rpd, 2),
			table.Float(plan.nehRPD, 2), table.Bool(plan.Proof != ""), table.Texts(names), table.Text(plan.Proof),
			plan.cost(plan.Result.LowerBound), table.Float(plan.gap(), 2), plan.timeIfKnown(plan.BestFlowtime),
			table.Float(plan.flowtimeRPD(), 2), table.Bool(plan.record != ""),
			table.Text(plan.Flow().String()), plan.cost(plan.Result.Cost), plan.bestValue(),
			table.Text(plan.Unit.String()), table.Time(summary.Finish), table.Ints(summary.LateJobs), plan.time(summary.Setups),
			table.Int(summary.Busiest+1), plan.cost(summary.FileOrderCost), table.Queues(plan.queues()),
			table.Numbers(values), table.Ints(changed.added), table.Ints(changed.moved),
			table.Ints(changed.newlyLate), table.Texts(s.earlier.missing))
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

func (s *solveCommand) describe(plan answer) {
	var advice string
	if plan.Proof == "" && plan.method != "best" {
		advice = "--method best looks for a better order, for a second or for --time"
	} else if plan.Result.Cost == 0 && plan.then == nil && plan.objective.Reads(solver.DueDates) && plan.objective != solver.MaxLateness {
		advice = fmt.Sprintf("many plans may have no late job; --objective %s,makespan takes the one that finishes soonest", plan.objective)
	}
	s.say("%s: %s (%s)", plan.Name, plan.Package(), describeSize(plan.Instance))
	s.sayFacts(slices.Concat(
		s.handout(plan).Facts(),
		s.changeFacts(plan),
		[][2]string{
			{"machines", strings.Join(plan.MachineNames, ", ")},
			{"unit", plan.Unit.String()},
			{"with", plan.Features().String()},
			{"method", plan.method},
		},
		plan.orderFacts(),
		plan.costFacts(),
		plan.referenceFacts(),
		plan.proofFacts(),
		[][2]string{{"note", plan.Note}, {"note", unusedDetails([]*solver.Instance{plan.Instance}, s.objectivesOf)}, {"tip", advice}},
	))
}

// isClassic reports whether the objective is one of the two that are always shown.
func (s answer) isClassic() bool {
	return s.objective == solver.Makespan || s.objective == solver.Flowtime
}

func (s answer) costFacts() (facts [][2]string) {
	if !s.isClassic() {
		facts = append(facts, [2]string{s.objective.String(), s.cost(s.Result.Cost).String()})
	}
	for _, o := range s.then {
		if o != solver.Makespan && o != solver.Flowtime {
			facts = append(facts, [2]string{o.String(), s.FormatCost(o, s.schedule.Cost(o))})
		}
	}
	facts = append(facts,
		[2]string{"makespan", s.FormatTime(s.makespan)}, [2]string{"total flowtime", s.FormatTime(s.flowtime)})
	return facts
}

func (s answer) referenceFacts() [][2]string {
	var rpd, flowtimeRPD, best string
	switch {
	case !s.isClassic():
		best = s.bestValue().String()
	case s.UpperBound > 0:
		rpd = fmt.Sprintf("%.2f%% against the upper bound %s", s.rpd, s.FormatTime(s.UpperBound))
	}
	if s.BestFlowtime > 0 {
		flowtimeRPD = fmt.Sprintf("%.2f%% against the best known %s", s.flowtimeRPD(), s.FormatTime(s.BestFlowtime))
	}
	facts := [][2]string{{"RPD", rpd}, {"flowtime RPD", flowtimeRPD}, {"best known", best}}
	if isKnown(s.Instance, s.objective) {
		facts = append(facts, [2]string{"known from", s.KnownSource})
	}
	return append(facts, [2]string{"record", s.record})
}

func (s answer) proofFacts() [][2]string {
	bounded := s.Result
	claim := "computed from the times"
	if s.objective == solver.Makespan && s.MakespanBound > bounded.LowerBound {
		bounded.LowerBound = s.MakespanBound
		claim = "according to " + s.BoundSource
	}
	bound := fmt.Sprintf("%s on the %s, %s", s.cost(bounded.LowerBound), s.objective, claim)
	var optimal, gap string
	switch {
	case s.Optimal:
		optimal = "yes, provably, for the " + s.objective.String()
		for _, o := range s.then {
			optimal += ", and then the " + o.String()
		}
	case s.Proof != "":
		optimal = "yes, for the makespan, if the lower bound from " + s.BoundSource + " is right"
	case gapSaysSomething(bounded):
		gap = fmt.Sprintf("%.2f%% above that bound", bounded.Gap())
		if s.then != nil {
			gap = s.describeGaps(bounded)
		}
	default:
		bound += "; it is too weak to judge the order by"
	}
	return [][2]string{{"lower bound", bound}, {"optimal", optimal}, {"gap", gap}}
}

// gap is unknown if the first objective has met its bound and a later one is open, as zero would say that all is done.
func (s answer) gap() float64 {
	if s.then != nil && !s.Optimal && s.Gap() == 0 {
		return math.NaN()
	}
	return s.Gap()
}

// describeGaps speaks of each of several objectives.
func (s answer) describeGaps(first heuristic.Result) string {
	text := fmt.Sprintf("the %s is %.2f%% above that bound", s.objective, first.Gap())
	if first.Gap() == 0 {
		text = fmt.Sprintf("the %s meets that bound", s.objective)
	}
	for _, o := range s.then {
		later := heuristic.Result{Cost: s.schedule.Cost(o), LowerBound: s.Floor(o)}
		text += fmt.Sprintf("; the %s is not proven", o)
		if later.Gap() > 0 {
			text += fmt.Sprintf(", and is %.2f%% above its bound of %s", later.Gap(), s.FormatCost(o, later.LowerBound))
		}
	}
	return text
}
