package store_test

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

// everyDetail has a change for each field of solver.Details, and the feature that the field belongs to.
var everyDetail = map[string]struct {
	feature solver.Features
	change  func(d *solver.Details)
}{
	"Flow":           {solver.BlockingFlow, func(d *solver.Details) { d.Flow = solver.Blocking }},
	"Release":        {solver.ReleaseDates, func(d *solver.Details) { d.Release = []int64{0, 4, 1} }},
	"Due":            {solver.DueDates, func(d *solver.Details) { d.Due = []int64{9, solver.NoDueDate, -2} }},
	"Weights":        {solver.JobWeights, func(d *solver.Details) { d.Weights = []int64{3, 1, 2} }},
	"WeightDecimals": {solver.JobWeights, func(d *solver.Details) { d.Weights, d.WeightDecimals = []int64{3, 1, 2}, 1 }},
	"Setups.First":   {solver.SetupTimes, func(d *solver.Details) { d.Setups.First = [][]int64{{1, 2, 3}, {0, 0, 4}} }},
	"Setups.Own":     {solver.SetupTimes, func(d *solver.Details) { d.Setups.Own = [][]int64{{1, 2, 3}, {0, 0, 4}} }},
	"Setups.Between": {solver.SetupTimes, func(d *solver.Details) {
		d.Setups.Between = [][][]int64{{{0, 1, 2}, {3, 0, 4}, {5, 6, 0}}, {{0, 1, 1}, {1, 0, 1}, {2, 2, 0}}}
	}},
	"Stations.Overtake": {solver.WithStations, func(d *solver.Details) { d.Stations.Overtake = true }},
	"Stations.Counts":   {solver.WithStations, func(d *solver.Details) { d.Stations.Counts = []int{2, 1} }},
	"Stations.Times": {solver.WithStations, func(d *solver.Details) {
		d.Stations.Counts, d.Stations.Times = []int{2, 1}, [][]int64{{4, 6, 2}, {solver.Cannot, 7, 5}, {1, 1, 9}}
	}},
	"Stations.Waits": {solver.WithStations, func(d *solver.Details) { d.Stations.Waits = [][]int64{{3, 0}, {9, 1}, {0, 0}} }},
	"Stations.Down":  {solver.WithStations, func(d *solver.Details) { d.Stations.Down = [][][2]int64{{{2, 5}, {7, 8}}, nil} }},
	"Stations.Breaks": {solver.WithStations, func(d *solver.Details) {
		d.Stations.Waits, d.Stations.Breaks = [][]int64{{3, 0}, {9, 1}, {0, 0}}, [][2]int64{{12, 4}}
	}},
	"Stations.Ready": {solver.WithStations, func(d *solver.Details) { d.Stations.Ready = [][]int64{{3, 0}, {9, 1}, {0, 7}} }},
	"Setups.Family": {solver.SetupTimes, func(d *solver.Details) {
		d.Setups.First, d.Setups.Family = [][]int64{{1, 2, 3}, {0, 0, 4}}, []int{2, 0, 1}
	}},
}

func fieldsOf(kind reflect.Type, prefix string) (names []string) {
	for field := range kind.Fields() {
		if field.Type.Kind() == reflect.Struct {
			names = append(names, fieldsOf(field.Type, prefix+field.Name+".")...)
		} else {
			names = append(names, prefix+field.Name)
		}
	}
	return names
}

// behaviour is all that a shop's details do to an order.
func behaviour(in *solver.Instance) (text string) {
	for _, order := range [][]int{{0, 1, 2}, {2, 1, 0}, {1, 0, 2}} {
		for job := range order {
			text += fmt.Sprintln(in.Schedule(order).OfJob(job), in.HasDue(job), in.FormatWeight(job))
		}
		text += fmt.Sprintln(in.Schedule(order).Cost(solver.Tardiness))
	}
	return text
}

func TestEveryDetailIsAFeatureAndIsStoredDigestedAndConverted(t *testing.T) {
	plain, err := solver.NewInstance("shop", [][]int64{{4, 2}, {7, 5}, {1, 9}})
	check(t, err)
	db, err := store.OpenWritable(t.Context(), filepath.Join(t.TempDir(), "results.db"), nil)
	check(t, err)
	defer db.Close()
	begin := func(run string, in *solver.Instance) (*store.ScheduleWriter, error) {
		return db.BeginComparison(t.Context(), store.Settings{Name: run}, nil, []store.Instance{{Instance: in, Reference: 1000}})
	}
	shops := map[string]*solver.Instance{"nothing": plain}
	for _, field := range fieldsOf(reflect.TypeFor[solver.Details](), "") {
		detail, isListed := everyDetail[field]
		if !isListed {
			t.Fatalf("add %s to everyDetail, and to all that this test then finds lacking", field)
		}
		var d solver.Details
		detail.change(&d)
		in, err := plain.With(d)
		check(t, err)
		shops[field] = in
		if in.Features() != detail.feature || behaviour(in.Without(detail.feature)) != behaviour(plain) {
			t.Errorf("%s is not declared as %s", field, detail.feature)
		}
		writer, err := begin(field, in)
		check(t, err)
		stored, err := db.Instances(t.Context(), writer.Run())
		if err != nil || !reflect.DeepEqual(stored[0].Details(), in.Details()) || behaviour(stored[0].Instance) != behaviour(in) {
			t.Errorf("%s is not stored: %v", field, err)
		}
		for _, format := range []string{"json", "csv", "xlsx", "txt"} {
			var file bytes.Buffer
			lost, err := data.Write(&file, in, format)
			back, readErr := data.Format{}.Read(&file, "shop")
			isAdmitted := format != "json" && (lost != nil || err != nil)
			if !isAdmitted && (readErr != nil || behaviour(back[0]) != behaviour(in)) {
				t.Errorf("%s is not converted to %s: %v", field, format, readErr)
			}
		}
	}
	for field := range everyDetail {
		for other, in := range shops {
			if _, err := begin(field, in); errors.Is(err, store.ErrNameTaken) != (other != field) {
				t.Errorf("a run with %s, carried on with %s: %v", field, other, err)
			}
		}
	}
}
