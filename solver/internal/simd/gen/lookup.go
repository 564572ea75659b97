package main

import (
	"fmt"
	"sync"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The first two are as in package simd.
const (
	pageJobs       = 128
	lookupMachines = 5
	mostPages      = 4 // more would not fit the registers
)

// lookups emits the flow shop recurrence for processors that look up 64 bytes in a page of 128 at once.
func (t target) lookups() {
	for pages := 1; pages <= mostPages; pages++ {
		t.advanceByLookup(pages)
	}
}

// advanceByLookup takes two positions at a time: each lane's low byte serves the first, and its high byte the second.
func (t target) advanceByLookup(pages int) {
	t.function(fmt.Sprint("lookUp", pages), "func(done, times *byte, order *uint16, pairs int, lanesToLoad uint32)",
		"implements [Set.AdvanceByLookup].")
	done, times, order := pointer("done"), pointer("times"), pointer("order")
	page := func(machine, number int) Mem { return Mem{Base: times, Disp: (machine*pages + number) * pageJobs} }
	lowBytes := t.splat(U32(0x00FF00FF))
	lanesToLoad := K()
	KMOVD(Load(Param("lanesToLoad"), GP32()), lanesToLoad)

	// There are registers for half of each page.
	var free [lookupMachines]reg.VecVirtual
	var firstHalves [lookupMachines][]reg.VecVirtual
	for i := range lookupMachines {
		free[i] = t.zero()
		for p := range pages {
			firstHalves[i] = append(firstHalves[i], t.load(page(i, p)))
		}
	}
	repeat("pairs", func() {
		places, onPage := t.locate(order, pages, lowBytes)
		ready := [2]reg.VecVirtual{t.vector(), t.vector()}
		for row := range ready {
			VMOVDQU16_Z(Mem{Base: done, Disp: row * t.bytes}, lanesToLoad, ready[row])
		}
		for i := range lookupMachines {
			// Each lookup turns the places of its page's jobs into their times, and leaves the others.
			both, first := t.load(places), t.vector()
			for p, half := range firstHalves[i] {
				if pages == 1 {
					VPERMI2B(page(i, p).Offset(t.bytes), half, both)
				} else {
					VPERMI2B(page(i, p).Offset(t.bytes), half, onPage[p], both)
				}
			}
			VANDPS(lowBytes, both, first)
			VPSRLW(U8(8), both, both)
			VPMAXUW(free[i], ready[0], ready[0])
			VPADDUSW(first, ready[0], ready[0])
			VPMAXUW(ready[0], ready[1], ready[1])
			VPADDUSW(both, ready[1], ready[1])
			VMOVUPS(ready[1], free[i])
		}
		VMOVUPS(ready[0], Mem{Base: done})
		VMOVUPS(ready[1], Mem{Base: done, Disp: t.bytes})
		ADDQ(U32(2*t.bytes), done)
		ADDQ(U32(2*t.bytes), order)
	})
	t.done()
}

// locate returns the places of two rows' jobs within their pages, and for each page the bytes whose job is on it.
func (t target) locate(order reg.Register, pages int, lowBytes reg.VecVirtual) (reg.VecVirtual, []reg.OpmaskVirtual) {
	const chooseByMask = 0xE4 // the table of VPTERNLOGD that takes the low bytes from its target
	first, second := Mem{Base: order}, Mem{Base: order, Disp: t.bytes}
	places, upper := t.vector(), t.vector()
	VPSRLW(U8(1), first, places) // an order holds twice the job's number
	VPSLLW(U8(7), second, upper)
	VPTERNLOGD(U8(chooseByMask), lowBytes, upper, places)
	if pages == 1 {
		return places, nil
	}
	numbers := t.vector()
	VPSRLW(U8(8), first, numbers)
	VPTERNLOGD(U8(chooseByMask), lowBytes, t.load(second), numbers)
	var onPage []reg.OpmaskVirtual
	for p := range pages {
		onPage = append(onPage, K())
		VPCMPEQB(pageNumbers().Offset(p*t.bytes), numbers, onPage[p])
	}
	return places, onPage
}

// pageNumbers is a row of bytes for each page, filled with its number.
var pageNumbers = sync.OnceValue(func() Mem {
	const rowWords, everyByte = 8, 0x0101010101010101
	rows := GLOBL("pageNumbers", RODATA|NOPTR)
	for word := range mostPages * rowWords {
		DATA(8*word, U64(word/rowWords*everyByte))
	}
	return rows
})
