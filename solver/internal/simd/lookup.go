package simd

import "math"

type lookup func(done, times *byte, order *uint16, pairs int, lanesToLoad uint32)

// A table for [Set.AdvanceByLookup] has the byte times of LookupMachines machines, each in whole pages of jobs.
const (
	// LookupMachines keeps enough sums under way to hide their latency, and fills the registers at four pages.
	LookupMachines = 5
	pageJobs       = 128
)

// LookupWidth returns the bytes for each machine in such a table, or 0 if [Set.Advance] is the faster.
func (s *Set) LookupWidth(jobs int) int {
	pages := (jobs + pageJobs - 1) / pageJobs
	if pages > len(s.lookUpByPages) {
		return 0
	}
	return pages * pageJobs
}

// AdvanceByLookup is [Set.Advance] for times laid out as [machine][job], which it keeps in registers.
// For the first machines it takes done to be all zeros.
// If the number of jobs is odd, done and order need a spare row.
func (s *Set) AdvanceByLookup(done, times []byte, order []uint16, jobs int, first bool) {
	pages := len(times) / (LookupMachines * pageJobs)
	lanesToLoad := uint32(math.MaxUint32)
	if first {
		lanesToLoad = 0
	}
	s.lookUpByPages[pages-1](&done[0], &times[0], &order[0], (jobs+1)/2, lanesToLoad)
}
