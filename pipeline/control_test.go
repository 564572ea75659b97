package pipeline

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

// Terms from −1 to 1 repeat each other's beginnings, and leave a shuffle few vectors to choose from.
func TestAControlHasAsManyDistinctVectorsAsTheRealSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var candidates []Candidate
	for number := 1; number <= 3000; number++ {
		terms := make([]int64, 2+random.IntN(8))
		for k := range terms {
			terms[k] = random.Int64N(3) - 1
		}
		candidates = append(candidates, Candidate{Sequence: store.Sequence{
			Label: fmt.Sprint("c", number), Number: number, Terms: solver.NewWeights(terms...).String(),
		}})
	}
	var plain []*solver.Instance
	for _, machines := range []int{2, 4, 8} {
		in, _ := data.Uniform.Generate(fmt.Sprint(machines), 1, 6, machines)
		plain = append(plain, in)
	}
	config := Config{Source: ListSource(store.FromCandidates, candidates)}
	config.Instances, _ = config.WithReferences(t.Context(), plain)
	db, err := store.OpenWritable(t.Context(), filepath.Join(t.TempDir(), "results.db"), nil)
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	searched, _ := Search(t.Context(), db, config)
	run, _ := db.Run(t.Context(), "")
	var members []store.Member
	_ = db.EachMember(t.Context(), run, func(m store.Member) { members = append(members, m) })
	control, err := NewControl(t.Context(), config, members)
	if err != nil {
		t.Fatal(err)
	}
	for name, step := range scramblers {
		weights, err := control.draw(t.Context(), step, 7)
		distinct, unchanged := map[string]bool{}, 0
		for k, w := range weights {
			distinct[w.String()] = true
			if strings.HasPrefix(strings.Join(control.models[k].terms, ","), w.String()) {
				unchanged++
			}
		}
		if err != nil || len(distinct) != searched.Vectors || len(weights) != searched.Vectors || unchanged > len(weights)/10 {
			t.Errorf("%s has %d distinct vectors, %d of them unchanged, and the search %d: %v", name, len(distinct), unchanged, searched.Vectors, err)
		}
	}
}
