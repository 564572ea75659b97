package plots_test

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"image/color"
	"image/png"
	"io"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/solver"
)

func ExampleChart() {
	chart := plots.Chart{
		Title: "Squares", Series: []plots.Series{{X: []float64{1, 2, 3}, Y: []float64{1, 4, 9}, Joined: true}},
	}
	file, err := chart.Figure().Render(plots.PDF)
	fmt.Println(string(file[:4]), err)
	// Output: %PDF <nil>
}

func scatterOf(points int) plots.Cloud {
	r := rand.New(rand.NewPCG(1, 1))
	scatter := plots.Cloud{
		Package: "20x5", BestLabel: "A000001", Lower: plots.Level{Name: "l", Value: 1200},
		Upper: plots.Level{Name: "u", Value: 1220},
	}
	for i := range points {
		scatter.Numbers = append(scatter.Numbers, float64(i+1))
		scatter.Means = append(scatter.Means, 1300+300*r.Float64())
	}
	return scatter
}

// rasterisers turn each format into a PNG of 1950 by 1200, as a reader's viewer would.
var rasterisers = map[plots.Format][]string{
	plots.PNG: {"cat"}, plots.PDF: {"pdftoppm", "-r", "300", "-png", "-"},
	plots.SVG: {"rsvg-convert", "-w", "1950", "-h", "1200"},
}

func TestManyPointsMakeSmallFilesAndLieWhereTheyBelong(t *testing.T) {
	scatter := scatterOf(100_000)
	scatter.Lower.Value = 500 // so the points fill only the top of the plot
	for format, command := range rasterisers {
		t.Run(string(format), func(t *testing.T) {
			file, err := plots.Scatter(scatter, "noise").Render(format)
			if err != nil || len(file) > 2e6 {
				t.Fatalf("%d bytes, %v", len(file), err)
			}
			rasterise := exec.Command(command[0], command[1:]...)
			rasterise.Stdin = bytes.NewReader(file)
			if rasterise.Err != nil && os.Getenv("CI") == "" {
				t.Skip(rasterise.Err)
			}
			if file, err = rasterise.Output(); err != nil {
				t.Fatal(err)
			}
			picture, err := png.Decode(bytes.NewReader(file))
			if err != nil {
				t.Fatal(err)
			}
			inked := func(y int) (pixels int) {
				for x := 500; x < 1500; x++ {
					if red, _, blue, _ := picture.At(x, y).RGBA(); blue > red+0x1000 {
						pixels++
					}
				}
				return pixels
			}
			if top, bottom := inked(250), inked(880); top < 500 || bottom > 0 {
				t.Errorf("of 1000 pixels, %d have ink in the scatter and %d below it", top, bottom)
			}
		})
	}
}

func TestAccentsSurviveInAPDF(t *testing.T) {
	file, err := plots.Chart{Title: "Café Şile 日"}.Figure().Render(plots.PDF)
	extract := exec.Command("pdftotext", "-", "-")
	extract.Stdin = bytes.NewReader(file)
	if extract.Err != nil && os.Getenv("CI") == "" {
		t.Skip(extract.Err)
	}
	if text, _ := extract.Output(); err != nil || !strings.Contains(string(text), "Café Şile □") {
		t.Errorf("%q, %v", text, err)
	}
}

func TestAwkwardValuesAndTextRender(t *testing.T) {
	const hostile = "<script>&\"\x00\x1b 日本 Łódź"
	in, _ := solver.NewInstance(hostile, [][]int64{{0, 0}, {0, 0}})
	in.JobNames = []string{hostile, ""}
	in.MachineNames = []string{hostile, hostile}
	gantt, err := ganttOf(in, in.FileOrder(), hostile)
	if err != nil {
		t.Fatal(err)
	}
	pins, huge := plots.Terms(hostile, []*big.Int{new(big.Int).Lsh(big.NewInt(-1), 4000), big.NewInt(0)})
	none, _ := plots.Terms(hostile, nil)
	for i, figure := range []plots.Figure{
		gantt, pins, huge, none, plots.Scatter(scatterOf(0), hostile), plots.Scatter(scatterOf(1), hostile),
		plots.Overview([]plots.Cloud{scatterOf(0), scatterOf(5), scatterOf(5), scatterOf(2000)}, hostile),
		plots.Spread(hostile, nil, []plots.Strip{{Name: hostile, Values: []float64{0}}}),
		plots.Panels("p", hostile, []plots.Panel{{Strips: []plots.Strip{{Values: []float64{1, 1}}}}}),
		plots.Chart{
			Title: hostile, Series: []plots.Series{{Name: hostile, X: []float64{1}, Y: []float64{math.NaN()}}, {}},
		}.Figure(),
	} {
		for _, format := range []plots.Format{plots.PNG, plots.PDF, plots.SVG} {
			file, err := figure.Render(format)
			if err != nil {
				t.Fatalf("figure %d as %s: %v", i, format, err)
			}
			if format == plots.SVG && !strings.Contains(svgText(t, file), `<script>&"\x00\x1b 日本 Łódź`) {
				t.Errorf("figure %d: its text did not stay text", i)
			}
		}
	}
}

