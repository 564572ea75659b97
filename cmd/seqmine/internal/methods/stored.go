package methods

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/store"
)

// Best returns a search's best distinct candidates, as the methods that the search made of them.
func (p *Parser) Best(ctx context.Context, db *store.DB, run store.Run, count int) ([]heuristic.Method, error) {
	top, err := db.Top(ctx, run, "", count)
	if err == nil && len(top) == 0 {
		err = fmt.Errorf("no sequence of run %q covers all its instances", run.Name)
	}
	var methods []heuristic.Method
	for k := 0; err == nil && k < len(top); k++ {
		var method heuristic.Method
		var member store.Profile
		if member, err = db.Profile(ctx, run, top[k].Label); err == nil {
			method, err = p.candidate(run, member, "")
		}
		methods = append(methods, method)
	}
	return methods, err
}

// stored returns nil unless the text names a stored candidate, perhaps with "@scheme".
func (p *Parser) stored(text string) (heuristic.Method, error) {
	name, suffix := cutSuffix(text)
	if p.Stored == nil {
		return nil, nil
	}
	if run, member, isFound := p.Stored(text); isFound {
		return p.candidate(run, member, "")
	} else if run, member, isFound := p.Stored(name); isFound {
		return p.candidate(run, member, suffix)
	}
	return nil, nil
}

// candidate does all that the run did. Given a scheme, it stops at the order under that.
func (p *Parser) candidate(run store.Run, member store.Profile, schemeName string) (heuristic.Method, error) {
	method, err := orderOf(run, member, cmp.Or(schemeName, run.Scheme))
	if err != nil {
		return nil, SyntaxError{err}
	}
	p.remember(method.Name(), func() string { return strings.TrimSpace(member.Terms + " " + run.Transform + " " + run.Formula) })
	if run.Then == "" || schemeName != "" {
		return method, nil
	}
	inserter, err := heuristic.Named(run.Then)
	if err != nil || !heuristic.Inserts(inserter) {
		return nil, fmt.Errorf("run %q has %.40q follow its candidates, which inserts no jobs", run.Name, run.Then)
	}
	return heuristic.InsertingFrom(inserter, method), nil
}

func orderOf(run store.Run, member store.Profile, schemeName string) (heuristic.Method, error) {
	if run.Scheme == store.OfPriorities && schemeName == run.Scheme {
		return pipeline.PriorityMethod(member.Label, member.Terms)
	} else if run.Scheme == store.OfPriorities {
		return nil, fmt.Errorf("%.40s is a priority, which takes no scheme", member.Label)
	}
	run.Scheme = schemeName
	scheme, err := solver.ParseScheme(schemeName)
	return heuristic.Weighted(member.Label+"@"+schemeName, scheme, func(m int) ([]solver.Weights, error) {
		w, err := pipeline.WeightsOf(run, member, m)
		return []solver.Weights{w}, err
	}), err
}

// BuiltIn, before a name, asks for the method or the sequence of that name, and not for a stored candidate.
const BuiltIn = "builtin:"

// ownCandidate is [Parser.stored] for the candidates of a user's own list, whose names may mean something else too.
func (p *Parser) ownCandidate(text string) (heuristic.Method, error) {
	name, _ := cutSuffix(text)
	if p.Stored == nil {
		return nil, nil
	}
	run, _, isFound := p.Stored(name)
	if !isFound || run.Source != store.FromCandidates {
		return nil, nil
	}
	if _, unknown := heuristic.Named(name); p.Warn != nil && (unknown == nil || namesSequence(name)) {
		p.Warn(fmt.Sprintf("%s is the candidate of run %q; %s%[1]s is the built-in one", name, run.Name, BuiltIn))
	}
	return p.stored(text)
}
