package heuristic

import (
	"fmt"
	"slices"
	"strings"
)

// registry lists the methods that have a name, alphabetically.
func registry() []Method {
	return []Method{
		Beam(),
		PlainBeam(),
		Best(),
		CDS(),
		BalancedSplit(),
		EarliestDueDate(),
		Exact(),
		ExtendedJohnson(),
		FileOrder(),
		FraminanLeisten(),
		Genetic(),
		Gupta(),
		IteratedGreedy(),
		Johnson(),
		LahaSarin(),
		NEH(),
		NEHFF(),
		NEHKK2(),
		Palmer(),
		Pararach(),
		Pascal(),
		RapidAccess(),
		shortestFirst(),
	}
}

// Names lists the named methods alphabetically.
func Names() []string {
	var names []string
	for _, m := range registry() {
		names = append(names, m.Name())
	}
	return names
}

// Baselines names the classical methods that take moments on any benchmark, and apply to every instance.
func Baselines() []string {
	return []string{"neh", "cds", "ch", "palmer", "ra", "gupta", "extended-johnson", "pascal", "file-order"}
}

// Named returns one of [Names].
func Named(name string) (Method, error) {
	if i := slices.Index(Names(), name); i >= 0 {
		return registry()[i], nil
	}
	return nil, fmt.Errorf("unknown method %q: use %s", name, strings.Join(Names(), ", "))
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

// Summary describes a named method in one line.
func Summary(name string) string {
	named, _ := Named(name)
	m, _ := named.(method)
	return m.summary
}
