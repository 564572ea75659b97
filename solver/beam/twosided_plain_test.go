package beam

import (
	"cmp"
	"math"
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

// ghostBound is the bound once a job that takes the stride on every machine has started on a side.
func (n plainNode) ghostBound(side int, stride float64) (bound float64) {
	own, _ := n.clocks(side)
	other, _ := n.clocks(1 - side)
	var ready float64
	for i, end := range own {
		start := max(ready, float64(end))
		ready = start + stride
		mirrored := len(own) - 1 - i
		rest := other[mirrored]
		for _, job := range n.unplaced() {
			rest += n.in.Job(job)[[]int{i, mirrored}[side]]
		}
		bound = max(bound, start+float64(rest))
	}
	return bound
}

// ghostGuide is the guide whose scores ghostScore gives.
const ghostGuide = `guide makespan
term     constant  width
balance       0.2    0.5
ghost         0.6      0
stride        0.3      0`

func (n plainNode) ghostScore(side, width int) float64 {
	whole := plainNode{in: n.in, sides: [2][]int{n.in.FileOrder()}}
	_, loads := whole.clocks(front)
	var mean, idleShare float64
	for _, load := range loads {
		mean += float64(load) / float64(n.in.Jobs()*len(loads))
	}
	for side := range n.sides {
		end, busy := n.clocks(side)
		for i := range end {
			idleShare += float64(end[i]-busy[i]) / (float64(end[i]) + mean) / float64(len(end)-1)
		}
	}
	bound := 0.4*float64(n.bound()) + 0.6*n.ghostBound(side, mean*math.Exp(0.3))
	balance := math.Exp(0.2 + 0.5*max(math.Log(float64(width)/64)/2, -0.7))
	return balance*bound + float64(slices.Max(loads))*idleShare
}

func (n plainNode) children(side int) (children []plainNode) {
	for _, job := range n.unplaced() {
		child := n
		child.sides[side] = append(slices.Clone(n.sides[side]), job)
		children = append(children, child)
	}
	return children
}

func (n plainNode) betterSide() int {
	var bounds [2]int64
	for side := range bounds {
		for _, child := range n.children(side) {
			bounds[side] += child.bound()
		}
	}
	if placed := len(n.order()); placed == 1 || placed > 1 && bounds[back] > bounds[front] {
		return back
	}
	return front
}

// plainRules are what sets one search apart from another.
type plainRules struct {
	guide      Guide
	sharesSide bool
	stint      int
	score      func(child plainNode, side, width int) float64
}

func (r plainRules) side(node, best plainNode, last int) int {
	depth := len(node.order()) + 1
	switch {
	case r.guide.Objective() == solver.Flowtime:
		return front
	case r.stint > 0 && depth > 2 && depth%r.stint != 0:
		return last
	case r.sharesSide:
		return best.betterSide()
	}
	return node.betterSide()
}

func (r plainRules) search(in *solver.Instance, width int) int64 {
	nodes := []plainNode{{in: in}}
	side := front
	for range in.Jobs() {
		var children []plainNode
		for _, node := range nodes {
			side = r.side(node, nodes[0], side)
			for _, child := range node.children(side) {
				child.score = r.score(child, side, width)
				children = append(children, child)
			}
		}
		slices.SortStableFunc(children, func(a, b plainNode) int { return cmp.Compare(a.score, b.score) })
		nodes = children[:min(width, len(children))]
	}
	least := int64(math.MaxInt64)
	for _, node := range nodes {
		least = min(least, in.Cost(r.guide.Objective(), node.order()))
	}
	return least
}

func TestTheSearchEqualsItsPlainForm(t *testing.T) {
	tuned, err := ParseGuide(ghostGuide, "ghostGuide")
	if err != nil {
		t.Fatal(err)
	}
	for name, rules := range map[string]plainRules{
		"published makespan": {
			guide: Published(solver.Makespan),
			score: func(child plainNode, _, _ int) float64 { return child.publishedScore(solver.Makespan) },
		},
		"published flowtime": {
			guide: Published(solver.Flowtime),
			score: func(child plainNode, _, _ int) float64 { return child.publishedScore(solver.Flowtime) },
		},
		"tuned makespan":            {guide: tuned, score: plainNode.ghostScore},
		"tuned makespan, one side":  {guide: tuned, score: plainNode.ghostScore, sharesSide: true},
		"tuned makespan, in stints": {guide: tuned, score: plainNode.ghostScore, sharesSide: true, stint: 4},
	} {
		r := rand.New(rand.NewPCG(8, 8))
		trials, differing := 150, 0
		if testing.Short() {
			trials = 50
		}
		for range trials {
			in := Generated(t, data.Uniform, r.Uint64(), 2+r.IntN(sampledChildren-1), 2+r.IntN(6))
			in = MapTimes(in, func(t int64) int64 { return 1000*t + r.Int64N(1000) })
			width := []int{1, 2, 3, 5, 24}[r.IntN(5)]
			pass := newTwosidedPass(newProfile(in), Pass{Guide: rules.guide, Width: width}, nil)
			pass.sharesSide = rules.sharesSide // which otherwise needs more jobs than the plain form has time for
			pass.stint = max(rules.stint, 1)
			outcome, err := pass.run(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			if outcome.Cost != rules.search(in, width) {
				differing++
			}
		}
		// Scores of 24 bits sometimes tie where those of 53 do not.
		if differing > trials/50 {
			t.Errorf("%s: %d of %d differ", name, differing, trials)
		}
	}
}
