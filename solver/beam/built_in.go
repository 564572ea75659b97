package beam

import (
	"embed"
	"sync"

	"github.com/seqmine/seqmine/solver"

	"github.com/seqmine/seqmine/solver/internal/scope"
)

//go:embed *.guide
var guideFiles embed.FS

var parsedGuides sync.Map // from name to Guide

// builtIn panics on a name that has no file, or a file that is no guide: both are faults of the build.
func builtIn(name string) Guide {
	if guide, isParsed := parsedGuides.Load(name); isParsed {
		return guide.(Guide)
	}
	file := name + ".guide"
	text, err := guideFiles.ReadFile(file)
	if err != nil {
		panic(err)
	}
	guide, err := ParseGuide(string(text), file)
	if err != nil {
		panic(err)
	}
	parsedGuides.Store(name, guide)
	return guide
}

// The makespan's guide learns to follow the width mostly from shops with few machines.
// On the others, what it learns makes wide passes worse.
const mostMachinesToFollowWidth = 25

// tuned returns the built-in guide for an objective and such a shop.
func tuned(s *profile, objective solver.Objective) Guide {
	if !scope.Textbook.Covers(s.In, objective) {
		guide := builtIn(forwardGuideName(s, objective))
		guide.objective = objective
		return guide
	}
	if s.Correlated() {
		return builtIn(objective.String() + "-correlated")
	}
	name := objective.String()
	isBroad := objective == solver.Makespan && isBroad(s)
	if isBroad {
		name += "-broad"
	}
	guide := builtIn(name)
	if isBroad || objective == solver.Makespan && s.Machines > mostMachinesToFollowWidth {
		guide, _ = guide.Without("width")
	}
	return guide
}

// isBroad reports whether the shop has even times, and many machines for its jobs. There a specialist
// is 0.1 to 0.2% better than the general guide. Its gain on generated shops is gone at 200 jobs.
func isBroad(s *profile) bool {
	const mostJobs, fewestMachines, mostMachines = 150, 15, 100
	hasSize := s.Jobs > mostJobsForOwnSides && s.Jobs <= mostJobs && s.Machines >= fewestMachines &&
		s.Machines <= mostMachines
	return hasSize && s.IsEven()
}

// forwardGuideName picks a specialist for an even shop with one feature, and else a planner's guide.
func forwardGuideName(s *profile, objective solver.Objective) string {
	hasOnly := func(o solver.Objective, feature solver.Features) bool {
		return s.IsEven() && solver.Scope{Objectives: []solver.Objective{o}, Allows: feature}.Covers(s.In, objective)
	}
	_, families := s.In.SetupFamily(0)
	switch {
	case hasOnly(solver.Makespan, solver.SetupTimes) && families == s.Jobs:
		return "setups"
	case hasOnly(solver.Makespan, solver.BlockingFlow):
		return "blocking"
	case hasOnly(solver.Tardiness, solver.DueDates):
		return "tardiness"
	case objective == solver.Makespan:
		return "planner-makespan"
	case objective.Reads(solver.DueDates):
		return "planner-tardiness"
	}
	return "planner-flowtime"
}
