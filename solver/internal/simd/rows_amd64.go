//go:build !purego

package simd

var narrowRows = &Rows[uint16]{
	gatherJobs:   [3]gatherer[uint16]{gatherJobs8To16AVX2, gatherJobs16To16AVX2},
	gatherSetups: [3]gatherer[uint32]{gatherSetups8To16AVX2, gatherSetups16To16AVX2},
	pass: [3][2]passer{
		{passBuffered16AVX2, passBufferedWithSetups16AVX2},
		{passBlocking16AVX2, passBlockingWithSetups16AVX2},
		{passNoWait16AVX2, passNoWaitWithSetups16AVX2},
	},
	findPlaces: findPlaces16AVX2,
	insertJobs: insertJobs16AVX2,
	paths: [2][2]pathRoutines{
		{
			{sweepBuffered16AVX2, sweepBackBuffered16AVX2, followBuffered16AVX2, join16AVX2},
			{sweepBufferedWithSetups16AVX2, sweepBackBufferedWithSetups16AVX2, followBufferedWithSetups16AVX2, joinWithSetups16AVX2},
		},
		{
			{sweepBlocking16AVX2, sweepBackBlocking16AVX2, followBlocking16AVX2, join16AVX2},
			{sweepBlockingWithSetups16AVX2, sweepBackBlockingWithSetups16AVX2, followBlockingWithSetups16AVX2, joinWithSetups16AVX2},
		},
	},
}

var wideRows = &Rows[uint32]{
	gatherJobs:   [3]gatherer[uint16]{gatherJobs8To32AVX2, gatherJobs16To32AVX2, gatherJobs32To32AVX2},
	gatherSetups: [3]gatherer[uint32]{gatherSetups8To32AVX2, gatherSetups16To32AVX2, gatherSetups32To32AVX2},
	pass: [3][2]passer{
		{passBuffered32AVX2, passBufferedWithSetups32AVX2},
		{passBlocking32AVX2, passBlockingWithSetups32AVX2},
		{passNoWait32AVX2, passNoWaitWithSetups32AVX2},
	},
	findPlaces: findPlaces32AVX2,
	insertJobs: insertJobs32AVX2,
	paths: [2][2]pathRoutines{
		{
			{sweepBuffered32AVX2, sweepBackBuffered32AVX2, followBuffered32AVX2, join32AVX2},
			{sweepBufferedWithSetups32AVX2, sweepBackBufferedWithSetups32AVX2, followBufferedWithSetups32AVX2, joinWithSetups32AVX2},
		},
		{
			{sweepBlocking32AVX2, sweepBackBlocking32AVX2, followBlocking32AVX2, join32AVX2},
			{sweepBlockingWithSetups32AVX2, sweepBackBlockingWithSetups32AVX2, followBlockingWithSetups32AVX2, joinWithSetups32AVX2},
		},
	},
}

var visitors = [...]visitor{visit1AVX2, visit2AVX2, visit3AVX2, visit4AVX2, visit5AVX2, visit6AVX2, visit7AVX2, visit8AVX2}
