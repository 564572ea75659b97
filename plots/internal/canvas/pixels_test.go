package canvas

import (
	"bytes"
	"image"
	"image/draw"
	"math"
	"math/rand/v2"
	"testing"
)

// plainStamp works out each pixel's cover anew.
func plainStamp(p *image.Paletted, x, y, radius float64) {
	for row := range p.Rect.Dy() {
		for column := range p.Rect.Dx() {
			cover := min(radius+0.5-math.Hypot(float64(column)+0.5-x, float64(row)+0.5-y), 1)
			if pixel := &p.Pix[p.PixOffset(column, row)]; cover > 0 {
				*pixel += uint8(0.55*cover*float64(shades-1-*pixel) + 0.5)
			}
		}
	}
}

func TestPointsArePaintedAsByThePlainLoop(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	place := func(size int) float64 { return (float64(random.IntN(size*placesInPixel)) + 0.5) / placesInPixel }
	for _, radius := range []float64{0.4, 1.75, 3.9} {
		picture := newInkImage(30, 20, radius)
		plain := image.NewPaletted(picture.Rect, picture.Palette)
		for range 100 {
			x, y := place(30), place(20)
			picture.stamp(x, y)
			plainStamp(plain, x, y, radius)
		}
		picture.stamp(math.NaN(), 3)
		for _, corner := range []image.Point{{2, 3}, {-4, -5}, {20, 15}} {
			got, want := image.NewRGBA(image.Rect(0, 0, 40, 25)), image.NewRGBA(image.Rect(0, 0, 40, 25))
			picture.copyTo(got, corner)
			draw.Draw(want, plain.Rect.Add(corner), plain, image.Point{}, draw.Src)
			if !bytes.Equal(got.Pix, want.Pix) {
				t.Errorf("radius %v at %v: the pixels differ", radius, corner)
			}
		}
	}
}
