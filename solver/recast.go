package solver

import "slices"

// Relabelled returns the same shop with other job numbers: its job j is job order[j] of this one.
// It is only for solving, so it has nothing that is just shown, such as names.
func (in *Instance) Relabelled(order []int) (*Instance, error) {
	if err := in.CheckOrder(order); err != nil {
		return nil, err
	}
	shop, err := NewInstance(in.Name, pick(slices.Collect(slices.Chunk(in.times, in.machines)), order))
	if err != nil {
		return nil, err
	}
	shop.Decimals = in.Decimals
	d := in.Details()
	d.Release, d.Due, d.Weights = pick(d.Release, order), pick(d.Due, order), pick(d.Weights, order)
	setups, stations := &d.Setups, &d.Stations
	stations.Times, stations.Waits, stations.Ready = pick(stations.Times, order), pick(stations.Waits, order), pick(stations.Ready, order)
	setups.Family = pick(setups.Family, order) // Details gives every job one
	for i, own := range setups.Own {
		setups.Own[i] = pick(own, order)
	}
	return shop.With(d)
}

// Finer returns the same shop in ticks that are a tenth as long, and without known values.
func (in *Instance) Finer() (*Instance, error) {
	times, d := cloneRows(slices.Collect(slices.Chunk(in.times, in.machines))), in.Details()
	setups, s := d.Setups, d.Stations
	lists := slices.Concat(times, slices.Concat(setups.Between...), setups.First, setups.Own, s.Times, s.Waits, s.Ready)
	for _, spans := range append(s.Down, s.Breaks) {
		for k := range spans {
			lists = append(lists, spans[k][:])
		}
	}
	for _, list := range append(lists, d.Release) {
		for k := range list {
			list[k] = max(10*list[k], Cannot)
		}
	}
	for job := range d.Due {
		if in.HasDue(job) {
			d.Due[job] *= 10
		}
	}
	made, err := NewInstance(in.Name, times)
	if err != nil {
		return nil, err
	}
	finer := *in
	finer.times, finer.Decimals = made.times, in.Decimals+1
	finer.forgetKnown(WithStations)
	return finer.With(d)
}
