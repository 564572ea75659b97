// Package batch evaluates many weight vectors on many instances: fold, order by
// Johnson's rule, measure the cost. Every kernel returns exactly what
// [solver.Scheme.Order] and [solver.Instance.Cost] do.
//
// The kernels sort jobs by approximate keys whose error has a proven bound.
// Jobs that lie closer than the bound are then compared exactly, in integers.
package batch

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"sync"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/local"
	"github.com/seqmine/seqmine/solver/internal/scope"
	"github.com/seqmine/seqmine/solver/internal/simd"
	"github.com/seqmine/seqmine/solver/internal/stations"
)

// chunkVectors is how many vectors are prepared at once: few enough to stay in
// cache, and a multiple of every kernel's width.
// With setups it is their table that must stay there, so it serves more vectors at a time.
const chunkVectors, chunkWithSetups = 256, 2048

// Evaluator measures weight vectors on a fixed list of instances that share a
// number of machines. It is safe for concurrent use.
type Evaluator struct {
	scheme    solver.Scheme
	machines  int
	instances int
	chunk     int
	classes   []*class
	scratch   sync.Pool // of *workspace
}

// class is instances alike enough to share one preparation of the weights.
type class struct {
	classKey
	longest int64 // processing time
	members []*member
}

type classKey struct {
	timeBits int
	jobBits  int // 0 if the instances are left to the scalar kernel
}

type member struct {
	*solver.Instance
	column             int
	objective          solver.Objective
	isTextbookMakespan bool
	problem            *local.Problem // if NEH follows
	then               func(context.Context, *solver.Instance, []int) []int
	tables             *tables            // nil for the scalar kernel
	shop               *shopTables        // if orders pass through it in lanes, and tables alone will not do
	stations           *stations.Shop     // if it has any
	laneShop           *stations.LaneShop // if they are dispatched in lanes
	charges            charges
}

// workspace is one goroutine's buffers.
type workspace struct {
	exact  exactVectors
	scalar scalarKernel
	vector vectorKernel
	ranks  []int64   // [lane][job], of the priorities at hand
	rows   [][]int64 // in the order that the vector kernel chooses
}

// Experiment says how weights become a cost: through a scheme and Johnson's rule to an order, and then to its objective.
type Experiment struct {
	Scheme    solver.Scheme
	Objective solver.Objective
	ThenNEH   bool // the order is the one in which NEH inserts the jobs
	// Then, if set, is another such method. It takes one order at a time, where NEH takes a register of them.
	Then func(ctx context.Context, in *solver.Instance, jobs []int) []int
}

// New prepares textbook instances for the paper's experiment, which measures the makespan.
func New(kernel Kernel, scheme solver.Scheme, instances []*solver.Instance) (*Evaluator, error) {
	for _, in := range instances {
		if !scope.TextbookMakespan.Covers(in, solver.Makespan) {
			return nil, fmt.Errorf("%s has %s, but weights are evaluated on the times alone; pass its TimesOnly",
				in.Name, in.Features())
		}
	}
	return Experiment{Scheme: scheme}.On(kernel, instances)
}

// On prepares any shops for the experiment. The evaluator's makespans are then costs under the objective.
func (x Experiment) On(kernel Kernel, instances []*solver.Instance) (*Evaluator, error) {
	kernel, err := kernel.Resolve()
	if err := errors.Join(err, x.Scheme.Check()); err != nil {
		return nil, err
	}
	if len(instances) == 0 {
		return nil, errors.New("no instances to evaluate on")
	}
	e := &Evaluator{scheme: x.Scheme, machines: instances[0].Machines(), instances: len(instances), chunk: chunkVectors}
	routines := kernel.routines()
	plans := map[int]*simd.Plan{}
	for column, in := range instances {
		if in.Machines() != e.machines {
			return nil, fmt.Errorf("%s has %d machines, but %s has %d", in.Name, in.Machines(), instances[0].Name,
				e.machines)
		}
		if err := in.CheckObjective(x.Objective); err != nil {
			return nil, err
		}
		if in.Has(solver.SetupTimes) && !x.ThenNEH {
			e.chunk = chunkWithSetups
		}
		m := &member{Instance: in, column: column, objective: x.Objective, then: x.Then}
		m.isTextbookMakespan = scope.TextbookMakespan.Covers(in, x.Objective)
		if in.Stations() != nil {
			m.stations = stations.NewShop(in)
		}
		if x.ThenNEH {
			m.problem = local.NewProblem(in, x.Objective, routines)
		}
		longest := in.LongestTime()
		key := classKey{timeBits: bits.Len64(uint64(longest))}
		if routines != nil && in.Jobs() <= maxVectorJobs && key.timeBits <= float32Bits {
			if plans[in.Jobs()] == nil {
				plans[in.Jobs()] = routines.NewPlan(in.Jobs())
			}
			m.layOut(routines, plans[in.Jobs()])
			key.jobBits = max(minJobBits, bits.Len(uint(in.Jobs()-1)))
		}
		c := e.class(key)
		c.longest = max(c.longest, longest)
		c.members = append(c.members, m)
	}
	e.scratch.New = func() any { return &workspace{vector: vectorKernel{Set: routines}} }
	return e, nil
}

