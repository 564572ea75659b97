package local

import (
	"math/rand/v2"
	"slices"
)

// Shift moves so many jobs from start on to a place outside them.
func Shift(order []int, start, length, place int) {
	if place < start {
		ExchangeRuns(order, place, start, start+length)
	} else {
		ExchangeRuns(order, start, start+length, place)
	}
}

// ExchangeRuns lets the jobs between the first two places change places with those between the last two.
func ExchangeRuns(order []int, from, middle, to int) {
	slices.Reverse(order[from:middle])
	slices.Reverse(order[middle:to])
	slices.Reverse(order[from:to])
}

// DrawBlocks appends the starts of up to so many blocks of one length, evenly spaced from a random one.
// Half of the time they are single jobs. Longer blocks take longer to price, and gained nothing on generated shops.
func DrawBlocks(into []int, count, jobs int, random *rand.Rand) (starts []int, length int) {
	const longest = 4
	length = 1
	if random.IntN(2) == 0 {
		length = min(2+random.IntN(longest-1), jobs)
	}
	blocks := jobs - length + 1
	count = min(count, blocks)
	first := random.IntN(blocks)
	for k := range count {
		into = append(into, (first+k*blocks/count)%blocks)
	}
	return into, length
}
