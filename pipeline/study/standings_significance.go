package study

import (
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/seqmine/seqmine/pipeline"

	"github.com/seqmine/seqmine/plots/table"
)

// exactScores returns what the tests compare, by method and instance: the RPD of the mean over the seeds or, if some
// instance has none, the relative deviation index. Nil is no result. They are fractions, since floats would miss ties.
func (t tally) exactScores() (scores [][]*big.Rat, name string) {
	scores, name = make([][]*big.Rat, len(t.outcomes)), "RPD"
	for m, outcomes := range t.outcomes {
		scores[m] = make([]*big.Rat, len(outcomes))
		for i, o := range outcomes {
			scores[m][i] = exactMean(t.Trials[m][i])
			if o.runs > 0 && math.IsNaN(deviation(o.mean, t.Instances[i].Reference)) {
				name = "RDI"
			}
		}
	}
	for i, in := range t.Instances {
		var means []*big.Rat
		for _, own := range scores {
			if own[i] != nil {
				means = append(means, own[i])
			}
		}
		zero, hundred := big.NewRat(in.Reference, 1), big.NewRat(in.Reference, 1)
		if name == "RDI" {
			all := append(slices.Clip(means), zero)
			zero = new(big.Rat).Set(slices.MinFunc(all, (*big.Rat).Cmp))
			hundred.Sub(slices.MaxFunc(all, (*big.Rat).Cmp), zero)
		}
		for _, mean := range means {
			if mean.Sub(mean, zero); hundred.Sign() != 0 {
				mean.Mul(mean.Quo(mean, hundred), big.NewRat(100, 1))
			}
		}
	}
	return scores, name
}

// exactMean takes a reported value as the decimal that was written. It is nil if no run has a value.
func exactMean(trial pipeline.Trial) *big.Rat {
	sum, count := new(big.Rat), int64(0)
	for _, run := range trial.Runs() {
		value := big.NewRat(run.Cost, 1)
		if run.IsReported {
			value.SetString(strconv.FormatFloat(run.Reported, 'g', -1, 64))
		}
		if run.HasValue() {
			sum.Add(sum, value)
			count++
		}
	}
	if count == 0 {
		return nil
	}
	return sum.Quo(sum, big.NewRat(count, 1))
}

// scores is [tally.exactScores] in floats, where NaN is no result.
func (t tally) scores() (scores [][]float64, name string) {
	exact, name := t.exactScores()
	scores = make([][]float64, len(exact))
	for m := range exact {
		for _, score := range exact[m] {
			rounded := math.NaN()
			if score != nil {
				rounded, _ = score.Float64()
			}
			scores[m] = append(scores[m], rounded)
		}
	}
	return scores, name
}

// pair is the test of two methods, on the instances that both have solved.
type pair struct {
	method, against    int
	wins, ties, losses int
	p, holm            float64
	favoursMethod      bool // its wins have the greater sum of ranks
}

func pairsOf(methods []int) (pairs []pair) {
	for k, method := range methods {
		for _, against := range methods[k+1:] {
			pairs = append(pairs, pair{method: method, against: against})
		}
	}
	return pairs
}

// testPairs corrects each pair's test for the others.
func testPairs(pairs []pair, scores [][]*big.Rat, instances []int) {
	ps := make([]float64, len(pairs))
	for k := range pairs {
		one := &pairs[k]
		var differences []float64
		for _, i := range instances {
			ours, theirs := scores[one.method][i], scores[one.against][i]
			if ours == nil || theirs == nil {
				continue
			}
			difference, _ := new(big.Rat).Sub(ours, theirs).Float64()
			differences = append(differences, difference)
			switch {
			case difference < 0:
				one.wins++
			case difference > 0:
				one.losses++
			default:
				one.ties++
			}
		}
		one.p, one.favoursMethod = Wilcoxon(differences), signedRankSum(differences) < 0
		ps[k] = one.p
	}
	for k, p := range holm(ps) {
		pairs[k].holm = p
	}
}

// TestsTable has a row for each pair of methods: Wilcoxon's test with Holm's correction, and wins, ties and losses.
func (s Standings) TestsTable() *table.Table {
	t := s.tally()
	scores, measure := t.exactScores()
	methods := make([]int, len(scores))
	for m := range methods {
		methods[m] = m
	}
	pairs := pairsOf(methods)
	testPairs(pairs, scores, t.members[allPackages])
	tests := table.New("method", "against", "p", "p_holm", "wins", "ties", "losses", "measure", "reported")
	for _, p := range pairs {
		isReported := t.hasReported(p.method) || t.hasReported(p.against)
		tests.Add(table.Text(s.Methods[p.method]), table.Text(s.Methods[p.against]), table.Probability(p.p),
			table.Probability(p.holm), table.Int(p.wins), table.Int(p.ties), table.Int(p.losses), table.Text(measure),
			table.Bool(isReported))
	}
	return tests
}

// ranking is over the methods that have any result, on the instances that all of those have solved.
func (t tally) ranking() (methods []int, r ranking) {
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
	return methods, friedman(rows)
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
func (t tally) emphases(scores [][]*big.Rat, pack string, standings []Standing) []table.Emphasis {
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
	var pairs []pair
	for m, of := range standings {
		if competes(m) && t.headline(of) == t.headline(standings[best]) {
			marks[m] = table.Bold
		} else if competes(m) {
			pairs = append(pairs, pair{method: m, against: best})
		}
	}
	// Even a method that loses everywhere has a p of 2/2^n.
	if isPowerless := math.Ldexp(2*float64(len(pairs)), -most) >= significance; isPowerless {
		return marks
	}
	testPairs(pairs, scores, t.members[pack])
	for _, p := range pairs {
		if !(p.holm < significance) || p.favoursMethod {
			marks[p.method] = table.Underlined
		}
	}
	return marks
}
