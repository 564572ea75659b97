package frontier

import (
	"time"

	"github.com/seqmine/seqmine/solver/beam/internal/guides"
)

// Pass is beam.Pass, once it has been checked.
type Pass struct {
	Guide          guides.Guide
	Width, Workers int
	Beat           int64
	Time           time.Duration
}

// Outcome becomes a beam.Outcome.
type Outcome struct {
	Order    []int
	Cost     int64
	Complete bool
}
