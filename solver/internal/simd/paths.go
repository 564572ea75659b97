package simd

import "unsafe"

// Paths finds the longest paths through a shop, of another order in each lane.
//
// A state is [Paths.Width] lanes, in these rows: the worst cost so far, a zero, one row for each machine, and a
// zero. A head says when some first jobs leave each machine, and a tail how long some last jobs take from when
// each is ready. A job has the shape of a state, with its release date and its time to delivery in place of
// the zeros. So have its setups, with zeros.
type Paths[T Word] struct {
	*Rows[T]
	*variant
	Width        int
	machineBytes int
}

// The rows of a state.
const (
	WorstRow = iota
	ReleaseRow
	FirstMachineRow
)

// Paths returns the routines for a shop that is buffered or blocking. Without setups, they read none.
func (r *Rows[T]) Paths(flow int, hasSetups bool, machines int) Paths[T] {
	return Paths[T]{r, r.variantOf(flow, hasSetups), (FirstMachineRow + machines + 1) * r.Lanes(), machines * r.rowBytes}
}

// Spread returns the entry of a [Sweep]'s lists that puts a value in every lane.
func Spread[T Word](value T) uint32 {
	if unsafe.Sizeof(value) == 2 {
		return uint32(value) * 0x0001_0001
	}
	return uint32(value)
}

func (p *Paths[T]) machines(state []T) *byte { return first(state[FirstMachineRow*p.Lanes():]) }
func (p *Paths[T]) stateBytes() int          { return p.Width / p.Lanes() * p.rowBytes }

// Sweep is an order, of which each lane leaves out a run of positions.
type Sweep[T Word] struct {
	// These have an entry for each position and each row of a job but the first. The setups are those before
	// the job, and zeros follow those of the last.
	Times, Setups []uint32
	Skipped       []T // all ones where a lane leaves a job out; a row of zeros comes first, and another last
	Bridge        []T // the setups across each lane's gap
}

// Sweep writes the head and the tail of every place, from the first head and the last tail, which are zeros.
func (p *Paths[T]) Sweep(heads, tails []T, s *Sweep[T], jobs int) {
	entries := p.Width/p.Lanes() - 1
	p.sweep(p.machines(heads), first(s.Skipped[p.Lanes():]), p.machines(s.Bridge),
		&s.Times[0], &s.Setups[0], jobs, p.machineBytes, p.stateBytes())
	p.sweepBack(p.machines(tails[jobs*p.Width:]), first(s.Skipped[jobs*p.Lanes():]), p.machines(s.Bridge),
		&s.Times[jobs*entries-1], &s.Setups[(jobs+1)*entries-1], jobs, p.machineBytes, -p.stateBytes())
}

// strideOf lets a single state serve every step.
func (p *Paths[T]) strideOf(states []T) int {
	if len(states) == p.Width {
		return 0
	}
	return p.stateBytes()
}

// Follow takes each of so many heads through one job, as solver.Instance.Advance does.
// There are setups for each head, or one for all.
func (p *Paths[T]) Follow(to, heads, job, setups []T, steps int) {
	p.follow(p.machines(to), p.machines(heads), p.machines(job), p.machines(setups),
		steps, p.machineBytes, p.stateBytes(), p.strideOf(setups))
}

// Join writes a row of costs for each of so many heads. There is a tail for each, or one for all.
// skipped is a [Sweep]'s, and starts with the row before the first head's place. For each step and lane:
//
//	cost := max(head[worst], tail[worst], skipped[step], skipped[step+1])
//	for i := range machines {
//		cost = max(cost, head[i]+setups[i]+tail[i])
//	}
//	costs[step], least = cost, min(least, cost)
func (p *Paths[T]) Join(costs, least, skipped, heads, setups, tails []T, steps int) {
	p.join(first(costs), first(least), first(skipped[p.Lanes():]), p.machines(heads), p.machines(setups), p.machines(tails),
		steps, p.machineBytes, p.stateBytes(), p.strideOf(tails))
}
