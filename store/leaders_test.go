package store

import "testing"

// Losing track is safe, but makes a search read all its results back.
func TestTheLeaderWatchKeepsTrackOnlyOfResultsThatComeInTurn(t *testing.T) {
	bringing := func(member, vector int, makespan int64) *Results {
		return &Results{
			Members:  []Member{{Number: member, Vectors: []int{vector}}},
			vectors:  []storedVector{{Number: vector}},
			recorded: 1,
			leaders:  leaders{{makespan: makespan, vector: vector}},
		}
	}
	watch := leaderWatch{leaders: make(leaders, 1)}
	watch.follow(bringing(10, 1, 50))
	watch.follow(bringing(20, 2, 40))
	watch.follow(bringing(30, 3, 40))
	if watch.leaders == nil || watch.leaders[0].member.Number != 20 {
		t.Fatalf("in turn: %+v", watch.leaders)
	}
	watch.follow(bringing(15, 4, 40))
	if watch.leaders != nil {
		t.Errorf("out of turn: %+v", watch.leaders)
	}
}
