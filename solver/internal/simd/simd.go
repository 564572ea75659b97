// Package simd holds the vector routines of the batch evaluator, the tree searches
// and the insertion methods. In the evaluator's, which are in this file, each lane of a
// register serves one weight vector, and a row is one register's worth of lanes.
//
// The routines check no bounds: callers size every buffer as documented.
package simd

import "math/bits"

//go:generate go run -C gen . -out ../simd_amd64.s -stubs ../stubs_amd64.go -pkg simd
//go:generate go run -C gen ./neon -out ../simd_arm64.s -stubs ../stubs_arm64.go

// GroupBytes is the size of one job's times in a table given to [Set.Advance].
const GroupBytes = 16

// Set is the routines for one instruction set.
type Set struct {
	Lanes int // of 32 bits
	Block int // jobs that Keys handles at once

	keys func(keys, nearTies *uint32, times, weights, bias *float32, margin *int32, blocks,
		machines int, jobBits uint32) int
	wholeKeys func(keys *uint32, times, weights *int16, bias *int32, blocks, pairs int, jobBits uint32)
	unpack    func(order *uint16, nearTies, keys *uint32, margin *int32, blocks int, jobBits,
		jobMask uint32) int
	advance8ByPairs      [8]advancer // for 2, 4 … 16 machines
	advance16, advance32 advancer
	lookUpByPages        []lookup // for 1, 2 … pages
	group                int      // rows that a network sorts at once
	sort, merge          network
	cleanByRowsInGroup   map[int]network

	bounds func(
		bounds *int32, survivors, unplaced *uint32, times, end, tail *int32, blocks, machines, step int, limit int32,
	) (count int, sum int32)
	makespanScores, flowtimeScores scorer
	forwardScores                  [3]forwardScorer // by flow
	Charger                        Charger[int32]
	DoubleCharger                  Charger[float64]

	Wide   Inserter[int32]
	Narrow Inserter[uint16]

	// The searches' rows have 32 bytes on every processor. Those for whole orders are as wide as a register.
	NarrowRows, NarrowOrders *Rows[uint16]
	WideRows, WideOrders     *Rows[uint32]
}

// Named returns the routines of a kernel that runs here, or nil for the pure-Go one.
func Named(kernel string) *Set {
	switch kernel {
	case "avx512":
		return AVX512()
	case "avx2":
		return AVX2()
	case "neon":
		return NEON()
	}
	return nil
}

type scorer func(
	scores *float32, picked, unplaced *uint32, times, end, tail, busy *int32, weights, jobTerms *float32,
	factors *int32, blocks, machines, step int, limit int32,
)

type advancer func(done, times *byte, order *uint16, jobs int)

// NearTie names a row, and the lanes in which it needs an exact look.
type NearTie = uint32

// Row and Lanes take a [NearTie] apart.
func Row(d NearTie) int      { return int(d >> 16) }
func Lanes(d NearTie) uint16 { return uint16(d) }

// Padded rounds a number of jobs up to whole blocks. The routines treat the
// padding as jobs, so buffers need room for it, and nearTies about it mean nothing.
func (s *Set) Padded(jobs int) int { return (jobs + s.Block - 1) / s.Block * s.Block }

// KeyIndex returns where a row of keys starts. A spare row follows each block:
// without it the sort's power-of-two strides would collide in the cache.
func (s *Set) KeyIndex(row int) int { return (row + row>>bits.TrailingZeros(uint(s.Block))) * s.Lanes }

// Keys writes one row of sort keys per job, and returns the jobs whose side of
// Johnson's split is too near to call. times is [block][machine][Block], weights is
// [machine][2][Lanes]. For each job and lane:
//
//	a, b := int32(bias + w1·times), int32(bias + w2·times)
//	key := min(a, b)
//	if a > b { key = ^key }
//	keys[job][lane] = key<<jobBits | job
//	isNearTie := abs(a-b) < margin
func (s *Set) Keys(keys, nearTies []uint32, times, weights, bias []float32, margin []int32, jobBits int) []NearTie {
	machines := len(weights) / (2 * s.Lanes)
	blocks := len(times) / (machines * s.Block)
	return nearTies[:s.keys(&keys[0], &nearTies[0], &times[0], &weights[0], &bias[0], &margin[0], blocks, machines,
		uint32(jobBits))]
}

// HasWholeKeys reports whether the processor multiplies small integers faster than floats.
func (s *Set) HasWholeKeys() bool { return s.wholeKeys != nil }

// WholeKeys is [Set.Keys] in exact integers, so that nothing is near a tie. It takes the machines in pairs:
// times is [block][pair][Block][2], and weights is [pair][2][Lanes][2].
func (s *Set) WholeKeys(keys []uint32, times, weights []int16, bias []int32, jobBits int) {
	pairs := len(weights) / (4 * s.Lanes)
	s.wholeKeys(&keys[0], &times[0], &weights[0], &bias[0], len(times)/(2*pairs*s.Block), pairs, uint32(jobBits))
}

// Unpack reads the order off sorted keys, and returns the rows that are too
// near the row before to be sure of. A row of order is 2·Lanes wide, of which
// this fills the first half. For each position and lane:
//
//	order[position][lane] = 2 * (keys[position][lane] & (1<<jobBits - 1))
//	isNearTie := keys[position][lane]>>jobBits - keys[position-1][lane]>>jobBits < margin
func (s *Set) Unpack(order []uint16, nearTies, keys []uint32, margin []int32, jobs, jobBits int) []NearTie {
	return nearTies[:s.unpack(&order[0], &nearTies[0], &keys[0], &margin[0], s.Padded(jobs)/s.Block, uint32(jobBits),
		1<<jobBits-1)]
}

// Advance takes every job through one group of machines. times holds
// [GroupBytes] per job, in elements of 1, 2 or 4 bytes, and zeros after the last
// machine. done has a row per position, of 4-byte elements for 4-byte times, and
// otherwise of 2-byte ones, which stick at 65535. For each position and lane:
//
//	ready := done[position][lane]
//	for i, t := range times[order[position][lane]/2] {
//		ready = max(ready, free[i][lane]) + t
//		free[i][lane] = ready
//	}
//	done[position][lane] = ready
func (s *Set) Advance(done, times []byte, order []uint16, timeBytes, machines int) {
	advance := s.advance16
	switch timeBytes {
	case 1:
		advance = s.advance8ByPairs[(machines-1)/2]
	case 4:
		advance = s.advance32
	}
	advance(&done[0], &times[0], &order[0], len(times)/GroupBytes)
}
