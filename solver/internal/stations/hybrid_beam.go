package stations

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/seqmine/seqmine/solver/internal/portable"
	"github.com/seqmine/seqmine/solver/internal/simd"
)

// Beam places whole jobs, in turn at the front of the plan and at its back. It gives the same plans on every processor.
type Beam struct {
	*HybridShop
	Guide    *Guide
	Routines *simd.Set // may be nil
	Width    int
	Mirrored bool // it begins at the back
}

// node is a partial plan. Its machines' free times are apart, in a generation.
type node struct {
	paid   int32  // for its jobs themselves
	hash   uint64 // of the jobs at each end
	placed []uint64
	idle   []int32  // by station
	free   []uint16 // by end and machine, rising within a station
}

// choice is a job that follows a node.
type choice struct{ parent, job int32 }

// pass is one beam search. Its times are rounded to ticks that fit two bytes; its plans are timed exactly afterwards.
type pass struct {
	Beam
	ticks       [][]uint16 // by station and job
	meanTicks   float64
	loads       []int32
	hashes      [][2]uint64
	traits      [][termCount]float64
	bottlenecks float64

	nodes, spare []node
	history      [][]choice // by depth and node
	open         []int32    // the jobs that some node has not placed
	openTimes    [][]simd.Column
	scorer
}

// Run returns the plans of so many of the best nodes, the best first, or nil if it is interrupted.
func (b Beam) Run(ctx context.Context, plans int) []Plan {
	p := b.newPass()
	for depth := range b.jobs {
		if ctx.Err() != nil {
			return nil
		}
		p.extend(depth, p.bestChildren(depth))
	}
	ranks := make([]int, len(p.nodes))
	for k := range ranks {
		ranks[k] = k
	}
	slices.SortStableFunc(ranks, func(x, y int) int { return p.joined(&p.nodes[x]) - p.joined(&p.nodes[y]) })
	var all []Plan
	for _, k := range ranks[:min(plans, len(ranks))] {
		all = append(all, p.planOf(k))
	}
	slices.SortStableFunc(all, func(x, y Plan) int { return cmp.Compare(x.Makespan, y.Makespan) })
	return all
}

func (b Beam) newPass() *pass {
	const usualTicks, mostTicks = 50, 50_000
	p := &pass{Beam: b, loads: make([]int32, b.stations), openTimes: make([][]simd.Column, b.stations)}
	var longest float64 // about the longest that half a plan can be
	for station, times := range b.times {
		var load float64
		for _, time := range times {
			load += float64(time)
		}
		longest = max(longest, load/float64(b.counts[station])+portable.Product(float64(slices.Max(times)), float64(b.stations)))
	}
	scale := min(usualTicks/b.meanTime, mostTicks/max(longest, 1e-3))
	if math.Abs(scale-1) < 0.3 && longest < mostTicks {
		scale = 1 // rounding would lose more than the range gains
	}
	p.meanTicks = b.meanTime * scale
	for station, times := range b.times {
		p.ticks, p.openTimes[station] = append(p.ticks, make([]uint16, b.jobs)), make([]simd.Column, b.jobs)
		for job := range b.jobs {
			p.ticks[station][job] = uint16(math.Round(float64(times[job]) * scale))
			p.openTimes[station][job].Fill(p.ticks[station][job])
			p.loads[station] += int32(p.ticks[station][job])
		}
	}
	random := rand.New(rand.NewPCG(1, 1))
	for job := range b.jobs {
		p.open, p.hashes = append(p.open, int32(job)), append(p.hashes, [2]uint64{random.Uint64(), random.Uint64()})
	}
	p.nodes, p.spare = p.newNodes()[:1], p.newNodes()
	p.scorer = newScorer(b)
	p.weigh(&p.nodes[0], 2*p.meanTicks)
	for _, weight := range p.weights {
		p.bottlenecks += portable.Product(weight, weight)
	}
	p.bottlenecks, p.traits = 1/(p.bottlenecks*float64(b.stations)), b.HybridShop.traits(p.weights)
	return p
}

func (p *pass) newNodes() []node {
	words, machines := (p.jobs+63)/64, 2*p.machines()
	placed, idle, free := make([]uint64, p.Width*words), make([]int32, p.Width*p.stations), make([]uint16, p.Width*machines)
	nodes := make([]node, p.Width)
	for k := range nodes {
		nodes[k] = node{placed: placed[k*words:][:words], idle: idle[k*p.stations:][:p.stations], free: free[k*machines:][:machines]}
	}
	return nodes
}

