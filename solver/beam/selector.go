package beam

import (
	"math"
	"math/bits"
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

func (k key) Score() float32 {
	b := uint32(k >> 32)
	b ^= ^uint32(int32(b)>>31) | 1<<31
	return math.Float32frombits(b)
}

// selector keeps the best of the keys offered to it, in the order that they came.
type selector struct {
	Keys      []key
	Wanted    int
	Threshold float32 // no higher score can be among the best
	ranked    []key   // the best, in order, if few are wanted
	scratch   []key
}

func (s *selector) reset(wanted int, threshold float32) {
	s.Keys = s.Keys[:0]
	s.ranked = s.ranked[:0]
	s.Wanted = wanted
	s.Threshold = threshold
}

// Offer needs a score within the threshold.
func (s *selector) Offer(score float32, child step) {
	offered := newKey(score, child)
	s.Keys = append(s.Keys, offered)
	if s.Wanted <= fewWanted {
		s.rank(offered)
	} else if len(s.Keys) >= 2*s.Wanted {
		s.Trim()
	}
}

// So few are quicker to keep in order, which also tightens the threshold at once.
const fewWanted = 24

func (s *selector) rank(offered key) {
	at := len(s.ranked)
	s.ranked = append(s.ranked, offered)
	for ; at > 0 && s.ranked[at-1] > offered; at-- {
		s.ranked[at] = s.ranked[at-1]
	}
	s.ranked[at] = offered
	if len(s.ranked) >= s.Wanted {
		s.ranked = s.ranked[:s.Wanted]
		s.Threshold = s.ranked[s.Wanted-1].Score()
	}
}

// Trim drops all but the wanted number.
func (s *selector) Trim() {
	if len(s.Keys) <= s.Wanted {
		return
	}
	var worst key
	if len(s.ranked) == s.Wanted {
		worst = s.ranked[s.Wanted-1]
	} else {
		s.scratch = append(s.scratch[:0], s.Keys...)
		worst = nthSmallest(s.scratch, s.Wanted-1)
	}
	kept := 0
	for _, k := range s.Keys {
		s.Keys[kept] = k
		if k <= worst {
			kept++
		}
	}
	s.Keys = s.Keys[:kept]
	s.Threshold = worst.Score()
}

// nthSmallest is quickselect, counting from 0. Its partition compares by a borrow,
// since an if would compile to a branch that is often mispredicted.
func nthSmallest(keys []key, n int) key {
	for len(keys) > 1 {
		a, b := keys[len(keys)/4], keys[len(keys)/2]
		pivot := max(min(a, b), min(max(a, b), keys[len(keys)-1]))
		below := 0
		for i, k := range keys {
			keys[i] = keys[below]
			keys[below] = k
			_, isBelow := bits.Sub64(uint64(k), uint64(pivot), 0)
			below += int(isBelow)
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
