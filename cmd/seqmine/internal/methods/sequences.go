package methods

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"strings"

	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
)

// ErrNotInCatalogue is returned for an A-number that needs a dump, if there is none.
var ErrNotInCatalogue = errors.New("not in the built-in catalogue")

// sequence is a rule's terms. They are given, or come from a dump or a file.
type sequence struct {
	scheme solver.Scheme
	id     oeis.ID
	file   string
	terms  []string
}

func namesSequence(name string) bool {
	_, isFamily := solver.FamilyNamed(name)
	_, notID := oeis.ParseID(name)
	return isFamily || notID == nil
}

// Sequence reads an A-number or its address, a family, a list of terms, or the
// name of a file for [oeis.ReadTerms], perhaps with "@scheme".
func (p *Parser) Sequence(text string) (heuristic.Method, error) {
	if method, err := p.ownCandidate(text); method != nil || err != nil {
		return method, err
	}
	name, suffix := cutSuffix(strings.TrimPrefix(text, BuiltIn))
	prefix := strings.TrimSuffix(text, strings.TrimPrefix(text, BuiltIn)) // which keeps it apart from the candidate
	scheme, err := solver.ParseScheme(cmp.Or(suffix, p.Scheme.String()))
	if err != nil {
		return nil, SyntaxError{err}
	}
	if family, ok := solver.FamilyNamed(name); ok {
		return p.Transform.Method(prefix+name+"@"+scheme.String(), scheme, func(m int) []string {
			length := max(m, p.Transform.TermsNeeded(scheme, m))
			return oeis.SplitTerms(family.Weights(length).String())
		}), nil
	}
	if id, err := oeis.ParseID(name); err == nil {
		return p.add(prefix+id.String(), &sequence{scheme: scheme, id: id}), nil
	}
	if fileExists(name) || name == "-" {
		return p.add(name, &sequence{scheme: scheme, file: name}), nil
	}
	if method, err := p.stored(text); method != nil || err != nil {
		return method, err
	}
	if w, err := parseList(name); err == nil && w.Len() > 1 {
		return p.addWeights(w, scheme), nil
	}
	return nil, SyntaxError{fmt.Errorf(
		"%q is not an A-number, a file, a list of terms, "+
			"or one of stirling1, stirling2, fibonacci, pascal and bell", name)}
}

// parseList scales decimals alike, to whole numbers.
func parseList(list string) (solver.Weights, error) {
	terms := oeis.SplitPasted(list)
	if strings.Contains(list, ",") && decimalComma.MatchString(list) {
		return solver.Weights{}, fmt.Errorf("%.40q may have decimal commas; write points, and commas between the terms", list)
	}
	return pipeline.Transform{}.Weights(terms, solver.Mirror, len(terms))
}

var decimalComma = regexp.MustCompile(`^\s*-?\d+(?:,\d+)?(?:(?:\s*;\s*|\s+)-?\d+(?:,\d+)?)+\s*$`)

// Weights reads a list of numbers, or else what [Parser.Sequence] does.
func (p *Parser) Weights(list string) (heuristic.Method, error) {
	w, err := parseList(list)
	if err == nil && w.Len() > 0 && !fileExists(list) || err == nil && list == w.String() {
		return p.addWeights(w, p.Scheme), nil
	}
	if name, _ := cutSuffix(list); namesSequence(name) || fileExists(name) || name == "-" {
		return p.Sequence(list)
	}
	return nil, SyntaxError{cmp.Or(err, errors.New("the list is empty"))}
}

func (p *Parser) addWeights(w solver.Weights, scheme solver.Scheme) heuristic.Method {
	return p.add("weights "+w.String(), &sequence{scheme: scheme, terms: oeis.SplitTerms(w.String())})
}

func (p *Parser) add(name string, s *sequence) heuristic.Method {
	p.sequences = append(p.sequences, s)
	method := p.Transform.Method(name+"@"+s.scheme.String(), s.scheme, func(int) []string { return s.terms })
	p.remember(method.Name(), func() string { return strings.Join(s.terms, ",") })
	return method
}

// Load fetches the terms of the sequences named so far, reading the dump at most
// once. Each then orders the instances just as it does in a search on them.
func (p *Parser) Load(instances []*solver.Instance) error {
	known, err := p.lookUp()
	if err != nil {
		return err
	}
	widest := 1
	for _, in := range instances {
		widest = max(widest, in.Machines())
	}
	for _, s := range p.sequences {
		if s.id != 0 {
			s.terms = oeis.SplitTerms(known[s.id])
		} else if s.file != "" {
			if s.terms, err = p.readTerms(s.file, p.Transform.TermsNeeded(s.scheme, widest)); err != nil {
				return err
			}
		}
		s.terms = p.Transform.UsedTerms(s.terms, s.scheme, instances)
	}
	return nil
}

func (p *Parser) readTerms(path string, needed int) ([]string, error) {
	file, name, err := p.open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	read, err := oeis.ReadTerms(file, name, max(needed, 1))
	return oeis.SplitTerms(read.Terms), err
}

// lookUp returns the terms of every A-number named.
func (p *Parser) lookUp() (map[oeis.ID]string, error) {
	var ids []oeis.ID
	for _, s := range p.sequences {
		if s.id != 0 {
			ids = append(ids, s.id)
		}
	}
	if len(ids) == 0 {
		return nil, nil
	}
	known := map[oeis.ID]string{}
	if p.Dump == "" {
		for _, s := range oeis.Catalogue() {
			known[s.ID] = s.Terms
		}
	}
	dump := cmp.Or(p.Dump, p.FetchedDump)
	if dump != "" {
		file, name, err := p.open(dump)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		found, err := oeis.Find(file, name, ids)
		if err != nil {
			return nil, err
		}
		maps.Copy(known, found)
	}
	for _, id := range ids {
		if _, found := known[id]; found {
			continue
		}
		if p.Stored != nil {
			if _, member, isFound := p.Stored(id.String()); isFound {
				known[id] = member.Terms
				continue
			}
		}
		if dump == "" {
			return nil, fmt.Errorf("%s is %w", id, ErrNotInCatalogue)
		}
		return nil, fmt.Errorf("%s is not in %s", id, dump)
	}
	return known, nil
}
