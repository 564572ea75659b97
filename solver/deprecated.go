package solver

// BestKnown returns the best known cost, or 0.
//
// Deprecated: use [Instance.Known], since a best cost can be 0.
func (in *Instance) BestKnown(o Objective) int64 {
	cost, _ := in.Known(o)
	return cost
}

// MakespanFloor returns a value that no order's makespan is below.
//
// Deprecated: use [Instance.Floor].
func (in *Instance) MakespanFloor() int64 { return in.Floor(Makespan) }

// AppendKey appends bytes that are equal exactly when the weights are.
//
// Deprecated: use [Weights.Fingerprint].
func (w Weights) AppendKey(key []byte) []byte { return w.appendKey(key) }
