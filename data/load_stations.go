package data

import (
	"bytes"

	"github.com/seqmine/seqmine/solver"
)

// withStations lets jobs overtake, if that is asked for, and refuses a flow that does not go with stations.
func (l Loader) withStations(in *solver.Instance) (*solver.Instance, error) {
	if !l.Overtake || in.Stations() != nil {
		return in, in.Check()
	}
	d := in.Details()
	d.Stations.Overtake = true
	return in.With(d)
}

// asFile reads a built-in instance as if from a file, if some flag needs the reader.
func (l Loader) asFile(in *solver.Instance) (*solver.Instance, error) {
	if l.Machines == nil && l.Hours.Start.IsZero() && l.Hours.Down == nil {
		in.Calendar = l.Calendar
		return in, nil
	}
	var file bytes.Buffer
	writeJSON(&file, in)
	read, err := Format{Machines: l.Machines, Hours: l.Hours, Unit: l.Unit}.Read(&file, in.Name)
	if err != nil {
		return nil, err
	}
	return read[0], nil
}
