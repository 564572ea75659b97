package data_test

import (
	"fmt"
	"os"
	"strconv"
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
		for _, saved := range []string{text, "\ufeff" + crlf, marked,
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
	} {
		if got := read(data.Format{}, text); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestRowsFlagDoesNotOverruleTheContent(t *testing.T) {
	if got := read(data.Format{Rows: "machines"}, layouts["job-major"]); got != fourByThree {
		t.Error(got)
	}
}

func TestCodePages(t *testing.T) {
	for encoding, want := range map[string]string{"windows-1252": "Sège", "windows-1251": "Sиge"} {
		instances, err := data.Format{Encoding: encoding, Columns: []string{"all"}}.Read(strings.NewReader("S\xe8ge;B\n5;6\n"), "f")
		if err != nil || instances[0].MachineName(0) != want {
			t.Errorf("%q: %v, %v", encoding, instances, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, text := range layouts {
		f.Add(text, uint8(0))
	}
	for _, text := range moreLayouts {
		f.Add(text, uint8(0))
	}
	for _, c := range sheets {
		f.Add(c.text, uint8(0))
	}
	for _, c := range questions {
		f.Add(c.text, uint8(0))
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
			format = weekdays()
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
		if got := read(format, layouts["job-major"]); !strings.Contains(got, "unknown ") {
			t.Errorf("%+v: %s", format, got)
		}
	}
}

// Each entry of the file is a quoted text, and the start of the message that refuses it.
func TestBadFilesGetFileLineAndCause(t *testing.T) {
	content, err := os.ReadFile("testdata/refusals.txt")
	if err != nil {
		t.Fatal(err)
	}
	for entry := range strings.SplitSeq(strings.TrimSpace(string(content)), "\n\n") {
		quoted, want, _ := strings.Cut(entry, "\n")
		text, err := strconv.Unquote(quoted)
		if got := read(data.Format{}, text); err != nil || !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %s, want %s", quoted, got, want)
		}
	}
}
