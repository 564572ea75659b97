package plots_test

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/plots"
)

func TestTradeoffMarksTheMethodsThatNoOtherBeatsOnBoth(t *testing.T) {
	file, err := plots.Tradeoff("", "", []plots.Contender{
		{Name: "strong", Seconds: 2, ARPD: -0.5},
		{Name: "beaten", Seconds: 0.01, ARPD: 10},
		{Name: "refused", Seconds: 0, ARPD: math.NaN()},
		{Name: "instant", Seconds: 0, ARPD: 9},
		{Name: "middling", Seconds: 0.1, ARPD: 3},
		{Name: "slow", Seconds: 30, ARPD: 1},
	}).Render(plots.SVG)
	if err != nil {
		t.Fatal(err)
	}
	const blue = "#0072B2"
	var isBlue []bool // by rising time
	for _, dot := range regexp.MustCompile(`<path d="M[^"]*A[^"]*" style="fill:(#\w+)`).FindAllSubmatch(file, -1) {
		isBlue = append(isBlue, string(dot[1]) == blue)
	}
	if want := []bool{true, false, true, true, false}; !slices.Equal(isBlue, want) {
		t.Errorf("the dots are blue: %v, want %v", isBlue, want)
	}
	text := svgText(t, file)
	for _, want := range []string{"strong -0.50", "instant 9.00", "100 ns", "1 ms", "10 s"} {
		if !strings.Contains(text, want) {
			t.Errorf("no label %q", want)
		}
	}
	if strings.Contains(text, "refused") {
		t.Error("a method with no result has a label")
	}
}
