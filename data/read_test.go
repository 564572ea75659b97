package data_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
)

func ExampleFormat_Read() {
	instances, err := data.Format{}.Read(strings.NewReader("Job;Saw;Paint\nChair;1,5;4\nTable;3;2,25\n"), "week.csv")
	in := instances[0]
	fmt.Println(in.Name, in.Package(), in.JobNames, in.FormatTime(in.Makespan(in.FileOrder())), err)
	// Output: week 2x2 [Chair Table] 7.75 <nil>
}

func describe(in *solver.Instance) string {
	var rows []string
	for j := range in.Jobs() {
		var times []string
		for _, t := range in.Job(j) {
			times = append(times, in.FormatTime(t))
		}
		rows = append(rows, strings.Join(times, " "))
	}
	return strings.Join(rows, " / ")
}

func read(format data.Format, text string) string {
	instances, err := format.Read(strings.NewReader(text), "f")
	if err != nil {
		return err.Error()
	}
	var all []string
	for _, in := range instances {
		all = append(all, describe(in))
	}
	return strings.Join(all, " | ")
}

const fourByThree = "5 7 9 / 6 2 8 / 4 4 1 / 9 3 0"

var layouts = map[string]string{
	"job-major":     "4 3\n5 7 9\n6 2 8\n4 4 1\n9 3 0\n",
	"machine-major": "4 3\n5 6 4 9\n7 2 4 3\n9 8 1 0\n",
	"Taillard's": "number of jobs, number of machines, initial seed, upper bound and lower bound :\n" +
		" 4 3 12345 33 20\nprocessing times :\n5 6 4 9\n7 2 4 3\n9 8 1 0\n",
	"pairs from 0":       "4 3\n0 5 1 7 2 9\n0 6 1 2 2 8\n0 4 1 4 2 1\n0 9 1 3 2 0\n",
	"pairs from 1, tabs": "4\t3\n\t1\t5\t2\t7\t3\t9\n\t1\t6\t2\t2\t3\t8\n\t1\t4\t2\t4\t3\t1\n\t1\t9\t2\t3\t3\t0\n",
	"pairs with no size": "0 5 1 7 2 9\n0 6 1 2 2 8\n0 4 1 4 2 1\n0 9 1 3 2 0\n",
	"OR-Library": "Some prose, from 1978.\n +++++\n instance car1\n +++++\n" +
		" A 4x3 instance (exemple 1)\n 4 3\n0 5 1 7 2 9\n0 6 1 2 2 8\n0 4 1 4 2 1\n0 9 1 3 2 0\n" +
		" ++ END OF DATA ++\n",
	"sizes on two lines": "4\n3\n5 6 4 9\n7 2 4 3\n9 8 1 0\n",
	"comments":           "# n | m\n4 3 # size\n# m1 | m2 | m3\n5\t7\t9\n6\t2\t8\n4\t4\t1\n9\t3\t0\n",
	"labelled machines":  "M1: 5 6 4 9\nM2: 7 2 4 3\nM3: 9 8 1 0\n",
	"spaced labels": "Week 12\n      Machine 1  Machine 2  Machine 3\n" +
		"Job 1 5 7 9\nJob 2 6 2 8\nJob 3 4 4 1\nJob 4 9 3 0\n",
	"bare, spaced":      "5 7 9\n6 2 8\n4 4 1\n9 3 0\n",
	"bare CSV":          "5,7,9\n6,2,8\n4,4,1\n9,3,0\n",
	"CSV with a size":   "4,3,\n5,7,9\n6,2,8\n4,4,1\n9,3,0\n",
	"header":            "Cut,Sew,Pack\n5,7,9\n6,2,8\n4,4,1\n9,3,0\n",
	"names":             "Job,Cut,Sew,Pack\n\"a, b\",5,7,9\n3\" pipe,6,2,8\n#3,4,4,1\n17,9,3,0\n",
	"names last, notes": "Cut,Sew,Notes,Pack,Job,Comment\n5,7,rush,9,a,\n6,2,,8,b,see 12\n4,4,,1,c,\n9,3,,0,d,\n",
	"number and name":   "ID,Name,Cut,Sew,Pack\n1,Chair,5,7,9\n2,Table,6,2,8\n3,Stool,4,4,1\n4,Desk,9,3,0\n",
	"bolts, unnamed total": "Part,Cut,Sew,Pack\nM8 bolt,5,7,9\nM10 bolt,6,2,8\n" +
		"Max 3,4,4,1\nM12 bolt,9,3,0\n,24,16,18\n",
	"numbered jobs":     "Order no.;Cut;Sew;Pack\n1001;5;7;9\n1007;6;2;8\n1002;4;4;1\n1009;9;3;0\n",
	"numbered machines": "Job,1,2,3\n1,5,7,9\n2,6,2,8\n3,4,4,1\n4,9,3,0\n",
	"pandas":            ",0,1,2\n0,5,7,9\n1,6,2,8\n2,4,4,1\n3,9,3,0\n",
	"R":                 "\"M1\"\t\"M2\"\t\"M3\"\n\"1\"\t5\t7\t9\n\"2\"\t6\t2\t8\n\"3\"\t4\t4\t1\n\"4\"\t9\t3\t0\n",
	"titles and margins": "Plan, week 12;;;;\n;Year;2026;;\n;;;;\n;Job;M1;M2;M3;\n;;min;min;min\n" +
		";a;5;7;9;\n;b;6;2;8;\n;;;;\n;c;4;4;1;\n;d;9;3;0;\n\nExported on Monday;;;;\n",
	"title, no header":    "Plan for week 12\na\t5\t7\t9\nb\t6\t2\t8\nc\t4\t4\t1\nd\t9\t3\t0\n",
	"machines as rows":    "Machine,a,b,c,d\nCut,5,6,4,9\nSew,7,2,4,3\nPack,9,8,1,0\n",
	"jobs as columns":     "J1,J2,J3,J4\n5,6,4,9\n7,2,4,3\n9,8,1,0\n",
	"totals":              "Job,M1,M2,M3,Total\na,5,7,9,21\nb,6,2,8,16\nc,4,4,1,9\nd,9,3,0,12\nTotal,24,16,18,58\n",
	"Excel's hint":        "sep=;\nM1;M2;M3\n5,0;7;9\n6;2;8\n4;4;1\n9;3;0,00\n",
	"comment in a header": "# made by a script, today\nM1, M2, M3\n5, 7, 9\n6, 2, 8\n4, 4, 1\n9, 3, 0\n",
}

