package beam

import (
	"sync/atomic"
	"testing"
)

func TestAPoolWaitsForTheWorkersThatBeganAndForNoOthers(t *testing.T) {
	var p pool
	defer p.Close()
	for round := range 3000 {
		var items, running atomic.Int32
		var done [40]bool
		p.run(1+round%4, func(int) {
			running.Add(1)
			defer running.Add(-1)
			for item := items.Add(1) - 1; int(item) < len(done); item = items.Add(1) - 1 {
				done[item] = true
			}
		})
		if !done[len(done)-1] || running.Load() != 0 {
			t.Fatalf("round %d ended with %d workers still running", round, running.Load())
		}
	}
}
