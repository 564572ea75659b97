package batch

import (
	"context"
	"math/bits"
	"slices"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/simd"
)

// laneOrders is [position][width] of twice the job number.
type laneOrders struct {
	entries []uint16
	width   int
}

func (o laneOrders) from(position, lane int) laneOrders {
	return laneOrders{o.entries[position*o.width+lane:], o.width}
}

// job is the first lane's.
func (o laneOrders) job(position int) int { return int(o.entries[position*o.width] / 2) }

// shopTables is a shop laid out for [simd.Rows].
type shopTables struct {
	laneBytes int
	jobs      [][]byte // each one's release date and times
	jobBytes  int
	columns   int // of a position, once gathered

	// The setups between two jobs begin at the previous one's rowOf plus the next one's entryOf.
	setups         []byte // or nil
	setupBytes     int
	rowOf, entryOf *[maxVectorJobs]uint32
}

// newShopTables returns nil if no lane is wide enough, or the setups are too many.
func newShopTables(in *solver.Instance, forNEH bool) *shopTables {
	t := &shopTables{laneBytes: laneBytes(in)}
	_, families := in.SetupFamily(0)
	if forNEH && in.Has(solver.SetupTimes) {
		families = 2 * in.Jobs()
	}
	if t.laneBytes == 0 || int64(families+1)*int64(in.Jobs()*in.Machines()) > solver.MaxSetups {
		return nil
	}
	largest := in.LongestTime()
	for j := range in.Jobs() {
		largest = max(largest, in.Release(j))
	}
	t.jobBytes = t.bytesFor(largest)
	t.jobs = inGroups(in.Jobs(), t.jobBytes, func(j int) []int64 { return append([]int64{in.Release(j)}, in.Job(j)...) })
	t.columns = len(t.jobs) * simd.GroupBytes / t.jobBytes
	if in.Has(solver.SetupTimes) && forNEH {
		t.addPairs(in)
	} else if in.Has(solver.SetupTimes) {
		t.addSetups(in)
	}
	return t
}

// tabulate packs rows of entries, in as few bytes as their largest value needs.
func (t *shopTables) tabulate(rows, entries int, entryOf func(row, entry int) []int64) {
	var largest int64
	for k := range rows * entries {
		largest = max(largest, slices.Max(entryOf(k/entries, k%entries)))
	}
	t.setupBytes = t.bytesFor(largest)
	t.setups = make([]byte, rows*entries*len(entryOf(0, 0))*t.setupBytes+simd.GroupBytes)
	rest := t.setups
	for k := range rows * entries {
		for _, setup := range entryOf(k/entries, k%entries) {
			putElement(rest[:t.setupBytes], setup)
			rest = rest[t.setupBytes:]
		}
	}
}

// addPairs makes the table of [simd.Pairs].
func (t *shopTables) addPairs(in *solver.Instance) {
	entry := make([]int64, 2*in.Machines()+1)
	into, outOf := entry[:in.Machines()], entry[in.Machines()+1:]
	t.tabulate(in.Jobs(), in.Jobs()+1, func(job, other int) []int64 {
		if other == in.Jobs() {
			copy(into, in.Setups(into, solver.NoJob, job))
			clear(outOf)
		} else {
			copy(into, in.Setups(into, other, job))
			copy(outOf, in.Setups(outOf, job, other))
		}
		return entry
	})
}

func (t *shopTables) bytesFor(largest int64) int {
	return min([]int{1, 1, 2, 4}[min((bits.Len64(uint64(largest))+7)/8, 3)], t.laneBytes)
}

