package heuristic

import (
	"fmt"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/local"
	"github.com/seqmine/seqmine/solver/internal/onepass"
)

// registry lists the methods that have a name, alphabetically. Each says what it needs and what it does with stations.
var registry = []method{
	{name: "beam", summary: "beam search with a tuned guide", solve: tunedBeam, forStations: beamQueues, budgets: "width time", racesTheClock: hasTime, findsBound: true},
	{name: "beam-plain", summary: "beam search with the published guide of Libralesso and others", solve: plainBeam, budgets: "width time", racesTheClock: hasTime, findsBound: true},
	{
		name: "best", summary: "the best order that can be found in --time (default 1s), by any means", solve: bestOrder, forStations: bestQueues, budgets: "time",
		racesTheClock: func(Options) bool { return true }, isRandom: true, findsBound: true,
	},
	{name: "cds", summary: "Campbell, Dudek and Smith: the best of m−1 passes of Johnson's rule", solve: cds},
	{name: "ch", summary: "Modrák and Pandian's split into two balanced groups of machines", solve: inOnePass(onepass.BalancedSplit)},
	{name: "edd", summary: "earliest due date first", solve: sortedBy(onepass.EarliestDue, solver.DueDates)},
	{
		name: "exact", summary: "a proven optimum by branch and bound; with --time, or else a lower bound", solve: exact, forStations: exactQueues, budgets: "time",
		racesTheClock: hasTime, findsBound: true,
	},
	{name: "extended-johnson", summary: "Johnson's rule on all machines but the last, and all but the first", solve: extendedJohnson},
	{name: "file-order", summary: "the jobs as they are listed: a baseline", solve: sortedBy((*solver.Instance).FileOrder, 0)},
	inserting("framinan-leisten", "insertion, each followed by the best exchange of two jobs", byRisingTotal, framinanLeisten),
	frb4(12),
	inserting("frb5", "NEH that inserts all jobs again after each new one, until none gains", local.StartingOrder, frb5),
	{name: "ga", summary: "Odior and Oyawale's genetic algorithm (random)", solve: inOrder(genetic, 0), budgets: "iterations time", isRandom: true},
	{name: "gupta", summary: "Gupta's index", solve: inOnePass(onepass.Gupta)},
	{name: "ig", summary: "Ruiz and Stützle's iterated greedy, from NEH (random)", solve: inOrder(iteratedGreedy, 0), budgets: "iterations time", isRandom: true, findsBound: true},
	{name: "johnson", summary: "Johnson's optimal rule for two machines, and for three under his condition", solve: johnson},
	inserting("laha-sarin", "insertion, each followed by the best move of another job", byRisingTotal, lahaSarin),
	inserting("neh", "Nawaz, Enscore and Ham: insert the jobs by falling total time", local.StartingOrder, insertPlainly),
	inserting("neh-ff", "NEH by mean plus deviation, breaking ties by idle time", byMeanPlusDeviation, insertByIdleTime),
	inserting("neh-kk2", "NEH with Johnson-like weights for its order and its ties", byLesserFold, insertByFold),
	{name: "palmer", summary: "Palmer's slope index", solve: inOnePass(onepass.Palmer)},
	inserting("pararach", "laha-sarin, then the best exchange of two jobs", byRisingTotal, pararach),
	{name: "pascal", summary: "Baskar and Xavior's binomial weights", solve: inOnePass(onepass.Pascal)},
	{name: "ra", summary: "Dannenbring's rapid access", solve: inOnePass(onepass.RapidAccess)},
	{name: "spt", summary: "shortest total time first", solve: sortedBy(onepass.ShortestFirst, 0)},
}

// MustName is [Named] for a name that is known to be right.
func MustName(name string) Method { return named(name) }

func named(name string) method { return registry[slices.Index(Names(), name)] }

// Names lists the named methods alphabetically.
func Names() []string {
	var names []string
	for _, m := range registry {
		names = append(names, m.Name())
	}
	return names
}

// Baselines names the classical methods that take moments on any benchmark, and apply to every instance.
func Baselines() []string {
	return []string{"neh", "cds", "ch", "palmer", "ra", "gupta", "extended-johnson", "pascal", "file-order"}
}

// Named returns one of [Names], perhaps with settings of its own, as in "beam(width=3)",
// "ig(time=2s)", "frb4(k=4)" or "neh(reverse)". A budget among them stands for that of the [Options].
func Named(text string) (Method, error) {
	name, settings, hasSettings := strings.Cut(text, "(")
	if !slices.Contains(Names(), name) {
		return nil, fmt.Errorf("unknown method %q: use %s", text, strings.Join(Names(), ", "))
	} else if !hasSettings {
		return named(name), nil
	}
	m, err := named(name).with(settings)
	if err != nil {
		return nil, fmt.Errorf("the method %.80q: %w", text, err)
	}
	return m, nil
}

// AllNamed returns several of [Names].
func AllNamed(names ...string) ([]Method, error) {
	methods := make([]Method, len(names))
	for i, name := range names {
		var err error
		if methods[i], err = Named(name); err != nil {
			return nil, err
		}
	}
	return methods, nil
}

// Summary describes one of [Names] in a line.
func Summary(name string) string { return named(name).summary }
