package beam

import (
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/beam/internal/guides"
)

// Guide says which partial orders are the most promising. The zero value is the published makespan guide.
type Guide guides.Guide

// Published returns the guide of Libralesso, Focke, Secardin and Jost, for the textbook shop.
func Published(objective solver.Objective) Guide { return Guide(guides.Published(objective)) }

// ParseGuide reads a guide's file, as [Guide.Text] writes it. Errors call it file.
func ParseGuide(text, file string) (Guide, error) {
	g, err := guides.ParseGuide(text, file)
	return Guide(g), err
}

// IsGuide reports whether text is meant as a guide's file.
func IsGuide(text string) bool { return guides.IsGuide(text) }

// Objective returns what the guide is for.
func (g Guide) Objective() solver.Objective { return guides.Guide(g).Objective() }

// IsForward reports whether the guide is for the forward search, which takes any shop.
func (g Guide) IsForward() bool { return guides.Guide(g).IsForward() }

// Check refuses a shop that the guide's search does not hold for.
func (g Guide) Check(in *solver.Instance) error { return guides.Guide(g).Check(in) }

// Coefficients returns a tuned guide's table, row by row, and nil for a published guide.
func (g Guide) Coefficients() []float64 { return guides.Guide(g).Coefficients() }

// WithCoefficients returns a guide of the same kind. It panics on a list of another length, and cuts values to ±100.
func (g Guide) WithCoefficients(all []float64) Guide {
	return Guide(guides.Guide(g).WithCoefficients(all))
}

// Steps returns, for each coefficient, a change that is felt but does little harm.
func (g Guide) Steps() []float64 { return guides.Guide(g).Steps() }

// Without returns the guide with the named rows and columns set to zero, to see what they are worth.
func (g Guide) Without(names ...string) (Guide, error) {
	less, err := guides.Guide(g).Without(names...)
	return Guide(less), err
}

// Text returns a tuned guide's file, headed by comment. Coefficients keep three decimals.
func (g Guide) Text(comment string) string { return guides.Guide(g).Text(comment) }
