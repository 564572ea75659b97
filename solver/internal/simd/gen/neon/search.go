package main

import (
	"fmt"

	"github.com/seqmine/seqmine/solver/internal/simd/gen/batcher"
)

// block is how many jobs are keyed at once. A sorting block has twice as many rows.
const block = 4

// nearTieList appends row<<16 | lanes for the rows that have near ties.
type nearTieList struct {
	masker
	start, count, row *register
	margin            row
}

func (r *routine) newNearTieList() nearTieList {
	return nearTieList{
		r.newMasker(),
		r.parameter("nearTies"),
		r.number(0),
		r.number(0),
		r.load(at(r.parameter("margin"), 0)),
	}
}

// check takes a block's gaps. It first asks whether any is too small, since finding the lanes is slow.
func (d nearTieList) check(gaps []row) {
	least := d.do(smin, gaps[0], gaps[1])
	for _, gap := range gaps[2:] {
		d.update(least, smin, gap)
	}
	isNear := d.into(least, greater, d.margin, least)
	d.unlessZero(d.nibbles(d.do(or, isNear[:1], isNear[1:])), func() {
		for k, gap := range gaps {
			lanes := d.lanes(d.do(greater, d.margin, gap))
			d.scalar("MOVW %s, (%s)(%s<<2)", d.result("ORR %s<<16, %s, %s", d.plus(d.row, k), lanes), d.start, d.count)
			d.scalar("CMP $0, %s", lanes)
			d.scalar("CINC NE, %s, %s", d.count, d.count)
		}
	})
	d.advance(d.row, block)
}

// keys emits the two dot products of every job and packs them into sort keys.
func keys() *routine {
	r := newRoutine("keys", "func(keys, nearTies *uint32, times, weights, bias *float32, margin *int32, "+
		"blocks, machines int, jobBits uint32) (count int)", "implements [Set.Keys].")
	keys, times, bias := r.parameter("keys"), r.parameter("times"), r.parameter("bias")
	nearTies := r.newNearTieList()
	jobBits, job, one := r.splat(r.parameter("jobBits")), r.zeros(1), r.splat(r.number(1))
	r.repeat(r.parameter("blocks"), func() {
		var a, b [block]row
		for j := range block {
			a[j], b[j] = r.load(at(bias, 0)), r.load(at(bias, 0))
		}
		weights := r.parameter("weights")
		r.repeat(r.parameter("machines"), func() {
			first, second := r.load(next(weights, rowBytes)), r.load(next(weights, rowBytes))
			own := r.loadOne(next(times, 4*block))
			for j := range block {
				r.addProducts(a[j], first, own, j)
				r.addProducts(b[j], second, own, j)
			}
		})
		var gaps []row
		for j := range block {
			x, y := r.toInteger(a[j]), r.toInteger(b[j])
			gaps = append(gaps, r.do(distance, x, y))
			key := r.do(smin, x, y)
			r.update(key, xor, r.into(x, greater, x, y))
			r.store(r.update(r.update(key, shiftBy, jobBits), add, job), at(keys, j*rowBytes))
			r.update(job, add, one)
		}
		nearTies.check(gaps)
		r.advance(keys, (block+1)*rowBytes) // see Set.KeyIndex
	})
	r.giveBack("count", nearTies.count)
	return r
}

// unpack emits the pass that reads job numbers off sorted keys and finds near-ties.
func unpack() *routine {
	r := newRoutine("unpack", "func(order *uint16, nearTies, keys *uint32, margin *int32, blocks int, "+
		"jobBits, jobMask uint32) (count int)", "implements [Set.Unpack].")
	order, keys := r.parameter("order"), r.parameter("keys")
	nearTies := r.newNearTieList()
	down := r.splat(r.result("NEG %s, %s", r.parameter("jobBits")))
	jobMask := r.spread(2, r.splat(r.parameter("jobMask")), 0)
	const farBelowZero = 0xC0000000 // so that the first row is never a near tie
	carried := r.copies(2, r.splat(r.number(farBelowZero)))
	r.repeat(r.parameter("blocks"), func() {
		var gaps []row
		previous := carried
		for k := range block {
			key := r.load(at(keys, k*rowBytes))
			jobs := r.update(r.do(lowHalves, key[:1], key[1:]), and, jobMask)
			r.store(r.update(jobs, addOf(2), jobs), next(order, rowBytes))
			shifted := key
			if k == block-1 {
				shifted = carried
			}
			gaps = append(gaps, r.do(sub, r.into(shifted, shiftBy, key, down), previous))
			previous = shifted
		}
		nearTies.check(gaps)
		r.advance(keys, (block+1)*rowBytes)
	})
	r.giveBack("count", nearTies.count)
	return r
}

