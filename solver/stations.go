package solver

import (
	"fmt"
	"slices"

	"github.com/seqmine/seqmine/solver/internal/pause"
)

// Cannot stands for the time of a machine that cannot take a job. A job skips a station where none can.
const Cannot = -1

// mostPauses limits the down times and breaks of one shop.
const mostPauses = 2_000_000

// Stations makes each of an instance's m columns a station, at which jobs may overtake each other. Every part
// may be left out. The machines are numbered through the whole shop, station by station. Setups go by station.
type Stations struct {
	Overtake bool         // any other part implies it
	Counts   []int        // of machines, by station
	Times    [][]int64    // by job and machine; the instance's own times become each station's least
	Waits    [][]int64    // by job and station: the least time from its end there to its next start
	Down     [][][2]int64 // by machine: the times [from, to) in which setups and operations pause
	Breaks   [][2]int64   // what working time leaves out, and waits run through: when, and for how long
	Ready    [][]int64    // by job and machine: when that is set up for it as its first job, in place of the first setups
}

// Machine is one of a station's.
type Machine struct {
	Name            string // such as "Press 2"; empty if the stations are only numbered
	Station, Number int    // the second counts within the station, from 0
}

// stationTable is the checked form of [Stations], in which Counts, Times and Down are never missing.
type stationTable struct {
	Stations
	first     []int // by station, its first machine; then the number of all
	stationOf []int
}

// Stations returns the shop's, with Counts, Times and Down filled in, or nil. The caller must not change them.
func (in *Instance) Stations() *Stations {
	if in.stations == nil {
		return nil
	}
	return &in.stations.Stations
}

// AllMachines lists the machines of every station. In a shop without stations there are [Instance.Machines] of them.
func (in *Instance) AllMachines() (all []Machine) {
	for station := range in.machines {
		from, to := in.machinesAt(station)
		for machine := from; machine < to; machine++ {
			one := Machine{Station: station, Number: machine - from}
			switch {
			case in.stations != nil && machine < len(in.OwnMachineNames) && in.OwnMachineNames[machine] != "":
				one.Name = in.OwnMachineNames[machine]
			case in.MachineNames != nil && to-from > 1:
				one.Name = fmt.Sprint(in.MachineName(station), " ", one.Number+1)
			case in.MachineNames != nil:
				one.Name = in.MachineName(station)
			}
			all = append(all, one)
		}
	}
	return all
}

func (in *Instance) machinesAt(station int) (from, to int) {
	if in.stations == nil {
		return station, station + 1
	}
	return in.stations.first[station], in.stations.first[station+1]
}

func (in *Instance) machineCount() int {
	_, count := in.machinesAt(in.machines - 1)
	return count
}

// describeMachine is a machine in a message.
func (in *Instance) describeMachine(machine int) string {
	switch one := in.AllMachines()[machine]; {
	case one.Name != "":
		return "machine " + one.Name
	case in.machineCount() > in.machines:
		return fmt.Sprintf("machine %d of station %d", one.Number+1, one.Station+1)
	}
	return fmt.Sprint("machine ", machine+1)
}

func (in *Instance) stationOf(machine int) int {
	if in.stations == nil {
		return machine
	}
	return in.stations.stationOf[machine]
}

// TimeOn returns a job's time on one of [Instance.AllMachines], or [Cannot].
func (in *Instance) TimeOn(machine, job int) int64 {
	if in.stations == nil {
		return in.Job(job)[machine]
	}
	return in.stations.Times[job][machine]
}

func (in *Instance) visits(job, station int) bool {
	from, to := in.machinesAt(station)
	return in.stations == nil || slices.Max(in.stations.Times[job][from:to]) != Cannot
}

func (in *Instance) downOf(machine int) pause.Down {
	if in.stations == nil {
		return nil
	}
	return in.stations.Down[machine]
}

// Work returns when a piece of work starts and ends on a machine, if it may start at t. It pauses while that is down.
func (in *Instance) Work(machine int, t, length int64) (start, end int64) {
	return in.downOf(machine).Work(t, length)
}

// Worked returns the time between two moments in which a machine is not down.
func (in *Instance) Worked(machine int, from, to int64) int64 {
	worked := to - from
	for _, span := range in.downOf(machine).After(from) {
		if span[0] >= to {
			break
		}
		worked -= min(span[1], to) - max(span[0], from)
	}
	return worked
}

// MovesOn returns when a job may start its next operation, or is done.
func (in *Instance) MovesOn(op Operation) int64 {
	if in.stations == nil || in.stations.Waits == nil {
		return op.End
	}
	return pause.Breaks(in.stations.Breaks).Wait(op.End, in.stations.Waits[op.Job][op.Station], op.End > op.Start)
}
