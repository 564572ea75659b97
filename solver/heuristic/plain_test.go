package heuristic_test

import (
	"cmp"
	"slices"

	"github.com/seqmine/seqmine/solver"
)

// plain is the insertion methods as the papers state them: every candidate is built and measured whole.
type plain struct {
	*solver.Instance
	objective solver.Objective
}

func (p plain) best(candidates [][]int) []int {
	best := candidates[0]
	cost := p.Cost(p.objective, candidates[0])
	for _, candidate := range candidates[1:] {
		if c := p.Cost(p.objective, candidate); c < cost {
			best, cost = candidate, c
		}
	}
	return best
}

func insertions(order []int, job int) (all [][]int) {
	for at := range len(order) + 1 {
		all = append(all, slices.Insert(slices.Clone(order), at, job))
	}
	return all
}

func (p plain) exchanged(order []int) []int {
	candidates := [][]int{order}
	for i := range order {
		for k := i + 1; k < len(order); k++ {
			swapped := slices.Clone(order)
			swapped[i], swapped[k] = swapped[k], swapped[i]
			candidates = append(candidates, swapped)
		}
	}
	return p.best(candidates)
}

func (p plain) reinserted(order []int, fixed int) []int {
	candidates := [][]int{order}
	for at, job := range order {
		if job != fixed {
			candidates = append(candidates, insertions(slices.Delete(slices.Clone(order), at, at+1), job)...)
		}
	}
	return p.best(candidates)
}

func (p plain) solve(method string) (order []int) {
	start, direction := p.FileOrder(), 1
	if method == "neh" {
		direction = -1
	}
	slices.SortStableFunc(start, func(a, b int) int { return direction * cmp.Compare(p.TotalTime(a), p.TotalTime(b)) })
	if method == "neh" && p.objective.Reads(solver.DueDates) {
		start = p.FileOrder()
		slices.SortStableFunc(start, func(a, b int) int { return cmp.Compare(p.Due(a), p.Due(b)) })
	}
	for k, job := range start {
		order = p.best(insertions(order, job))
		if k >= 2 && method == "framinan-leisten" {
			order = p.exchanged(order)
		} else if k >= 2 && method != "neh" {
			order = p.reinserted(order, job)
		}
	}
	if method == "pararach" {
		return p.exchanged(order)
	}
	return order
}

func (p plain) optimum(order []int) int64 {
	if len(order) == p.Jobs() {
		return p.Cost(p.objective, order)
	}
	var costs []int64
	for _, longer := range insertions(order, len(order)) {
		costs = append(costs, p.optimum(longer))
	}
	return slices.Min(costs)
}
