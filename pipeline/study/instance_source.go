package study

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
)

// InstanceSource returns one of its instances for each number.
type InstanceSource func(number uint64) (*solver.Instance, error)

// GeneratedShops is a source of fresh instances, each of a kind and a size drawn from the lists.
func GeneratedShops(kinds []data.ShopKind, jobs, machines []int) InstanceSource {
	return func(number uint64) (*solver.Instance, error) {
		if len(kinds) == 0 || len(jobs) == 0 || len(machines) == 0 {
			return nil, errors.New("generating needs a kind of shop, and numbers of jobs and machines")
		}
		random := rand.New(rand.NewPCG(number, 1))
		kind := kinds[random.IntN(len(kinds))]
		n, m := jobs[random.IntN(len(jobs))], machines[random.IntN(len(machines))]
		return kind.Generate(fmt.Sprintf("%s-%dx%d-%d", kind, n, m, number), number, n, m)
	}
}

// InFlows returns the source with each instance under one of the flows.
func (source InstanceSource) InFlows(flows ...solver.Flow) InstanceSource {
	return func(number uint64) (*solver.Instance, error) {
		in, err := source(number)
		if err != nil || len(flows) == 0 {
			return in, err
		}
		return in.WithFlow(flows[rand.New(rand.NewPCG(number, 3)).IntN(len(flows))]), nil
	}
}

// First returns a source's instances from 1 to count. Training draws its numbers from all 64 bits, so never these.
func (source InstanceSource) First(count int) ([]*solver.Instance, error) {
	instances := make([]*solver.Instance, count)
	for k := range instances {
		var err error
		if instances[k], err = source(uint64(k + 1)); err != nil {
			return nil, err
		}
	}
	return instances, nil
}

// HoldOut sets aside a random quarter of the instances, and returns a source of the others.
func HoldOut(instances []*solver.Instance, seed uint64) (train InstanceSource, heldOut []*solver.Instance, err error) {
	if len(instances) < 2 {
		return nil, nil, errors.New("tuning a guide needs at least two instances, so that one can be held out")
	}
	shuffled := slices.Clone(instances)
	rand.New(rand.NewPCG(seed, 2)).Shuffle(len(shuffled), reflect.Swapper(shuffled))
	heldOut = shuffled[:(len(shuffled)+3)/4]
	rest := shuffled[len(heldOut):]
	return func(number uint64) (*solver.Instance, error) { return rest[number%uint64(len(rest))], nil }, heldOut, nil
}
