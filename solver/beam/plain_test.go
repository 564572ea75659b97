package beam

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
)

// plainNode is a partial order, measured from scratch as the package's comment defines it.
type plainNode struct {
	in    *solver.Instance
	sides [2][]int // each from its end inwards
	score float64
}

func (n plainNode) clocks(side int) (end, busy []int64) {
	m := n.in.Machines()
	end, busy = make([]int64, m), make([]int64, m)
	for _, job := range n.sides[side] {
		var ready int64
		for i := range m {
			t := n.in.Job(job)[[]int{i, m - 1 - i}[side]]
			ready = max(ready, end[i]) + t
			end[i] = ready
			busy[i] += t
		}
	}
	return end, busy
}

func (n plainNode) order() []int {
	tail := slices.Clone(n.sides[back])
	slices.Reverse(tail)
	return slices.Concat(n.sides[front], tail)
}

func (n plainNode) unplaced() []int {
	return slices.DeleteFunc(n.in.FileOrder(), func(job int) bool { return slices.Contains(n.order(), job) })
}

func (n plainNode) bound() (bound int64) {
	heads, _ := n.clocks(front)
	tails, _ := n.clocks(back)
	for i, head := range heads {
		for _, job := range n.unplaced() {
			head += n.in.Job(job)[i]
		}
		bound = max(bound, head+tails[len(heads)-1-i])
	}
	return bound
}

func (n plainNode) publishedScore(objective solver.Objective) float64 {
	placed := float64(len(n.order()))
	share := placed / float64(n.in.Jobs())
	var idle, idleShare float64
	for side := range n.sides {
		end, busy := n.clocks(side)
		for i := range end {
			idle += float64(end[i] - busy[i])
			idleShare += float64(end[i]-busy[i]) / float64(max(end[i], 1))
		}
	}
	if objective == solver.Flowtime {
		return share*float64(n.in.Flowtime(n.order())) + (1-share)*placed/float64(n.in.Machines())*idle
	}
	return float64(n.bound()) * (share + (1-share)*idleShare)
}

func (n plainNode) children(objective solver.Objective) []plainNode {
	var children [2][]plainNode
	var bounds [2]int64
	for side := range children {
		for _, job := range n.unplaced() {
			child := n
			child.sides[side] = append(slices.Clone(n.sides[side]), job)
			child.score = child.publishedScore(objective)
			children[side] = append(children[side], child)
			bounds[side] += child.bound()
		}
	}
	placed := len(n.order())
	if objective == solver.Makespan && (placed == 1 || placed > 1 && bounds[back] > bounds[front]) {
		return children[back]
	}
	return children[front]
}

func plainSearch(in *solver.Instance, objective solver.Objective, width int) int64 {
	nodes := []plainNode{{in: in}}
	for range in.Jobs() {
		var children []plainNode
		for _, node := range nodes {
			children = append(children, node.children(objective)...)
		}
		slices.SortStableFunc(children, func(a, b plainNode) int { return cmp.Compare(a.score, b.score) })
		nodes = children[:min(width, len(children))]
	}
	return in.Cost(objective, nodes[0].order())
}

func TestThePublishedSearchEqualsItsPlainForm(t *testing.T) {
	r := rand.New(rand.NewPCG(8, 8))
	const trials = 200
	differing := 0
	for trial := range trials {
		in := generated(t, data.Uniform, r.Uint64(), 2+r.IntN(sampledChildren-1), 2+r.IntN(6))
		in = mapTimes(in, func(t int64) int64 { return 1000*t + r.Int64N(1000) })
		objective, width := objectives[trial%2], 1+r.IntN(5)
		got := search(t, NewShop(in), Pass{Guide: Published(objective), Width: width})
		if got.Cost != plainSearch(in, objective, width) {
			differing++
		}
	}
	// Scores of 24 bits sometimes tie where those of 53 do not.
	if differing > trials/50 {
		t.Errorf("%d of %d differ", differing, trials)
	}
}
