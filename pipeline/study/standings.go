package study

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/solver/heuristic"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

// Standings is a comparison's trials, with what they are measured against.
type Standings struct {
	Objective solver.Objective
	Methods   []string
	Instances []store.Instance   // each Reference is a cost under the objective
	Trials    [][]pipeline.Trial // by method and instance
	Protocol  store.Protocol     // for the budgets
}

// StoredStandings reads a stored comparison. A shard has only its own instances.
func StoredStandings(ctx context.Context, db *store.DB, run store.Run) (s Standings, err error) {
	s.Objective, s.Protocol = run.Protocol.Objective, run.Protocol
	for _, method := range run.Methods() {
		s.Methods = append(s.Methods, method.Name)
	}
	s.Instances, s.Trials, err = pipeline.StoredTrials(ctx, db, run, s.Methods)
	return s, err
}

// allPackages stands for every instance where a package is asked for.
const allPackages = "all"

// Standing is one method's results on one package. Each instance counts once, with its mean over the seeds.
type Standing struct {
	ARPD      store.Estimate // NaN if some reference is not positive, and differs from the cost
	Seconds   float64        // summed over the instances; NaN if not known
	Instances int
	Skipped   int

	// PooledExcess is 100·Σ(cost − reference)/Σ|reference|. It is NaN if only its divisor is zero.
	PooledExcess float64
	// RDI is the mean relative deviation index: 100·(cost − best)/(worst − best), where best and
	// worst are taken over the methods and the reference, and 0 where all of them agree.
	RDI float64

	// Best is the ARPD, or the pooled excess, of each instance's best run. Spread is
	// the standard deviation over the seeds in the same measure, and NaN for single runs.
	Best, Spread           float64
	CPUSeconds             float64 // like Seconds
	Cores                  int     // the most that a run used; 0 if not known
	Runs, Failed, Reported int

	margin float64 // of the 95% interval of the ARPD or the pooled excess
}

// Pools reports whether a best cost can be zero or negative, so that
// the pooled excess stands in for the ARPD in tables and figures.
func (s Standings) Pools() bool { return pipeline.Pools(s.Objective) }

// Measure names what the methods are ranked by.
func (s Standings) Measure() string {
	if s.Pools() {
		return "Pooled excess"
	}
	return "ARPD"
}

// outcome sums up one method's runs on one instance. Its costs are NaN if none has a value.
type outcome struct {
	mean, best, spread            float64
	seconds, cpu                  float64 // means
	cores, runs, failed, reported int
}

func outcomeOf(trial pipeline.Trial) outcome {
	o := outcome{mean: math.NaN(), best: math.NaN(), spread: math.NaN()}
	var values []float64
	for _, run := range trial.Runs() {
		if run.Failure != "" {
			o.failed++
		}
		if !run.HasValue() {
			continue
		}
		values = append(values, run.Value())
		o.seconds += known(!run.IsUntimed, run.Elapsed.Seconds())
		o.cpu += known(run.Processor != "", run.CPU.Seconds())
		o.cores = max(o.cores, run.Cores)
		if run.IsReported {
			o.reported++
		}
	}
	if o.runs = len(values); o.runs > 0 {
		o.mean, o.best, o.spread = stat.Mean(values, nil), slices.Min(values), stat.StdDev(values, nil)
		o.seconds, o.cpu = o.seconds/float64(o.runs), o.cpu/float64(o.runs)
	}
	return o
}

func known(isKnown bool, value float64) float64 {
	if !isKnown {
		return math.NaN()
	}
	return value
}

// tally is standings with each outcome worked out once.
type tally struct {
	Standings
	outcomes [][]outcome // by method and instance
	members  map[string][]int
}

func (s Standings) tally() tally {
	t := tally{s, make([][]outcome, len(s.Trials)), map[string][]int{}}
	for m, trials := range s.Trials {
		for _, trial := range trials {
			t.outcomes[m] = append(t.outcomes[m], outcomeOf(trial))
		}
	}
	for i, in := range s.Instances {
		for _, pack := range []string{in.Package(), allPackages} {
			t.members[pack] = append(t.members[pack], i)
		}
	}
	return t
}

// Of sums up a method, given by its place in Methods, on a package.
func (s Standings) Of(method int, pack string) Standing { return s.tally().of(method, pack) }

func (t tally) of(method int, pack string) Standing {
	var standing Standing
	var solved []int
	var rpds, indices []float64
	for _, i := range t.members[pack] {
		o := t.outcomes[method][i]
		standing.Failed += o.failed
		if o.runs == 0 {
			standing.Skipped++
			continue
		}
		solved = append(solved, i)
		rpds = append(rpds, deviation(o.mean, t.Instances[i].Reference))
		indices = append(indices, t.deviationIndex(o.mean, i))
		standing.Seconds += o.seconds
		standing.CPUSeconds += o.cpu
		standing.Cores = max(standing.Cores, o.cores)
		standing.Runs += o.runs
		standing.Reported += o.reported
	}
	standing.ARPD, standing.RDI, standing.Instances = Estimate(rpds), Estimate(indices).Mean, len(solved)
	own := t.outcomes[method]
	standing.PooledExcess = t.pooled(solved, func(i int) float64 { return own[i].mean }).Mean
	standing.margin = t.measured(solved, func(i int) float64 { return own[i].mean }).Margin
	standing.Best = t.measured(solved, func(i int) float64 { return own[i].best }).Mean
	repeated := slices.DeleteFunc(solved, func(i int) bool { return own[i].runs < 2 })
	oneSpreadAbove := func(i int) float64 { return float64(t.Instances[i].Reference) + own[i].spread }
	standing.Spread = t.measured(repeated, oneSpreadAbove).Mean
	return standing
}

