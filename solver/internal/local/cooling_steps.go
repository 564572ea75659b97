package local

import (
	"slices"
)

// shiftBlocks tries to move each of a row of blocks.
func (s *Annealing) shiftBlocks() {
	starts, length := DrawBlocks(s.starts[:0], s.pricer.Lanes(), len(s.order), s.random)
	s.starts = starts
	s.pricer.Insertions(s.order, s.starts, length)
	cost, isExact := s.cost, true
	for lane, start := range s.starts {
		allowance := s.allowance()
		if s.places = s.pricer.Places(s.places[:0], lane, cost+allowance); len(s.places) == 0 {
			continue
		}
		place := s.places[s.random.IntN(len(s.places))]
		from, to := s.now(start), s.now(place.At)
		if from+length > len(s.order) || from <= to && to <= from+length {
			continue
		}
		Shift(s.trial, from, length, to)
		if isExact {
			s.accept(place.Cost)
		} else {
			s.try(allowance)
		}
		isExact = false
	}
}

// choice keeps one of the moves that it is offered, each as likely as any other.
type choice struct {
	offers int
	places [3]int
}

func (s *Annealing) offer(c *choice, places [3]int) {
	if c.offers++; s.random.IntN(c.offers) == 0 {
		c.places = places
	}
}

// exchangeJobs tries to let each job change places with another. Shifts do so for neighbours.
func (s *Annealing) exchangeJobs() {
	n := len(s.order)
	s.pricer.Replacements(s.order, s.square)
	for _, p := range s.random.Perm(n) {
		var c choice
		allowance := s.allowance()
		for q, change := range s.square[p*n:][:n] {
			if int64(change)+int64(s.square[q*n+p]) <= allowance && (q < p-1 || q > p+1) {
				s.offer(&c, [3]int{p, q})
			}
		}
		if c.offers > 0 {
			a, b := s.now(c.places[0]), s.now(c.places[1])
			s.trial[a], s.trial[b] = s.trial[b], s.trial[a]
			s.try(allowance)
		}
	}
}

// shortestRun is the fewest jobs between two cuts for which the prices of the joins about add up.
const shortestRun = 3

// exchangeRuns tries to cut the order at each place and at two others, and to exchange the runs between the cuts.
func (s *Annealing) exchangeRuns() {
	s.pricer.Joins(s.order, s.square)
	for _, p := range s.random.Perm(len(s.order) + 1) {
		allowance := s.allowance()
		c := s.chooseCuts(p, allowance)
		if c.offers == 0 {
			continue
		}
		cuts := []int{s.now(c.places[0]), s.now(c.places[1]), s.now(c.places[2])}
		slices.Sort(cuts)
		ExchangeRuns(s.trial, cuts[0], cuts[1], cuts[2])
		s.try(allowance)
	}
}

// chooseCuts looks for places q and r that follow p in this order, if the last place leads round to the first.
// The new joins lead from p to q, from q to r and from r to p. Any three that are within the allowance have a
// first that is within a third of it, and two within two thirds (Lin and Kernighan, 1973).
func (s *Annealing) chooseCuts(p int, allowance int64) (c choice) {
	side := len(s.order) + 1
	among := func(q, from, to int) {
		first := int64(s.square[p*side+q])
		for r := from; r <= to; r++ {
			if both := first + int64(s.square[q*side+r]); 3*both <= 2*allowance && both+int64(s.square[r*side+p]) <= allowance {
				s.offer(&c, [3]int{p, q, r})
			}
		}
	}
	for q, first := range s.square[p*side:][:side] {
		switch {
		case 3*int64(first) > allowance:
		case q <= p-shortestRun:
			among(q, q+shortestRun, p-shortestRun)
		case q >= p+shortestRun:
			among(q, q+shortestRun, side-1)
			among(q, 0, p-shortestRun)
		}
	}
	return c
}
