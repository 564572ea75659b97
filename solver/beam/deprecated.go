package beam

import (
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/beam/internal/guides"
)

// Neutral returns a guide for the textbook shop to start tuning from.
//
// Deprecated: use [Shop.Neutral], which serves every shop.
func Neutral(objective solver.Objective) Guide { return Guide(guides.NeutralTwoSided(objective)) }

// Steps returns those of a guide for the textbook shop.
//
// Deprecated: use [Guide.Steps].
func Steps() []float64 { return guides.Guide{}.Steps() }
