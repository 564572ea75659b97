package beam

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/seqmine/seqmine/solver"

	"github.com/seqmine/seqmine/solver/internal/scope"
)

// A tuned guide is a table. Each row is a term of the score, and each column something
// that the term's strength may depend on. Each search's package has the formulas.

// form is the rows and columns that one of the two searches reads.
type form struct {
	terms, conditions []string
	steps             map[int]float64 // by term, where it is not the usual one
	usualStep         float64
	damping           float64 // of the steps of every column but the constant
}

type table struct {
	*form
	values []float64 // row by row
}

func (f *form) newTable() *table {
	return &table{form: f, values: make([]float64, len(f.terms)*len(f.conditions))}
}

func (t *table) row(term int) []float64 { return t.values[term*len(t.conditions):][:len(t.conditions)] }

// mostCoefficient keeps every score finite.
const mostCoefficient = 100

// Guide says which partial orders are the most promising. The zero value is the published makespan guide.
type Guide struct {
	objective solver.Objective
	table     *table // nil for a published guide
}

// Published returns the guide of Libralesso, Focke, Secardin and Jost, for the textbook shop. With k of
// the n jobs placed, α = k/n and the bound L, it is α·L + (1−α)·L·Σ idle/end for the makespan, and
// α·ΣC + (1−α)·(k/m)·Σ idle for the flowtime.
func Published(objective solver.Objective) Guide { return Guide{objective: objective} }

// neutral returns a guide to start tuning from, for an objective and such a shop.
// In it every machine and every job counts alike.
func neutral(s *profile, objective solver.Objective) Guide {
	if scope.Textbook.Covers(s.In, objective) {
		return neutralTwoSided(objective)
	}
	return neutralForward(objective)
}

func neutralTwoSided(objective solver.Objective) Guide {
	g := Guide{objective: objective, table: twoSided.newTable()}
	if objective == solver.Makespan {
		// The bound says more as the order fills up, on long, narrow shops, and in a wide pass.
		copy(g.table.row(termBound), []float64{1, 1, 0, -2, 2, conditionCount - 1: 0.4})
		g.table.row(termGhost)[0] = 0.25
	}
	return g
}

// Objective returns what the guide is for.
func (g Guide) Objective() solver.Objective { return g.objective }

// isTuned does not hold for a published guide.
func isTuned(g Guide) bool { return g.table != nil }

// IsForward reports whether the guide is for the forward search, which takes any shop.
func (g Guide) IsForward() bool { return g.table != nil && g.table.form == forwardForm }

// Check refuses a shop that the guide's search does not hold for.
func (g Guide) Check(in *solver.Instance) error {
	if err := in.CheckObjective(g.objective); err != nil {
		return err
	}
	if !g.IsForward() && !scope.Textbook.Covers(in, g.objective) {
		return fmt.Errorf("the guide is for the makespan or the flowtime of a textbook shop, and not for the %s with %s",
			g.objective, cmp.Or(in.Features().String(), "no weights"))
	}
	if !scope.Regular(in, g.objective) {
		return fmt.Errorf("the beam search has no guide for the %s", g.objective)
	}
	return nil
}

// Coefficients returns a tuned guide's table, row by row, and nil for a published guide.
func (g Guide) Coefficients() []float64 {
	if g.table == nil {
		return nil
	}
	return slices.Clone(g.table.values)
}

func (g Guide) form() *form {
	if g.table == nil {
		return twoSided
	}
	return g.table.form
}

// WithCoefficients returns a guide of the same kind, given a list like that of
// [Guide.Coefficients]. It panics on another length, and cuts values to ±100.
func (g Guide) WithCoefficients(all []float64) Guide {
	g.table = g.form().newTable()
	if len(all) != len(g.table.values) {
		panic("beam: wrong number of coefficients")
	}
	for k, x := range all {
		if !math.IsNaN(x) {
			g.table.values[k] = min(max(x, -mostCoefficient), mostCoefficient)
		}
	}
	return g
}

// Steps returns, for each coefficient, a change that is felt but does little harm.
func (g Guide) Steps() []float64 {
	f := g.form()
	var steps []float64
	for term := range f.terms {
		step := cmp.Or(f.steps[term], f.usualStep)
		steps = append(steps, step)
		steps = append(steps, slices.Repeat([]float64{step * f.damping}, len(f.conditions)-1)...)
	}
	return steps
}

// Without returns the guide with the named rows and columns set to zero, to see what they are worth.
func (g Guide) Without(names ...string) (Guide, error) {
	all, f := g.Coefficients(), g.form()
	for _, name := range names {
		row := slices.Index(f.terms, name)
		column := slices.Index(f.conditions, name)
		if row < 0 && column < 0 || all == nil {
			return g, fmt.Errorf("the guide has no term or condition %q", name)
		}
		for k := range all {
			if k/len(f.conditions) == row || k%len(f.conditions) == column {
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
func strength(g Guide, term int, under []float64) float64 {
	var sum float64
	for k, coefficient := range g.table.row(term) {
		sum += product(coefficient, under[k])
	}
	return sum
}
