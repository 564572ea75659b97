package pipeline

import (
	"math/rand/v2"
	"testing"

	"github.com/seqmine/seqmine/store"
)

func TestSeenVectorsEqualsAMap(t *testing.T) {
	var seen seenVectors
	plain, r := map[store.Digest]int{}, rand.New(rand.NewPCG(1, 1))
	for range 100_000 {
		// The last byte plays no part in choosing a slot, so these collide.
		digest := store.Digest{0: byte(r.IntN(256)), 1: byte(r.IntN(256)) &^ 7, 15: byte(r.IntN(4))}
		_, known := plain[digest]
		if !known {
			plain[digest] = len(plain) + 1
		}
		if number, fresh := seen.number(digest); number != plain[digest] || fresh == known {
			t.Fatalf("%x: got %d, %v; want %d, %v", digest, number, fresh, plain[digest], !known)
		}
	}
}