// nehInLanes is the scope of [simd.Builder].
var nehInLanes = solver.Scope{
	Objectives: []solver.Objective{solver.Makespan},
	Allows:     solver.BlockingFlow | solver.SetupTimes,
}

// layOut makes the tables of the fastest vector routines that hold for the member.
func (m *member) layOut(routines *simd.Set, plan *simd.Plan) {
	m.tables = newTables(routines, m.Instance, plan)
	switch {
	case m.stations != nil && m.problem == nil && m.then == nil:
		m.laneShop = m.stations.InLanes(routines)
		return
	case !scope.Regular(m.Instance, m.objective), m.then != nil, m.problem != nil && !nehInLanes.Covers(m.Instance, m.objective):
		return
	case m.problem != nil || m.Has(solver.Timing):
		m.shop = newShopTables(m.Instance, m.problem != nil)
	default:
		m.tables.addTimes(routines, m.Instance)
	}
	m.charges = newCharges(m.Instance, m.objective)
}

func (e *Evaluator) class(key classKey) *class {
	if i := slices.IndexFunc(e.classes, func(c *class) bool { return c.classKey == key }); i >= 0 {
		return e.classes[i]
	}
	e.classes = append(e.classes, &class{classKey: key, longest: 1})
	return e.classes[len(e.classes)-1]
}

// Makespans returns, for each vector, its makespan on each instance. Surplus
// terms are ignored; too few give [solver.ErrTooShort].
func (e *Evaluator) Makespans(ctx context.Context, vectors []solver.Weights) ([][]int64, error) {
	all, err := e.AppendMakespans(ctx, nil, vectors)
	if err != nil {
		return nil, err
	}
	return slices.AppendSeq(make([][]int64, 0, len(vectors)), slices.Chunk(all, e.instances)), nil
}

// AppendMakespans appends the rows of [Evaluator.Makespans] one after another, so that a buffer can serve again.
func (e *Evaluator) AppendMakespans(ctx context.Context, buffer []int64, vectors []solver.Weights) ([]int64, error) {
	for _, w := range vectors {
		if err := e.scheme.CheckTerms(w, e.machines); err != nil {
			return nil, err
		}
	}
	space := e.scratch.Get().(*workspace)
	defer e.scratch.Put(space)
	buffer = slices.Grow(buffer, len(vectors)*e.instances)
	for chunk := range slices.Chunk(vectors, e.chunk) {
		start := len(buffer)
		buffer = buffer[:start+len(chunk)*e.instances]
		for _, c := range e.classes {
			exact := space.exact.prepare(e.scheme, e.machines, c.longest, chunk)
			space.rows = slices.AppendSeq(space.rows[:0], slices.Chunk(buffer[start:], e.instances))
			if err := space.evaluate(ctx, c, exact, space.rows); err != nil {
				return nil, err
			}
		}
	}
	return buffer, ctx.Err()
}

func (space *workspace) evaluate(ctx context.Context, c *class, vectors []exactVector, rows [][]int64) error {
	if c.jobBits > 0 {
		space.vector.load(vectors, rows, c.longest, c.jobBits)
	}
	for _, m := range c.members {
		if m.tables != nil {
			if err := ctx.Err(); err != nil {
				return err
			}
			space.vector.evaluate(ctx, m, rows, space.vector.orderJobs)
			continue
		}
		for v := range vectors {
			if err := ctx.Err(); err != nil {
				return err
			}
			space.scalar.orderJobs(m.Instance, &vectors[v])
			rows[v][m.column] = space.scalar.cost(ctx, m)
		}
	}
	return nil
}

// resize returns n elements of unspecified value, reusing buffer if it can.
func resize[T int | int32 | int64 | uint32 | uint64](buffer []T, n int) []T {
	return slices.Grow(buffer[:0], n)[:n]
}
