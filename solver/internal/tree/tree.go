// Package tree has two depth-first branch and bounds, in exact integers. [SearchPrefixes] takes any
// problem of a few jobs. [New] starts a two-sided search, for the makespan of a textbook shop alone.
//
// The latter's nodes, bounds and choice of side are those of package beam. While a side has no
// job, the least time that any job needs there stands for it.
//
// J. Gmys, M. Mezmaz, N. Melab and D. Tuyttens, "A computationally efficient Branch-and-Bound
// algorithm for the permutation flow-shop scheduling problem", EJOR 284 (2020).
package tree

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/simd"
)

// MaxJobs keeps a worker's lists of children, at 8·n² bytes, within 200 MB.
const MaxJobs = 5000

// Incumbent is the best order known. Its methods must be safe for concurrent use.
type Incumbent interface {
	// Cost is the value that an order must be below to be of interest. It never rises.
	Cost() int64
	Offer(order []int, cost int64)
}

// Search can be carried on, a part at a time, until it is finished.
type Search interface {
	// Run returns when the search is finished, when ctx ends, or after about so many more nodes.
	Run(ctx context.Context, workers int, nodes int64) (finished bool)
	// Bound returns a value that no order's makespan is below.
	Bound() int64
}

// New starts a search. Among children with equal bounds it first tries those that
// agree with the order like. routines may be nil.
func New(in *solver.Instance, like []int, best Incumbent, routines *simd.Set) Search {
	if in.MakespanCeiling() < math.MaxInt32 {
		return newSearch(newShop[int32](in, like), best, routines.Bounds)
	}
	return newSearch(newShop[int64](in, like), best, simd.PlainBounds[int64])
}

type ticks interface{ int32 | int64 }

type boundsFunc[T ticks] func(s *simd.Side[T], bounds []T, survivors []uint32) (count int, sum T)

// search shares subtrees out among its explorers.
type search[T ticks] struct {
	*shop[T]
	best      Incumbent
	bounds    boundsFunc[T]
	explorers []*explorer[T]

	nodesLeft atomic.Int64
	wanted    atomic.Bool // an explorer waits for a subtree

	mutex   sync.Mutex
	changed *sync.Cond
	spare   []subtree[T]
	working int
	paused  bool
}

// subtree is the moves that lead to a node, and its bound.
type subtree[T ticks] struct {
	path  []move
	bound T
}

type move struct{ column, side int }

func newSearch[T ticks](shop *shop[T], best Incumbent, bounds boundsFunc[T]) *search[T] {
	s := &search[T]{shop: shop, best: best, bounds: bounds, spare: []subtree[T]{{}}}
	s.changed = sync.NewCond(&s.mutex)
	return s
}

func (s *search[T]) Run(ctx context.Context, workers int, nodes int64) bool {
	for len(s.explorers) < workers {
		s.explorers = append(s.explorers, newExplorer(s))
	}
	s.nodesLeft.Store(nodes)
	s.working = len(s.explorers)
	s.paused = false
	var group sync.WaitGroup
	for _, e := range s.explorers[1:] {
		group.Go(func() { e.work(ctx) })
	}
	s.explorers[0].work(ctx)
	group.Wait()
	return s.Bound() >= s.best.Cost()
}

func (s *search[T]) Bound() int64 {
	least := s.best.Cost()
	for _, open := range s.spare {
		least = min(least, int64(open.bound))
	}
	for _, e := range s.explorers {
		least = min(least, e.leastBound())
	}
	return least
}

// take waits for a subtree, and reports whether one came.
func (s *search[T]) take() (subtree[T], bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.working--
	for len(s.spare) == 0 && s.working > 0 && !s.paused {
		s.wanted.Store(true)
		s.changed.Wait()
	}
	if len(s.spare) == 0 || s.paused {
		s.changed.Broadcast()
		return subtree[T]{}, false
	}
	s.working++
	taken := s.spare[0]
	s.spare = slices.Delete(s.spare, 0, 1)
	return taken, true
}

func (s *search[T]) give(open subtree[T]) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.spare = append(s.spare, open)
	s.wanted.Store(false)
	s.changed.Broadcast()
}

func (s *search[T]) pause() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.paused = true
	s.changed.Broadcast()
}
