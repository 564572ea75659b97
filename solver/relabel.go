package solver

import "slices"

// Relabelled returns the same shop with other job numbers: its job j is job order[j] of this one.
// It is only for solving, so it has nothing that is just shown, such as names.
func (in *Instance) Relabelled(order []int) (*Instance, error) {
	if err := in.CheckOrder(order); err != nil {
		return nil, err
	}
	shop, err := NewInstance(in.Name, inOrder(slices.Collect(slices.Chunk(in.times, in.machines)), order))
	if err != nil {
		return nil, err
	}
	shop.Decimals = in.Decimals
	d := in.Details()
	d.Release, d.Due, d.Weights = inOrder(d.Release, order), inOrder(d.Due, order), inOrder(d.Weights, order)
	setups, stations := &d.Setups, &d.Stations
	stations.Times, stations.Waits, stations.Ready = inOrder(stations.Times, order), inOrder(stations.Waits, order), inOrder(stations.Ready, order)
	setups.Family = inOrder(setups.Family, order) // Details gives every job one
	for i, own := range setups.Own {
		setups.Own[i] = inOrder(own, order)
	}
	return shop.With(d)
}

func inOrder[T int | int64 | []int64](byJob []T, order []int) (list []T) {
	for j := range byJob {
		list = append(list, byJob[order[j]])
	}
	return list
}
