package reproduce

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
)

func Example() {
	outcome, _ := Paper(context.Background(), "odior-oyawale", Options{Seed: 1})
	claim := outcome.Claims[0]
	fmt.Println(claim.What, claim.Printed, claim.Verdict)
	// Output: Table 3: Johnson's total flowtime 97 matches
}

func outcomeOf(t *testing.T, reproduce func(context.Context, Options, *Outcome) error) (o Outcome) {
	if err := reproduce(t.Context(), Options{Seed: 1}, &o); err != nil {
		t.Fatal(err)
	}
	return o
}

// expect counts the claims that match a pattern, as "what | ours | verdict | reason".
func expect(t *testing.T, o Outcome, counts map[string]int) {
	t.Helper()
	for pattern, want := range counts {
		got := 0
		for _, c := range o.Claims {
			if regexp.MustCompile(pattern).MatchString(fmt.Sprintf("%s | %s | %s | %s", c.What, c.Ours, c.Verdict,
				c.Reason)) {
				got++
			}
		}
		if got != want {
			t.Errorf("%d claims match %s, want %d", got, pattern, want)
		}
	}
}

func TestFarahmandRadWithoutTheDump(t *testing.T) {
	expect(t, outcomeOf(t, farahmandPrinted.reproduce), map[string]int{
		`^Table .*: makespan .* matches`: 24, `best family .* matches`: 24, `is the package's .* matches`: 22,
		`: RPD .* matches`: 19, `(051|054|087|090)\): RPD .* differs .*lower bound$`: 4,
		`ta108\): RPD .* differs .*NEH`: 1, `: NEH .* matches`: 3,
		`under shift: makespan . 5493 . matches`: 1, `under mask: makespan|follow from it`: 0,
		`printed terms .* 31 . differs`:   1,
		`cannot be checked . not checked`: 4,
	})
}

func TestAChangedPrintedValueFlipsItsVerdict(t *testing.T) {
	altered := farahmandPrinted
	altered.tables[0][0].makespan++
	altered.tables[0][5].rpd = "23.7"
	altered.hitMakespan = 5625
	expect(t, outcomeOf(t, altered.reproduce), map[string]int{
		`ta002\): makespan .* differs`: 1, `^Table .*: makespan .* matches`: 23, `ta051\): RPD .* matches`: 1,
		`under shift: makespan .* differs .*follows from mask$`: 1,
	})
}

func TestBaskarAndXavior(t *testing.T) {
	expect(t, outcomeOf(t, baskarPrinted.reproduce), map[string]int{
		`(pascal|palmer|ra|gupta): .* differs`: 0, `pascal: makespan . (30|595|103) . matches`: 3,
		`exact: makespan . 584 . matches`:    1,
		`cds: makespan . (595|95) . differs`: 2, `printed order takes 595$`: 1, `^Table 7.* differs`: 4,
		`^Table [35].* differs`: 0,
	})
}

func TestComparisonOf2019(t *testing.T) {
	expect(t, outcomeOf(t, comparisonPrinted.reproduce), map[string]int{
		`all, ch: ARPD . 6.92`: 1, `all, gupta: ARPD . 13.50`: 1, `all, palmer: ARPD . 7.198`: 1,
		`all, cds: ARPD . 6.47. . differs .* 13.49`: 1, `best of the four heuristics . cds . differs .*last of its`: 1,
		`all, .* nearly matches .*0.15 points`: 3, `20x5, ch: .* differs`: 1,
	})
}

func TestOdiorAndOyawale(t *testing.T) {
	expect(t, outcomeOf(t, odiorPrinted.reproduce), map[string]int{
		`Johnson's total flowtime . (97|182|331) . matches`: 3, `GA's best .* matches .* optimum (83|150|292)$`: 3,
		`without bound . yes . matches`: 1,
	})
}

func TestPararachOnItsSmallerSizes(t *testing.T) {
	var smaller pararach
	for _, printed := range pararachPrinted {
		smaller = append(smaller, pararachTable{printed.objective, printed.gains[:3]})
	}
	expect(t, outcomeOf(t, smaller.reproduce), map[string]int{
		`gains on average . yes . matches`: 2, `mean gain .* differs`: 2,
	})
}

// BenchmarkPararach runs three methods on the paper's 640 instances, for both objectives.
func BenchmarkPararach(b *testing.B) {
	for b.Loop() {
		if _, err := Paper(b.Context(), "pararach", Options{Seed: 1}); err != nil {
			b.Fatal(err)
		}
	}
}

func TestACauseIsGivenOnlyIfItHolds(t *testing.T) {
	otherCDS := slices.Clone(comparisonPrinted)
	otherCDS[1].arpds[overall] = "20.00"
	expect(t, outcomeOf(t, otherCDS.reproduce), map[string]int{`last stage|last of its`: 0})

	earlyError := farahmandPrinted
	earlyError.firstTerms = "8,8,9"
	earlyError.hitMakespan = 1
	expect(t, outcomeOf(t, earlyError.reproduce), map[string]int{`no instance uses|follows from mask`: 0})
	expect(t, outcomeOf(t, farahmandPrinted.reproduce), map[string]int{`no instance uses more than the first 20`: 1})

	var o Outcome
	wrongInK := odiorFormula{"wrong", "johnson", func(n, k int64) int64 { return (n + 1) * k }}
	for _, formula := range []odiorFormula{odiorFormulas[0], wrongInK} {
		if err := formula.check(t.Context(), &o); err != nil {
			t.Fatal(err)
		}
	}
	expect(t, o, map[string]int{`Johnson's .* differs .*does not grow`: 1, `wrong .* differs .*10\^9$`: 1})
}

func TestALeadNeedsToBeClear(t *testing.T) {
	var o Outcome
	o.lead("clear", []float64{1, 1.1, 0.9}, "")
	o.lead("noisy", []float64{5, -4, 1}, "")
	o.lead("behind", []float64{-1, -1.1, -0.9}, "")
	expect(t, o, map[string]int{`clear . yes . matches`: 1, `(noisy|behind) . no . differs`: 2})
}

func TestALeadIsPositiveWhereTheOtherMethodIsWorse(t *testing.T) {
	r, err := measureSize(t.Context(), Options{Seed: 1}, solver.Flowtime, 10, 5)
	instances, _ := data.Generate("pararach", 1, 10, 5, instancesPerSize)
	for i, in := range instances {
		options := heuristic.Options{Objective: solver.Flowtime}
		theirs, _ := heuristic.MustName("framinan-leisten").Solve(t.Context(), in, options)
		proposed, _ := heuristic.MustName("pararach").Solve(t.Context(), in, options)
		if err != nil || cmp.Compare(r.overFraminanLeisten[i], 0) != cmp.Compare(theirs.Cost, proposed.Cost) {
			t.Fatalf("%d against %d is a lead of %v, %v", theirs.Cost, proposed.Cost, r.overFraminanLeisten, err)
		}
	}
}
