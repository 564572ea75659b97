package tour

import (
	"context"
	"math/rand/v2"
	"slices"
)

// Search is an iterated local search. Its one move exchanges two neighbouring
// stretches of the tour: the 3-opt move that reverses nothing, as distances differ by direction.
type Search struct {
	*Distances
	random  *rand.Rand
	cooling float64

	tour, place []int32 // a city's place is its index in the tour
	length      int64
	spare       []int32
	unsettled   []int32 // cities whose neighbours have changed

	kept       []int32
	keptLength int64
	from, to   int32 // the places in which the tour may differ from the one kept
	order      []int // the shortest tour of the last iteration
	cost       int64
}

// NewSearch has no order until it is started.
func (d *Distances) NewSearch(random *rand.Rand) *Search {
	return &Search{Distances: d, random: random, cooling: 1, place: make([]int32, d.cities)}
}

// Current returns a recent order, which is nil before the start, and its makespan.
func (s *Search) Current() ([]int, int64) { return s.order, s.cost }

// Cool divides the usual temperature by a factor.
func (s *Search) Cool(factor float64) { s.cooling = factor }

// Start begins from a random order, and reports that it has.
func (s *Search) Start(ctx context.Context) bool {
	s.Restart(ctx, s.random.Perm(s.cities-1))
	return true
}

// Restart carries on from a local optimum near order.
func (s *Search) Restart(_ context.Context, order []int) {
	s.tour = s.tour[:0]
	for _, job := range order {
		s.tour = append(s.tour, int32(job))
	}
	s.tour = append(s.tour, int32(len(order)))
	s.length = s.prices
	for at, city := range s.tour {
		s.place[city] = int32(at)
		s.length += s.between(city, s.tour[(at+1)%s.cities])
	}
	s.unsettled = slices.Clone(s.tour)
	s.descend()
	s.kept, s.keptLength = slices.Clone(s.tour), s.length
	s.report()
}

// Iterate makes a few dozen kicks, each followed by a descent. One alone takes less time than a look at the clock.
func (s *Search) Iterate(context.Context) {
	const (
		kicks       = 64
		temperature = 0.05 // in mean times: a tour a few per cent of one time longer is usually accepted
	)
	s.cost = 1<<63 - 1
	for k := range kicks {
		s.from, s.to = int32(s.cities), 0
		s.kick()
		s.descend()
		allowed := temperature * s.meanTime / s.cooling * s.random.ExpFloat64()
		if s.length < s.keptLength && s.length < s.cost {
			s.report()
		}
		s.decide(float64(s.length-s.keptLength) <= allowed)
		if k == kicks-1 && s.length < s.cost {
			s.report()
		}
	}
}

func (s *Search) decide(accept bool) {
	if s.from >= s.to {
		return
	}
	if accept {
		copy(s.kept[s.from:s.to], s.tour[s.from:])
		s.keptLength = s.length
		return
	}
	copy(s.tour[s.from:s.to], s.kept[s.from:])
	s.length = s.keptLength
	s.renumber(s.from, s.to)
}

func (s *Search) report() {
	empty := s.place[s.cities-1]
	s.order = s.order[:0]
	for _, stretch := range [][]int32{s.tour[empty+1:], s.tour[:empty]} {
		for _, job := range stretch {
			s.order = append(s.order, int(job))
		}
	}
	s.cost = s.length
}

func (s *Search) next(city int32) int32 {
	if at := int(s.place[city]) + 1; at < len(s.tour) {
		return s.tour[at]
	}
	return s.tour[0]
}

func (s *Search) previous(city int32) int32 {
	if at := s.place[city]; at > 0 {
		return s.tour[at-1]
	}
	return s.tour[len(s.tour)-1]
}

// kick makes a few moves among near cities, whatever they cost. A single one would just be undone.
func (s *Search) kick() {
	const moves = 3
	displaced := func(city int32) int32 {
		near := s.nearest[city]
		return s.previous(near[s.random.IntN(len(near))])
	}
	a := int32(s.random.IntN(s.cities))
	for range moves {
		b := displaced(a)
		c := displaced(b)
		if a != b && b != c && a != c {
			s.exchange(a, b, c)
		}
		a = [2]int32{b, c}[s.random.IntN(2)]
	}
}

func (s *Search) descend() {
	for len(s.unsettled) > 0 {
		last := len(s.unsettled) - 1
		city := s.unsettled[last]
		s.unsettled = s.unsettled[:last]
		s.improve(city)
	}
}

// improve makes the first move that gains and gives a a near successor. As in
// Lin and Kernighan's search, it follows only those whose every partial sum gains.
func (s *Search) improve(a int32) {
	afterA := s.next(a)
	ahead := func(city int32) int32 {
		distance := s.place[city] - s.place[afterA]
		return distance + distance>>31&int32(s.cities)
	}
	for _, afterB := range s.nearest[a] {
		gain := s.between(a, afterA) - s.between(a, afterB)
		if gain <= 0 {
			return
		}
		b := s.previous(afterB)
		gain += s.between(b, afterB)
		for _, afterC := range s.nearest[b] {
			further := gain - s.between(b, afterC)
			if further <= 0 {
				break
			}
			if ahead(afterC) <= ahead(afterB) {
				continue
			}
			if c := s.previous(afterC); further+s.between(c, afterC) > s.between(c, afterA) {
				s.exchange(a, b, c)
				return
			}
		}
	}
}

// exchange cuts the tour after three cities, and swaps the two stretches between the cuts.
func (s *Search) exchange(a, b, c int32) {
	cuts := [3]int32{s.place[a], s.place[b], s.place[c]}
	slices.Sort(cuts[:])
	for k, cut := range cuts {
		city := s.tour[cut]
		s.length += s.between(city, s.next(s.tour[cuts[(k+1)%3]])) - s.between(city, s.next(city))
		s.unsettled = append(s.unsettled, city, s.next(city))
	}
	from, middle, to := cuts[0]+1, cuts[1]+1, cuts[2]+1
	s.spare = append(s.spare[:0], s.tour[from:middle]...)
	copy(s.tour[from:], s.tour[middle:to])
	copy(s.tour[from+to-middle:], s.spare)
	s.renumber(from, to)
	s.from, s.to = min(s.from, from), max(s.to, to)
}

func (s *Search) renumber(from, to int32) {
	for k, city := range s.tour[from:to] {
		s.place[city] = from + int32(k)
	}
}
