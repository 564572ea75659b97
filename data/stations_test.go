package data_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/calendar"
)

// describeStations has each machine's name, and all that a shop has beyond an ordinary one.
func describeStations(in *solver.Instance) string {
	s := in.Stations()
	if s == nil {
		return describeShop(in)
	}
	var names []string
	for _, machine := range in.AllMachines() {
		names = append(names, machine.Name)
	}
	text := fmt.Sprint(strings.Join(names, ","), " ", s.Times)
	if s.Waits != nil {
		text += fmt.Sprint(" waits ", s.Waits)
	}
	if slices.Concat(s.Down...) != nil {
		text += fmt.Sprint(" down ", s.Down)
	}
	return text
}

func TestStationsAndEvidenceAsPeopleWriteThem(t *testing.T) {
	const orders, twoPresses = "Job,Saw,Press\na,1,2\nb,3,4\n", "Saw,Press 1,Press 2 [[1 2 2] [3 4 4]]"
	for _, c := range []struct {
		file   string
		format data.Format
		want   string // the shop, or part of a refusal
	}{
		{file: "Job,Saw,Press (2 machines)\na,1,2\nb,3,4\n", want: twoPresses},
		{file: "Job;Saw;Press (x2)\na;1;2\nb;3;4\n", want: twoPresses},
		{file: orders + "Anzahl Maschinen,1,2\n", want: twoPresses},
		{file: orders + "\nStation,Count\nPress,2\nSaw,1\n", want: `"Press" comes before "Saw"`},
		{file: orders + "\nStation,Machines\nPress,2\n", want: `the column "Saw"`},
		{file: "Job,Rev,Saw,Margen,Press\na,7,1,9,2\nb,7,3,8,4\n\nMaschine,Anzahl\nSaw,1\nPress,2\n", want: twoPresses},
		{file: orders, format: data.Format{Machines: []string{"press=2"}}, want: twoPresses},
		{file: orders, format: data.Format{Machines: []string{"Mill=2"}}, want: `no station or machine "Mill"`},
		{file: orders + "\nStation,Machines\nSaw,1\nPress,0\n", want: `cell B7 holds "0", which is no number of machines`},
		{file: "Job,Saw,Press 1,Press 2\na,1,2,\nb,3,4,5\n\nStation,Machines,Wait after\nSaw,1,7\nPress,2,\n",
			want: "Saw,Press 1,Press 2 [[1 2 -1] [3 4 5]] waits [[7 0] [7 0]]"},
		{file: "Job,Stage,Machine,Time\na,Cut,Saw,1\na,Bend,Big,2\na,Bend,Small,5\nb,Cut,Saw,3\nb,Bend,Small,4\n", want: "Saw,Big,Small [[1 2 5] [3 -1 4]]"},
		{file: "Job,Machine,Time\na,Saw,1\na,Press,2\nb,Press,4\n", want: "Saw,Press [[1 2] [-1 4]]"},
		{file: "Job,Saw,Press\na,1,–\nb,,4\n", want: "Saw,Press [[1 -1] [-1 4]]"},
		{file: "Job,Saw,Press\na,1,0\nb,3,4\n", want: "1 0 / 3 4"},
		{file: "Job,Saw,Press\na,1\nb,3,4\nc,3,4\n", want: "f:2: the row has no time in cell C2"},
		{file: "Job,Saw,Dry,Press\na,1,6,2\nb,3,,4\n", format: data.Format{As: []string{"wait=Dry"}}, want: "Saw,Press [[1 2] [3 4]] waits [[6 0] [0 0]]"},
		{file: orders, format: data.Format{Hours: calendar.Hours{Down: []string{"Press: 5..9"}}}, want: "Saw,Press [[1 2] [3 4]] down [[] [[5 9]]]"},
		{file: orders, format: data.Format{Hours: calendar.Hours{Down: []string{"Press: 9..5"}}}, want: "ends before it begins"},

		{file: orders, want: "1 2 / 3 4"},
		{file: ",Job,Saw,Press\n4,a,1,2\n9,b,3,4\n", want: "1 2 / 3 4"},
		{file: "Job,Qty,Mix (min/batch),Fill (pcs/h),Pack (min/pc)\na,30,7,60,2\nb,10,5,20,1\n", want: "7 30 60 / 5 30 10"},
		{file: "Order,Product,Qty\no1,b,2\no2,a,1\no3,b,3\n\nProduct,Saw (min/pc),Press (min/pc)\na,1,2\nb,3,4\n", want: "6 8 / 1 2 / 9 12"},
		{file: "Order,Product,Qty\no1,b,2\no2,z,1\no3,b,3\n\nProduct,Saw,Press\na,1,2\nb,3,4\n", want: `holds "z", which is not under "Product"`},
	} {
		instances, err := c.format.Read(strings.NewReader(c.file), "f")
		shop := c.want
		if err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: %v", c.file, err)
		} else if err == nil && describeStations(instances[0]) != shop {
			t.Errorf("%q: got %s", c.file, describeStations(instances[0]))
		}
	}
}

