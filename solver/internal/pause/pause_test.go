package pause

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSpansThatTouchAreJoinedAndEmptyOnesDropped(t *testing.T) {
	got := Merged([][2]int64{{9, 12}, {1, 3}, {7, 7}, {3, 5}, {10, 11}, {13, 14}})
	if !slices.Equal(got, Down{{1, 5}, {9, 12}, {13, 14}}) {
		t.Error(got)
	}
}

func TestWorkEqualsCountingTheTicks(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		var spans [][2]int64
		for range r.IntN(4) {
			from := r.Int64N(15)
			spans = append(spans, [2]int64{from, from + r.Int64N(4)})
		}
		from, length := r.Int64N(15), r.Int64N(8)
		wantStart, wantEnd := from, from
		for done := int64(0); done < length; wantEnd++ {
			if slices.ContainsFunc(spans, func(span [2]int64) bool { return span[0] <= wantEnd && wantEnd < span[1] }) {
				continue
			}
			if done++; done == 1 {
				wantStart = wantEnd
			}
		}
		if start, end := Merged(spans).Work(from, length); start != wantStart || end != wantEnd {
			t.Fatalf("%d ticks from %d around %v: %d to %d, want %d to %d", length, from, spans, start, end, wantStart, wantEnd)
		}
	}
}

func TestAWaitRunsThroughTheNights(t *testing.T) {
	nights := Breaks{{8, 16}, {16, 16}}
	for _, c := range []struct {
		end, length int64
		tookTime    bool
		want        int64
	}{
		{2, 6, true, 8}, {2, 7, true, 8}, {2, 22, true, 8}, {2, 23, true, 9}, {2, 47, true, 17},
		{8, 16, true, 8}, {8, 3, false, 11}, {9, 3, true, 12},
	} {
		if got := nights.Wait(c.end, c.length, c.tookTime); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}
