package beam

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSelectorKeepsTheBestInTheirOrder(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	for range 300 {
		var s selector
		s.reset(1+r.IntN(2*fewWanted), noThreshold)
		var all []key
		for k := range r.IntN(200) {
			score := float32(r.IntN(30) - 15)
			if score <= s.Threshold {
				s.Offer(score, step(k))
			}
			all = append(all, newKey(score, step(k)))
		}
		s.Trim()
		best := slices.Sorted(slices.Values(all))[:min(s.Wanted, len(all))]
		want := slices.DeleteFunc(all, func(k key) bool { return !slices.Contains(best, k) })
		if !slices.Equal(s.Keys, want) || len(best) > 0 && best[0].Score() > best[len(best)-1].Score() {
			t.Fatalf("got %v, want %v", s.Keys, want)
		}
	}
}
