package pipeline

import (
	"encoding/binary"

	"github.com/seqmine/seqmine/store"
)

// These two hold an entry for each of millions of vectors. They take about half
// the memory of a map and a slice, which would also copy themselves as they grow.

// chunked is a list that grows without moving.
type chunked[T store.Digest | store.Score] struct {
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

// seenVectors numbers digests in the order they first come.
type seenVectors struct {
	digests chunked[store.Digest]
	slots   []int32 // open addressing, at most half full; 0 is free
}

func (s *seenVectors) number(digest store.Digest) (number int, fresh bool) {
	if 2*s.digests.length >= len(s.slots) {
		s.slots = make([]int32, max(2*len(s.slots), chunkSize))
		for n := 1; n <= s.digests.length; n++ {
			*s.slot(s.digests.numbered(n)) = int32(n)
		}
	}
	slot := s.slot(digest)
	if fresh = *slot == 0; fresh {
		s.digests.append(digest)
		*slot = int32(s.digests.length)
	}
	return int(*slot), fresh
}

func (s *seenVectors) slot(digest store.Digest) *int32 {
	for i := int(binary.LittleEndian.Uint32(digest[:])); ; i++ {
		if slot := &s.slots[i&(len(s.slots)-1)]; *slot == 0 || s.digests.numbered(int(*slot)) == digest {
			return slot
		}
	}
}