func TestShopsWithStationsAreWrittenAndReadBackWithNoQuestion(t *testing.T) {
	for seed := range uint64(12) {
		in, _ := data.PlannerStations.Generate("shop", seed, 3+int(seed), 2+int(seed)%4)
		if seed%2 == 0 {
			in.MachineNames = []string{"Saw", "Press", "Oven", "Paint", "Pack"}[:in.Machines()]
		}
		for _, format := range []string{"json", "csv", "xlsx"} {
			var file bytes.Buffer
			lost, err := data.Write(&file, in, format)
			back, readErr := data.Format{}.Read(&file, "shop")
			if err != nil || readErr != nil || len(lost) > 0 || !reflect.DeepEqual(back[0].Stations(), in.Stations()) {
				t.Errorf("seed %d, %s: %v, %v, %v", seed, format, err, readErr, lost)
			}
		}
	}
}

func TestAMachineIsDownOutsideItsOwnShifts(t *testing.T) {
	start := time.Date(2027, 1, 11, 6, 0, 0, 0, time.UTC)
	format := data.Format{Unit: solver.Hours, Machines: []string{"Grind=2"}, Hours: calendar.Hours{
		Start: start, Shifts: []string{"Grind 2: Mon 07:00-08:00", "Mon-Fri 06:00-22:00", "Grind: Mon-Fri 06:00-14:30"},
		Down: []string{"Saw: 2027-01-12..2027-01-12"},
	}}
	instances, err := format.Read(strings.NewReader("Job,Saw,Grind\na,1,2\nb,3,4\n"), "f")
	if err != nil {
		t.Fatal(err)
	}
	down := instances[0].Stations().Down // in tenths of an hour
	if got := fmt.Sprint(down[0], down[1][:2], down[2][:2]); got != "[[160 320]] [[85 160] [245 320]] [[0 10] [20 810]]" {
		t.Error(got)
	}
}

func TestAWorkbookIsReadByItsSpecification(t *testing.T) {
	const sheet = "xl/worksheets/sheet1.xml"
	plain := sheetOf(t, func(*excelize.File) {}, []any{"Job", "M1", "M2"}, []any{"a", 11, 12}, []any{"b", 13, 14})
	for _, c := range [][3]string{
		{`<c r="C3"><v>14</v></c></row></sheetData>`, `</row></sheetData><mergeCells><mergeCell ref="C2:C3"/></mergeCells>`, "11 12 / 13 12"},
		{`<c r="C3"><v>14</v>`, `<c r="C3" t="inlineStr"><v>14</v><is><t>14</t><rPh><t>9</t></rPh></is>`, "11 12 / 13 14"},
		{`<c r="C3"><v>14</v>`, `<c r="C3" t="str"><f>B3*2</f>`, `f:3: sheet "Sheet1": cell C3 holds a formula`},
		{`<c r="C3"><v>14</v>`, `<c r="C3" t="d"><v>PT1H30M</v>`, "11 12 / 13 90"},
		{`<c r="B3"><v>13</v></c><c r="C3">`, `<c r="B3"/><c>`, "11 12 / 0 14"},
		{`<v>13</v></c><c r="C3"><v>14</v>`, `<f t="array" ref="B3:C3">B2:C2</f><v>0</v></c><c r="C3"><v>0</v>`, `f:3: sheet "Sheet1": cell B3 holds a formula or an array`},
	} {
		if got := read(data.Format{Unit: solver.Minutes}, repacked(t, plain, sheet, c[0], c[1])); !strings.HasPrefix(got, c[2]) {
			t.Errorf("%s: got %s", c[1], got)
		}
	}
}

