// Package methods turns the names that people give to scheduling rules into methods:
//
//	neh               one of heuristic.Names
//	A088661           a sequence; also a file of terms, or a family such as fibonacci
//	A095974@mirror    the same, with a scheme of its own
//	r=0.73            a stored search's candidate, as that search used it
//	tuned.rule        a rule file
//	tuned.rule@3      its first three vectors
//	tuned.guide       beam search under a guide's file
//	builtin:pascal    the method or sequence, where a stored candidate has its name too
//	mean(p)+std(p)    a priority
//	neh:RULE          NEH, or another method that inserts jobs, starting from the order of any of these
package methods

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/pipeline/study"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/beam"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/store"
)

// SyntaxError is a name that stands for no rule, as opposed to a rule that cannot be read.
type SyntaxError struct{ Err error }

func (e SyntaxError) Error() string { return e.Err.Error() }
func (e SyntaxError) Unwrap() error { return e.Err }

// Parser reads names. Its methods are ready to use once [Parser.Load] has fetched their sequences.
type Parser struct {
	Scheme    solver.Scheme
	Transform pipeline.Transform
	// Dump is the file in which A-numbers are looked up. If it is empty, they are
	// looked up in FetchedDump, if that is set, and then in the catalogue.
	Dump, FetchedDump string
	Format            data.Format // for orders and timetables
	// Open opens a file, and names it for messages. The default is os.Open.
	Open func(path string) (r io.ReadCloser, name string, err error)
	Warn func(message string) // if set, hears of what was assumed

	// Stored, if set, finds a search that has a candidate. One from a user's own list goes before any other meaning
	// of its name. Others serve for the names that mean nothing else, and for A-numbers that are nowhere else.
	Stored func(label string) (run store.Run, member store.Profile, isFound bool)

	sequences []*sequence
	contents  map[string]func() string // of files and sequences, by their methods' names
}

// Content returns a digest of the file or the terms behind a method's name, or "" if there are none.
func (p *Parser) Content(method string) string {
	for inserter, start := cutInserter(method); inserter != nil; inserter, start = cutInserter(method) {
		method = start
	}
	if content := p.contents[method]; content != nil {
		return fmt.Sprintf("%x", sha256.Sum256([]byte(content())))
	}
	return ""
}

// cutInserter splits the likes of "neh-ff:palmer". For any other name, the method is nil.
func cutInserter(text string) (inserter heuristic.Method, start string) {
	name, start, hasStart := strings.Cut(text, ":")
	if method, err := heuristic.Named(name); hasStart && err == nil && heuristic.Inserts(method) {
		return method, start
	}
	return nil, text
}

// splitList leaves the commas within brackets alone.
func splitList(list string) (names []string) {
	for name := range strings.SplitSeq(list, ",") {
		if last := len(names) - 1; last >= 0 && strings.Count(names[last], "(") > strings.Count(names[last], ")") {
			names[last] += "," + name
		} else {
			names = append(names, name)
		}
	}
	return names
}

func (p *Parser) remember(method string, content func() string) {
	if p.contents == nil {
		p.contents = map[string]func() string{}
	}
	p.contents[method] = content
}

// Methods reads names joined by commas, or the name of one file.
func (p *Parser) Methods(list string) ([]heuristic.Method, error) {
	names := splitList(list)
	if own, _ := p.stored(list); own != nil || fileExists(list) {
		names = []string{list}
	}
	methods := make([]heuristic.Method, len(names))
	for i, name := range names {
		var err error
		if methods[i], err = p.Method(name); err != nil {
			return nil, err
		}
	}
	return methods, nil
}

// Method reads one name in any of the package's forms.
func (p *Parser) Method(text string) (heuristic.Method, error) {
	if inserter, start := cutInserter(text); inserter != nil {
		method, err := p.Method(start)
		if err != nil {
			return nil, err
		}
		if prefix := inserter.Name() + ":"; strings.HasPrefix(method.Name(), prefix) && !strings.HasPrefix(start, prefix) {
			return method, nil // it is a rule for that method's order already
		}
		return heuristic.InsertingFrom(inserter, method), nil
	}
	if method, err := p.ownCandidate(text); method != nil || err != nil {
		return method, err
	}
	method, unknown := heuristic.Named(strings.TrimPrefix(text, BuiltIn))
	if unknown == nil {
		return method, nil
	}
	name, suffix := cutSuffix(text)
	hasScheme := suffix != "" && !strings.ContainsAny(suffix, "0123456789")
	switch {
	case hasScheme || namesSequence(strings.TrimPrefix(name, BuiltIn)):
		return p.Sequence(text)
	case !fileExists(name):
		if method, err := p.stored(text); method != nil || err != nil {
			return method, err
		} else if pipeline.IsPriority(text) {
			return pipeline.PriorityMethod(text, text)
		} else if base, _, _ := strings.Cut(text, "("); slices.Contains(heuristic.Names(), base) {
			return nil, SyntaxError{unknown} // for its settings
		}
		return nil, SyntaxError{fmt.Errorf("%w, a priority, a rule's or a guide's file, or a candidate of a search in --db", unknown)}
	}
	return p.ruleFile(text, name, suffix)
}

func (p *Parser) ruleFile(text, path, suffix string) (heuristic.Method, error) {
	vectors, err := strconv.Atoi(cmp.Or(suffix, "0"))
	if err != nil || suffix != "" && vectors < 1 {
		return nil, SyntaxError{fmt.Errorf("%s: after @ give a number of vectors, from 1", text)}
	}
	file, name, err := p.open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	content, err := data.Format{}.ReadText(file, name)
	if err != nil {
		return nil, err
	}
	p.remember(text, func() string { return content })
	if beam.IsGuide(content) || strings.HasSuffix(path, ".guide") {
		if suffix != "" {
			return nil, SyntaxError{fmt.Errorf("%s: a guide takes nothing after @", text)}
		}
		guide, err := beam.ParseGuide(content, name)
		return heuristic.Guided(text, guide), err
	}
	rule, err := study.ReadRule(strings.NewReader(content), name)
	if err != nil {
		return nil, err
	}
	return rule.Method(text, vectors), nil
}

func (p *Parser) open(path string) (io.ReadCloser, string, error) {
	if p.Open != nil {
		return p.Open(path)
	}
	file, err := os.Open(path)
	return file, path, err
}

func fileExists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// cutSuffix splits "name@suffix", unless a file has that very name.
func cutSuffix(text string) (name, suffix string) {
	at := strings.LastIndexByte(text, '@')
	if at < 0 || fileExists(text) {
		return text, ""
	}
	return text[:at], text[at+1:]
}
