//go:build !purego

package simd

import "golang.org/x/sys/cpu"

// AVX512 returns the 512-bit routines, or nil if the processor lacks them.
// They need nothing newer than Skylake-SP; in particular, no VBMI.
func AVX512() *Set {
	if !cpu.X86.HasAVX512F || !cpu.X86.HasAVX512BW || !cpu.X86.HasAVX512DQ {
		return nil
	}
	return &Set{
		Lanes: 16, Block: 8,
		keys: keysAVX512, unpack: unpackAVX512, advance16: advance16AVX512, advance32: advance32AVX512,
		advance8ByPairs: [8]advancer{
			advance8x2AVX512, advance8x4AVX512, advance8x6AVX512, advance8x8AVX512,
			advance8x10AVX512, advance8x12AVX512, advance8x14AVX512, advance8x16AVX512,
		},
		bounds: boundsAVX512, makespanScores: makespanScoresAVX512, flowtimeScores: flowtimeScoresAVX512,
		shift: shiftAVX512, paths: pathsAVX512, makespansThrough: makespansThroughAVX512, delays: delaysAVX512,
		sort: sortAVX512, merge: mergeAVX512,
		cleanByRowsInGroup: map[int]network{2: clean2AVX512, 4: clean4AVX512, 8: clean8AVX512, 16: clean16AVX512},
	}
}

// AVX2 returns the 256-bit routines, or nil if the processor lacks them.
func AVX2() *Set {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		return nil
	}
	return &Set{
		Lanes: 8, Block: 4,
		keys: keysAVX2, unpack: unpackAVX2, advance16: advance16AVX2, advance32: advance32AVX2,
		advance8ByPairs: [8]advancer{
			advance8x2AVX2, advance8x4AVX2, advance8x6AVX2, advance8x8AVX2,
			advance8x10AVX2, advance8x12AVX2, advance8x14AVX2, advance8x16AVX2,
		},
		bounds: boundsAVX2, makespanScores: makespanScoresAVX2, flowtimeScores: flowtimeScoresAVX2,
		shift: shiftAVX2, paths: pathsAVX2, makespansThrough: makespansThroughAVX2, delays: delaysAVX2,
		sort: sortAVX2, merge: mergeAVX2,
		cleanByRowsInGroup: map[int]network{2: clean2AVX2, 4: clean4AVX2, 8: clean8AVX2},
	}
}
