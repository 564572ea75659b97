package plots

import (
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/seqmine/seqmine/plots/internal/canvas"
)

// Terms returns the pin plot and the scatter plot of a sequence's terms, named
// name-pin and name-scatter. Terms beyond a million go on a logarithmic scale.
func Terms(name string, terms []*big.Int) (pins, scatter Figure) {
	logarithmic := slices.ContainsFunc(terms, func(t *big.Int) bool { return t.CmpAbs(big.NewInt(1e6)) > 0 })
	yLabel := "term"
	if logarithmic {
		yLabel = "sign(term) × log10(1 + |term|)"
	}
	xs := make([]float64, len(terms))
	ys := make([]float64, len(terms))
	for i, term := range terms {
		xs[i], ys[i] = float64(i+1), float64(term.Int64())
		if logarithmic {
			// By mantissa and exponent, since a term may be beyond a float64.
			var mantissa big.Float
			exponent := new(big.Float).SetInt(new(big.Int).Add(new(big.Int).Abs(term),
				big.NewInt(1))).MantExp(&mantissa)
			m, _ := mantissa.Float64()
			ys[i] = float64(term.Sign()) * (math.Log10(m) + float64(exponent)*math.Log10(2))
		}
	}
	figure := func(suffix, title string, withPins bool) Figure {
		return newFigure(name+suffix, title, numbersOf([]Series{{Name: yLabel, X: xs, Y: ys}}), canvas.Drawing{
			Draw: func(c draw.Canvas, s canvas.Style) {
				p := s.NewPlot("", "position in the list of terms", yLabel)
				p.X.Tick.Marker = s.Ticks(8, true)
				p.Y.Tick.Marker = s.Ticks(6, !logarithmic)
				canvas.Span(&p.X, 0.02, 0.02, xs)
				canvas.Span(&p.Y, 0.05, 0.05, ys)
				if withPins {
					canvas.Span(&p.Y, 0.03, 0.05, ys, []float64{0})
				}
				p.Add(s.Points(xs, ys, 1), canvas.Layer(func(c draw.Canvas, at func(x, y float64) vg.Point) {
					for i := 0; withPins && i < len(xs); i++ {
						canvas.Stroke(c, canvas.Blue, 0.7, at(xs[i], 0), at(xs[i], ys[i]))
					}
				}))
				p.Draw(c)
			}})
	}
	return figure("-pin", "Pin plot of "+name, true), figure("-scatter", "Scatter plot of "+name, false)
}
