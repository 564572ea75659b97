package study

import (
	"bytes"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
)

// Rule is weight vectors for each number of machines. It keeps the best of their orders.
// As a file it reads:
//
//	# comments
//	scheme mirror
//	machines 3: 9 4 -1
//	machines 3: 1 0 0
type Rule struct {
	Scheme  solver.Scheme
	Vectors map[int][]solver.Weights // by number of machines
	ThenNEH bool                     // that order is the one in which NEH inserts the jobs; the file says "then neh"
}

// Method returns the rule, cut to its first k vectors if k is positive.
func (r Rule) Method(name string, k int) heuristic.Method {
	rule := heuristic.Weighted(name, r.Scheme, func(m int) ([]solver.Weights, error) {
		if k > 0 {
			return r.Vectors[m][:min(k, len(r.Vectors[m]))], nil
		}
		return r.Vectors[m], nil
	})
	if r.ThenNEH {
		return heuristic.InsertingFrom(heuristic.NEH(), rule)
	}
	return rule
}

// Text returns the rule's file, headed by comment.
func (r Rule) Text(comment string) []byte {
	var text bytes.Buffer
	for line := range strings.Lines(strings.ReplaceAll(comment, "\r", "\n")) {
		fmt.Fprintln(&text, "#", strings.TrimSpace(line))
	}
	fmt.Fprintln(&text, "scheme", r.Scheme)
	if r.ThenNEH {
		fmt.Fprintln(&text, "then neh")
	}
	for _, m := range slices.Sorted(maps.Keys(r.Vectors)) {
		fmt.Fprintln(&text)
		for _, w := range r.Vectors[m] {
			fmt.Fprintf(&text, "machines %d:", m)
			for _, term := range w.Big() {
				fmt.Fprintf(&text, " %4s", term)
			}
			fmt.Fprintln(&text)
		}
	}
	return text.Bytes()
}

// ReadRule reads a rule's file. Errors call it file.
func ReadRule(r io.Reader, file string) (Rule, error) {
	text, err := data.Format{}.ReadText(r, file)
	if err != nil {
		return Rule{}, err
	}
	var rule Rule
	number := 0
	for line := range strings.Lines(text) {
		number++
		line, _, _ = strings.Cut(line, "#")
		if err := rule.readLine(strings.TrimSpace(line)); err != nil {
			return Rule{}, fmt.Errorf("%s:%d: %w", file, number, err)
		}
	}
	if len(rule.Vectors) == 0 {
		return Rule{}, fmt.Errorf("%s: the rule has no weights", file)
	}
	return rule, nil
}

func (r *Rule) readLine(line string) (err error) {
	if len(line) > oeis.MaxLineBytes {
		return fmt.Errorf("the line exceeds the limit of %d bytes", oeis.MaxLineBytes)
	}
	head, tail, hasWeights := strings.Cut(line, ":")
	words := strings.Fields(head)
	switch {
	case line == "":
		return nil
	case r.Vectors == nil && len(words) == 2 && words[0] == "scheme" && !hasWeights:
		r.Vectors = map[int][]solver.Weights{}
		r.Scheme, err = solver.ParseScheme(words[1])
		return err
	case r.Vectors == nil:
		return fmt.Errorf("a rule file starts with a line such as \"scheme mirror\", not %.40q", line)
	case slices.Equal(words, []string{"then", "neh"}) && !hasWeights:
		r.ThenNEH = true
		return nil
	case len(words) != 2 || words[0] != "machines" || !hasWeights:
		return fmt.Errorf("expected a line such as \"machines 3: 9 4 -1\", not %.40q", line)
	}
	m, err := strconv.Atoi(words[1])
	if err != nil || m < 1 || m > solver.MaxMachines {
		return fmt.Errorf("%.40q is not a number of machines from 1 to %d", words[1], solver.MaxMachines)
	}
	w, err := solver.ParseWeights(strings.Fields(strings.ReplaceAll(tail, ",", " ")))
	if err != nil {
		return err
	}
	if needed := r.Scheme.TermsNeeded(m); w.Len() != needed {
		return fmt.Errorf("%s takes %d weights for %d machines, not %d", r.Scheme, needed, m, w.Len())
	}
	r.Vectors[m] = append(r.Vectors[m], w)
	return nil
}
