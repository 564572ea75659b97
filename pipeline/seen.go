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
	// slots is open addressing, at most half full; 0 is free. The bits that a number leaves over
	// are from its fingerprint, so that a probe seldom has to fetch another's from memory.
	slots []uint32
}

func (s *seenVectors) count() int { return s.fingerprints.length }

func (s *seenVectors) number(vector fingerprint) int {
	if 2*s.fingerprints.length >= len(s.slots) {
		s.slots = make([]uint32, max(2*len(s.slots), chunkSize))
		for n := 1; n <= s.fingerprints.length; n++ {
			s.findOrPut(s.fingerprints.numbered(n), n)
		}
	}
	next := s.fingerprints.length + 1
	number := s.findOrPut(vector, next)
	if number == next {
		s.fingerprints.append(vector)
	}
	return number
}

// findOrPut returns the vector's number, which is ifNew unless it has one.
func (s *seenVectors) findOrPut(vector fingerprint, ifNew int) int {
	hash := binary.LittleEndian.Uint32(vector[:])
	numberBits := uint32(len(s.slots) - 1)
	tag := hash &^ numberBits
	for i := hash; ; i++ {
		slot := &s.slots[i&numberBits]
		number := int(*slot & numberBits)
		if number == 0 {
			*slot = tag | uint32(ifNew)
			return ifNew
		}
		if *slot&^numberBits == tag && s.fingerprints.numbered(number) == vector {
			return number
		}
	}
}
