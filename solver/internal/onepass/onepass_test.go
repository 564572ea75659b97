package onepass

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/shoptest"
)

func TestPascalInFloatsEqualsTheExactFold(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	family, _ := solver.FamilyNamed("pascal")
	for trial := range 200 {
		machines := []int{1, 2, 3, 7, 150}[trial%5]
		shop := shoptest.Draw(r, 0, 2+r.IntN(30), machines)
		// On many machines, floats cannot tell these two jobs apart.
		shop.Times[1] = slices.Clone(shop.Times[0])
		shop.Times[0][r.IntN(min(machines, 2))]++
		in, _ := solver.NewInstance("", shop.Times)
		want, _ := solver.Shift.Order(in, family.Weights(max(machines-1, 1)))
		if got := Pascal(in); !slices.Equal(got, want) {
			t.Fatalf("%s: got %v, want %v", in.Package(), got, want)
		}
	}
}

func TestADispatchIsAnOrderThatBeatsTheFile(t *testing.T) {
	for _, o := range solver.Objectives() {
		r := rand.New(rand.NewPCG(2, 2))
		lead := 0
		for combination := range shoptest.Combinations {
			in := shoptest.Draw(r, combination, 40, 3).Instance
			order := NewDispatch(in, o).Order
			if err := in.CheckOrder(order); err != nil {
				t.Fatalf("%s, %s: %v", in.Name, o, err)
			}
			if cost, listed := in.Cost(o, order), in.Cost(o, in.FileOrder()); cost < listed {
				lead++
			} else if cost > listed {
				lead--
			}
		}
		if lead < shoptest.Combinations/3 {
			t.Errorf("%s: it wins only %d times more than it loses", o, lead)
		}
	}
}

func TestAQueueYieldsJobsByRisingKey(t *testing.T) {
	q := queue{keys: []float64{5, 3, 8, 1, 9, 2, 7}}
	for job := range q.keys {
		q.push(job)
	}
	var got []int
	for !q.isEmpty() {
		got = append(got, q.pop())
	}
	if want := []int{3, 5, 1, 0, 6, 2, 4}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