// networks emits the pieces from which a plan builds a whole sort.
func networks() []*routine {
	const rows = 2 * block
	all := []*routine{
		network("sort", "sorts each group of rows.", rows, batcher.Sort(0, rows)),
		network("merge", "merges the sorted halves of each group of rows.", rows, batcher.Merge(0, rows, 1)),
	}
	for size := 2; size <= rows; size *= 2 {
		all = append(
			all,
			network(fmt.Sprint("clean", size), "sorts each bitonic group of rows.", size, batcher.Butterfly(0, size)),
		)
	}
	return all
}

func network(name, doc string, size int, comparators []batcher.Comparator) *routine {
	r := newRoutine(name, "func(keys, shifts, halves *uint32, groups int)", doc)
	keys, halves := r.parameter("keys"), r.parameter("halves")
	var shifts []*register
	for list := r.parameter("shifts"); len(shifts) < size/2-1; {
		shifts = append(shifts, r.result("MOVWU.W 4(%s), %s", list))
	}
	r.repeat(r.parameter("groups"), func() {
		rows := make([]row, size)
		var places []*register
		for range 2 {
			first := r.result("MOVWU.P 4(%s), %s", halves)
			r.advanceBy(keys, first)
			places = append(places, first)
			for _, shift := range shifts {
				places = append(places, r.result("ADD %s, %s, %s", shift, first))
			}
		}
		for i := range rows {
			rows[i] = r.load(at(places[i], 0))
		}
		for _, c := range comparators {
			lesser := r.do(uminOf(4), rows[c.Low], rows[c.High])
			r.update(rows[c.High], umaxOf(4), rows[c.Low])
			rows[c.Low] = lesser
		}
		for i := range rows {
			r.store(rows[i], at(places[i], 0))
		}
	})
	return r
}

func makespans() []*routine {
	all := []*routine{advance("advance16", 2, 8), advance("advance32", 4, 4)}
	for machines := 2; machines <= 16; machines += 2 {
		all = append(all, advance(fmt.Sprintf("advance8x%d", machines), 1, machines))
	}
	return all
}

// advance takes the two registers of a row one after the other, so that every machine can stay in one.
func advance(name string, timeBytes, machines int) *routine {
	r := newRoutine(name, "func(done, times *byte, order *uint16, jobs int)", "implements [Set.Advance].")
	laneBytes, sum := 2, addUpTo
	if timeBytes == 4 {
		laneBytes, sum = 4, add
	}
	lanes := 16 / laneBytes
	times, half := r.parameter("times"), r.number(0)
	lowBytes := r.splat(r.number(0x00FF00FF))
	r.repeat(r.number(2), func() {
		done := r.result("ADD %s<<4, %s, %s", half, r.parameter("done"))
		order := r.result(fmt.Sprintf("ADD %%s<<%d, %%s, %%s", 5-laneBytes/2), half, r.parameter("order"))
		free := r.zeros(machines)
		r.repeat(r.parameter("jobs"), func() {
			columns := r.transpose(r.gather(times, order, lanes), laneBytes, machines*timeBytes/laneBytes)
			ready := r.loadOne(at(done, 0))
			for i := range machines {
				time := row{columns[i*timeBytes/laneBytes]}
				if timeBytes == 1 && i%2 == 0 {
					time = r.do(and, time, lowBytes)
				} else if timeBytes == 1 {
					time = r.highBytes(time)
				}
				ready = r.update(r.update(free[i:i+1], umaxOf(laneBytes), ready), sum, time)
			}
			r.store(ready, next(done, rowBytes))
		})
		r.advance(half, 1)
	})
	return r
}

// gather loads the 16 bytes of times of each lane's job, and moves on to the next position.
func (r *routine) gather(times, order *register, lanes int) (rows row) {
	jobs := []*register{r.newRegister(false), r.newRegister(false)}
	if lanes == 8 {
		r.scalar("LDP.P 32(%s), (%s, %s)", order, jobs[0], jobs[1])
	} else {
		r.scalar("MOVD.P 32(%s), %s", order, jobs[0])
	}
	for lane := range lanes {
		// An order has twice each job's number.
		job := r.result(fmt.Sprintf("UBFX $%d, %%s, $15, %%s", 16*(lane%4)+1), jobs[lane/4])
		rows = append(rows, r.loadEntry(times, job))
	}
	return rows
}

// transpose flips a square of elements, and returns as many of its first rows as are wanted.
func (r *routine) transpose(rows row, width, wanted int) (columns row) {
	if len(rows) == 1 {
		return rows
	}
	half := len(rows) / 2
	halves := make([]row, min(2, (wanted+half-1)/half))
	for k := 0; k < len(rows); k += 2 {
		for h := range halves {
			halves[h] = append(halves[h], r.do(zipOf(h, width), rows[k:k+1], rows[k+1:k+2])...)
		}
	}
	for h := range halves {
		columns = append(columns, r.transpose(halves[h], 2*width, min(half, wanted-h*half))...)
	}
	return columns
}
