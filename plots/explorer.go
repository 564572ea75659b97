package plots

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"encoding/json"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"

	"github.com/seqmine/seqmine/plots/table"
)

// Sequence is what a report says of a point of its scatter plots.
type Sequence struct {
	Number             int
	Label, Name, Terms string
	Overall            string
}

// points is a scatter plot: each sequence's mean, between two lines.
type points struct {
	Name                  string
	Numbers, Means, ARPDs []float64
	XLabel, YLabel        string
	Lower, Upper          Level
}

// explorerData is what explorer.js reads. Each part is JSON, gzipped, in base64.
// The texts are apart so that the plots need not wait for them.
type explorerData struct{ Points, Texts string }

type explorerPoints struct {
	Steps []int          `json:"steps"` // from each sequence's number to the next
	Plots []explorerPlot `json:"plots"`
}

type explorerPlot struct {
	Title  string    `json:"title"`
	Name   string    `json:"name"`
	Lower  Level     `json:"lower"`
	Upper  Level     `json:"upper"`
	Values []float64 `json:"values"` // the distinct means, rising
	Places []int32   `json:"places"` // by sequence: its mean's among them, or −1
	Axes   [2]string `json:"axes"`
	// A sequence's ARPD, in hundredths, is its mean's base plus its own rest, which is small and packs well.
	Bases []int64 `json:"bases,omitempty"`
	Rests []int64 `json:"rests,omitempty"`
}

type explorerTexts struct {
	Labels  []string `json:"labels"`
	Names   []string `json:"names"`
	Terms   []string `json:"terms"`
	Overall []string `json:"overall"`
}

// Beyond this many points, the plots stay pictures.
const mostExplored = 6_000_000

// explorer returns nil if there is nothing to explore, or too much.
func (r Report) explorer() (*explorerData, error) {
	var scatters []Figure
	for _, section := range r.Sections {
		for _, figure := range section.Figures {
			if figure.points != nil {
				scatters = append(scatters, figure)
			}
		}
	}
	if size := len(scatters) * len(r.Sequences); size == 0 || size > mostExplored {
		return nil, nil
	}
	sequences := slices.SortedFunc(slices.Values(r.Sequences), func(a, b Sequence) int { return a.Number - b.Number })
	points, pointsErr := packJSON(pointsOf(sequences, scatters))
	texts, textsErr := packJSON(textsOf(sequences))
	return &explorerData{Points: points, Texts: texts}, errors.Join(pointsErr, textsErr)
}

func pointsOf(sequences []Sequence, scatters []Figure) (all explorerPoints) {
	placeOf := make(map[int]int, len(sequences))
	previous := 0
	for place, s := range sequences {
		placeOf[s.Number] = place
		all.Steps = append(all.Steps, s.Number-previous)
		previous = s.Number
	}
	for _, figure := range scatters {
		c := figure.points
		plot := explorerPlot{Title: figure.Title, Name: c.Name, Lower: c.Lower, Upper: c.Upper, Axes: [2]string{c.XLabel, c.YLabel}}
		plot.Values = slices.Compact(slices.Sorted(slices.Values(c.Means)))
		plot.Places = slices.Repeat([]int32{-1}, len(sequences))
		if c.ARPDs != nil && !slices.ContainsFunc(c.ARPDs, math.IsNaN) {
			plot.Bases, plot.Rests = make([]int64, len(plot.Values)), make([]int64, len(sequences))
		}
		for k, mean := range c.Means {
			if place, known := placeOf[int(c.Numbers[k])]; known {
				rank, _ := slices.BinarySearch(plot.Values, mean)
				plot.Places[place] = int32(rank)
				if plot.Rests != nil {
					hundredths := int64(math.Round(100 * c.ARPDs[k]))
					plot.Bases[rank] = cmp.Or(plot.Bases[rank], hundredths, 1)
					plot.Rests[place] = hundredths - plot.Bases[rank]
				}
			}
		}
		all.Plots = append(all.Plots, plot)
	}
	return all
}

func textsOf(sequences []Sequence) (all explorerTexts) {
	const longestName, longestTerms = 200, 44
	for _, s := range sequences {
		all.Labels, all.Overall = append(all.Labels, s.Label), append(all.Overall, s.Overall)
		all.Names = append(all.Names, table.Printable(table.Abridged(s.Name, longestName).String(), ""))
		all.Terms = append(all.Terms, FirstTerms(s.Terms, longestTerms))
	}
	return all
}

// FirstTerms shortens a list of terms to about a width, between two terms if it can.
func FirstTerms(terms string, width int) string {
	if len(terms) <= width {
		return terms
	}
	if comma := strings.LastIndexByte(terms[:width], ','); comma > 0 {
		return terms[:comma+1] + "…"
	}
	return terms[:width] + "…"
}

func packJSON[T explorerPoints | explorerTexts](content T) (string, error) {
	var packed bytes.Buffer
	zipper := gzip.NewWriter(&packed)
	err := errors.Join(json.NewEncoder(zipper).Encode(content), zipper.Close())
	return base64.StdEncoding.EncodeToString(packed.Bytes()), err
}
