package beam

import "github.com/seqmine/seqmine/solver/internal/portable"

// Scores must have the same bits on every processor, so they use only these.

func product(x, y float64) float64 { return portable.Product(x, y) }

// exp saturates beyond ±15, which keeps scores finite under any guide.
func exp(x float64) float64 { return portable.Exp(min(max(x, -15), 15)) }

func log(x float64) float64 { return portable.Log(x) }
