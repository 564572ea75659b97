package data

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/seqmine/seqmine/solver"
)

// The kinds of shop that have more than processing times.
const (
	PairSetups ShopKind = "setups"    // uniform times, and a setup of its own for each pair of jobs
	Dated      ShopKind = "due-dates" // uniform times, and due dates from loose to tight
	// Planner has big and small orders, a bottleneck, skipped stations, a few families,
	// weights, release dates, and due dates from loose to hopeless.
	Planner ShopKind = "planner"
	Varied  ShopKind = "varied" // any kind's times, due dates, and some of the other details
)

// RealShopKinds lists the kinds of shop that have more than processing times.
func RealShopKinds() []ShopKind { return []ShopKind{PairSetups, Dated, Planner, Varied} }

// drawing is one instance as it is being drawn.
type drawing struct {
	*rand.Rand
	in *solver.Instance
	solver.Details
	families []int
	span     int64 // about the makespan of a good order
}

func (d *drawing) between(least, most int64) int64 { return least + d.Int64N(most-least+1) }

func (kind ShopKind) generateReal(name string, seed uint64, jobs, machines int) (*solver.Instance, error) {
	d := &drawing{Rand: rand.New(rand.NewPCG(seed, 1))}
	familyCount := 3 + d.IntN(10)
	for range jobs {
		d.families = append(d.families, min(d.IntN(familyCount), d.IntN(familyCount+4))) // some are more common
	}
	var err error
	switch {
	case kind == Planner || kind == Varied && d.IntN(3) > 0:
		d.in, err = solver.NewInstance(name, d.plannersTimes(familyCount, machines))
	case kind == Varied:
		d.in, err = ShopKinds()[d.IntN(len(ShopKinds()))].Generate(name, seed, jobs, machines)
	default:
		d.in, err = Uniform.Generate(name, seed, jobs, machines)
	}
	if err != nil {
		return nil, err
	}
	d.span = d.in.Floor(solver.Makespan)
	pairsFit := int64(jobs+1)*int64(jobs)*int64(machines) <= solver.MaxSetups
	switch {
	case kind == PairSetups && !pairsFit:
		return nil, fmt.Errorf("setups for each pair of %d jobs exceed the limit of %d", jobs, solver.MaxSetups)
	case kind == PairSetups:
		d.drawPairSetups()
	case kind == Dated:
		d.drawDueDates()
	default:
		d.drawPlan(func() bool { return kind == Planner || d.IntN(5) < 3 }, kind == Varied && pairsFit, familyCount)
	}
	return d.in.With(d.Details)
}

// drawPlan draws the due dates, and each other detail if wanted says so.
func (d *drawing) drawPlan(wanted func() bool, mayHavePairs bool, families int) {
	if mayHavePairs && d.IntN(8) == 0 {
		d.drawPairSetups()
	} else if wanted() {
		d.drawFamilySetups(families)
	}
	d.Release = make([]int64, d.in.Jobs())
	if wanted() {
		last, atOnce := d.span*d.between(10, 80)/100, d.between(0, 60)
		for j := range d.Release {
			if d.Int64N(100) >= atOnce {
				d.Release[j] = d.between(0, last)
			}
		}
	}
	if wanted() {
		heaviest := d.between(2, 10)
		for range d.in.Jobs() {
			d.Weights = append(d.Weights, min(d.between(1, heaviest), d.between(1, 2*heaviest)))
		}
	}
	slack := d.span * d.between(10, 130) / 100
	for j, release := range d.Release {
		d.Due = append(d.Due, release+d.in.TotalTime(j)+d.between(0, slack))
	}
}

// plannersTimes multiplies a family's routing by an order's quantity.
func (d *drawing) plannersTimes(families, machines int) [][]int64 {
	skipped, largest, own := d.between(0, 25), d.between(1, 8), d.between(10, 80)
	bottleneck, slowness := d.IntN(machines), d.between(100, 200)
	routings := make([][]int64, families)
	for f := range routings {
		for i := range machines {
			t := d.between(10, 90)
			if i == bottleneck {
				t = t * slowness / 100
			} else if d.Int64N(100) < skipped {
				t = 0
			}
			routings[f] = append(routings[f], t)
		}
	}
	times := make([][]int64, len(d.families))
	for j, family := range d.families {
		quantity := min(d.between(10, 10*largest), d.between(10, 10*largest)) // in tenths
		for _, t := range routings[family] {
			times[j] = append(times[j], (t*quantity*d.between(100-own, 100+own)+999)/1000)
		}
	}
	return times
}

func (d *drawing) meanTime() int64 {
	var total int64
	for j := range d.in.Jobs() {
		total += d.in.TotalTime(j)
	}
	return total/int64(d.in.Jobs()*d.in.Machines()) + 1
}

func (d *drawing) drawPairSetups() {
	longest := 1 + d.meanTime()*d.between(10, 260)/100
	d.Setups.Between = squares(d.in.Machines(), d.in.Jobs(), func(int) int64 { return 1 + d.Int64N(longest) })
	d.span += longest * int64(d.in.Jobs()) / 3
}

func (d *drawing) drawFamilySetups(families int) {
	usual := 1 + d.meanTime()*d.between(20, 200)/100
	levels := make([]int64, d.in.Machines())
	for i := range levels {
		levels[i] = usual * d.between(0, 4) / 2
	}
	d.Setups.Family = d.families
	d.Setups.Between = squares(d.in.Machines(), families, func(i int) int64 {
		return d.between(levels[i]/3, levels[i]*5/3)
	})
	d.span += slices.Max(levels) * int64(families+d.in.Jobs()/10)
}

// drawDueDates follows Potts and Van Wassenhove (Operations Research Letters 1, 1982).
func (d *drawing) drawDueDates() {
	tightness, spread := d.between(10, 70), d.between(10, 110) // per cent
	for range d.in.Jobs() {
		middle := d.span * (100 - tightness) / 100
		d.Due = append(d.Due, max(middle+d.between(-d.span*spread/200, d.span*spread/200), 0))
	}
}

// squares draws setups by machine, previous family and family, with none within a family.
func squares(machines, families int, draw func(machine int) int64) [][][]int64 {
	all := make([][][]int64, machines)
	for i := range all {
		cells := make([]int64, families*families)
		all[i] = slices.Collect(slices.Chunk(cells, families))
		for before, row := range all[i] {
			for family := range row {
				if family != before {
					row[family] = draw(i)
				}
			}
		}
	}
	return all
}
