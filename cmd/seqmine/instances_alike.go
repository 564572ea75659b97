package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"reflect"
	"strings"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/calendar"
	"github.com/seqmine/seqmine/store"
)

// shopFlags is what a run remembers of the flags that made its shop.
type shopFlags struct {
	Machines []string
	Overtake bool
	Hours    calendar.Hours
	Unit     solver.Unit
	Ignore   solver.Features
}

// encodeShop is empty if no flag has changed the shop.
func (i instanceChoice) encodeShop() string {
	flags := shopFlags{i.Machines, i.Overtake, i.Hours, i.Unit, i.Ignore}
	if reflect.ValueOf(flags).IsZero() {
		return ""
	}
	encoded, _ := json.Marshal(flags) // all its parts encode
	return string(encoded)
}

// poseAs makes instances pose a run's problem, wherever the command's own flags do not say otherwise.
func (a *app) poseAs(i *instanceChoice, run store.Run, searched []store.Instance) error {
	var flags shopFlags
	if err := json.Unmarshal([]byte(cmp.Or(run.Shop, "{}")), &flags); err != nil {
		return fmt.Errorf("run %q is damaged: %w", run.Name, err)
	}
	var taken []string
	take := func(flag string, differs bool, set func()) {
		if differs && !a.given(flag) {
			taken = append(taken, "--"+flag)
			set()
		}
	}
	take("flow", searched[0].Flow() != solver.Buffered, func() { i.Flow = searched[0].Flow() })
	take("machines", flags.Machines != nil, func() { i.Machines = flags.Machines })
	take("overtake", flags.Overtake, func() { i.Overtake = true })
	take("ignore", flags.Ignore != 0, func() { i.Ignore = flags.Ignore })
	take("unit", flags.Unit != 0, func() { i.Unit = flags.Unit })
	take("start", !flags.Hours.Start.IsZero(), func() { i.Hours.Start = flags.Hours.Start })
	take("shifts", flags.Hours.Shifts != nil, func() { i.Hours.Shifts = flags.Hours.Shifts })
	take("days-off", flags.Hours.DaysOff != nil, func() { i.Hours.DaysOff = flags.Hours.DaysOff })
	take("down", flags.Hours.Down != nil, func() { i.Hours.Down = flags.Hours.Down })
	take("bounds", run.Bounds == string(data.Bounds2005) || run.Bounds == string(data.Bounds1993), func() { i.Bounds = run.Bounds })
	if taken != nil {
		a.warnf("taking %s as in run %q", strings.Join(taken, ", "), run.Name)
	}
	return nil
}