// measured is the ARPD or the pooled excess of some costs.
func (s Standings) measured(instances []int, cost func(instance int) float64) store.Estimate {
	if s.Pools() {
		return s.pooled(instances, cost)
	}
	rpds := make([]float64, len(instances))
	for k, i := range instances {
		rpds[k] = deviation(cost(i), s.Instances[i].Reference)
	}
	return Estimate(rpds)
}

// pooled takes its interval from the residuals, as for any ratio of two sums.
func (s Standings) pooled(instances []int, cost func(instance int) float64) store.Estimate {
	set := make([]store.Instance, len(instances))
	for k, i := range instances {
		set[k] = s.Instances[i]
	}
	scale := pipeline.ScaleOf(set, s.Objective)
	excess, references := make([]float64, len(set)), make([]float64, len(set))
	for k, in := range set {
		unit := math.Pow10(in.CostDecimals(s.Objective))
		excess[k] = scale.Pooled((cost(instances[k]) - float64(in.Reference)) / unit)
		references[k] = scale.Pooled(math.Abs(float64(in.Reference)) / unit)
	}
	if floats.Sum(references) == 0 {
		return store.Estimate{Mean: known(len(set) > 0 && floats.Sum(excess) == 0, 0), Margin: math.NaN()}
	}
	mean := stat.Mean(excess, nil)
	floats.AddScaled(excess, -mean/100, references)
	return store.Estimate{Mean: mean, Margin: Estimate(excess).Margin}
}

// deviation is the RPD, or NaN where there is none.
func deviation(cost float64, reference int64) float64 {
	if cost == float64(reference) {
		return 0
	}
	return known(reference > 0, 100*(cost-float64(reference))/float64(reference))
}

func (t tally) deviationIndex(cost float64, instance int) float64 {
	best := float64(t.Instances[instance].Reference)
	worst := best
	for _, outcomes := range t.outcomes {
		if o := outcomes[instance]; o.runs > 0 {
			best, worst = min(best, o.mean), max(worst, o.mean)
		}
	}
	return 100 * (cost - best) / cmp.Or(worst-best, 1)
}

// headline is the figure by which methods are ranked.
func (s Standings) headline(of Standing) float64 {
	if s.Pools() {
		return of.PooledExcess
	}
	return of.ARPD.Mean
}

func (s Standings) packages() []string { return append(store.Packages(s.Instances), allPackages) }

// hasReported holds for a method that has values which nothing has checked.
func (t tally) hasReported(method int) bool {
	return slices.ContainsFunc(t.outcomes[method], func(o outcome) bool { return o.reported > 0 })
}

func (t tally) label(method int) string {
	if t.hasReported(method) {
		return t.Methods[method] + " (reported)"
	}
	return t.Methods[method]
}

// Conditions names the budgets, the processors and the versions of seqmine that the runs had, as a sentence.
func (s Standings) Conditions() string {
	processors, versions := map[string]bool{}, map[string]bool{}
	var elsewhere []string
	for m, trials := range s.Trials {
		for _, trial := range trials {
			for _, run := range trial.Runs() {
				if run.Processor != "" {
					processors[run.Processor], versions[run.Version] = true, true
				} else if run.HasValue() && !slices.Contains(elsewhere, s.Methods[m]) {
					elsewhere = append(elsewhere, s.Methods[m])
				}
			}
		}
	}
	listed := func(set map[string]bool) string { return strings.Join(slices.Sorted(maps.Keys(set)), " and ") }
	sentences := s.budgets()
	if len(processors) > 0 {
		sentences = append(sentences, fmt.Sprintf("Run on %s by seqmine %s.", listed(processors), listed(versions)))
	}
	if elsewhere != nil {
		sentences = append(sentences, fmt.Sprintf("The processor is not known for %.100s.", strings.Join(elsewhere, ", ")))
	}
	return strings.Join(sentences, " ")
}

func (s Standings) budgets() (sentences []string) {
	add := func(applies bool, sentence string) {
		if applies {
			sentences = append(sentences, sentence)
		}
	}
	p := s.Protocol
	isBeam := func(name string) bool { return strings.HasPrefix(name, "beam") || strings.HasSuffix(name, ".guide") }
	hasBeam := slices.ContainsFunc(s.Methods, func(name string) bool { return isBeam(name) && !heuristic.HasOwnBudget(name) })
	add(p.Width > 0, fmt.Sprintf("The beam's width was %d.", p.Width))
	add(p.Width == 0 && p.Time+p.TimePerCell == 0 && hasBeam, "The beam had its default width, which takes about a second.")
	add(p.Iterations > 0, fmt.Sprintf("The limit of iterations was %d.", p.Iterations))
	add(p.Time > 0, fmt.Sprintf("The time for an instance was %s.", p.Time))
	add(p.TimePerCell > 0, fmt.Sprintf("The time was %s for each job and machine.", p.TimePerCell))
	add(sentences != nil && slices.ContainsFunc(s.Methods, heuristic.HasOwnBudget), "A budget in a method's name took the place of that.")
	add(p.Relabels, "Each seed shuffled the jobs' numbers.")
	return sentences
}
