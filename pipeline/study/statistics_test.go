package study

import (
	"fmt"
	"testing"

	"github.com/seqmine/seqmine/store"
)

func TestStatisticsAgainstKnownValues(t *testing.T) {
	// Student's sleep data: t = 4.062, p = 0.002833, interval 0.70 to 2.46.
	sleep := []float64{1.2, 2.4, 1.3, 1.3, 0, 1, 1.8, 0.8, 4.6, 1.4}
	e := Estimate(sleep)
	got := fmt.Sprintf("%.2f %.2f %.6f %.3f %v", e.Mean-e.Margin, e.Mean+e.Margin, pairedPValue(sleep),
		spearman([]float64{1, 2, 2, 4}, []float64{10, 30, 20, 40}), store.Median(sleep))
	if want := "0.70 2.46 0.002833 0.949 1.3"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
