package pipeline

import (
	"math/rand/v2"
	"testing"
)

func TestSeenVectorsEqualsAMap(t *testing.T) {
	var seen seenVectors
	plain := map[fingerprint]int{}
	r := rand.New(rand.NewPCG(1, 1))
	for range 100_000 {
		// The fourth byte is only in a slot's tag, and the last is in neither slot nor tag, so these collide.
		vector := fingerprint{0: byte(r.IntN(256)), 1: byte(r.IntN(256)) &^ 15, 3: byte(r.IntN(2)), 15: byte(r.IntN(4))}
		_, known := plain[vector]
		if !known {
			plain[vector] = len(plain) + 1
		}
		if number := seen.number(vector); number != plain[vector] || seen.count() != len(plain) {
			t.Fatalf("%x: got %d of %d, want %d of %d", vector, number, seen.count(), plain[vector], len(plain))
		}
	}
}
