package plots

import (
	"fmt"
	"math"

	"github.com/seqmine/seqmine/solver/calendar"
)

// pause is a time in which one machine does no work, while others may.
type pause struct {
	from, to   int64
	isOffShift bool // and otherwise it is down
}

func (one pause) name() string {
	if one.isOffShift {
		return "off shift"
	}
	return "down"
}

// pauses returns those of a machine that reach into a stretch of working time.
func (p Plan) pauses(machine int, from, to float64) (all []pause) {
	if p.Shop.Stations() == nil {
		return nil
	}
	for _, span := range p.Shop.Stations().Down[machine] {
		if float64(span[0]) >= to {
			break
		} else if float64(span[1]) <= from {
			continue
		}
		at := span[0]
		upTo := func(end int64, isOffShift bool) {
			if end > at && float64(end) > from && float64(at) < to {
				all = append(all, pause{at, end, isOffShift})
			}
			at = max(at, end)
		}
		if own := p.Shop.OwnCalendars; own != nil {
			within := calendar.Period{From: p.Calendar.Begins(p.Shop.Duration(span[0])), To: p.Calendar.Ends(p.Shop.Duration(span[1]))}
			for _, shift := range own[machine].Shifts(within) {
				upTo(int64(math.Round(p.ticksAt(shift.From))), true)
				upTo(int64(math.Round(p.ticksAt(shift.To))), false)
			}
		}
		upTo(span[1], p.Shop.OwnCalendars != nil)
	}
	return all
}

func (p Plan) describePause(machine int, one pause) string {
	return fmt.Sprintf("%s is %s from %s to %s", p.machineLabel(machine), one.name(), p.moment(one.from, false), p.moment(one.to, true))
}

// describeDown lists the down times in a stretch of working time.
func (p Plan) describeDown(from, to float64) (all []string) {
	for machine := range p.machines {
		for _, one := range p.pauses(machine, from, to) {
			if !one.isOffShift {
				all = append(all, fmt.Sprintf("%s from %s to %s", p.machineLabel(machine), p.moment(one.from, false), p.moment(one.to, true)))
			}
		}
	}
	return all
}
