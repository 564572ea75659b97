package study

import (
	"maps"
	"slices"
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver/beam"
)

func TestAGenerationSpreadsItsWidthsWithinTheLimits(t *testing.T) {
	in, _ := data.Uniform.Generate("", 1, 20, 5)
	widest := beam.MaxWidth(in)
	for width, want := range map[int][]int{
		0:      {4, 8, 16, 32, 64},
		3:      {1, 3, 6, 12},
		widest: {widest / 4, widest / 2, widest},
	} {
		seen := map[int]bool{}
		for pair := range pairsPerGeneration {
			seen[GuideTuner{Width: width}.pairWidth(pair, in)] = true
		}
		if got := slices.Sorted(maps.Keys(seen)); !slices.Equal(got, want) {
			t.Errorf("around %d: got %v, want %v", width, got, want)
		}
	}
}