// sideAt is 0 for the front and 1 for the back. It changes at every second depth.
func (p *pass) sideAt(depth int) int {
	if p.Mirrored {
		depth += 2
	}
	return depth / 2 % 2
}

// stationAt returns the station that a job from one side comes to at a step.
func (s *HybridShop) stationAt(side, step int) int { return step + side*(s.stations-1-2*step) }

// place takes a job through the machines of one side, as [simd.Set.Visit] does, and tells of each station.
func place[T uint16 | int64](s *HybridShop, free []T, times [][]T, side, job int, visited func(station int, start, idle T)) {
	var arrival T
	for step := range s.stations {
		station := s.stationAt(side, step)
		own := free[s.first[station]:s.first[station+1]]
		taken := own[0]
		start := max(arrival, taken)
		end := max(start+times[station][job], start) // a narrow one must not wrap
		for k, following := range own[1:] {
			after := min(max(own[k], end), following)
			if following <= arrival {
				taken, after = following, own[k]
			}
			own[k] = after
		}
		own[len(own)-1] = max(own[len(own)-1], end)
		visited(station, start, start-taken)
		arrival = end
	}
}

// extend makes the next nodes of the best children, less those that are alike.
func (p *pass) extend(depth int, children []uint64) {
	side, machines := p.sideAt(depth), p.machines()
	next, choices := p.spare[:0], make([]choice, 0, min(len(children), p.Width))
	everywhere := slices.Repeat([]uint64{math.MaxUint64}, len(p.nodes[0].placed))
	clear(p.seen)
	for _, child := range children {
		c := choice{int32(uint32(child) / uint32(p.jobs)), int32(uint32(child) % uint32(p.jobs))}
		parent := &p.nodes[c.parent]
		hash := parent.hash ^ p.hashes[c.job][side]
		alike := hash + child>>32*0x9e3779b97f4a7c15
		seen := &p.seen[alike>>32%uint64(len(p.seen))]
		if *seen == alike {
			continue
		}
		*seen, next, choices = alike, next[:len(next)+1], append(choices, c)
		own := &next[len(next)-1]
		own.paid, own.hash = parent.paid+p.prices[c.job], hash
		copy(own.placed, parent.placed)
		copy(own.idle, parent.idle)
		copy(own.free, parent.free)
		own.placed[c.job/64] |= 1 << (c.job % 64)
		place(p.HybridShop, own.free[side*machines:], p.ticks, side, int(c.job), func(station int, _, idle uint16) { own.idle[station] += int32(idle) })
		for k, word := range own.placed {
			everywhere[k] &= word
		}
		if len(next) == p.Width {
			break
		}
	}
	p.nodes, p.spare, p.history = next, p.nodes, append(p.history, choices)
	for k, job := range slices.Backward(p.open) {
		if last := len(p.open) - 1; everywhere[job/64]>>(job%64)&1 == 1 {
			p.open[k], p.open = p.open[last], p.open[:last]
			for _, times := range p.openTimes {
				times[k] = times[last]
			}
		}
	}
}

// joined is a whole node's makespan, if at each station the front's first machine to be free goes on as the back's last.
func (p *pass) joined(n *node) (makespan int) {
	back := n.free[p.machines():]
	for station := range p.stations {
		for from, to := p.first[station], p.first[station+1]-1; to >= p.first[station]; from, to = from+1, to-1 {
			makespan = max(makespan, int(n.free[from])+int(back[to]))
		}
	}
	return makespan
}

func (p *pass) planOf(k int) Plan {
	const far = math.MaxInt64 / 2 // the jobs at the back start after all those at the front
	jobs := make([]int, p.jobs)
	for depth, choices := range slices.Backward(p.history) {
		jobs[depth], k = int(choices[k].job), int(choices[k].parent)
	}
	free, starts := make([]int64, 2*p.machines()), make([][]int64, p.stations)
	for station := range starts {
		starts[station] = make([]int64, p.jobs)
	}
	for depth, job := range jobs {
		side := p.sideAt(depth)
		place(p.HybridShop, free[side*p.machines():], p.times, side, job, func(station int, start, _ int64) {
			if starts[station][job] = start; side == 1 {
				starts[station][job] = far - start - p.times[station][job]
			}
		})
	}
	return p.byStarts(starts)
}
