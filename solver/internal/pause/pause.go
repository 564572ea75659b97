// Package pause does the arithmetic of times at which work stops.
package pause

import (
	"cmp"
	"slices"
	"sort"
)

// Down is the times [from, to) in which a machine does no work. They rise, and do not touch.
type Down [][2]int64

// Merged sorts any spans, and joins those that touch.
func Merged(spans [][2]int64) (down Down) {
	byStart := func(a, b [2]int64) int { return cmp.Compare(a[0], b[0]) }
	for _, span := range slices.SortedFunc(slices.Values(spans), byStart) {
		if last := len(down) - 1; last >= 0 && span[0] <= down[last][1] {
			down[last][1] = max(down[last][1], span[1])
		} else if span[0] < span[1] {
			down = append(down, span)
		}
	}
	return down
}

// After returns the spans that end after a time.
func (d Down) After(t int64) Down {
	return d[sort.Search(len(d), func(k int) bool { return d[k][1] > t }):]
}

// Work returns when a piece of work starts and ends, if it may start at t. What takes no time is never put off.
func (d Down) Work(t, length int64) (start, end int64) {
	if length == 0 {
		return t, t
	}
	start = t
	for _, span := range d.After(t) {
		if t+length <= span[0] {
			break
		} else if span[0] <= start {
			start = span[1]
		}
		length -= max(span[0]-t, 0)
		t = span[1]
	}
	return start, t + length
}

// Breaks is the nights and weekends that working time leaves out: for each, when it falls and how long it is.
type Breaks [][2]int64

// Wait returns the working time at which a wait is over, as it runs through the breaks too.
// It follows an operation, which ends before a break at its very end, unless it has taken no time.
func (b Breaks) Wait(end, length int64, tookTime bool) int64 {
	first := sort.Search(len(b), func(k int) bool { return b[k][0] > end || tookTime && b[k][0] == end })
	for _, night := range b[first:] {
		if end+length <= night[0] {
			break
		}
		length = max(length-(night[0]-end)-night[1], 0)
		end = night[0]
	}
	return end + length
}