func TestEveryLayoutReadsTheSameHoweverItIsSaved(t *testing.T) {
	for name, text := range layouts {
		crlf := strings.ReplaceAll(text, "\n", "\r\n")
		marked, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(crlf)
		unmarked, _ := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(text)
		for _, saved := range []string{text, "\ufeff" + crlf, marked, unmarked,
			strings.ReplaceAll(text, "\n", "\r"),
			strings.ReplaceAll(text, "\n", "\n\n"), strings.TrimSuffix(text, "\n")} {
			if got := read(data.Format{}, saved); got != fourByThree {
				t.Errorf("%s, saved as %q: %s", name, saved, got)
				break
			}
		}
	}
}

func TestDecimalsAreExact(t *testing.T) {
	for text, want := range map[string]string{
		"M1,M2\n0.1,0.25\n1e2,1.5E-3\n": "0.1 0.25 / 100 0.0015", "M1;M2\n0,1;2,50\n1.234,5;7\n": "0.1 2.5 / 1234.5 7",
		"M1,M2\n\"1,5\",2\n3,4\n": "1.5 2 / 3 4", "M1,M2\n\"1,234.5\",2\n\"2,000\",4\n": "1234.5 2 / 2000 4",
		"3 2\n1,5 2\n3 4,5\n2 1,5\n": "1.5 2 / 3 4.5 / 2 1.5", "M1;M2\n1\u00a0234;5\n1'000;6\n": "1234 5 / 1000 6",
	} {
		if got := read(data.Format{}, text); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestAmbiguousFilesNameTheFlagThatSettlesThem(t *testing.T) {
	for _, c := range []struct {
		text, flag string
		format     data.Format
		want       string
	}{
		{"2 2\n5 6\n7 8\n", "--rows", data.Format{Rows: "machines"}, "5 7 / 6 8"},
		{"5,6,7\n8,9,4\n3,3,2\n", "--rows", data.Format{Rows: "jobs"}, "5 6 7 / 8 9 4 / 3 3 2"},
		{"2\n3\n5 6 7\n8 9 4\n", "--rows", data.Format{Rows: "machines"}, "5 8 / 6 9 / 7 4"},
		{"2\n3\n5 6 7\n8 9 4\n", "--rows", data.Format{Rows: "jobs"}, "5 6 7 / 8 9 4"},
		{"5 6 7\n8 9 4\n", "--rows", data.Format{Rows: "machines"}, "5 8 / 6 9 / 7 4"},
		{"3,2\n5,6\n7,8\n9,4\n", "--size-line", data.Format{SizeLine: "none"}, "3 2 / 5 6 / 7 8 / 9 4"},
		{"3,2\n5,6\n7,8\n9,4\n", "--size-line", data.Format{SizeLine: "nm"}, "5 6 / 7 8 / 9 4"},
		{"1,5,6\n2,7,8\n3,9,4\n4,3,3\n", "--labels", data.Format{Labels: "yes"}, "5 6 / 7 8 / 9 4 / 3 3"},
		{"Ticket,Cut,Sew\n10001,5,6\n10005,7,8\n", "--labels", data.Format{Labels: "yes"}, "5 6 / 7 8"},
		{"job cut sew\n11 5 6\n12 7 8\n", "--labels", data.Format{Labels: "yes"}, "5 6 / 7 8"},
		{"Part,Cut,Sew\nM8,5,6\nM10,7,8\n", "--rows", data.Format{Rows: "jobs"}, "5 6 / 7 8"},
		{"Sıra,M1,M2\n17,5,6\n23,7,8\n", "--labels", data.Format{Labels: "yes"}, "5 6 / 7 8"},
		{"M1;M2\n1.234;5\n6;7\n", "--decimal", data.Format{Decimal: "comma"}, "1234 5 / 6 7"},
		{"M1\tM2\n1,234\t5\n6\t7\n", "--decimal", data.Format{Decimal: "comma"}, "1.234 5 / 6 7"},
	} {
		if got := read(data.Format{}, c.text); !strings.Contains(got, "pass "+c.flag) {
			t.Errorf("%q was not refused with %s: %s", c.text, c.flag, got)
		}
		if got := read(c.format, c.text); got != c.want {
			t.Errorf("%q with %s: got %s, want %s", c.text, c.flag, got, c.want)
		}
	}
}

func TestRowsFlagDoesNotOverruleTheContent(t *testing.T) {
	var notes []string
	format := data.Format{Rows: "machines", Note: func(note string) { notes = append(notes, note) }}
	if got := read(format, layouts["job-major"]); got != fourByThree || len(notes) != 1 {
		t.Errorf("got %s, with notes %q", got, notes)
	}
}

func TestBadFilesGetFileLineAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"2 3\n0 5 1 6 2 7\n1 5 0 6 2 7\n":                            "f:3: .*job shop",
		"2 3 1 2 30 20\nTimes\n5 6 7\n5 6 7\nMachines\n1 2 3\n3 2 1": "f:5: .*job shop",
		"3 2\n0 5 1 6\n0 5 0 6\n0 1 1 1\n":                           "f:3: expected machine/time pairs",
		"4 3\n5 7 9\n6 2\n4 4 1\n9 3 0\n":                            "f:3: ragged",
		"4 3\n5 7 9\n6 2 8\n":                                        "f:3: the times end after 2 rows",
		layouts["job-major"] + "7 7 7\n":                             "f:6: unexplained extra numbers",
		layouts["job-major"] + "\n42 17\n":                           "f:7: unexplained extra numbers",
		"3 2\n5 6\n7 8\n9 4\n1 2\n3 4\n":                             "f:1: .*may be the size",
		"4 2 99\n5 7\n6 2\n4 4\n9 3\n":                               "f:1: unexplained extra numbers",
		"M1,M2,M3\n5,7\n6,2\n":                                       "f:2: ragged",
		"M1,M2,M3\n5,7,9,1\n6,2,8\n4,4,1\n":                          "f:2: ragged",
		"5,7\n6,2,8\n4,4,1\n9,3,0\n":                                 "f:1: ragged",
		"Job,M1,M2\na,,\nb,5,6\nc,7,8\n":                             "f:2: .*empty",
		"Job,M1,M2\na,5,6\nb,7,8\nc,,\n":                             "f:4: .*empty",
		"Job,M1,M2\na,n/a,n/a\nb,5,6\nc,7,8\n":                       "f:2: .*not a number",
		"Part,Cut,Sew\na,-,-\nb,5,6\nc,7,8\n":                        "f:2: .*not a number",
		"M1,M2\n5,-6\n":                                              "f:2: .*negative",
		"M1,M2,M3\n5,7,9\n6,2,8\n4,4,1O\n":                           "f:4: .*not a number",
		"S,7,9\n6,2,8\n4,4,1\n9,3,0\n":                               "f:1: .*not a number",
		"M1;M2\n1.5;2\n3;4,5\n":                                      "f:3: .*another decimal mark",
		"M1,M2\n1,99999999999999999999\n":                            "f:2: .*limit",
		"Job,M1,M2,Total\na,5,6,12\n":                                "f:1: .*not the sum",
		"Job,M1,M2\n\"a,5,6\nb,7,8\nc\",9,4\n":                       "f:2: .*quotation",
		"1000000000 5\n1 2 3 4 5\n":                                  "f:1: 1000000000 jobs exceed",
		"100000 1000\n":                                              "f:1: .*exceed",
		"3 2 0 5\n5 6\n7 8\n9 4\n":                                   "f:1: the upper bound 5 cannot be",
		"":                                                           "f:1: found no",
		"PK\x03\x04":                                                 "f:1: .*workbook",
	} {
		if got := read(data.Format{}, text); !regexp.MustCompile("^" + want).MatchString(got) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestCodePages(t *testing.T) {
	for encoding, want := range map[string]string{"": "Sège", "windows-1251": "Sиge"} {
		instances, err := data.Format{Encoding: encoding}.Read(strings.NewReader("S\xe8ge;B\n5;6\n"), "f")
		if err != nil || instances[0].MachineName(0) != want {
			t.Errorf("%q: %v, %v", encoding, instances, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, text := range layouts {
		f.Add(text, uint8(0))
	}
	for text := range moreLayouts {
		f.Add(text, uint8(0))
	}
	for _, c := range sheets {
		f.Add(c.text, uint8(0))
	}
	for text := range refusedSheets {
		f.Add(text, uint8(0))
	}
	f.Fuzz(func(t *testing.T, text string, flags uint8) {
		format := data.Format{
			Rows: []string{"", "jobs", "machines"}[flags%3], SizeLine: []string{"", "nm", "mn", "none"}[flags/3%4],
			Labels: []string{"", "yes", "no"}[flags/12%3], Decimal: []string{"", "point", "comma"}[flags/36%3],
		}
		if flags > 127 {
			format.Drop = []string{"2", "M1"}[:1+flags%2]
		} else if flags > 107 {
			format.Columns = []string{"3", "M1"}[:1+flags%2]
		}
		if flags%5 == 0 {
			format.Calendar = weekdays()
		}
		instances, err := format.Read(strings.NewReader(text), "f")
		if (err == nil) == (len(instances) == 0) || err != nil && !strings.HasPrefix(err.Error(), "f:") {
			t.Fatalf("%d instances, error %v", len(instances), err)
		}
		for _, in := range instances {
			if in.JobNames != nil && len(in.JobNames) != in.Jobs() ||
				in.MachineNames != nil && len(in.MachineNames) != in.Machines() {
				t.Errorf("%s has the names %q and %q", in.Package(), in.JobNames, in.MachineNames)
			}
		}
	})
}

func TestAnUnknownValueInAFormatIsRefused(t *testing.T) {
	for _, format := range []data.Format{{Rows: "job"}, {SizeLine: "NM"}, {Labels: "true"}, {Decimal: ","}} {
		if got := read(format, layouts["job-major"]); !strings.HasPrefix(got, "unknown ") {
			t.Errorf("%+v: %s", format, got)
		}
	}
}