// addSetups has a row for the empty shop, and then one for each family.
func (t *shopTables) addSetups(in *solver.Instance) {
	_, families := in.SetupFamily(0)
	previous := slices.Repeat([]int{solver.NoJob}, families+1)
	for j := range in.Jobs() {
		family, _ := in.SetupFamily(j)
		previous[family+1] = j
	}
	buffer := make([]int64, in.Machines())
	t.tabulate(len(previous), in.Jobs(), func(row, job int) []int64 { return in.Setups(buffer, previous[row], job) })
	entry := in.Machines() * t.setupBytes
	t.rowOf, t.entryOf = new([maxVectorJobs]uint32), new([maxVectorJobs]uint32)
	for j := range in.Jobs() {
		family, _ := in.SetupFamily(j)
		t.rowOf[j], t.entryOf[j] = uint32((family+1)*in.Jobs()*entry), uint32(j*entry)
	}
}

// positionsAtOnce are gathered and then passed through the shop, while they are in the first cache.
const positionsAtOnce = 8

// shopKernel measures a row of orders.
type shopKernel[T simd.Word] struct {
	jobs, setups, free, ends []T
	offsets                  []uint32
	builder                  simd.Builder[T]
}

// measure writes a cost for each lane of a row.
func (k *shopKernel[T]) measure(ctx context.Context, routines *simd.Rows[T], m *member, order laneOrders, costs []int64) {
	t, lanes := m.shop, routines.Lanes()
	jobs := simd.Room(&k.jobs, positionsAtOnce*t.columns*lanes)
	if m.problem != nil {
		k.builder.Start(routines, int(m.Flow()), m.Jobs(), m.Machines(), simd.Pairs{Table: t.setups, ElementBytes: t.setupBytes})
		clear(costs[:lanes])
		for position := 0; position < m.Jobs() && (position == 0 || ctx.Err() == nil); position++ {
			routines.GatherJobs(jobs, t.jobs, t.jobBytes, order.from(position, 0).entries, order.width, 1)
			for lane, makespan := range k.builder.Insert(jobs[lanes:], order.from(position, 0).entries[:lanes]) {
				// With setups a makespan can fall again, but a place that was chosen blindly remains.
				if costs[lane] != stuck && makespan != ^T(0) {
					costs[lane] = int64(makespan)
				} else {
					costs[lane] = stuck
				}
			}
		}
		return
	}
	free, ends := simd.Room(&k.free, (m.Machines()+1)*lanes), simd.Room(&k.ends, m.Jobs()*lanes)
	clear(free)
	for first := 0; first < m.Jobs(); first += positionsAtOnce {
		count := min(positionsAtOnce, m.Jobs()-first)
		routines.GatherJobs(jobs, t.jobs, t.jobBytes, order.from(first, 0).entries, order.width, count)
		setups := k.gatherSetups(routines, m, order, first, count)
		routines.Pass(int(m.Flow()), ends[first*lanes:][:count*lanes], free, jobs, setups, m.Machines(), t.columns)
	}
	charge(m.charges, costs[:lanes], ends, order)
}

func (k *shopKernel[T]) gatherSetups(routines *simd.Rows[T], m *member, order laneOrders, first, count int) []T {
	t, lanes := m.shop, routines.Lanes()
	if t.setups == nil {
		return nil
	}
	offsets, rowOf, entryOf := simd.Room(&k.offsets, count*lanes), t.rowOf[:], t.entryOf[:]
	for position := first; position < first+count; position++ {
		row := offsets[(position-first)*lanes:][:lanes]
		own := order.from(position, 0).entries[:len(row)]
		if position == 0 {
			for lane, job := range own {
				row[lane] = t.entryOf[job/2]
			}
			continue
		}
		for lane, previous := range order.from(position-1, 0).entries[:len(row)] {
			row[lane] = rowOf[previous/2%maxVectorJobs] + entryOf[own[lane]/2%maxVectorJobs] // which spares a check
		}
	}

	setups := simd.Room(&k.setups, (positionsAtOnce*t.columns+simd.GroupBytes)*lanes)
	routines.GatherSetups(setups, t.setups, t.setupBytes, offsets, m.Machines(), t.columns)
	for position := 0; position < count && m.Flow() == solver.Blocking; position++ {
		clear(setups[(position*t.columns+m.Machines())*lanes:][:lanes])
	}
	return setups
}
