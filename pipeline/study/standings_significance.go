package study

import (
	"math"
	"slices"

	"github.com/seqmine/seqmine/plots/table"
)

// scores returns what the tests compare, by method and instance: the RPD of the mean
// over the seeds or, if some instance has none, the relative deviation index. NaN is no result.
func (t tally) scores() (scores [][]float64, name string) {
	scores, name = make([][]float64, len(t.outcomes)), "RPD"
	for _, outcomes := range t.outcomes {
		for i, o := range outcomes {
			if o.runs > 0 && math.IsNaN(deviation(o.mean, t.Instances[i].Reference)) {
				name = "RDI"
			}
		}
	}
	for m, outcomes := range t.outcomes {
		for i, o := range outcomes {
			score := deviation(o.mean, t.Instances[i].Reference)
			if name == "RDI" {
				score = t.deviationIndex(o.mean, i)
			}
			scores[m] = append(scores[m], known(o.runs > 0, score))
		}
	}
	return scores, name
}

// pair is the test of two methods, on the instances that both have solved.
type pair struct {
	method, against    int
	wins, ties, losses int
	p, holm            float64
}

func pairsOf(scores [][]float64, instances []int) (pairs []pair) {
	var ps []float64
	for a := range scores {
		for b := a + 1; b < len(scores); b++ {
			one := pair{method: a, against: b}
			var differences []float64
			for _, i := range instances {
				d := scores[a][i] - scores[b][i]
				switch {
				case math.IsNaN(d):
					continue
				case d < 0:
					one.wins++
				case d > 0:
					one.losses++
				default:
					one.ties++
				}
				differences = append(differences, d)
			}
			one.p = Wilcoxon(differences)
			pairs, ps = append(pairs, one), append(ps, one.p)
		}
	}
	for k, p := range Holm(ps) {
		pairs[k].holm = p
	}
	return pairs
}

// TestsTable has a row for each pair of methods: Wilcoxon's test with Holm's correction, and wins, ties and losses.
func (s Standings) TestsTable() *table.Table {
	t := s.tally()
	scores, measure := t.scores()
	tests := table.New("method", "against", "p", "p_holm", "wins", "ties", "losses", "measure", "reported")
	for _, p := range pairsOf(scores, t.members[AllPackages]) {
		isReported := t.hasReported(p.method) || t.hasReported(p.against)
		tests.Add(table.Text(s.Methods[p.method]), table.Text(s.Methods[p.against]), table.Probability(p.p),
			table.Probability(p.holm), table.Int(p.wins), table.Int(p.ties), table.Int(p.losses), table.Text(measure),
			table.Bool(isReported))
	}
	return tests
}

// ranking is over the methods that have any result, on the instances that all of those have solved.
func (t tally) ranking() (methods []int, r Ranking) {
	scores, _ := t.scores()
	for m, own := range scores {
		if slices.ContainsFunc(own, func(score float64) bool { return !math.IsNaN(score) }) {
			methods = append(methods, m)
		}
	}
	var rows [][]float64
	for i := range t.Instances {
		row := make([]float64, len(methods))
		for k, m := range methods {
			row[k] = scores[m][i]
		}
		if len(row) > 1 && !slices.ContainsFunc(row, math.IsNaN) {
			rows = append(rows, row)
		}
	}
	return methods, Friedman(rows)
}

// RanksTable has each method's mean rank, and in every row Friedman's test of them all.
func (s Standings) RanksTable() *table.Table {
	t := s.tally()
	methods, r := t.ranking()
	ranks := table.New("method", "mean_rank", "instances", "chi_squared", "p")
	for k, rank := range r.MeanRanks {
		ranks.Add(table.Text(t.label(methods[k])), table.Float(rank, 2), table.Int(r.Instances),
			table.Float(r.ChiSquared, 2), table.Probability(r.P))
	}
	return ranks
}

// emphases marks a package's best method, and those that are not significantly worse on it.
// A method that lacks some of the instances that another has is neither.
func (t tally) emphases(scores [][]float64, pack string, standings []Standing) []table.Emphasis {
	marks := make([]table.Emphasis, len(standings))
	most, best := 0, -1
	for _, of := range standings {
		most = max(most, of.Instances)
	}
	competes := func(m int) bool { return standings[m].Instances == most && !math.IsNaN(t.headline(standings[m])) }
	for m, of := range standings {
		if competes(m) && (best < 0 || t.headline(of) < t.headline(standings[best])) {
			best = m
		}
	}
	if best < 0 || len(standings) < 2 {
		return marks
	}
	marks[best] = table.Bold
	for _, p := range pairsOf(scores, t.members[pack]) {
		other := p.method + p.against - best
		switch {
		case p.method != best && p.against != best || !competes(other):
		case t.headline(standings[other]) == t.headline(standings[best]):
			marks[other] = table.Bold
		case !(p.holm < significance):
			marks[other] = table.Underlined
		}
	}
	return marks
}
