package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/seqmine/seqmine/plots/table"
)

// Verdict lists the methods from the best, and says in words which wins and whether its lead is significant.
// Means over different instances cannot be compared, so it takes only those that every method with a result has solved.
func (s Standings) Verdict() (ranked []int, text string) {
	all := s.tally()
	var idle []int
	for m := range s.Methods {
		if all.of(m, allPackages).Instances > 0 {
			ranked = append(ranked, m)
		} else {
			idle = append(idle, m)
		}
	}
	common := slices.DeleteFunc(slices.Clone(all.members[allPackages]), func(i int) bool {
		return slices.ContainsFunc(ranked, func(m int) bool { return all.outcomes[m][i].runs == 0 })
	})
	if len(ranked) == 0 || len(common) == 0 {
		return append(ranked, idle...), "No method wins, as no instance was solved by them all."
	}
	results := make([]float64, len(s.Methods))
	for _, m := range ranked {
		results[m] = s.measured(common, func(i int) float64 { return all.outcomes[m][i].mean }).Mean
	}
	slices.SortStableFunc(ranked, func(a, b int) int { return cmp.Compare(results[a], results[b]) })
	text = all.describeLead(ranked, results, common)
	if len(common) < len(s.Instances) {
		text += fmt.Sprintf(" This counts only the %d of %d instances that all those methods solved.", len(common), len(s.Instances))
	}
	if slices.ContainsFunc(ranked, func(m int) bool { return all.of(m, allPackages).Failed > 0 }) {
		text += " Runs that failed are left out."
	}
	return append(ranked, idle...), text
}

func (t tally) describeLead(ranked []int, results []float64, instances []int) string {
	first := ranked[0]
	if len(ranked) == 1 {
		return fmt.Sprintf("The only method with a result, %s, has %s.", t.Methods[first], table.Float(results[first], 2))
	}
	second := ranked[1]
	if !(results[first] < results[second]) {
		return fmt.Sprintf("No method wins: the %s does not tell %s from %s.", t.Measure(), t.Methods[first], t.Methods[second])
	}
	text := fmt.Sprintf("The winner is %s, whose %s is %.2f against %.2f for the next, %s.",
		t.Methods[first], t.Measure(), results[first], results[second], t.Methods[second])
	scores, _ := t.exactScores()
	pairs := pairsOf(ranked)
	testPairs(pairs, scores, instances)
	lead := pairs[0]
	test := fmt.Sprintf("Wilcoxon's test gives p = %s after Holm's correction.", table.Probability(lead.holm))
	switch {
	case math.IsNaN(lead.holm):
		return text + " There is nothing to test that lead on."
	case lead.holm >= significance:
		return text + " That lead is not significant at 5%: " + test
	case !lead.favoursMethod:
		return text + fmt.Sprintf(" But instance by instance %s is significantly better, so the lead rests on a few: %s", t.Methods[second], test)
	}
	return text + " The difference is significant at 5%: " + test
}
