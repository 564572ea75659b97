package pipeline

import (
	"strings"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

// StoredWeights returns the weights for m machines of a run's member, from its
// used terms and the run's groups. It gives [solver.ErrTooShort] if there are none.
//
// Deprecated: use [WeightsOf].
func StoredWeights(run store.Run, groups []*store.Group, usedTerms string, m int) (solver.Weights, error) {
	if run.Source == store.FromRule {
		parts := strings.Split(usedTerms, ";")
		usedTerms = ""
		for g, part := range parts {
			if g < len(groups) && groups[g].Machines == m {
				usedTerms = part
			}
		}
	}
	return WeightsOf(run, store.Profile{UsedTerms: usedTerms}, m)
}
