package simd

import (
	"math"
	"unsafe"
)

// Column is one value for each of sixteen nodes of a beam.
type Column [16]uint16

// Fill puts one value in every lane.
func (r *Column) Fill(value uint16) {
	word := uint64(value) * 0x0001_0001_0001_0001
	*(*[4]uint64)(unsafe.Pointer(r)) = [4]uint64{word, word, word, word}
}

// Fine is how many parts of a tick a [Child]'s prices count in.
const Fine = 64

// Child is one job on its way through the stations of sixteen nodes.
type Child struct {
	Arrival   Column
	Sum, Peak Column // of the rises in the stations' bounds
	// Ghosts are imagined jobs that follow on each station's first, middle and last machine to be free: a short and a long one.
	Ghosts [3][2]Column
}

// Terms is what a station's idle time costs. The prices are shares of 2^15.
type Terms struct {
	Slack                                     Column // by which its bound is below the greatest
	PerMachine, ShortPrice, Weight, LongPrice Column
	Lengths                                   [2]Column // of the ghosts
}

// Visit takes each child through a station, given its time and the rising free times of up to eight machines.
// It takes the machine that is free last among those free when it arrives, or else the first. s may be nil.
func (s *Set) Visit(children []Child, times, free []Column, terms *Terms) {
	if s != nil {
		s.NarrowRows.visit[len(free)-1](first(children[0].Arrival[:]), first(times[0][:]), first(free[0][:]), first(terms.Slack[:]), len(children))
		return
	}
	for k := range children {
		for lane := range len(Column{}) {
			children[k].visit(lane, int(times[k][lane]), free, terms)
		}
	}
}

func (c *Child) visit(lane, time int, free []Column, terms *Terms) {
	const longest = 511
	capped := func(x int) uint16 { return uint16(min(x, math.MaxUint16)) }
	share := func(x int, price *Column) int { return (min(x, longest*Fine)*int(price[lane]) + 1<<14) >> 15 }
	arrival, taken := c.Arrival[lane], 0
	for taken+1 < len(free) && free[taken+1][lane] <= arrival {
		taken++
	}
	end := capped(int(max(arrival, free[taken][lane])) + time)
	var waits [2]int
	for k, rank := range [...]int{0, len(free) / 2, len(free) - 1} {
		after := free[rank][lane]
		if rank >= taken {
			after = max(after, end)
		}
		if rank >= taken && rank+1 < len(free) {
			after = min(after, free[rank+1][lane])
		}
		for kind := range waits {
			ghost := &c.Ghosts[k][kind][lane]
			waits[kind] += int(max(*ghost, after) - after)
			*ghost = capped(int(max(*ghost, after)) + int(terms.Lengths[kind][lane]))
		}
	}
	rise := share(max(int(arrival)-int(free[taken][lane]), 0)*Fine, &terms.PerMachine) + share(waits[0]*Fine, &terms.ShortPrice)
	c.Arrival[lane] = end
	c.Peak[lane] = max(c.Peak[lane], capped(max(rise-int(terms.Slack[lane]), 0)))
	c.Sum[lane] = capped(int(c.Sum[lane]) + share(rise, &terms.Weight) + share(waits[1]/4*Fine, &terms.LongPrice))
}
