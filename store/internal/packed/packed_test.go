package packed

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/seqmine/seqmine/solver"
)

func TestFieldsOfEveryWidthHoldTheirDigits(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	var instances []*solver.Instance
	var references []int64
	for longest := int64(9); longest <= solver.MaxTime; longest = 10*longest + 9 {
		for jobs := 1; jobs <= 2; jobs++ { // two packages, whose columns alternate
			in, err := solver.NewInstance("", [][]int64{{longest}, {0}}[:jobs])
			if err != nil {
				t.Fatal(err)
			}
			instances = append(instances, in)
			references = append(references, longest/2)
		}
	}
	layout := NewLayout(instances, references, solver.Makespan)
	for range 200 {
		makespans := make([]int64, len(instances))
		for column, in := range instances {
			makespans[column] = r.Int64N(in.LongestTime() + 1)
		}
		var want string
		for _, p := range layout.Packages {
			for k, column := range p.Columns {
				want += fmt.Sprintf("%0*d", p.Makespans[k].Size, makespans[column])
			}
			want += fmt.Sprintf("%0*d", p.Sum.Size, layout.exactSum(&p, makespans))
			want += fmt.Sprintf("%0*d", p.Ratio.Size, layout.scaledRatio(&p, makespans))
		}
		if got := string(layout.Pack(makespans)); got != want {
			t.Fatalf("%v:\n got %s\nwant %s", makespans, got, want)
		}
	}
}
