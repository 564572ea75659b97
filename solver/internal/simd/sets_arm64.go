//go:build !purego

package simd

// NEON returns the routines for arm64, which every such processor has. Two registers make a row of eight lanes.
func NEON() *Set {
	return &Set{
		Lanes: 8, Block: 4, group: 8,
		keys: keysNEON, unpack: unpackNEON, advance16: advance16NEON, advance32: advance32NEON,
		advance8ByPairs: [8]advancer{
			advance8x2NEON, advance8x4NEON, advance8x6NEON, advance8x8NEON,
			advance8x10NEON, advance8x12NEON, advance8x14NEON, advance8x16NEON,
		},
		bounds: boundsNEON, makespanScores: makespanScoresNEON, flowtimeScores: flowtimeScoresNEON,
		forwardScores: [3]forwardScorer{forwardScoresBufferedNEON, forwardScoresBlockingNEON, forwardScoresNoWaitNEON},
		Charger:       Charger[int32]{8, [3]charger[int32]{chargeBufferedNEON, chargeBlockingNEON, chargeNoWaitNEON}},
		DoubleCharger: Charger[float64]{4, [3]charger[float64]{
			chargeDoublesBufferedNEON, chargeDoublesBlockingNEON, chargeDoublesNoWaitNEON,
		}},
		Wide:       Inserter[int32]{8, shift32NEON, paths32NEON, makespansThrough32NEON, &rows32NEON.placeRoutines},
		Narrow:     Inserter[uint16]{16, shift16NEON, paths16NEON, makespansThrough16NEON, &rows16NEON.placeRoutines},
		NarrowRows: &rows16NEON, WideRows: &rows32NEON, NarrowOrders: &rows16NEON, WideOrders: &rows32NEON,
		sort: sortNEON, merge: mergeNEON,
		cleanByRowsInGroup: map[int]network{2: clean2NEON, 4: clean4NEON, 8: clean8NEON},
	}
}
