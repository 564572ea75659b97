package data_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/calendar"
)

var monday = time.Date(2027, 1, 4, 0, 0, 0, 0, time.UTC)

// weekdays counts in minutes, with a shift of eight hours.
func weekdays() data.Format {
	return data.Format{Unit: solver.Minutes, Hours: calendar.Hours{Start: monday, Shifts: []string{"Mon-Fri 06:00-14:00"}}}
}

// describeShop gives the times, and then each detail that the shop has. Setups go by machine, previous job and job.
func describeShop(in *solver.Instance) string {
	text := describe(in)
	list := func(feature solver.Features, name string, value func(job int) string) {
		for j := 0; j < in.Jobs() && in.Has(feature); j++ {
			if j == 0 {
				text += "; " + name
			}
			text += " " + value(j)
		}
	}
	list(solver.ReleaseDates, "release", func(j int) string { return in.FormatTime(in.Release(j)) })
	list(solver.DueDates, "due", func(j int) string {
		if !in.HasDue(j) {
			return "-"
		}
		return in.FormatTime(in.Due(j))
	})
	list(solver.JobWeights, "weights", in.FormatWeight)
	for i := 0; i < in.Machines() && in.Has(solver.SetupTimes); i++ {
		for previous := solver.NoJob; previous < in.Jobs(); previous++ {
			text += map[bool]string{true: "; setups", false: ","}[previous == solver.NoJob]
			for j := range in.Jobs() {
				if j != previous {
					text += " " + in.FormatTime(in.Setup(i, previous, j))
				}
			}
		}
	}
	return text
}

const (
	twoJobs  = "Job,Saw,Sand\na,1,2\nb,3,4\n"
	ownSetup = "1 2 / 3 4; setups 5 7, 7, 5; setups 6 0, 0, 6"
	onBoth   = "1 2 / 3 4; setups 0 0, 8, 9; setups 0 0, 8, 9"
)

var sheets = []struct {
	text   string
	format data.Format
	want   string
}{
	{text: "j,p1,p2,r_j,d_j,w_j\n1,1,2,0,9,2\n2,3,4,5,,1.5\n", want: "1 2 / 3 4; release 0 5; due 9 -; weights 2 1.5"},
	{text: "job,M1,M2,d\na,1,2,9\nb,3,4,8\n", want: "1 2 / 3 4; due 9 8"},
	{text: "Name,A,B,C,D\na,1,2,9,5\nb,3,4,8,5\n", want: "1 2 9 5 / 3 4 8 5"},
	{text: "Job,Saw,Ship,Mould release\na,1,2,9\nb,3,4,8\n", want: "1 2 9 / 3 4 8"},
	{text: "Job,Saw,Sand,Weight (kg),Priority,Qty\na,1,2,9,1,5\nb,3,4,8,2,6\n", want: "1 2 / 3 4"},
	{"Job,Saw,Sand,Lot of\na,1,2,10\nb,3,4,0.5\n", data.Format{As: []string{"quantity=lot of"}}, "10 20 / 1.5 2"},
	{text: "Job,Saw,,Due\na,1,,9\nb,3,,8\n", want: "1 / 3; due 9 8"},
	{text: twoJobs + "\nJob,Due date\nb,8\na,9\n", want: "1 2 / 3 4; due 9 8"},
	{text: "Job,Client,Colour,Size,State,Saw,Sand\na,Acme,red,big,open,1,2\nb,Zed,red,small,open,3,4\n", want: "1 2 / 3 4"},

	{text: "Job,Saw,Sand\na,1h30,45 min\nb,0:20,1 h 5 min\n", want: "90 45 / 20 65"},
	{text: "Job Saw Sand\nRye 1:30 45 min\nOat 0:20 2h\n", want: "90 45 / 20 120"},
	{"Job;Saw;Sand\na;1,5 h;00:45:00\nb;2;90 s\n", data.Format{Unit: solver.Hours}, "1.5 0.75 / 2 0.025"},
	{text: "Job,Saw (mm:ss)\na,1:30\n", want: "1.5"},
	{text: "Job,Saw (min),Dry (h)\na,10,2\nb,20,1.5\n", want: "10 120 / 20 90"},
	{text: "Job,Saw,Dry\n,min,h\na,10,2\nb,20,1.5\n", want: "10 120 / 20 90"},
	{text: "M1,M2\n0.30000000000000004,2.9999999999999996\n", want: "0.3 3"},
	{text: "Job,Saw,Dry\n-,min,-\na,１０,2\n", want: "10 2"},
	{text: "Hours\n4,5\n3,25\n", want: "4.5 / 3.25"},

	{"Job,Saw,Due,Release\na,1,2027-01-05,2027-01-05\nb,2,9.1.2027 10:00,1 Jan 2027\n", weekdays(),
		"1 / 2; release 480 0; due 960 2400"},
	{"Job,Saw,Due\na,1,1/5/2027\nb,2,1/13/2027 7:30 AM\n", weekdays(), "1 / 2; due 960 3450"},
	{"Job,Saw,Due\na,1,5/1/2027\nb,2,31/12/2026\n", weekdays(), "1 / 2; due 960 -480"},
	{"Job,Saw,Due\na,1,1/5/2027\n", data.Format{Hours: weekdays().Hours, Dates: "mdy", Unit: solver.Hours}, "1; due 16"},

	{text: "Job,Sand setup,Saw setup,Saw run,Sand run\na,6,5,1,2\nb,,7,3,4\n", want: ownSetup},
	{text: "Job,Saw,,Sand,\n,Setup,Run,Setup,Run\na,5,1,6,2\nb,7,3,0,4\n", want: ownSetup},
	{text: twoJobs + "\nSetups\nJob,Sand,Saw\nb,0,7\na,6,5\n", want: ownSetup},
	{text: "Job,Machine,Setup,Time\na,Saw,5,1\na,Sand,6,2\nb,Saw,7,3\nb,Sand,0,4\n", want: ownSetup},
	{text: twoJobs + "Setup time,5,6\n", want: "1 2 / 3 4; setups 5 5, 5, 5; setups 6 6, 6, 6"},
	{text: twoJobs + "\nFrom / to,b,a\na,8,-\nb,,9\n", want: onBoth},
	{text: twoJobs + "\nTo \\ from,a,b\na,0,9\nb,8,0\n", want: onBoth},
	{text: ",a,b\na,0,8\nb,9,0\n\n" + twoJobs, want: onBoth},
	{text: "Job,Saw,Sand,,,a,b\na,1,2,,a,0,8\nb,3,4,,b,9,0\n", want: onBoth},
	{text: twoJobs + "\nFrom,To,Changeover\na,b,8\nb,a,9\n", want: onBoth},
	{
		text: "Job,Farbe,Saw,Sand\na,rot,1,2\nb,blau,3,4\n\n,rot,blau,grün\nrot,0,8,1\nblau,9,0,1\ngrün,1,1,0\n",
		want: onBoth,
	},
	{
		text: twoJobs + "\nSetups on Sand\n,a,b\nStart,1,2\na,0,8\nb,9,0\n",
		want: "1 2 / 3 4; setups 0 0, 0, 0; setups 1 2, 8, 9",
	},
	{text: twoJobs + "\nChangeover costs\n,a,b\na,0,8\nb,9,0\n", want: "1 2 / 3 4"},

	{
		text: "Job,Step,Machine,Hours,Due\na,2,Sand,2,9\na,1,Saw,1,9\nb,1,Saw,3,8\nb,2,Sand,4,8\n",
		want: "1 2 / 3 4; due 9 8",
	},
	{text: "Tilaus;Kone;Kesto\na;Saha;1\na;Hionta;2\nb;Saha;3\nb;Hionta;4\n", want: "1 2 / 3 4"},
	{text: `{"job": ["a", "b"], "cut": [1, 3], "sew": [2, 4], "due": [9, 8]}`, want: "1 2 / 3 4; due 9 8"},
	{"Week 1\n" + twoJobs + "\nWeek 2\nJob,Saw,Sand\nc,5,6\n", data.Format{Sheet: "week 2"}, "5 6"},
}

