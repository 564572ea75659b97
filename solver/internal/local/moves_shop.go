package local

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/scope"
	"github.com/seqmine/seqmine/solver/internal/simd"
)

// The pricer prices many changes of one order at once, on vector lanes, where a cost is a longest path.
// It has no pure-Go kernel: its plain twin is the instance's own cost, and the tables of insertions.

// Pricer prices the moves in an order of all the jobs. Place k is before the job at position k.
type Pricer interface {
	// Lanes returns how many blocks Insertions takes at once.
	Lanes() int
	// Holds reports whether costs up to this one are exact. Greater ones only come out as greater.
	Holds(cost int64) bool
	// Insertions takes blocks of one length out of order, each on its own, and prices every other place for them.
	// It takes as long as about three evaluations of the order, and one more for each job of a block.
	Insertions(order, starts []int, length int)
	// Places appends the places where one of those blocks costs at most so much, from the first to the last.
	Places(into []Place, block int, most int64) []Place

	// Joins fills a square of the places. Entry (p, q) is how much longer the machines stand idle, on average,
	// if the jobs before p are followed by those from q on, and not by those from p on.
	Joins(order []int, square []int32)
	// Replacements fills a square of the positions. Entry (p, q) is the
	// change in cost if the job at p is replaced by a copy of that at q.
	Replacements(order []int, square []int32)
}

// Place is a place for a block, and the order's cost with the block there.
type Place struct {
	At   int
	Cost int64
}

// Shop is a problem as the lanes read it. It is safe for concurrent use.
type Shop struct {
	in       *solver.Instance
	routines *simd.Set
	isNarrow bool
	// Lanes are unsigned, so they count a cost from the latest date, and a job's date as a time to deliver it.
	latest  int64
	jobs    []int64 // [job][release, times, delivery]
	columns int

	setups     []byte // [none, or the family before][none, or the job][machine, and a zero]
	setupBytes int
	rowOf      []uint32 // none, or the job
	entryBytes int
}

const (
	mostSetups = 1 << 24 // beyond this a second table is not worth its memory
	mostCells  = 1 << 18 // and each of a pricer's takes a row's bytes
	widest     = 1 << 30 // so that the difference of two paths fits a square's entry
)

// NewShop returns nil for a problem that the routines, which may be nil, cannot take.
func NewShop(in *solver.Instance, o solver.Objective, routines *simd.Set) *Shop {
	n, m := in.Jobs(), in.Machines()
	_, families := in.SetupFamily(0)
	if routines == nil || !scope.Maxima.Covers(in, o) || in.Flow() == solver.NoWait || n*m > mostCells || families > mostSetups/(n*m) {
		return nil
	}
	s := &Shop{in: in, routines: routines, columns: m + 2}
	dates := make([]int64, n)
	for j := range dates {
		dates[j], _ = scope.Terms(in, o, j)
	}
	s.latest = slices.Max(dates)
	if in.MakespanCeiling()+s.latest-slices.Min(dates) >= widest {
		return nil
	}
	// Nearly every order that a search meets is better than the file's.
	s.isNarrow = in.Cost(o, in.FileOrder())+s.latest < math.MaxUint16
	for j, date := range dates {
		s.jobs = append(s.jobs, in.Release(j))
		s.jobs = append(s.jobs, in.Job(j)...)
		s.jobs = append(s.jobs, s.latest-date)
	}
	if in.Has(solver.SetupTimes) {
		s.addSetups(families)
	}
	return s
}

func (s *Shop) addSetups(families int) {
	n, m := s.in.Jobs(), s.in.Machines()
	previous := slices.Repeat([]int{solver.NoJob}, families+1)
	for j := range n {
		family, _ := s.in.SetupFamily(j)
		previous[family+1] = j
	}
	buffer := make([]int64, m)
	var largest int64
	for _, before := range previous {
		for j := range n {
			largest = max(largest, slices.Max(s.in.Setups(buffer, before, j)))
		}
	}
	switch {
	case largest <= math.MaxUint8:
		s.setupBytes = 1
	case largest <= math.MaxUint16:
		s.setupBytes = 2
	default:
		s.setupBytes, s.isNarrow = 4, false
	}
	s.entryBytes = (m + 1) * s.setupBytes
	s.rowOf = make([]uint32, n+1)
	for j := range n {
		family, _ := s.in.SetupFamily(j)
		s.rowOf[j+1] = uint32((family + 1) * (n + 1) * s.entryBytes)
	}
	s.setups = make([]byte, len(previous)*(n+1)*s.entryBytes+simd.GroupBytes)
	for _, before := range previous {
		for j := range n {
			entry := s.setups[s.behind(before)+s.ahead(j):]
			for i, setup := range s.in.Setups(buffer, before, j) {
				binary.LittleEndian.PutUint32(entry[i*s.setupBytes:], uint32(setup)) // the next overwrites any spare zeros
			}
		}
	}
}

// behind and ahead add up to where the setups between two jobs are. Either may be solver.NoJob.
func (s *Shop) behind(previous int) uint32 { return s.rowOf[previous+1] }
func (s *Shop) ahead(job int) uint32       { return uint32((job + 1) * s.entryBytes) }

func (s *Shop) job(job int) []int64 { return s.jobs[job*s.columns:][:s.columns] }

// NewPricer returns one for a single goroutine, or nil if s is.
func (s *Shop) NewPricer() Pricer {
	switch {
	case s == nil:
		return nil
	case s.isNarrow:
		return newPricer(s, s.routines.NarrowRows)
	}
	return newPricer(s, s.routines.WideRows)
}
