package plots

import (
	"fmt"
	"testing"
)

func TestASweepKeepsEachPlacesLeastResult(t *testing.T) {
	rows := Sweep("sweep", "", Strip{Values: []float64{5, 3, 4, 8, 9}}, Strip{Name: "r", Values: []float64{1, 1, 1, 2, 2}}).Numbers().Rows
	if got := fmt.Sprint(rows); got != "[[1 3] [2 8]]" {
		t.Errorf("the places are %s", got)
	}
}

func TestLabelsStayOutOfTheCloudWhereTheyCouldHidePoints(t *testing.T) {
	clear := Cloud{Means: []float64{150, 200}, Upper: Level{Name: "u", Value: 100}}
	marked, near := clear, clear
	marked.Marked, near.Upper.Value = []int{1}, 160
	if clear.needsKey() || !marked.needsKey() || !near.needsKey() {
		t.Errorf("a key is needed: %v, %v, %v", clear.needsKey(), marked.needsKey(), near.needsKey())
	}
}
