//go:build !purego

package simd

import (
	"encoding/binary"
	"math/rand/v2"
	"os"
	"testing"

	"golang.org/x/sys/cpu"
)

func TestLookupsEqualThePlainRecurrence(t *testing.T) {
	set := AVX512()
	if set == nil || !cpu.X86.HasAVX512VBMI || !cpu.X86.HasAVX512VNNI {
		if os.Getenv("SEQMINE_NEED_EXTENSIONS") != "" {
			t.Fatal("this processor lacks VBMI or VNNI")
		}
		t.Skip("no VBMI and VNNI on this processor")
	}
	set.lookUpByPages = lookUpByPages // the slow ones too
	lanes := 2 * set.Lanes
	r := rand.New(rand.NewPCG(1, 1))
	for _, n := range []int{1, 2, 127, 128, 129, 256, 257, 383, 385, 511, 512} {
		rows := n + n%2
		order := guarded[uint16](t, rows*lanes)
		for i := range order {
			order[i] = uint16(2 * r.IntN(n))
		}
		done := guarded[byte](t, 2*rows*lanes)
		for i := range done {
			done[i] = byte(r.Uint32()) // the first machines must ignore it
		}
		want := make([]int, n*lanes)
		for group := range 2 {
			width := set.LookupWidth(n)
			times := guarded[byte](t, LookupMachines*width)
			for i := range times {
				times[i] = byte(r.Uint32()) // some sums of 512 of these reach 65535
			}
			set.AdvanceByLookup(done, times, order, n, group == 0)
			for machine := range LookupMachines {
				for i := range want {
					if i >= lanes {
						want[i] = max(want[i], want[i-lanes])
					}
					want[i] += int(times[machine*width+int(order[i]/2)])
				}
			}
		}
		for i := range want {
			if got := int(binary.LittleEndian.Uint16(done[2*i:])); got != min(want[i], 65535) {
				t.Fatalf("%d jobs, position %d, lane %d: got %d, want %d", n, i/lanes, i%lanes, got, want[i])
			}
		}
	}
	if width := set.LookupWidth(513); width != 0 {
		t.Errorf("513 jobs get a table of width %d", width)
	}
}
