package frontier

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSelectorKeepsTheBestInTheirOrder(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	for range 300 {
		var s Selector
		s.reset(1+r.IntN(2*FewWanted), NoThreshold)
		var all []Key
		for k := range r.IntN(200) {
			score := float32(r.IntN(30) - 15)
			if score <= s.Threshold {
				s.Offer(score, Step(k))
			}
			all = append(all, NewKey(score, Step(k)))
		}
		s.Trim()
		best := slices.Sorted(slices.Values(all))[:min(s.Wanted, len(all))]
		want := slices.DeleteFunc(all, func(k Key) bool { return !slices.Contains(best, k) })
		if !slices.Equal(s.Keys, want) || len(best) > 0 && best[0].Score() > best[len(best)-1].Score() {
			t.Fatalf("got %v, want %v", s.Keys, want)
		}
	}
}
