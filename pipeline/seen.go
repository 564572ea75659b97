package pipeline

import (
	"encoding/binary"

	"github.com/seqmine/seqmine/store"
)

// These two hold an entry for each of millions of vectors. They take about half
// the memory of a map and a slice, which would also copy themselves as they grow.

// fingerprint is what [solver.Weights.Fingerprint] returns.
type fingerprint = [16]byte

// chunked is a list that grows without moving.
type chunked[T fingerprint | store.Score] struct {
	chunks []*[chunkSize]T
	length int
}

const chunkSize = 1 << 12

func (c *chunked[T]) append(value T) {
	if c.length%chunkSize == 0 {
		c.chunks = append(c.chunks, new([chunkSize]T))
	}
	c.chunks[c.length/chunkSize][c.length%chunkSize] = value
	c.length++
}

// numbered returns an entry, counting from 1 as vectors do.
func (c *chunked[T]) numbered(number int) T {
	return c.chunks[(number-1)/chunkSize][(number-1)%chunkSize]
}

// seenVectors numbers fingerprints in the order they first come.
type seenVectors struct {
	fingerprints chunked[fingerprint]
	slots        []int32 // open addressing, at most half full; 0 is free
}

func (s *seenVectors) number(vector fingerprint) (number int, fresh bool) {
	if 2*s.fingerprints.length >= len(s.slots) {
		s.slots = make([]int32, max(2*len(s.slots), chunkSize))
		for n := 1; n <= s.fingerprints.length; n++ {
			*s.slot(s.fingerprints.numbered(n)) = int32(n)
		}
	}
	slot := s.slot(vector)
	fresh = *slot == 0
	if fresh {
		s.fingerprints.append(vector)
		*slot = int32(s.fingerprints.length)
	}
	return int(*slot), fresh
}

func (s *seenVectors) slot(vector fingerprint) *int32 {
	for i := int(binary.LittleEndian.Uint32(vector[:])); ; i++ {
		if slot := &s.slots[i&(len(s.slots)-1)]; *slot == 0 || s.fingerprints.numbered(int(*slot)) == vector {
			return slot
		}
	}
}
