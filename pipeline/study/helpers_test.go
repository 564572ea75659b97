package study

import (
	"math"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

func Check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func Generated(t *testing.T, prefix string, machines, count int) []store.Instance {
	plain, err := data.Generate(prefix, 1, 20, machines, count)
	Check(t, err)
	instances, err := pipeline.Engine{}.WithReferences(t.Context(), plain)
	Check(t, err)
	return instances
}

// SearchOf runs 300 random sequences of ten terms under mirror; the first few fall steadily if planted.
func SearchOf(t *testing.T, seed uint64, planted int) (*store.DB, store.Run) {
	r := rand.New(rand.NewPCG(seed, 7))
	var candidates []pipeline.Candidate
	for number := 1; number <= 300; number++ {
		terms := make([]int64, 10)
		for i := range terms {
			terms[i] = 1 + r.Int64N(99)
			if number <= planted {
				terms[i] = 1 + int64(99*math.Pow(0.65, float64(i))) + r.Int64N(3)
			}
		}
		candidates = append(candidates, pipeline.Candidate{Sequence: store.Sequence{
			Label: oeis.ID(number).String(), Number: number, Terms: solver.NewWeights(terms...).String(),
		}})
	}
	db, err := store.OpenWritable(t.Context(), filepath.Join(t.TempDir(), "results.db"), nil)
	Check(t, err)
	t.Cleanup(func() { db.Close() })
	_, err = pipeline.Search(t.Context(), db, pipeline.Config{
		Source: pipeline.ListSource(store.FromDump, candidates), Scheme: solver.Mirror,
		Instances: Generated(t, "train", 10, 60)})
	Check(t, err)
	run, err := db.Run(t.Context(), "")
	Check(t, err)
	return db, run
}
