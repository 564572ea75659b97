package beam

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/seqmine/seqmine/solver"
)

// A tuned guide is a table. Each row is a term of the score, and each column something
// that the term's strength may depend on. docs/beam.md gives the formulas.

// The terms.
const (
	termBound = iota // for the flowtime, the weight of idle time
	termOffset
	termTilt
	termBow
	termLast
	termLoad
	termSlack
	termEnough
	termGhost
	termStride
	termJobs  // the first of the job features
	termCount = termJobs + featureCount
)

var termNames = [termCount]string{
	"balance", "offset", "tilt", "bow", "last", "load", "slack", "enough", "ghost", "stride",
	"size", "extreme", "spread", "slope", "hump", "first", "queue", "bottleneck",
}

const conditionCount = 10

var conditionNames = [conditionCount]string{
	"constant", "progress", "ends", "machines", "length", "late-long", "variation", "correlation", "late-alike",
	"width",
}

// conditions are the values of a guide's columns, at one depth of one pass.
type conditions [conditionCount]float64

// mostCoefficient keeps every score finite.
const mostCoefficient = 100

// Guide says which partial orders are the most promising. The zero value is the published makespan guide.
type Guide struct {
	objective solver.Objective
	table     *[termCount]conditions // nil for a published guide
}

// Published returns the guide of Libralesso, Focke, Secardin and Jost. With k of the n jobs placed,
// α = k/n and the bound L, it is α·L + (1−α)·L·Σ idle/end for the makespan, and
// α·ΣC + (1−α)·(k/m)·Σ idle for the flowtime.
func Published(objective solver.Objective) Guide { return Guide{objective: objective} }

// Neutral returns a guide to start tuning from: every machine and every job counts alike.
func Neutral(objective solver.Objective) Guide {
	g := Guide{objective: objective, table: new([termCount]conditions)}
	if objective == solver.Makespan {
		// The bound says more as the order fills up, on long, narrow shops, and in a wide pass.
		g.table[termBound] = conditions{1, 1, 0, -2, 2, conditionCount - 1: 0.4}
		g.table[termGhost] = conditions{0.25}
	}
	return g
}

// Objective returns what the guide is for.
func (g Guide) Objective() solver.Objective { return g.objective }

// Coefficients returns a tuned guide's table, row by row, and nil for a published guide.
func (g Guide) Coefficients() []float64 {
	if g.table == nil {
		return nil
	}
	var all []float64
	for _, row := range g.table {
		all = append(all, row[:]...)
	}
	return all
}

// WithCoefficients returns a guide for the same objective, given a list like that of
// [Guide.Coefficients]. It panics on another length, and cuts values to ±100.
func (g Guide) WithCoefficients(all []float64) Guide {
	if len(all) != termCount*conditionCount {
		panic("beam: wrong number of coefficients")
	}
	g.table = new([termCount]conditions)
	for k, x := range all {
		if !math.IsNaN(x) {
			g.table[k/conditionCount][k%conditionCount] = min(max(x, -mostCoefficient), mostCoefficient)
		}
	}
	return g
}

// Steps returns, for each coefficient, a change that is felt but does little harm.
func Steps() []float64 {
	byTerm := [termCount]float64{
		termBound: 0.2, termOffset: 0.3, termTilt: 0.4, termBow: 0.8, termLast: 0.3, termLoad: 0.1,
		termSlack: 0.12, termEnough: 0.15, termGhost: 0.1, termStride: 0.15,
	}
	var steps []float64
	for _, step := range byTerm {
		steps = append(steps, slices.Repeat([]float64{cmp.Or(step, 0.1)}, conditionCount)...)
	}
	return steps
}

// Without returns the guide with the named rows and columns set to zero, to see what they are worth.
func (g Guide) Without(names ...string) (Guide, error) {
	all := g.Coefficients()
	for _, name := range names {
		row := slices.Index(termNames[:], name)
		column := slices.Index(conditionNames[:], name)
		if row < 0 && column < 0 || all == nil {
			return g, fmt.Errorf("the guide has no term or condition %q", name)
		}
		for k := range all {
			if k/conditionCount == row || k%conditionCount == column {
				all[k] = 0
			}
		}
	}
	if all == nil {
		return g, nil
	}
	return g.WithCoefficients(all), nil
}

// strength returns a term's value under some conditions.
func (g Guide) strength(term int, under conditions) float64 {
	var sum float64
	for k, coefficient := range &g.table[term] {
		sum += product(coefficient, under[k])
	}
	return sum
}