// svgText fails unless the file is well-formed XML with no script.
func svgText(t *testing.T, file []byte) (text string) {
	for decoder := xml.NewDecoder(bytes.NewReader(file)); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			return text
		} else if element, ok := token.(xml.StartElement); err != nil || ok && element.Name.Local == "script" {
			t.Fatalf("%v at %v", err, token)
		} else if characters, ok := token.(xml.CharData); ok {
			text += string(characters)
		}
	}
}

func TestTheRedPointIsTheBest(t *testing.T) {
	scatter := scatterOf(100)
	scatter.Best = 90
	scatter.Means[scatter.Best], scatter.Lower.Value, scatter.Upper.Value = 1230, 1150, 1160
	file, _ := plots.Scatter(scatter, "").Render(plots.PNG)
	picture, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	size := picture.Bounds().Size()
	near := 0
	for at := range size.X * size.Y {
		x, y := at%size.X, at/size.X
		if color.RGBAModel.Convert(picture.At(x, y)) != (color.RGBA{213, 94, 0, 255}) {
			continue
		}
		if x < size.X/2 || y < size.Y/2 {
			t.Fatalf("there is red at %d, %d", x, y)
		}
		near++
	}
	if near < 180 {
		t.Errorf("only %d pixels are red", near)
	}
}

// placesOf returns where each text begins, with y rising upwards.
func placesOf(t *testing.T, figure plots.Figure, text string) (places [][2]float64) {
	file, err := figure.Render(plots.SVG)
	if err != nil {
		t.Fatal(err)
	}
	for _, match := range regexp.MustCompile(`<text x="(\S+)" y="(\S+)"[^>]*>`+text).FindAllSubmatch(file, -1) {
		x, _ := strconv.ParseFloat(string(match[1]), 64)
		y, _ := strconv.ParseFloat(string(match[2]), 64)
		places = append(places, [2]float64{x, -y})
	}
	return places
}

func TestAGanttChartCallsAJobByItsNameAlone(t *testing.T) {
	in, _ := solver.NewInstance("", [][]int64{{1, 900}, {300, 400}})
	in.JobNames = []string{"Oak bench", "Crate"}
	gantt, _ := ganttOf(in, in.FileOrder(), "")
	// One of the bench's bars is too short for it, and each job has a row of its own.
	benches, crates := placesOf(t, gantt, "Oak bench"), placesOf(t, gantt, "Crate")
	if len(benches) != 2 || len(crates) != 3 || placesOf(t, gantt, "#") != nil {
		t.Error(benches, crates)
	}
}

func TestAnOverviewNamesItsAxisUnderEachColumn(t *testing.T) {
	overview := plots.Overview(slices.Repeat([]plots.Cloud{scatterOf(5)}, 9), "")
	labels := placesOf(t, overview, "sequence number")
	if len(labels) != 3 || labels[0][1] != labels[2][1] || labels[0][1] > 50 {
		t.Error(labels)
	}
}

func TestALoneValueLiesInTheMiddleOfItsAxis(t *testing.T) {
	chart := plots.Chart{Series: []plots.Series{{X: []float64{7}, Y: []float64{500}}}}.Figure()
	if below, above := placesOf(t, chart, `49\d<`), placesOf(t, chart, `50[1-9]<`); below == nil || above == nil {
		t.Errorf("the ticks below are at %v, and those above at %v", below, above)
	}
}
