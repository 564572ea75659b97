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
	} else if s.format != table.Aligned && result.Again == nil && heuristic.NEHSeconds(in, solver.Makespan) < longestUnaskedNEH {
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

// fromOne lists jobs by the numbers that users know.
func fromOne(jobs []int) table.Cell {
	var numbers []int
	for _, job := range jobs {
		numbers = append(numbers, job+1)
	}
	return table.Ints(numbers)
}

// jobs returns the order as numbers, and as names if the jobs have them.
func (s answer) jobs() (numbers table.Cell, names []string) {
	for k := 0; s.JobNames != nil && k < len(s.Order); k++ {
		names = append(names, s.JobName(s.Order[k]))
	}
	return fromOne(s.Order), names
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
		return [][2]string{{"order", numbers.String()}, {"by name", strings.Join(names, ", ")}}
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

// fields is the answer for programs. docs/output.md explains each.
func (s *solveCommand) fields(plan answer) []field {
	numbers, names := plan.jobs()
	handout := s.handout(plan)
	summary := handout.Summary()
	var values []table.Cell
	for _, o := range s.objectivesOf(plan.Instance) {
		values = append(values, table.Decimal(plan.FormatCost(o, plan.schedule.Cost(o))))
	}
	var missing []string
	if plan.Again != nil {
		missing = plan.Again.Gone
	}
	return []field{
		{"instance", table.Text(plan.Name)}, {"jobs", table.Int(plan.Jobs())}, {"machines", table.Int(plan.Machines())},
		{"method", table.Text(plan.method)}, {"objective", table.Text(plan.objective.String())}, {"order", numbers},
		{"makespan", plan.time(plan.makespan)}, {"flowtime", plan.time(plan.flowtime)},
		{"lower_bound", plan.time(plan.MakespanBound)}, {"upper_bound", plan.timeIfKnown(plan.UpperBound)},
		{"rpd", table.Float(plan.rpd, 2)}, {"rpd_neh", table.Float(plan.nehRPD, 2)},
		{"optimal", table.Bool(plan.Proof != "")}, {"job_names", table.Texts(names)}, {"proof", table.Text(plan.Proof)},
		{"proven_bound", plan.cost(plan.Result.LowerBound)}, {"gap", table.Float(plan.gap(), 2)},
		{"best_flowtime", plan.timeIfKnown(plan.BestFlowtime)}, {"flowtime_rpd", table.Float(plan.flowtimeRPD(), 2)},
		{"below_best_known", table.Bool(plan.record != "")}, {"flow", table.Text(plan.Flow().String())},
		{"value", plan.cost(plan.Result.Cost)}, {"best_value", plan.bestValue()},
		{"unit", table.Text(plan.Unit.String())}, {"finish_at", table.Time(summary.Finish)}, {"late_jobs", fromOne(summary.LateJobs)},
		{"setup_time", plan.time(summary.Setups)}, {"busiest_machine", table.Int(summary.Busiest + 1)},
		{"file_order_value", plan.cost(summary.FileOrderCost)}, {"queues", table.Queues(plan.queues())}, {"values", table.Numbers(values)},
		{"new_jobs", fromOne(handout.Changes.Added)}, {"moved_jobs", fromOne(handout.Changes.Moved)},
		{"newly_late_jobs", fromOne(handout.Changes.NewlyLate)}, {"missing_jobs", table.Texts(missing)},
	}
}

type field struct {
	name string
	cell table.Cell
}

func (s *solveCommand) print(answers []answer) error {
	t := &table.Table{}
	for i, plan := range answers {
		if s.format == table.Aligned {
			if i > 0 {
				s.say("")
			}
			s.describe(plan)
			continue
		}
		var row []table.Cell
		for _, f := range s.fields(plan) {
			if row = append(row, f.cell); i == 0 {
				t.Columns = append(t.Columns, f.name)
			}
		}
		t.Add(row...)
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
		if later.Gap() > 0 && s.Again == nil {
			text += fmt.Sprintf(", and is %.2f%% above its bound of %s", later.Gap(), s.FormatCost(o, later.LowerBound))
		}
	}
	return text
}
