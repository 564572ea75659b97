package simd

import (
	"os"
	"syscall"
	"testing"
	"unsafe"
)

// guarded returns n zeros that end where an inaccessible page begins.
func guarded[T byte | int16 | uint16 | uint32 | int32 | float32](t *testing.T, n int) []T {
	page, size := os.Getpagesize(), n*int(unsafe.Sizeof(T(0)))
	usable := (size + page - 1) / page * page
	memory, err := syscall.Mmap(-1, 0, usable+page, syscall.PROT_READ|syscall.PROT_WRITE,
		syscall.MAP_ANON|syscall.MAP_PRIVATE)
	if err == nil {
		t.Cleanup(func() { syscall.Munmap(memory) })
		err = syscall.Mprotect(memory[usable:], syscall.PROT_NONE)
	}
	if err != nil {
		t.Fatal(err)
	}
	return unsafe.Slice((*T)(unsafe.Pointer(&memory[usable-size])), n)
}

func TestRoutinesStayInsideTheirBuffers(t *testing.T) {
	for _, set := range availableSets(t) {
		for _, n := range []int{1, 7, 8, 33, 100} {
			const machines, jobBits = 3, 9
			padded := set.Padded(n)
			keys := guarded[uint32](t, set.NewPlan(n).Room())
			nearTies := guarded[uint32](t, padded)
			order := guarded[uint16](t, padded*2*set.Lanes)
			margin := guarded[int32](t, set.Lanes)
			margin[0] = 1 // all keys are 0, so every row is a near tie
			if found := set.Keys(keys, nearTies, guarded[float32](t, padded*machines),
				guarded[float32](t, 2*machines*set.Lanes), guarded[float32](t, set.Lanes), margin,
				jobBits); len(found) != padded {
				t.Errorf("%d jobs: %d nearTies", n, len(found))
			}
			if pairs := (machines + 1) / 2; set.HasWholeKeys() {
				set.WholeKeys(keys, guarded[int16](t, 2*padded*pairs), guarded[int16](t, 4*pairs*set.Lanes),
					guarded[int32](t, set.Lanes), jobBits)
			}
			set.NewPlan(n).Sort(keys)
			set.Unpack(order, nearTies, keys, margin, n, jobBits)
			set.Unpack(order[set.Lanes:], nearTies, keys, margin, n, jobBits)
			for _, timeBytes := range []int{1, 2, 4} {
				done := guarded[byte](t, n*4*set.Lanes)
				times := guarded[byte](t, n*GroupBytes)
				for job := range n {
					times[job*GroupBytes] = 1
				}
				set.Advance(done, times, order, timeBytes, machines)
				if int(done[len(done)-4]) != n {
					t.Errorf("%d unit jobs in %d bytes end at %d", n, timeBytes, done[len(done)-4])
				}
			}
		}
	}
}
