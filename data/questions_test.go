package data_test

import (
	"encoding/csv"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/calendar"
)

var choiceLines = regexp.MustCompile(`(?m)(?:^  --.*\n?)+`)

// answers returns a format for each choice that a refusal's first question offers.
func answers(format data.Format, refusal string) (all []data.Format) {
	for line := range strings.Lines(choiceLines.FindString(refusal)) {
		flags, _, _ := strings.Cut(line, "   # ")
		words := csv.NewReader(strings.NewReader(strings.TrimSpace(flags)))
		words.Comma = ' '
		fields, _ := words.Read()
		f := format
		for pair := range slices.Chunk(fields, 2) {
			switch name, value := pair[0], pair[1]; name {
			case "--unit":
				f.Unit, _ = solver.ParseUnit(value)
			case "--start":
				f.Hours.Start, _ = calendar.ParseTime(value)
			case "--ignore":
				f.Ignore |= map[string]solver.Features{"due": solver.DueDates, "release": solver.ReleaseDates}[value]
			default:
				field := reflect.ValueOf(&f).Elem().FieldByNameFunc(func(own string) bool { return strings.EqualFold(own, strings.ReplaceAll(name, "-", "")) })
				if list, isList := field.Interface().([]string); isList {
					field.Set(reflect.ValueOf(append(slices.Clone(list), value)))
				} else {
					field.SetString(value)
				}
			}
		}
		all = append(all, f)
	}
	return all
}

// leadsTo reports whether a text is read as wanted, at once or by some of the choices that are offered.
func leadsTo(format data.Format, text, want string, describe func(*solver.Instance) string) bool {
	const mostTries = 300
	waiting := []data.Format{format}
	for try := 0; try < min(len(waiting), mostTries); try++ {
		instances, err := waiting[try].Read(strings.NewReader(text), "f")
		if err != nil {
			waiting = append(waiting, answers(waiting[try], err.Error())...)
		} else if describe(instances[0]) == want {
			return true
		}
	}
	return false
}

const sawAndSand = "Job,Saw,Sand\na,1,2\nb,3,4\n"

