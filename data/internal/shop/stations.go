package shop

import (
	"slices"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/role"
	"github.com/seqmine/seqmine/data/internal/words"
	"github.com/seqmine/seqmine/solver"
)

var (
	aWait       = kind{name: "wait", most: solver.MaxTime, isTime: true}
	aTimeOrSkip = kind{name: "time", most: solver.MaxTime, none: solver.Cannot, isTime: true}
	aMoment     = kind{name: "time", most: solver.MaxDate, none: required, isTime: true, isDate: true}
)

func stationLists(s role.Shop) []role.List {
	return slices.Concat(slices.Concat(s.OwnTimes...), s.Waits, slices.Concat(s.Down...), s.Ready, []role.List{s.Breaks})
}

// stationColumns is the times, and all else of the stations, until the finest tick is known.
type stationColumns struct {
	times              [][]*column // by station: one for all its machines, or one for each
	waits, down, ready []*column
	breaks             *column
}

func goesByPiece(list role.List) bool {
	return list.Basis == words.PerPiece || list.Basis == words.Rate
}

// readStations multiplies by a quantity what is for a piece or, if no heading says that, whatever is not for the whole order.
func (b *builder) readStations(s role.Shop, quantities *column) (c stationColumns) {
	k := aTime
	if s.MaySkip {
		k = aTimeOrSkip
	}
	for station := range s.Times {
		lists := s.Times[station : station+1]
		if s.OwnTimes != nil && s.OwnTimes[station] != nil {
			lists = s.OwnTimes[station]
		}
		factors := quantities
		if basis := lists[0].Basis; basis == words.PerOrder || basis == words.Unsaid && slices.ContainsFunc(s.Times, goesByPiece) {
			factors = nil
		} else if goesByPiece(lists[0]) && quantities == nil && basis == words.Rate {
			b.fail(lists[0].Cells[0], lists[0].Heading, "is a rate, which needs each job's quantity; pass --as quantity=HEADING")
		}
		c.times = append(c.times, b.readAll(lists, k, factors))
	}
	c.waits, c.breaks = b.readAll(s.Waits, aWait, nil), b.read(s.Breaks, aMoment, nil)
	c.down, c.ready = b.readAll(slices.Concat(s.Down...), aMoment, nil), b.readAll(s.Ready, aMoment, nil)
	return c
}

// finishStations returns the times of each station's first machine, by job.
func (b *builder) finishStations(s role.Shop, c stationColumns, into *solver.Stations) (first [][]int64) {
	jobs := len(s.Times[0].Cells)
	var byMachine [][]int64
	for station, columns := range c.times {
		own := b.table(columns, jobs)
		first, byMachine = append(first, own[0]), append(byMachine, slices.Repeat(own, s.CountAt(station)/len(own))...)
	}
	*into = solver.Stations{
		Overtake: s.Overtake, Counts: s.Counts, Breaks: pairs(b.ticks(c.breaks, b.places)),
		Waits: grid.Transposed(b.table(c.waits, jobs)), Ready: grid.Transposed(b.table(c.ready, jobs)),
	}
	if s.OwnTimes != nil || slices.ContainsFunc(first, func(times []int64) bool { return slices.Contains(times, solver.Cannot) }) {
		into.Times = grid.Transposed(byMachine)
	}
	for _, times := range b.table(c.down, 0) {
		into.Down = append(into.Down, pairs(times))
	}
	return first
}

func pairs(times []int64) (all [][2]int64) {
	for pair := range slices.Chunk(times, 2) {
		all = append(all, [2]int64(pair))
	}
	return all
}
