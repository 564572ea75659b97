package data

import (
	"math/rand/v2"
	"slices"

	"github.com/seqmine/seqmine/solver"
)

// The kinds of shop that have stations.
const (
	// Hybrid has uniform times, and identical machines: as many at each station, one fewer at a bottleneck, or one to three.
	Hybrid ShopKind = "hybrid"
	// PlannerStations is [Planner] with up to four machines at a station, some slower or unfit for a family,
	// stations that are really skipped, drying and down times.
	PlannerStations ShopKind = "stations"
)

var stationKinds = []ShopKind{Hybrid, PlannerStations}

func (kind ShopKind) generateStations(name string, seed uint64, jobs, stations int) (*solver.Instance, error) {
	base := map[ShopKind]ShopKind{Hybrid: Uniform, PlannerStations: Planner}[kind]
	in, err := base.Generate(name, seed, jobs, stations)
	if err != nil {
		return nil, err
	}
	d := &drawing{Rand: rand.New(rand.NewPCG(seed, 2)), in: in, Details: in.Details(), span: in.Floor(solver.Makespan)}
	if kind == Hybrid {
		d.drawCounts()
	} else {
		d.drawMachines()
		d.drawDelays()
	}
	return in.With(d.Details)
}

func (d *drawing) drawCounts() {
	counts := slices.Repeat([]int{2 + d.IntN(4)}, d.in.Machines())
	switch d.IntN(4) {
	case 0:
		counts[d.IntN(len(counts))]--
	case 1:
		for station := range counts {
			counts[station] = 1 + d.IntN(3)
		}
	}
	d.Stations = solver.Stations{Overtake: true, Counts: counts}
}

// drawMachines makes a station's times the longer for having more machines, as that is why it has them.
func (d *drawing) drawMachines() {
	s := &d.Stations
	s.Overtake, s.Times = true, make([][]int64, d.in.Jobs())
	for station := range d.in.Machines() {
		count := []int{1, 1, 2, 2, 3, 4}[d.IntN(6)]
		s.Counts = append(s.Counts, count)
		areUnequal := d.IntN(2) == 0
		for machine := range count {
			percent, unfit := int64(90), -1
			if areUnequal && machine > 0 {
				percent, unfit = d.between(90, 150), d.IntN(8)
			}
			for j := range s.Times {
				time := (d.in.Job(j)[station]*int64(count)*percent + 99) / 100
				if family, _ := d.in.SetupFamily(j); family == unfit || time == 0 && d.in.TotalTime(j) > 0 {
					time = solver.Cannot
				}
				s.Times[j] = append(s.Times[j], time)
			}
		}
	}
}

// drawDelays puts the due dates off by what the longer times and the drying add.
func (d *drawing) drawDelays() {
	s := &d.Stations
	drying := make([]int64, d.in.Machines())
	for station := range drying {
		if d.IntN(4) == 0 {
			drying[station] = d.meanTime() * d.between(1, 5)
		}
	}
	for j := range d.in.Jobs() {
		s.Waits = append(s.Waits, drying)
		for station, time := range d.in.Job(j) {
			d.Due[j] += time*int64(s.Counts[station]-1) + drying[station]
		}
	}
	s.Down = make([][][2]int64, len(s.Times[0]))
	for machine := range s.Down {
		for range d.IntN(5) - 2 {
			from := d.between(0, d.span)
			s.Down[machine] = append(s.Down[machine], [2]int64{from, from + 1 + d.span*d.between(2, 10)/100})
		}
	}
}
