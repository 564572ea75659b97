//go:build !purego

package simd

var narrowRows = &Rows[uint16]{
	gatherJobs:   [3]gatherer[uint16]{gatherJobs8To16NEON, gatherJobs16To16NEON},
	gatherSetups: [3]gatherer[uint32]{gatherSetups8To16NEON, gatherSetups16To16NEON},
	pass: [3][2]passer{
		{passBuffered16NEON, passBufferedWithSetups16NEON},
		{passBlocking16NEON, passBlockingWithSetups16NEON},
		{passNoWait16NEON, passNoWaitWithSetups16NEON},
	},
	findPlaces: findPlaces16NEON,
	insertJobs: insertJobs16NEON,
	paths: [2][2]pathRoutines{
		{
			{sweepBuffered16NEON, sweepBackBuffered16NEON, followBuffered16NEON, join16NEON},
			{sweepBufferedWithSetups16NEON, sweepBackBufferedWithSetups16NEON, followBufferedWithSetups16NEON, joinWithSetups16NEON},
		},
		{
			{sweepBlocking16NEON, sweepBackBlocking16NEON, followBlocking16NEON, join16NEON},
			{sweepBlockingWithSetups16NEON, sweepBackBlockingWithSetups16NEON, followBlockingWithSetups16NEON, joinWithSetups16NEON},
		},
	},
}

var wideRows = &Rows[uint32]{
	gatherJobs:   [3]gatherer[uint16]{gatherJobs8To32NEON, gatherJobs16To32NEON, gatherJobs32To32NEON},
	gatherSetups: [3]gatherer[uint32]{gatherSetups8To32NEON, gatherSetups16To32NEON, gatherSetups32To32NEON},
	pass: [3][2]passer{
		{passBuffered32NEON, passBufferedWithSetups32NEON},
		{passBlocking32NEON, passBlockingWithSetups32NEON},
		{passNoWait32NEON, passNoWaitWithSetups32NEON},
	},
	findPlaces: findPlaces32NEON,
	insertJobs: insertJobs32NEON,
	paths: [2][2]pathRoutines{
		{
			{sweepBuffered32NEON, sweepBackBuffered32NEON, followBuffered32NEON, join32NEON},
			{sweepBufferedWithSetups32NEON, sweepBackBufferedWithSetups32NEON, followBufferedWithSetups32NEON, joinWithSetups32NEON},
		},
		{
			{sweepBlocking32NEON, sweepBackBlocking32NEON, followBlocking32NEON, join32NEON},
			{sweepBlockingWithSetups32NEON, sweepBackBlockingWithSetups32NEON, followBlockingWithSetups32NEON, joinWithSetups32NEON},
		},
	},
}

var visitors = [...]visitor{visit1NEON, visit2NEON, visit3NEON, visit4NEON, visit5NEON, visit6NEON, visit7NEON, visit8NEON}
