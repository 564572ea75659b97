// Command gen writes the assembly of package simd. It is a module of its own,
// so that users never download avo.
//
// Each routine is described once and emitted for both register widths.
package main

import (
	. "github.com/mmcloughlin/avo/build"

	"github.com/seqmine/seqmine/solver/internal/simd/gen/rows"
)

func main() {
	ConstraintExpr("amd64,!purego")
	for _, t := range []target{avx2, avx512} {
		t.keys()
		t.wholeKeys(false)
		t.networks()
		t.unpack()
		t.makespans()
		t.bounds()
		t.scores(false)
		t.scores(true)
		t.delays()
		for _, variant := range []flow{buffered, blocking, noWait} {
			t.forwardScores(variant)
			t.charge(variant, t.integers())
			t.charge(variant, t.doubles())
		}
	}
	for _, e := range []element{avx2.narrow(), avx2.wide(), avx512.wide()} {
		e.shift()
		e.paths()
		e.makespansThrough()
	}
	avx512.wholeKeys(true)
	avx512.lookups()
	rows.Emit(&rowAssembler{})
	Generate()
}
