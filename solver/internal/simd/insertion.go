package simd

// In these routines each lane serves one position of an order. A table has a row per
// machine. Entry h of a row of sums is the machine's work for the first h jobs; one
// zero comes before the row, and its last value is repeated for a register's width.

// Sums is a table of running sums for an order.
type Sums struct {
	Entries  []int32 // starts with Margin zeros
	Stride   int
	Machines int
	Jobs     int
}

// Margin is the room that rows need before and after their entries.
const Margin = 16

// NewSums returns the table of an empty order, with room for so many jobs.
func NewSums(jobs, machines int) *Sums {
	// An odd number of cache lines keeps the rows from colliding in the cache.
	stride := (jobs/Margin + 5 | 1) * Margin
	return &Sums{Entries: Aligned[int32](Margin + machines*stride), Stride: stride, Machines: machines}
}

// registers returns how many registers hold a row's entries.
func (set *Set) registers(entries int) int { return (entries + set.Lanes - 1) / set.Lanes }

// Load fills the table for an order, given all jobs' times, job by job.
func (set *Set) Load(s *Sums, order []int, times []int32) {
	s.Jobs = len(order)
	for i := range s.Machines {
		row := s.Entries[Margin+i*s.Stride+1:][:s.Jobs+set.Lanes]
		var sum int32
		for h, job := range order {
			sum += times[job*s.Machines+i]
			row[h] = sum
		}
		for h := s.Jobs; h < len(row); h++ {
			row[h] = sum
		}
	}
}

// Insert puts a job with these times at a position. For each row:
//
//	for h := jobs; h >= at; h-- { row[h+1] = row[h] + time }
func (set *Set) Insert(s *Sums, at int, times []int32) {
	count := set.registers(s.Jobs - at + 1)
	last := Margin + at + (count-1)*set.Lanes
	s.Jobs++
	set.shift(&s.Entries[last+1], &s.Entries[last], &s.Entries[Margin+s.Jobs], &times[0],
		count, s.Machines, -4*set.Lanes, 4*s.Stride)
}

// Remove takes out the job at a position, given its times negated. For each row:
//
//	for h := at; h < jobs; h++ { row[h] = row[h+1] + negated }
func (set *Set) Remove(s *Sums, at int, negated []int32) {
	count := set.registers(s.Jobs - at)
	s.Jobs--
	set.shift(&s.Entries[Margin+at], &s.Entries[Margin+at+1], &s.Entries[Margin+s.Jobs], &negated[0],
		count, s.Machines, 4*set.Lanes, 4*s.Stride)
}

// Paths holds Taillard's heads and tails. Each table has a row of zeros for the machine before its first.
type Paths struct{ heads, tails []int32 }

// NewPaths makes room for a table's paths.
func NewPaths(s *Sums) Paths {
	size := (s.Machines + 1) * s.Stride
	return Paths{Aligned[int32](size), Aligned[int32](size)}
}

// Trace fills in when the first h jobs leave each machine, and how long the others take
// from there on. The recurrences become running maxima, which take log(Lanes) steps:
//
//	heads[i][h] = sums[i][h] + max(heads[i-1][g] - sums[i][g-1] for g <= h)
//	tails[i][h] = max(tails[i+1][g] + sums[i][g+1] for g >= h) - sums[i][h]
func (set *Set) Trace(s *Sums, p Paths) {
	registers := set.registers(s.Jobs + 1)
	last := (s.Machines-1)*s.Stride + (registers-1)*set.Lanes
	set.paths(&p.heads[s.Stride], &s.Entries[Margin], &p.tails[last], &s.Entries[Margin+last],
		registers, s.Machines, 4*s.Stride)
}

// Flowtime returns that of the order last traced.
func (p Paths) Flowtime(s *Sums) (sum int64) {
	for _, completion := range p.heads[s.Machines*s.Stride:][:s.Jobs+1] {
		sum += int64(completion)
	}
	return sum
}

// InsertionMakespans writes the makespan with a job at each position, and returns the least.
// costs needs a row's length. For each position h:
//
//	for i, time := range times {
//		ready = max(ready, heads[i][h]) + time
//		costs[h] = max(costs[h], ready+tails[i][h])
//	}
func (set *Set) InsertionMakespans(s *Sums, p Paths, times, costs []int32) int32 {
	registers := set.registers(s.Jobs + 1)
	return set.makespansThrough(&costs[0], &p.heads[s.Stride], &p.tails[0], &times[0], registers, s.Machines, 4*s.Stride)
}

// InsertionDelays writes what a job at each position adds to the flowtime: its own completion,
// and its delay of those after it. Once a register's worth of positions have all reached limit, or
// passed an earlier position's result, they are left at that. free needs Lanes entries per machine.
func (set *Set) InsertionDelays(s *Sums, p Paths, times, costs, free []int32, limit int32) {
	for at := 0; at <= s.Jobs; at += set.Lanes {
		set.delays(&costs[at], &free[0], &p.heads[s.Stride+at], &s.Entries[Margin+at], &times[0],
			s.Jobs-at, s.Machines, 4*s.Stride, limit)
		for _, cost := range costs[at:min(at+set.Lanes, s.Jobs+1)] {
			limit = min(limit, cost)
		}
	}
}
