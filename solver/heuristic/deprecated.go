package heuristic

// Yardsticks is [Baselines].
//
// Deprecated: use [Baselines].
func Yardsticks() []string { return Baselines() }
