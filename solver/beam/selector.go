package beam

import (
	"math"
	"slices"
)

// key orders children by score, and then by their step, which is its lower half. No two are equal.
type key uint64

const noThreshold float32 = math.MaxFloat32

func newKey(score float32, s step) key {
	b := math.Float32bits(score)
	b ^= uint32(int32(b)>>31) | 1<<31
	return key(b)<<32 | key(s)
}

func (k key) score() float32 {
	b := uint32(k >> 32)
	b ^= ^uint32(int32(b)>>31) | 1<<31
	return math.Float32frombits(b)
}

// selector keeps the best of the keys offered to it, in the order that they came.
type selector struct {
	keys      []key
	wanted    int
	threshold float32 // no higher score can be among the best
	scratch   []key
}

func (s *selector) reset(wanted int, threshold float32) {
	s.keys = s.keys[:0]
	s.wanted = wanted
	s.threshold = threshold
}

func (s *selector) offer(score float32, child step) {
	if score > s.threshold {
		return
	}
	s.keys = append(s.keys, newKey(score, child))
	if len(s.keys) >= 2*s.wanted+8 {
		s.trim()
	}
}

// trim drops all but the wanted number.
func (s *selector) trim() {
	if len(s.keys) <= s.wanted {
		return
	}
	s.scratch = append(s.scratch[:0], s.keys...)
	worst := nthSmallest(s.scratch, s.wanted-1)
	kept := 0
	for _, k := range s.keys {
		s.keys[kept] = k
		if k <= worst {
			kept++
		}
	}
	s.keys = s.keys[:kept]
	s.threshold = worst.score()
}

// nthSmallest is quickselect, counting from 0. Its partition has no branch to mispredict.
func nthSmallest(keys []key, n int) key {
	for len(keys) > 1 {
		a, b := keys[len(keys)/4], keys[len(keys)/2]
		pivot := max(min(a, b), min(max(a, b), keys[len(keys)-1]))
		below := 0
		for i, k := range keys {
			keys[i] = keys[below]
			keys[below] = k
			if k < pivot {
				below++
			}
		}
		switch {
		case n == below:
			return pivot
		case n < below:
			keys = keys[:below]
		case below == 0:
			keys[slices.Index(keys, pivot)] = keys[0]
			keys = keys[1:]
			n--
		default:
			keys = keys[below:]
			n -= below
		}
	}
	return keys[0]
}
