package rules

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
)

// Order returns the method that evaluates an order of jobs, given by their numbers or their names.
func (p *Parser) Order(text string) (heuristic.Method, error) {
	return heuristic.Given("order", func(in *solver.Instance) ([]int, error) {
		order, err := parseOrder(text, in)
		if err != nil {
			return nil, fmt.Errorf("the order, on %s (%s): %w", in.Name, in.Package(), err)
		}
		return order, nil
	}), nil
}

func parseOrder(text string, in *solver.Instance) ([]int, error) {
	var byNumber, byName []int
	var err error
	for job := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(",;- \t\n", r) }) {
		number, notNumber := strconv.Atoi(job)
		byNumber = append(byNumber, number-1)
		if notNumber != nil && err == nil {
			err = fmt.Errorf("%q is neither a job's number nor its name", job)
		}
	}
	if err = cmp.Or(err, in.CheckOrder(byNumber)); err == nil {
		return byNumber, nil
	}
	for name := range strings.SplitSeq(text, ",") {
		byName = append(byName, slices.Index(in.JobNames, strings.TrimSpace(name)))
	}
	if !slices.Contains(byName, -1) {
		err = in.CheckOrder(byName)
	}
	return byName, err
}
