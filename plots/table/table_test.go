package table_test

import (
	"math"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/plots/table"
)

func Example() {
	t := table.New("sequence", "arpd")
	t.Add(table.Text("A081261"), table.Float(16.9213, 2))
	t.Write(os.Stdout, table.Aligned)
	// Output:
	// sequence   arpd
	// A081261   16.92
}

func TestTextStaysTextAndNumbersStayExact(t *testing.T) {
	awkward := table.New("a", "a", "=b")
	awkward.Add(table.Text("=1+1"), table.Int(-5), table.Float(-0.125, 1))
	awkward.Add(table.Text("-1,2"), table.Int(int64(1<<53+1)), table.Float(math.NaN(), 1))
	awkward.Add(table.Text("@x\x1b[31m_&"), table.Ints([]int{2, 1}), table.Float(1e300, -1))
	for format, want := range map[table.Format]string{
		table.CSV: "a,a,'=b\n'=1+1,-5,-0.125\n\"'-1,2\",9007199254740993,\n'@x\\x1b[31m_&,2 1,1e+300\n",
		table.JSON: `[
{"a":"=1+1","a_2":-5,"=b":-0.125},
{"a":"-1,2","a_2":"9007199254740993","=b":null},
{"a":"@x\u001b[31m_\u0026","a_2":[2,1],"=b":1e+300}
]
`,
		table.Aligned: `a                            a      =b
=1+1                        -5    -0.1
-1,2          9007199254740993
@x\x1b[31m_&               2 1  1e+300
`,
		table.LaTeX: `\begin{tabular}{lrr}
\hline
a & a & =b \\
\hline
=1+1 & -5 & -0.1 \\
-1,2 & 9007199254740993 &  \\
@x\textbackslash{}x1b{[}31m\_\& & 2 1 & 1e+300 \\
\hline
\end{tabular}
`,
	} {
		var got strings.Builder
		if err := awkward.Write(&got, format); err != nil || got.String() != want {
			t.Errorf("%s: %v\n%s\nwant:\n%s", format, err, &got, want)
		}
	}
}

func TestRowsStreamBeforeTheTableEnds(t *testing.T) {
	var out strings.Builder
	w := table.NewWriter(&out, table.CSV, []string{"n"})
	for n := range 50_000 {
		if err := w.Row([]table.Cell{table.Int(n)}); err != nil {
			t.Fatal(err)
		}
	}
	if early := out.Len(); w.Close() != nil || early < out.Len()/2 || strings.Count(out.String(), "\n") != 50_001 {
		t.Errorf("%d of %d bytes came before Close", early, out.Len())
	}
}

func TestAnUnknownFormatOrARaggedRowIsRefused(t *testing.T) {
	var out strings.Builder
	ragged := table.New("a", "b")
	ragged.Add(table.Int(1))
	if table.New("a").Write(&out, "xml") == nil || ragged.Write(&out, table.CSV) == nil || out.Len() > 0 {
		t.Errorf("printed %q", &out)
	}
}

func TestGrouped(t *testing.T) {
	for number, want := range map[string]string{"999": "999", "1000": "1,000", "-123456.7891": "-123,456.7891"} {
		if got := table.Grouped(number); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestAWrappedLaTeXTableUsesTheWholeLine(t *testing.T) {
	totalWidth := func(word string) (total float64) {
		wide := table.New("a", "b")
		wide.Add(table.Text(strings.Repeat(word, 40)), table.Text(strings.Repeat(word, 20)))
		var out strings.Builder
		wide.Write(&out, table.LaTeX)
		for _, column := range regexp.MustCompile(`p\{([\d.]+)pt`).FindAllStringSubmatch(out.String(), -1) {
			width, _ := strconv.ParseFloat(column[1], 64)
			total += width
		}
		return total
	}
	if short, long := totalWidth("an "), totalWidth("unbreakable "); short < 300 || math.Abs(short-long) > 0.2 {
		t.Errorf("the columns take %.1f pt with short words, and %.1f pt with long ones", short, long)
	}
}
