package pipeline

import (
	"fmt"
	"math"
	"slices"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

// Pools reports whether a reference can be zero or negative, so that the pooled excess stands in for the ARPD.
func Pools(o solver.Objective) bool { return o.Reads(solver.DueDates) }

// MeasureName is what the mean of a [Scale]'s deviations is called.
func MeasureName(o solver.Objective) string {
	if Pools(o) {
		return "pooled excess"
	}
	return "ARPD"
}

// Scale is that of a set of instances.
type Scale struct {
	objective solver.Objective
	pools     bool
	mean      float64 // of the references' sizes, in the user's unit
}

// ScaleOf counts references that are all zero as one unit together, which still ranks.
func ScaleOf(instances []store.Instance, o solver.Objective) Scale {
	var sum float64
	for _, in := range instances {
		sum += math.Abs(float64(in.Reference)) / math.Pow10(in.CostDecimals(o))
	}
	if sum == 0 {
		sum = 1
	}
	return Scale{o, Pools(o), sum / float64(len(instances))}
}

// Deviation is the RPD or, if the objective pools, what has the pooled excess as its mean over the set.
func (s Scale) Deviation(in store.Instance, cost int64) float64 {
	if !s.pools {
		return solver.RPD(cost, in.Reference)
	}
	return s.Pooled(float64(cost-in.Reference) / math.Pow10(in.CostDecimals(s.objective)))
}

// Pooled takes one instance's excess, in the user's unit. Its mean over the set is the pooled excess.
func (s Scale) Pooled(excess float64) float64 { return 100 * excess / s.mean }

// Deviations measures one cost for each instance of a set.
func Deviations(instances []store.Instance, o solver.Objective, costs []int64) []float64 {
	scale, deviations := ScaleOf(instances, o), make([]float64, len(instances))
	for i, in := range instances {
		deviations[i] = scale.Deviation(in, costs[i])
	}
	return deviations
}

// Baselines names the classical rules that do about as much work as a candidate of such an experiment.
func Baselines(o solver.Objective, then string) []string {
	rules, inserters := []string{"palmer", "ra", "ch", "cds"}, []string{"neh", "neh-ff", "neh-kk2"}
	switch {
	case then != "" && !slices.Contains(inserters, then):
		return append(inserters, then)
	case then != "":
		return inserters
	case o.Reads(solver.DueDates):
		return append(rules, "spt", "edd")
	case o != solver.Makespan:
		return append(rules, "spt")
	}
	return rules
}

// CountUnknown counts the instances that have no best known cost, and are measured against NEH.
func CountUnknown(instances []store.Instance, o solver.Objective) (count int) {
	for _, in := range instances {
		if _, isKnown := in.Known(o); !isKnown {
			count++
		}
	}
	return count
}

// ReferenceName names what instances are measured against, given the name of their bounds.
func ReferenceName(instances []store.Instance, o solver.Objective, bounds string) string {
	switch unknown := CountUnknown(instances, o); unknown {
	case 0:
		return BoundsNamed(o, bounds)
	case len(instances):
		return "NEH"
	default:
		return fmt.Sprintf("%s, or NEH on the %d without one", BoundsNamed(o, bounds), unknown)
	}
}

// BoundsNamed puts the name of a run's bounds into words.
func BoundsNamed(o solver.Objective, bounds string) string {
	switch {
	case bounds == "2005" || bounds == "1993":
		return "the upper bounds of " + bounds
	case bounds == "best" || o != solver.Makespan:
		return "the best known " + o.String()
	case bounds == "default":
		return "the upper bounds that came with the instances"
	}
	return fmt.Sprintf("the upper bounds in %.40s", bounds)
}
