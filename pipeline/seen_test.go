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
		// The last byte plays no part in choosing a slot, so these collide.
		vector := fingerprint{0: byte(r.IntN(256)), 1: byte(r.IntN(256)) &^ 7, 15: byte(r.IntN(4))}
		_, known := plain[vector]
		if !known {
			plain[vector] = len(plain) + 1
		}
		if number, fresh := seen.number(vector); number != plain[vector] || fresh == known {
			t.Fatalf("%x: got %d, %v; want %d, %v", vector, number, fresh, plain[vector], !known)
		}
	}
}
