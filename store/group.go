package store

import (
	"cmp"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store/internal/packed"
)

// Instance is an instance of a run.
type Instance struct {
	*solver.Instance
	Reference int64 // what RPD is measured against: the upper bound, or else NEH's makespan
}

// Group is a run's instances with one number of machines. They share weight vectors.
type Group struct {
	Machines  int
	Instances []Instance

	layout    *packed.Layout
	positions []int // of Instances in the run
}

// Groups sorts instances into groups, by rising number of machines.
func Groups(instances []Instance) []*Group { return groupsUnder(solver.Makespan, instances) }

func groupsUnder(objective solver.Objective, instances []Instance) []*Group {
	var groups []*Group
	for position, in := range instances {
		i, found := slices.BinarySearchFunc(groups, in.Machines(), func(g *Group, m int) int {
			return cmp.Compare(g.Machines, m)
		})
		if !found {
			groups = slices.Insert(groups, i, &Group{Machines: in.Machines()})
		}
		groups[i].Instances = append(groups[i].Instances, in)
		groups[i].positions = append(groups[i].positions, position)
	}
	for _, g := range groups {
		var plain []*solver.Instance
		var references []int64
		for _, in := range g.Instances {
			plain = append(plain, in.Instance)
			references = append(references, in.Reference)
		}
		g.layout = packed.NewLayout(plain, references, objective)
	}
	return groups
}

// GivenTerms is the [Member.UsedTerms] of a member whose weights are given for each
// number of machines, as a rule's are. [Profile.Weights] has them as values again.
func GivenTerms(groups []*Group, weights map[int]solver.Weights) string {
	parts := make([]string, len(groups))
	for i, g := range groups {
		parts[i] = weights[g.Machines].String()
	}
	return strings.Join(parts, ";")
}

func givenWeights(groups []*Group, usedTerms string) (map[int]solver.Weights, error) {
	weights := map[int]solver.Weights{}
	for i, part := range strings.SplitN(usedTerms, ";", len(groups)) {
		w, err := solver.ParseWeights(oeis.SplitTerms(part))
		if err != nil {
			return nil, err
		}
		weights[groups[i].Machines] = w
	}
	return weights, nil
}
