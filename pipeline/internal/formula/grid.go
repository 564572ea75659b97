package formula

import (
	"fmt"
	"maps"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// mostCandidates keeps a grid's search to about ten times the paper's.
const mostCandidates = 1_000_000

var (
	parameterName = regexp.MustCompile(`^[\pL_][\pL\d_]*$`)
	spacedNumbers = regexp.MustCompile(`\d\.?\s+[-+]?\.?\d`)
	decimal       = regexp.MustCompile(`^[-+]?(?:\d{1,15}(?:\.\d{1,15})?|\.\d{1,15})$`)
)

// Grid names a candidate for each combination of values, such as "r=0.73 c=2". The last parameter changes fastest.
// Each of vary is NAME=FROM..TO/STEP, or a list of numbers and such ranges.
func (f *Formula) Grid(vary []string) ([]string, error) {
	labels := []string{""}
	var varied []string
	for _, text := range vary {
		name, list, _ := strings.Cut(strings.ReplaceAll(text, " ", ""), "=")
		switch {
		case spacedNumbers.MatchString(text):
			return nil, fmt.Errorf("cannot vary %.40q: put commas between the values, and points as decimal marks", text)
		case !parameterName.MatchString(name) || list == "":
			return nil, fmt.Errorf("cannot vary %.40q: write the likes of r=0.5..1.5/0.01", text)
		case slices.Contains(varied, name):
			return nil, fmt.Errorf("%s is varied twice", name)
		case !slices.Contains(f.Parameters, name):
			return nil, fmt.Errorf("the formula has no parameter %.40s to vary; %s, e and pi are given", name, strings.Join(slices.Sorted(maps.Keys(f.given)), ", "))
		}
		varied = append(varied, name)
		values, err := valuesOf(list, mostCandidates/len(labels))
		if err != nil {
			return nil, fmt.Errorf("cannot vary %.40q: %w", text, err)
		}
		var wider []string
		for _, label := range labels {
			for _, value := range values {
				wider = append(wider, strings.TrimSpace(label+" "+name+"="+value))
			}
		}
		labels = wider
	}
	for _, name := range f.Parameters {
		if !slices.Contains(varied, name) {
			return nil, fmt.Errorf("the formula's %.40s has no values: vary it, as in %[1]s=0.5..1.5/0.01", name)
		}
	}
	return labels, nil
}

func valuesOf(list string, most int) (values []string, err error) {
	for part := range strings.SplitSeq(list, ",") {
		ends, stepText, hasStep := strings.Cut(part, "/")
		fromText, toText, isRange := strings.Cut(ends, "..")
		if !hasStep {
			stepText = "1"
		}
		if !isRange && !hasStep {
			toText = fromText
		}
		var from, to, step, span big.Rat
		for number, text := range map[*big.Rat]string{&from: fromText, &to: toText, &step: stepText} {
			if !decimal.MatchString(text) {
				return nil, fmt.Errorf("%.40q is neither a number nor FROM..TO/STEP, with points as decimal marks", part)
			}
			number.SetString(text)
		}
		if step.Sign() <= 0 || span.Sub(&to, &from).Sign() < 0 {
			return nil, fmt.Errorf("%s does not rise", part)
		}
		if !hasStep && !span.IsInt() {
			return nil, fmt.Errorf("%s needs a step, as in %[1]s/0.1", part)
		}
		if span.Quo(&span, &step).Cmp(big.NewRat(int64(most-len(values)), 1)) >= 0 {
			return nil, fmt.Errorf("the grid exceeds the limit of %d candidates", mostCandidates)
		}
		for ; from.Cmp(&to) <= 0; from.Add(&from, &step) {
			decimals, _ := from.FloatPrec()
			values = append(values, from.FloatString(decimals))
		}
	}
	if len(slices.Compact(slices.Sorted(slices.Values(values)))) < len(values) {
		return nil, fmt.Errorf("a value comes twice")
	}
	return values, nil
}

// ValuesIn reads the parameters off a candidate's name, in the order that [Formula.Terms] takes them.
func (f *Formula) ValuesIn(label string) ([]float64, error) {
	values := make([]float64, len(f.Parameters))
	for i, name := range f.Parameters {
		var err error
		if values[i], err = ValueIn(label, name); err != nil {
			return nil, fmt.Errorf("the name %.40q gives no value for %s", label, name)
		}
	}
	return values, nil
}

// ValueIn reads one parameter off a candidate's name.
func ValueIn(label, parameter string) (float64, error) {
	label = " " + label
	text := label[strings.LastIndex(label, " "+parameter+"=")+1:]
	text, _, _ = strings.Cut(strings.TrimPrefix(text, parameter+"="), " ")
	return strconv.ParseFloat(text, 64)
}
