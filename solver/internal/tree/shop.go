package tree

import (
	"slices"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/simd"
)

// The sides of a partial order.
const (
	front = iota
	back
)

// shop is an instance, with a column for each job. Lists by side have the machines in that side's order.
type shop[T ticks] struct {
	in       *solver.Instance
	jobs     []int // by column
	machines int
	table    []T    // [block][machine][column]
	times    [2][]T // by side: column by column
	loads    []T
	ceiling  int64
	earliest [2][]T // by side: the soonest that any job reaches each machine
}

func newShop[T ticks](in *solver.Instance, jobs []int) *shop[T] {
	m := in.Machines()
	s := &shop[T]{in: in, jobs: slices.Clone(jobs), machines: m, loads: make([]T, m), ceiling: in.MakespanCeiling()}
	s.table = simd.Aligned[T](s.blocks() * m * simd.Columns)
	for column, job := range jobs {
		for i, t := range in.Job(job) {
			s.table[(column/simd.Columns*m+i)*simd.Columns+column%simd.Columns] = T(t)
			s.times[front] = append(s.times[front], T(t))
			s.times[back] = append(s.times[back], T(in.Job(job)[m-1-i]))
			s.loads[i] += T(t)
		}
	}
	for side := range s.earliest {
		s.earliest[side] = slices.Repeat([]T{T(s.ceiling)}, m)
		for column := range jobs {
			var done T
			for i, t := range s.job(column, side) {
				s.earliest[side][i] = min(s.earliest[side][i], done)
				done += t
			}
		}
	}
	return s
}

func (s *shop[T]) blocks() int { return (len(s.jobs) + simd.Columns - 1) / simd.Columns }

func (s *shop[T]) job(column, side int) []T { return s.times[side][column*s.machines:][:s.machines] }
