//go:build !purego

package simd

import (
	"github.com/klauspost/cpuid/v2"
	"golang.org/x/sys/cpu"
)

// narrow has the same tables in both sets, as moving 16-bit lanes across a 512-bit register is slow on older processors.
func narrow(rows *Rows[uint16]) Inserter[uint16] {
	return Inserter[uint16]{16, shift16AVX2, paths16AVX2, makespansThrough16AVX2, &rows.placeRoutines}
}

// AVX512 returns the 512-bit routines, or nil if the processor lacks them.
// They need nothing newer than Skylake-SP, but use VNNI and VBMI where those help.
func AVX512() *Set {
	if !cpu.X86.HasAVX512F || !cpu.X86.HasAVX512BW || !cpu.X86.HasAVX512DQ {
		return nil
	}
	wholeKeys := wholeKeysAVX512
	if cpu.X86.HasAVX512VNNI {
		wholeKeys = fusedWholeKeysAVX512
	}
	return &Set{
		Lanes: 16, Block: 8, group: 32, wholeKeys: wholeKeys,
		keys: keysAVX512, unpack: unpackAVX512, advance16: advance16AVX512, advance32: advance32AVX512,
		advance8ByPairs: [8]advancer{
			advance8x2AVX512, advance8x4AVX512, advance8x6AVX512, advance8x8AVX512,
			advance8x10AVX512, advance8x12AVX512, advance8x14AVX512, advance8x16AVX512,
		},
		bounds: boundsAVX512, makespanScores: makespanScoresAVX512, flowtimeScores: flowtimeScoresAVX512,
		forwardScores: [3]forwardScorer{
			forwardScoresBufferedAVX512, forwardScoresBlockingAVX512, forwardScoresNoWaitAVX512,
		},
		Charger: Charger[int32]{16, [3]charger[int32]{chargeBufferedAVX512, chargeBlockingAVX512, chargeNoWaitAVX512}},
		DoubleCharger: Charger[float64]{8, [3]charger[float64]{
			chargeDoublesBufferedAVX512, chargeDoublesBlockingAVX512, chargeDoublesNoWaitAVX512,
		}},
		Wide:       Inserter[int32]{16, shift32AVX512, paths32AVX512, makespansThrough32AVX512, &rows32AVX512.placeRoutines},
		Narrow:     narrow(&rows16AVX512),
		NarrowRows: &rows16AVX2, WideRows: &rows32AVX2, NarrowOrders: &rows16AVX512, WideOrders: &rows32AVX512,
		sort: sortAVX512, merge: mergeAVX512,
		cleanByRowsInGroup: map[int]network{
			2: clean2AVX512, 4: clean4AVX512, 8: clean8AVX512, 16: clean16AVX512, 32: clean32AVX512,
		},
		lookUpByPages: fastLookups(),
	}
}

var lookUpByPages = []lookup{lookUp1AVX512, lookUp2AVX512, lookUp3AVX512, lookUp4AVX512}

// fastLookups keeps Intel's processors to one page. A lookup costs them three
// operations, so that two pages already take as many as Advance does.
func fastLookups() []lookup {
	switch {
	case !cpu.X86.HasAVX512VBMI:
		return nil
	case cpuid.CPU.VendorID != cpuid.AMD:
		return lookUpByPages[:1]
	}
	return lookUpByPages
}

// AVX2 returns the 256-bit routines, or nil if the processor lacks them.
func AVX2() *Set {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		return nil
	}
	return &Set{
		Lanes: 8, Block: 4, group: 16, wholeKeys: wholeKeysAVX2,
		keys: keysAVX2, unpack: unpackAVX2, advance16: advance16AVX2, advance32: advance32AVX2,
		advance8ByPairs: [8]advancer{
			advance8x2AVX2, advance8x4AVX2, advance8x6AVX2, advance8x8AVX2,
			advance8x10AVX2, advance8x12AVX2, advance8x14AVX2, advance8x16AVX2,
		},
		bounds: boundsAVX2, makespanScores: makespanScoresAVX2, flowtimeScores: flowtimeScoresAVX2,
		forwardScores: [3]forwardScorer{
			forwardScoresBufferedAVX2, forwardScoresBlockingAVX2, forwardScoresNoWaitAVX2,
		},
		Charger: Charger[int32]{8, [3]charger[int32]{chargeBufferedAVX2, chargeBlockingAVX2, chargeNoWaitAVX2}},
		DoubleCharger: Charger[float64]{4, [3]charger[float64]{
			chargeDoublesBufferedAVX2, chargeDoublesBlockingAVX2, chargeDoublesNoWaitAVX2,
		}},
		Wide:       Inserter[int32]{8, shift32AVX2, paths32AVX2, makespansThrough32AVX2, &rows32AVX2.placeRoutines},
		Narrow:     narrow(&rows16AVX2),
		NarrowRows: &rows16AVX2, WideRows: &rows32AVX2, NarrowOrders: &rows16AVX2, WideOrders: &rows32AVX2,
		sort: sortAVX2, merge: mergeAVX2,
		cleanByRowsInGroup: map[int]network{2: clean2AVX2, 4: clean4AVX2, 8: clean8AVX2, 16: clean16AVX2},
	}
}