func TestNoWorkFallsOutsideAMachinesHoursOnRandomCalendars(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 5))
	for round := range 25 {
		shifts := func() string {
			return fmt.Sprintf("%s %d:%d0-%d:00", []string{"Mon-Fri", "Tue,Sat", "daily"}[r.IntN(3)], r.IntN(24), r.IntN(6), r.IntN(24))
		}
		own := []string{shifts(), shifts(), shifts()} // of Saw, Grind 1 and Grind 2
		hours := calendar.Hours{
			Start: time.Date(2027, 1, 4+r.IntN(7), r.IntN(24), 0, 0, 0, time.UTC), Shifts: []string{own[0], "Grind: " + own[1], "Grind 2: " + own[2]},
		}
		file := "Job,Saw,Wait after Saw,Grind (x2)\n"
		for job := range 6 {
			file += fmt.Sprintf("j%d,%d,%d,%d\n", job, 1+r.IntN(400), r.IntN(900), 1+r.IntN(900))
		}
		instances, err := data.Format{Hours: hours, Unit: solver.Minutes}.Read(strings.NewReader(file), "f")
		if err != nil {
			t.Fatal(err)
		}
		in := instances[0]
		schedule := in.Schedule(r.Perm(in.Jobs()))
		for job := range in.Jobs() {
			arrival := hours.Start
			for _, op := range schedule.OfJob(job) {
				parsed, _ := calendar.ParseShifts(own[op.Machine])
				machine, _ := calendar.New(hours.Start, parsed, nil)
				from, to := in.Calendar.Begins(in.Duration(op.Start)), in.Calendar.Ends(in.Duration(op.End))
				before, _ := machine.Working(from)
				if !machine.Begins(before).Equal(from) || !machine.Ends(before+in.Duration(in.Job(job)[op.Station])).Equal(to) || from.Before(arrival) {
					t.Fatalf("round %d, %q: %+v runs from %s to %s", round, own, op, from, to)
				}
				arrival = to.Add(in.Duration(in.Stations().Waits[job][op.Station]))
			}
		}
	}
}

func TestAnERPsExportIsJoined(t *testing.T) {
	const export = `Order,Product,Family,Qty,Due (h),Customer no.
W1,Hinge,steel,10,2,31
W2,Bolt,brass,20,3,17
W3,Hinge,steel,5,1,31

Product,Op,Work centre,Run (min/pc),Setup (min),Wait after (h)
Hinge,20,Paint,2,,1
Hinge,10,Cut,1,4,
Bolt,10,Cut,3,6,

Machine,Work centre
Shear,Cut
Booth A,Paint
Booth B,Paint

Work centre,From,To,Time (min)
Cut,steel,brass,7
Cut,brass,steel,9
`
	instances, err := data.Format{}.Read(strings.NewReader(export), "f")
	if err != nil {
		t.Fatal(err)
	}
	in := instances[0]
	got := fmt.Sprint(in.JobNames, " ", describeStations(in), " ", in.Due(1), in.Setup(0, 0, 1), in.Setup(0, 1, 2), in.Setup(1, 1, 2))
	if want := "[W1 W2 W3] Shear,Booth A,Booth B [[10 20 20] [60 -1 -1] [5 10 10]] waits [[0 60] [0 0] [0 60]] 180 13 13 0"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAFractionOfOurOwnMakingIsCountedInAFinerUnit(t *testing.T) {
	instances, err := data.Format{}.Read(strings.NewReader("Job,Qty,Fill (pcs/h),Due (h)\na,100,600,1\n"), "f")
	if err != nil || instances[0].Unit != solver.Minutes || describeShop(instances[0]) != "10; due 60" {
		t.Error(instances, err)
	}
}
