package plots

import (
	"image"
	"image/color"
	imagedraw "image/draw"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// mostVectorPoints is how many points are drawn as shapes. More are painted
// into one image under the vector axes: as shapes, 100,000 make 8 MB of SVG.
const mostVectorPoints = 1000

// points must be a plot's first layer, as its image is opaque.
func (s style) points(xs, ys []float64, scale vg.Length) layer {
	return func(c draw.Canvas, at func(x, y float64) vg.Point) {
		if len(xs) <= mostVectorPoints {
			for i := range xs {
				dot(c, blue, 1.8*scale, at(xs[i], ys[i]))
			}
			return
		}
		radius := 0.42 * scale
		if len(xs) < 20_000 {
			radius *= 2
		}
		size := c.Size()
		picture := newInkImage(int(size.X.Dots(s.dpi)), int(size.Y.Dots(s.dpi)))
		for i := range xs {
			p := at(xs[i], ys[i])
			picture.stamp((p.X - c.Min.X).Dots(s.dpi), (c.Max.Y - p.Y).Dots(s.dpi), radius.Dots(s.dpi))
		}
		if s.pixels == nil {
			c.DrawImage(c.Rectangle, picture.Paletted)
			return
		}
		// Copying is many times quicker than the canvas's resampling.
		corner := image.Pt(int(math.Round(c.Min.X.Dots(s.dpi))),
			s.pixels.Bounds().Dy()-int(math.Round(c.Max.Y.Dots(s.dpi))))
		imagedraw.Draw(s.pixels, picture.Bounds().Add(corner), picture.Paletted, image.Point{}, imagedraw.Src)
	}
}

// inkImage is white paper whose pixels darken as points fall on them. Few shades keep the file small.
type inkImage struct{ *image.Paletted }

const shades = 16

func newInkImage(width, height int) inkImage {
	var ramp color.Palette
	for shade := range shades {
		mix := func(full uint8) uint8 { return uint8(255 - (255-int(full))*shade/(shades-1)) }
		ramp = append(ramp, color.RGBA{mix(blue.R), mix(blue.G), mix(blue.B), 255})
	}
	return inkImage{image.NewPaletted(image.Rect(0, 0, max(width, 1), max(height, 1)), ramp)}
}

func (p inkImage) stamp(x, y, radius float64) {
	const opacity = 0.55
	area := image.Rect(int(x-radius), int(y-radius), int(x+radius)+1, int(y+radius)+1).Intersect(p.Rect)
	for row := area.Min.Y; row < area.Max.Y; row++ {
		for column := area.Min.X; column < area.Max.X; column++ {
			dx, dy := float64(column)+0.5-x, float64(row)+0.5-y
			if cover := min(radius+0.5-math.Sqrt(dx*dx+dy*dy), 1); cover > 0 {
				pixel := &p.Pix[row*p.Stride+column]
				*pixel += uint8(opacity*cover*float64(shades-1-*pixel) + 0.5)
			}
		}
	}
}