func TestAPlannersSheetIsReadAsItIsOrAfterItsQuestions(t *testing.T) {
	for _, c := range sheets {
		if !leadsTo(c.format, c.text, c.want, describeShop) {
			t.Errorf("%q: got %s, want %s", c.text, read(c.format, c.text), c.want)
		}
	}
}

func TestADateInDoubtIsRefused(t *testing.T) {
	dated := weekdays()
	for text, want := range map[string]string{
		"Job,Saw,Due\na,1,3/4/2027\n":                 "--dates mdy",
		"Job,Saw,Due\na,1,13/4/2027\nb,1,4/13/2027\n": "month first",
		"Job,Saw,Due\na,1,2027-02-30\n":               "no day of the calendar",
		"Job,Saw,Due\na,1,2127-02-03\n":               "years from the start",
	} {
		if got := read(dated, text); !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestSetupsMayBeInAFileOfTheirOwn(t *testing.T) {
	dir := t.TempDir()
	setups := filepath.Join(dir, "changes.csv")
	for file, text := range map[string]string{filepath.Join(dir, "jobs.csv"): twoJobs, setups: ";b;a\nb;0;9,0\na;8;0\n"} {
		if err := os.WriteFile(file, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	instances, err := data.Loader{Format: data.Format{Setups: setups}}.Load(dir)
	if err != nil || len(instances) != 1 || describeShop(instances[0]) != onBoth {
		t.Errorf("got %v, %v", instances, err)
	}
	if _, err := (data.Loader{Format: data.Format{Setups: "nowhere"}}).Load(filepath.Join(dir, "jobs.csv")); err == nil {
		t.Error("setups that are nowhere were accepted")
	}
}

func TestDatesAreReadAtTheirBoundaries(t *testing.T) {
	dueOf := func(dates ...string) (string, error) {
		instances, err := weekdays().Read(strings.NewReader(
			"Job,Saw,Sand,Due\na,1,2,"+strings.Join(dates, "\nb,3,4,")+"\n"), "f")
		if err != nil {
			return "", err
		}
		return instances[0].GivenDue[0].From.Format("Jan 2 15:04"), nil
	}
	for dates, want := range map[string]string{
		"3/2/2027;13/2/2027":  "Feb 3 00:00",
		"3/2/2027;2/13/2027":  "Mar 2 00:00",
		"12/2/2027;2/13/2027": "Dec 2 00:00",
		"2/12/2027;13/2/2027": "Dec 2 00:00",
		"12/2/2027;3/2/2027":  "", // neither shows which is the month
		"2/12/2027;2/3/2027":  "",
		"2027-02-03 12:30 am": "Feb 3 00:30",
		"2027-02-03 12:30 pm": "Feb 3 12:30",
		"2027-02-03 1:30 pm":  "Feb 3 13:30",
		"2027-02-03 11:59 am": "Feb 3 11:59",
	} {
		if got, err := dueOf(strings.Split(dates, ";")...); got != want {
			t.Errorf("%s: got %q, %v; want %q", dates, got, err, want)
		}
	}
}
