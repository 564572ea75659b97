package reproduce

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/seqmine/seqmine/plots/table"
)

// Verdict is the result of comparing a printed value with ours.
type Verdict string

// The verdicts.
const (
	Matches   Verdict = "matches"
	Nearly    Verdict = "nearly matches" // a percentage within [Tolerance] of the printed one
	Differs   Verdict = "differs"
	Unchecked Verdict = "cannot be checked"
)

// Tolerance is the points by which a percentage may differ, and nearly match.
const Tolerance = 0.15

// Claim is one thing that a paper prints.
type Claim struct {
	What, Printed, Ours string
	Verdict             Verdict
	Reason              string
}

// judge is the only source of Matches and Differs. how says what was compared;
// cause, if any, explains a difference, and must rest on a computation: see [causeIf].
func (o *Outcome) judge(what, printed, ours string, agree bool, how, cause string) {
	claim := Claim{What: what, Printed: printed, Ours: ours, Verdict: Matches, Reason: how}
	if !agree {
		claim.Verdict = Differs
		if cause != "" {
			claim.Reason += "; " + cause
		}
	}
	o.Claims = append(o.Claims, claim)
}

func same[T int | int64 | string](o *Outcome, what string, printed, ours T, how, cause string) {
	o.judge(what, fmt.Sprint(printed), fmt.Sprint(ours), printed == ours, how, cause)
}

// causeIf gives a cause only if a computation has confirmed it.
func causeIf(confirmed bool, cause string) string {
	if confirmed {
		return cause
	}
	return ""
}

// percentage judges a value that is printed with few decimals.
func (o *Outcome) percentage(what, printed string, ours float64, how, cause string) {
	o.judge(what, printed, strconv.FormatFloat(ours, 'f', 3, 64), printsAs(ours, printed), how, cause)
	claim := &o.Claims[len(o.Claims)-1]
	if claim.Verdict == Differs && cause == "" && isNear(ours, printed) {
		claim.Verdict = Nearly
		claim.Reason += fmt.Sprintf("; within the tolerance of %v points", Tolerance)
	}
}

func isNear(x float64, printed string) bool { return math.Abs(x-value(printed)) <= Tolerance }

// probe records a question of our own, which is none of the paper's claims.
func (o *Outcome) probe(question string, answer int64) {
	i := slices.IndexFunc(o.Tables, func(t NamedTable) bool { return t.Name == "probes" })
	if i < 0 {
		i = len(o.Tables)
		o.newTable("probes", "question", "answer")
	}
	o.Tables[i].Add(table.Text(question), table.Int(answer))
}

func (o *Outcome) unchecked(what, printed, ours, reason string) {
	o.Claims = append(o.Claims, Claim{What: what, Printed: printed, Ours: ours, Verdict: Unchecked, Reason: reason})
}

// printsAs reports whether x, rounded or cut off, gives the printed digits.
func printsAs(x float64, printed string) bool {
	_, fraction, _ := strings.Cut(printed, ".")
	scale := math.Pow10(len(fraction))
	digits := math.Round(value(printed) * scale)
	return math.Round(x*scale) == digits || math.Trunc(x*scale) == digits
}

// value is NaN for what is no number, which then matches nothing.
func value(printed string) float64 {
	x, err := strconv.ParseFloat(printed, 64)
	if err != nil {
		return math.NaN()
	}
	return x
}

func yesNo(holds bool) string { return table.Bool(holds).String() }

// orderText writes an order as the papers do: 3-1-2-4.
func orderText(order []int) string {
	jobs := make([]string, len(order))
	for i, job := range order {
		jobs[i] = strconv.Itoa(job + 1)
	}
	return strings.Join(jobs, "-")
}

// Summary lists every claim of the outcomes.
func Summary(outcomes []Outcome) *table.Table {
	t := table.New("paper", "claim", "printed", "ours", "verdict", "reason")
	cell := func(text string) table.Cell {
		if !math.IsNaN(value(text)) {
			return table.Decimal(text)
		}
		return table.Text(text)
	}
	for _, o := range outcomes {
		for _, c := range o.Claims {
			t.Add(table.Text(o.Paper), table.Text(c.What), cell(c.Printed), cell(c.Ours),
				table.Text(string(c.Verdict)), table.Text(c.Reason))
		}
	}
	return t
}
