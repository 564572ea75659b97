package formula

import (
	"fmt"
	"hash/fnv"
	"math"
	"slices"
	"strings"
	"testing"
)

func valueOf(t *testing.T, text string, k float64) float64 {
	f, err := Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return f.value([]float64{k, 10})
}

func TestFormulasReadAsInMathematics(t *testing.T) {
	for text, want := range map[string]float64{
		"2^k*3": 24, "-k^2": -9, "2^k^2": 512, "2**-k": 0.125, "k/2": 1.5, "m-k-1": 6, "m%k": 1, "k<=m/2 ? 7 : 8": 7,
		"min(k, m, 2)": 2, "max(k, 1)": 3, "binomial(m-1, k)": 84, "factorial(k)": 6, "sign(-k) + abs(-k)": 2,
		"(k>3) + (k>=3) + (k==3) + (k!=3) + (k<3)": 2, "floor(2.5) + ceil(2.5) + round(2.5)": 8, "(-2)^k": -8, "0^0.5": 0,
	} {
		if got := valueOf(t, text, 3); got != want {
			t.Errorf("%s is %v, want %v", text, got, want)
		}
	}
}

// The digest is the same wherever the test runs, which is what package math cannot promise.
func TestFunctionsAreAccurateAndAlikeOnEveryProcessor(t *testing.T) {
	digest := fnv.New64a()
	for _, c := range []struct {
		text string
		want func(float64) float64
	}{
		{"exp(k)", math.Exp}, {"log(abs(k))", func(x float64) float64 { return math.Log(math.Abs(x)) }},
		{"sin(k)", math.Sin}, {"cos(k)", math.Cos}, {"tan(k)", math.Tan}, {"atan(k)", math.Atan}, {"tanh(k)", math.Tanh},
		{"sinh(k)", math.Sinh}, {"cosh(k)", math.Cosh}, {"0.7^k", func(x float64) float64 { return math.Pow(0.7, x) }},
	} {
		for step := -300; step < 300; step++ {
			x := (float64(step) + 0.3) / 7
			got, want := valueOf(t, c.text, x), c.want(x)
			if math.Abs(got-want) > 1e-13*max(math.Abs(want), 0.1) {
				t.Fatalf("%s at %v is %v, want %v", c.text, x, got, want)
			}
			fmt.Fprint(digest, got)
		}
	}
	if got := digest.Sum64(); got != 13491425378899661266 {
		t.Errorf("the digest is %d", got)
	}
}

func TestTermsAreScaledAndFinite(t *testing.T) {
	for _, c := range []struct {
		text   string
		needed int
		want   string
	}{
		{"-k", 3, "-333333333333 -666666666667 -1000000000000"}, {"0*k", 3, "0 0 0"},
		{"1/(m-k)", 2, "500000000000 1000000000000"}, {"1/(m-k)", 3, ""}, {"sqrt(-k)", 2, ""}, {"exp(800*k)", 2, ""},
	} {
		f, _ := Parse(c.text)
		if got := strings.Join(f.Terms(nil, 3, c.needed), " "); got != c.want {
			t.Errorf("%s gives %q, want %q", c.text, got, c.want)
		}
	}
}

func TestGrids(t *testing.T) {
	f, _ := Parse("r^k+c")
	for vary, want := range map[string]string{
		"r=0.9..1.1/0.1 c=-2":       "r=0.9 c=-2|r=1 c=-2|r=1.1 c=-2",
		"c=1..2 r=5,.50":            "c=1 r=5|c=1 r=0.5|c=2 r=5|c=2 r=0.5",
		"r=1..1000 c=0..1000":       "limit of 1000000",
		"r=0..1/0.000000000001 c=1": "limit of 1000000",
		"r=2..1 c=1":                "does not rise",
		"r=1..2/0 c=1":              "does not rise",
		"r=1,1.0 c=1":               "comes twice",
		"r=1 r=2":                   "varied twice",
		"r=1":                       "c has no values",
		"r=1 c=1 k=1":               "no parameter k",
		"r=1e3 c=1":                 "neither a number",
	} {
		labels, err := f.Grid(strings.Fields(vary))
		if got := strings.Join(labels, "|"); got != want && (err == nil || !strings.Contains(err.Error(), want)) {
			t.Errorf("%s: got %q, %v; want %s", vary, got, err, want)
		}
	}
	if values, err := f.ValuesIn("c=-2 r=0.5"); err != nil || !slices.Equal(values, []float64{0.5, -2}) {
		t.Errorf("read %v, %v", values, err)
	}
}

func TestOnlyArithmeticIsTaken(t *testing.T) {
	for _, text := range []string{`"a"`, "1..k", "map(1..9, #)", "open(k)", "k.x", "let x = 1; x", "sin(k, k)", "k +", "[k]", "true"} {
		if _, err := Parse(text); err == nil {
			t.Errorf("%s was taken", text)
		}
	}
}
