package stations

import (
	"math/bits"
	"slices"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/simd"
)

// LaneShop is a shop laid out for [Lanes]. It is safe for concurrent use.
type LaneShop struct {
	*Shop
	routines         *simd.Set
	stations         []simd.Station
	placeBits, width int // the second is that of a job's record
}

// InLanes returns nil without vector routines, if anything pauses, or if a time and a place do not fit 31 bits.
func (s *Shop) InLanes(routines *simd.Set) *LaneShop {
	l := &LaneShop{Shop: s, routines: routines, placeBits: bits.Len(uint(s.Jobs)), width: slices.Max(s.given.Counts) + 3}
	if routines == nil || s.In.MakespanCeiling() >= simd.Never>>l.placeBits ||
		s.given.Ready != nil || s.HasBreaks() || slices.Concat(s.given.Down...) != nil {
		return nil
	}
	shifted := func(list []uint32, times ...int64) []uint32 {
		for _, time := range times {
			list = append(list, uint32(min(uint64(time)<<l.placeBits, simd.Never))) // without its sign, Cannot is above every time
		}
		return list
	}
	for station, count := range s.given.Counts {
		own := simd.Station{Machines: count, Records: make([]uint32, s.Jobs*l.width)}
		if slices.Max(s.SetupsAt(station)) > 0 {
			own.Setups = shifted(nil, s.SetupsAt(station)...)
		}
		for job, key := range s.Keys {
			record := own.Records[job*l.width:][:0]
			if own.Setups != nil {
				record = append(record, uint32(key.Column))
			}
			record = shifted(shifted(record, s.Times[job][s.First[station]:][:count]...), s.Waits[station*s.Jobs+job])
			record[:len(record)+1][len(record)] = uint32(key.Row)
		}
		l.stations = append(l.stations, own)
	}
	return l
}

// Lanes is a [Dispatcher] for a register's worth of orders at once. It is not safe for concurrent use.
type Lanes struct {
	*LaneShop
	turns simd.Turns
	jobs  []int32 // [place][lane]
	plan  *simd.Plan
	count int // of the jobs that the plan sorts
}

// NewLanes takes O(n) memory.
func (l *LaneShop) NewLanes() *Lanes {
	places := l.routines.Lanes << l.placeBits
	return &Lanes{LaneShop: l, turns: simd.Turns{Orders: make([]uint32, places), PlaceBits: l.placeBits}, jobs: make([]int32, places)}
}

// Width is the number of lanes.
func (l *Lanes) Width() int { return l.routines.Lanes }

// Costs writes a cost for each lane. The orders have so many jobs, at least one, and jobAt gives them.
func (l *Lanes) Costs(costs []int64, o solver.Objective, jobs int, jobAt func(lane, place int) int) {
	if l.count != jobs {
		l.plan, l.count = l.routines.NewPlan(jobs), jobs
	}
	keys, width := simd.Room(&l.turns.Keys, l.plan.Room()), l.Width()
	for place := range jobs {
		row := keys[l.routines.KeyIndex(place):][:width]
		for lane := range row {
			job := jobAt(lane, place)
			l.jobs[place*width+lane], l.turns.Orders[place*width+lane] = int32(job), uint32(job*l.width)
			row[lane] = uint32(l.Releases[job])<<l.placeBits | uint32(place)
		}
	}
	for station := range l.stations {
		if station > 0 {
			l.plan.Sort(keys)
		}
		l.routines.Assign(&l.turns, &l.stations[station], jobs)
	}
	for lane := range width {
		tally := l.In.NewTally(o)
		for turn := jobs - 1; turn >= 0; turn-- {
			key := keys[l.routines.KeyIndex(turn)+lane]
			if end := int64(key >> l.placeBits); o != solver.Makespan || end > tally.Cost {
				tally = tally.Add(int(l.jobs[int(key&(1<<l.placeBits-1))*width+lane]), end)
			}
		}
		costs[lane] = tally.Cost
	}
}
