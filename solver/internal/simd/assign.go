package simd

// Station is one station of a shop, for [Set.Assign]. Its times are shifted up by the bits of a key's place.
type Station struct {
	Machines int
	// For each job: its column of the setups, its time on each machine, its wait, and the row of the setups
	// that it leaves a machine in. Without setups, it has neither the first nor the last. A time may be Never.
	Records []uint32
	Setups  []uint32 // or nil; the first row is for an empty machine
}

// Never is the time on a machine that cannot take a job. Every true time is below it.
const Never = 1 << 31

// Turns is the jobs of an order in each lane, on their way through the stations.
type Turns struct {
	// Keys is laid out as [Plan.Sort] takes it. A key is a job's arrival, and below it the job's place in the order.
	Keys      []uint32
	Orders    []uint32 // [place][lane]: where a job's record begins; every place that the bits can name has one
	PlaceBits int

	free, families, constants []uint32
}

// Assign takes so many keys of each lane in turn. It gives the job to the first machine on which it ends soonest, and
// makes its key the time at which it moves on. That is stations.Shop.Assign, where nothing pauses.
func (s *Set) Assign(t *Turns, station *Station, jobs int) {
	free, families := Room(&t.free, station.Machines*s.Lanes), Room(&t.families, station.Machines*s.Lanes)
	clear(free)
	clear(families)
	constants := Room(&t.constants, 3*s.Lanes)
	for lane := range s.Lanes {
		constants[lane], constants[s.Lanes+lane], constants[2*s.Lanes+lane] = 1<<t.PlaceBits-1, uint32(s.Lanes), uint32(lane)
	}
	assign, setups := s.WideOrders.variantOf(buffered, station.Setups != nil).assign, station.Setups
	if setups == nil {
		setups = free // it is not read
	}
	assign(first(t.Keys), first(t.Orders), first(station.Records), first(setups), first(free), first(families), first(constants),
		s.Padded(jobs)/s.Block, s.Block, station.Machines*4*s.Lanes)
}
