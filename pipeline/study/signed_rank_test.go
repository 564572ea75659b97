package study_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/pipeline/study"
)

func ExampleWilcoxon() {
	// Wilcoxon's (1945) differences in the stands of wheat.
	fmt.Printf("%.4f\n", study.Wilcoxon([]float64{58, 32, 30, 5, -7, 6, 11, 10}))
	// Output: 0.0391
}

func TestTheStatisticsAreThoseOfR(t *testing.T) {
	if _, err := exec.LookPath("Rscript"); err != nil && os.Getenv("CI") == "" {
		t.Skip(err)
	}
	r := rand.New(rand.NewPCG(24, 1))
	script := "options(digits = 17)\nsay <- function(x) cat(x, '\\n')\n"
	var ours []float64
	for trial := range 150 {
		// Few distinct values give ties and zeros, and 50 instances is where R stops being exact.
		instances, methods, values := []int{2, 6, 20, 49, 50, 120}[trial%6], 2+r.IntN(5), []int{2, 9, 1 << 30}[r.IntN(3)]
		rows := make([][]float64, instances)
		var cells []string
		for i := range rows {
			for m := range methods {
				rows[i] = append(rows[i], float64(r.IntN(values)+r.IntN(2)*m*values/4))
				cells = append(cells, fmt.Sprint(rows[i][m]))
			}
		}
		var ps []float64
		for m := 1; m < methods; m++ {
			var differences []float64
			for _, row := range rows {
				differences = append(differences, row[0]-row[m])
			}
			ps = append(ps, study.Wilcoxon(differences))
		}
		ranking := study.Friedman(rows)
		ours = append(
			append(append(ours, ps...), study.Holm(ps)...),
			ranking.ChiSquared,
			ranking.P,
			ranking.CriticalDifference(),
		)
		ours = append(ours, ranking.MeanRanks...)
		script += fmt.Sprintf(`x <- matrix(c(%s), ncol = %d, byrow = TRUE); k <- ncol(x)
p <- sapply(2:k, function(m) suppressWarnings(wilcox.test(x[, 1], x[, m], paired = TRUE))$p.value)
f <- friedman.test(x)
say(c(p, p.adjust(p, "holm"), f$statistic, f$p.value, qtukey(0.95, k, Inf) * sqrt(k * (k + 1) / 12 / nrow(x))))
say(rowMeans(apply(x, 1, rank)))
`, strings.Join(cells, ",\n"), methods)
	}
	command := exec.Command("Rscript", "-")
	command.Stdin = strings.NewReader(script)
	printed, err := command.Output()
	theirs := strings.Fields(strings.ReplaceAll(string(printed), "NA", "NaN"))
	if err != nil || len(theirs) != len(ours) {
		t.Fatalf("%d values for our %d: %v", len(theirs), len(ours), err)
	}
	for k, text := range theirs {
		want, _ := strconv.ParseFloat(text, 64)
		if math.IsNaN(want) != math.IsNaN(ours[k]) || math.Abs(ours[k]-want) > 1e-6*want {
			t.Errorf("value %d is %v, and %v in R", k, ours[k], want)
		}
	}
}

// These are R's values, for where it is not installed.
func TestTheStatisticsHaveTheirKnownValues(t *testing.T) {
	got := fmt.Sprintf("%.4f", study.Holm([]float64{0.04, 0.001, math.NaN(), 0.03, 0.012}))
	if got != "[0.0600 0.0040 NaN 0.0600 0.0360]" {
		t.Errorf("Holm's correction gives %s", got)
	}
	ranking := study.Friedman([][]float64{{1, 2, 3}, {1, 3, 2}, {2, 2, 3}, {1, 2, 3}})
	if got := fmt.Sprintf("%.4f %.4f", ranking.ChiSquared, ranking.P); got != "5.7333 0.0569" {
		t.Errorf("Friedman's test gives %s", got)
	}
}
