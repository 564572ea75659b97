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
	return (&point{k: k, m: 10}).value(f.root)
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
	if got := digest.Sum64(); got != 7544787103147865880 {
		t.Errorf("the digest is %d", got)
	}
}

func TestTermsAreScaledAndFinite(t *testing.T) {
	for _, c := range []struct {
		text   string
		needed int
		want   string
	}{
		{"-k", 3, "-1 -2 -3"}, {"sin(pi*k)", 3, "0 0 0"}, {"factorial(19+k)", 2, "2432902008176640000 51090942171709440000 1124000727777607680000"},
		{"-k/2", 3, "-333333333333 -666666666667 -1000000000000"}, {"0*k", 3, "0 0 0"},
		{"1/(m-k)", 2, "500000000000 1000000000000"}, {"1/(m-k)", 3, ""}, {"sqrt(-k)", 2, ""}, {"exp(800*k)", 2, ""},
	} {
		f, _ := Parse(c.text)
		terms, err := f.Terms(nil, 3, c.needed)
		if got := strings.Join(terms, " "); got != c.want || err != nil {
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
	for _, text := range []string{`"a"`, "1..k", "map(1..9, #)", "open(k)", "k.x", "let x = 1; x", "sin(k, k)", "k +", "[k]", "true",
		"k//2", "k/*2*/", strings.Repeat("0<(", 40) + "k" + strings.Repeat(")<2", 40), "[" + strings.Repeat("0<(", 40) + "k" + strings.Repeat(")<2", 40) + "]"} {
		if _, err := Parse(text); err == nil {
			t.Errorf("%s was taken", text)
		}
	}
}

func TestWholeValuesAreWhole(t *testing.T) {
	for _, identity := range []string{
		"log10(10^k) == k", "log2(2^k) == k", "log(e^k) == k", "ln(exp(k)) == k", "log10(10^-k) == -k", "exp(log(k)) == k",
		"(k*k)^0.5 == k", "(k^3)^(1/3) == k", "(k^3)^(2/3) == k*k", "4^(k+0.5) == 2^(2*k+1)", "sqrt(k)^2 == k", "10^log10(k) == k",
		"0.1^-min(k, 12) == 10^min(k, 12)", "sin(pi*k) == 0", "cos(pi*k) == (-1)^k", "cos(pi*(k+0.5)) == 0", "tan(pi*(k+0.25)) == 1",
		"2*sin(pi*(2*k+1/6)) == 1", "sin(2^k) != 0", "floor(log10(10^min(k, 15)-1)) == min(k, 15)-1", "floor(log2(2^k+1)) == k",
		"mod(-k, 4) == 3 - (k-1) % 4", "k % -4 == -mod(-k, 4)", "binomial(56, 25) == 5574440580220512",
	} {
		for k := 1.0; k <= 24; k++ {
			if valueOf(t, identity, k) != 1 {
				t.Errorf("%s fails at k = %v", identity, k)
			}
		}
	}
}

func TestARemainderOfLostDigitsIsRefused(t *testing.T) {
	f, _ := Parse("7^k % 10")
	if terms, err := f.Terms(nil, 19, 18); err != nil || terms[17] != "9" {
		t.Errorf("up to 7^18: %v, %v", terms, err)
	}
	if _, err := f.Terms(nil, 20, 20); err == nil || !strings.Contains(err.Error(), "2^53") {
		t.Errorf("up to 7^20: %v", err)
	}
}

func TestValuesThatCouldBeMisreadAreRefused(t *testing.T) {
	f, _ := Parse("r^k")
	for vary, want := range map[string]int{"r=1 2 3": 0, "r=0,5 0,7": 0, "r=0.1..0.9": 0, "r = 1, 2, 3": 3, "r=0.5..2.5": 3, "r=1 .. 2 / 0.5": 3} {
		if labels, _ := f.Grid([]string{vary}); len(labels) != want {
			t.Errorf("%s gives %v", vary, labels)
		}
	}
}