// questions has for each text part of its question, and a shop that some answer gives.
var questions = []struct{ text, asks, want string }{
	{"Job,Cut,Pack,Shirts\na,1,2,5\nb,3,4,6\n", `f:1: what does the column "Shirts"`, "5 10 / 18 24"},
	{"Job,Cut,Drying,Pack\na,1,9,2\nb,3,9,4\n", `the column "Drying"`, "1 2 / 3 4"},
	{"Job,Cut,Pack,Qty\na,1,2,5\nb,3,4,6\n", `the column "Qty"`, "1 2 / 3 4"},
	{"Job,Cut,Pack,Priority\na,1,2,1\nb,3,4,2\n", "highest or the lowest", "1 2 / 3 4; weights 1 2"},
	{"Job,Foo,Bar\na,1,2\nb,3,4\n", "--columns all", "1 2 / 3 4"},
	{"Job,Cut,Paint 1,Paint 2\na,1,2,2\nb,3,4,4\n", "--machines Paint=2", "1 2 / 3 4"},
	{"Job,Saw,Sand,Paint\na,1,2,3\nb,3,4,7\n", "sum of the others", "1 2 3 / 3 4 7"},
	{sawAndSand + "Monday,4,6\nc,1,1\n", `f:4: the row "Monday" is the sum`, "1 2 / 3 4 / 1 1"},
	{sawAndSand + "Total,4,6\nRoom,9,9\n", `the row "Room"`, "1 2 / 3 4"},
	{sawAndSand + "a,5,6\n", `f:4: two jobs are called "a"`, "1 2 / 3 4 / 5 6"},
	{sawAndSand + "\nMachine,From,To\nSaw,0,5\n", "--as down=", "1 2 / 3 4"},
	{sawAndSand + "\nStation,Capacity\nSaw,8\nSand,8\n", `"Capacity"`, "1 2 / 3 4"},
	{sawAndSand + "\n,a,b\na,0,8\nb,9,0\n", "--setups A5", "1 2 / 3 4"},
	{sawAndSand + "\nSetups on Paint\nFrom / to,a,b\na,0,8\nb,9,0\n", "none of the stations", "1 2 / 3 4"},
	{sawAndSand + "\nWeek 13\nJob,Saw,Sand\nc,5,6\n", `--sheet "Week 13"`, "5 6"},
	{sawAndSand + "\nSetting,Value\nCrew,3\n", `no setting "Crew"`, "1 2 / 3 4"},
	{"Job,Saw (h),Sand\na,1,2\nb,3,4\n", "f:2: in what unit is the 2 in cell C2", "60 2 / 180 4"},
	{"Job,Saw (min),Due\na,1,2027-01-05\n", "when does the plan start", "1; due 1440"},
	{"Job,Saw,Due\na,1,9\n\nSetting,Value\nUnit,hours\nStart,2027-01-04\n", "--dates numbers", "1; due 9"},
	{"Job,Saw,Due\na,1,46392\n\nSetting,Value\nUnit,hours\nStart,2027-01-04\n", "--dates serial", "1; due 48"},
	{"Job,Saw,Due\na,1,20270105\n\nSetting,Value\nUnit,hours\nStart,2027-01-04\n", "--dates ymd", "1; due 48"},
	{"Job,Saw,Due\na,1,5/1/2027\n\nSetting,Value\nUnit,hours\nStart,2027-01-04\n", "--dates dmy", "1; due 48"},
	{"Job,Machine,Time\na,Saw,1\na,Sand,2\nb,Saw,3\nb,Snad,4\nc,Saw,5\nc,Sand,6\n", "f:5: only this job", "1 2 0 / 3 0 4 / 5 6 0"},
	{"Job;Saw;Sand\na;1.234;2\n", "--decimal comma", "1234 2"},
	{"Hours\n4,5\n3,25\n", "--decimal comma", "4.5 / 3.25"},
	{"Job;S\xe4ge\na;5\n", "not UTF-8", "5"},
	{"Motor,Station 1,Station 2\nM1,1,2\nM2,3,4\nM3,5,6\n", "--rows jobs", "1 2 / 3 4 / 5 6"},
	{"5 6 4 9\n7 2 4 3\n9 8 1 0\n", "--rows machines", fourByThree},
	{"3 4\n5 6 4 9\n7 2 4 3\n9 8 1 0\n", "--size-line mn", fourByThree},
	{"4\n3\n5 6 4 9 7 2 4 3 9 8 1 0\n", "machine by machine", fourByThree},
	{"2 2\n5 6\n7 8\n", "--size-line none", "2 2 / 5 6 / 7 8"},
	{"4 3\n40 30 20\n" + jobRows, "--layout stations", fourByThree},
	{"1,5,7,9\n2,6,2,8\n3,4,4,1\n4,9,3,0\n5,1,1,1\n", "--labels yes", fourByThree + " / 1 1 1"},
	{"4 3\n" + jobRows + "30\n3 1 2 4\n", `f:6: what does the section "line 6"`, fourByThree},
	{"4 3\n" + jobRows + "Maintenance\n5 5 5\n", `the section "Maintenance"`, fourByThree},
	{"2 1\n0 4\n0 7\nSSD\nM0\n3 1\n1 2\n", "--as first=diagonal", "4 / 7; setups 3 2, 1, 1"},
	{`{"times": [[1, 2]],` + "\n" + `"machine_count": [2, 1]}`, `f:2: what does the key "machine_count"`, "1 2"},
	{"a = [[1,2],[3,4],[5,6]]\nb = [[5,7,9],[6,2,8],[4,4,1],[9,3,0]]", "--sheet b", fourByThree},
}

func TestAQuestionNamesItsPlaceAndItsChoicesWork(t *testing.T) {
	for _, c := range questions {
		refusal := read(data.Format{}, c.text)
		if !strings.HasPrefix(refusal, "f:") || !strings.Contains(refusal, c.asks) {
			t.Errorf("%q: got %s, want a question with %s", c.text, refusal, c.asks)
		} else if !leadsTo(data.Format{}, c.text, c.want, describeShop) {
			t.Errorf("%q: no choice leads to %s:\n%s", c.text, c.want, refusal)
		}
		for _, format := range answers(data.Format{}, refusal) {
			if got := read(format, c.text); strings.HasPrefix(got, "f:") && (!strings.Contains(got, "\n  --") || got == refusal) {
				t.Errorf("%q: the choice %+v does not work: %s", c.text, format, got)
			}
		}
	}
}

func TestAllQuestionsComeAtOnce(t *testing.T) {
	got := read(data.Format{}, "Job,Cut,Shirts,Priority\na,1,5,1\nb,2,6,2\n\nMachine,From,To\nCut,0,5\n")
	if strings.Count(got, "f:") != 3 {
		t.Error(got)
	}
}

func TestAWorkbookCanHoldItsAnswers(t *testing.T) {
	const text = "Job,Cut,Shirts,Ofen2b\na,1,5,7\n\nSetting,Value\nLeave out,Shirts\nRead as,machine=Ofen2b\n"
	if got := read(data.Format{}, text); got != "1 7" {
		t.Error(got)
	}
}

func TestAFlagThatNamesNothingIsRefused(t *testing.T) {
	for _, format := range []data.Format{{Drop: []string{"Relase"}}, {Columns: []string{"Saw", "9"}}, {As: []string{"due=Van"}}, {Sheet: "x"}} {
		if got := read(format, sawAndSand); !strings.Contains(got, "there is no ") {
			t.Errorf("%+v: %s", format, got)
		}
	}
}
