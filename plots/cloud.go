package plots

import (
	"math"
	"strconv"
)

// Cloud is every sequence's mean cost on one package.
type Cloud struct {
	Package      string
	Numbers      []float64
	Means        []float64
	Best         int // index into Numbers and Means
	BestLabel    string
	Lower, Upper Level // one with no name is not drawn

	// The rest may be left out.
	Beside         []Level
	Marked         []int // like Best
	ARPDs          []float64
	Label          func(point int) string
	XLabel, YLabel string // default: "sequence number" and "mean makespan"

	isKeyed bool // another on its sheet needs a key
}

// Level is a named horizontal line.
type Level struct {
	Name  string
	Value float64
}

func (l Level) String() string { return l.Name + " = " + round(l.Value) }

// round keeps one decimal, and more of small values.
func round(x float64) string {
	if math.Abs(x) < 100 {
		return strconv.FormatFloat(x, 'g', 4, 64)
	}
	return strconv.FormatFloat(x, 'f', 1, 64)
}
