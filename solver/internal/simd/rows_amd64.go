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
}

var visitors = [...]visitor{visit1AVX2, visit2AVX2, visit3AVX2, visit4AVX2, visit5AVX2, visit6AVX2, visit7AVX2, visit8AVX2}
