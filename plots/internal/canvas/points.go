package canvas

import (
	"image"
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// mostVectorPoints is how many points are drawn as shapes. More are painted
// into one image under the vector axes: as shapes, 100,000 make 8 MB of SVG.
const mostVectorPoints = 1000

// Points must be a plot's first layer, as its image is opaque, and its axes must be linear.
func (s Style) Points(xs, ys []float64, scale vg.Length) Layer {
	return func(c draw.Canvas, at func(x, y float64) vg.Point) {
		if len(xs) <= mostVectorPoints {
			for i := range xs {
				Dot(c, Blue, 1.8*scale, at(xs[i], ys[i]))
			}
			return
		}
		radius := 0.42 * scale
		if len(xs) < 20_000 {
			radius *= 2
		}
		size := c.Size()
		picture := newInkImage(int(size.X.Dots(s.dpi)), int(size.Y.Dots(s.dpi)), radius.Dots(s.dpi))
		// Asking the axes for each point would take longer than painting it.
		far := max(math.Abs(xs[0]), math.Abs(ys[0]), 1) // a step of 1 could be lost beside large values
		origin := at(0, 0)
		step := at(far, far).Sub(origin).Scale(vg.Length(1 / far))
		for i := range xs {
			x := origin.X + step.X*vg.Length(xs[i])
			y := origin.Y + step.Y*vg.Length(ys[i])
			picture.stamp((x - c.Min.X).Dots(s.dpi), (c.Max.Y - y).Dots(s.dpi))
		}
		if s.pixels == nil {
			c.DrawImage(c.Rectangle, picture.Paletted)
			return
		}
		// Copying is many times quicker than the canvas's resampling.
		left := int(math.Round(c.Min.X.Dots(s.dpi)))
		top := s.pixels.Bounds().Dy() - int(math.Round(c.Max.Y.Dots(s.dpi)))
		picture.copyTo(s.pixels, image.Pt(left, top))
	}
}

// Raster fills a rectangle with cells, of which row 0 is the lowest. It is one image, however many they are.
func (s Style) Raster(c draw.Canvas, area vg.Rectangle, columns, rows int, colour func(column, row int) color.Color) {
	picture := image.NewRGBA(image.Rect(0, 0, max(int(area.Size().X.Dots(s.dpi)), 1), max(int(area.Size().Y.Dots(s.dpi)), 1)))
	size := picture.Rect.Size()
	for y := range size.Y {
		for x := range size.X {
			picture.Set(x, size.Y-1-y, colour(x*columns/size.X, y*rows/size.Y))
		}
	}
	c.DrawImage(area, picture)
}

const (
	shades = 16
	// A point is placed to within an eighth of a pixel, so that its shape is worked out only so many times.
	placesInPixel = 4
)

// inkImage is white paper whose pixels darken as points fall on them. Few shades keep the file small.
type inkImage struct {
	*image.Paletted
	reach  int // the most pixels that a point covers beside its own
	stamps [placesInPixel][placesInPixel][]touch
}

// touch is what a point does to one pixel.
type touch struct {
	at     image.Point // from the point's own pixel
	offset int         // the same, in Pix
	next   [shades]uint8
}

func newInkImage(width, height int, radius float64) *inkImage {
	var ramp color.Palette
	for shade := range shades {
		mix := func(full uint8) uint8 { return uint8(255 - (255-int(full))*shade/(shades-1)) }
		ramp = append(ramp, color.RGBA{mix(Blue.R), mix(Blue.G), mix(Blue.B), 255})
	}
	p := &inkImage{Paletted: image.NewPaletted(image.Rect(0, 0, max(width, 1), max(height, 1)), ramp)}
	p.reach = int(radius) + 1
	middle := func(place int) float64 { return (float64(place) + 0.5) / placesInPixel }
	for down := range placesInPixel {
		for across := range placesInPixel {
			p.stamps[down][across] = p.touches(middle(across), middle(down), radius)
		}
	}
	return p
}

// touches lists the pixels that are darkened by a point at x and y within a pixel.
func (p *inkImage) touches(x, y, radius float64) (all []touch) {
	const opacity = 0.55
	for row := -p.reach; row <= p.reach; row++ {
		for column := -p.reach; column <= p.reach; column++ {
			cover := min(radius+0.5-math.Hypot(float64(column)+0.5-x, float64(row)+0.5-y), 1)
			t := touch{at: image.Pt(column, row), offset: row*p.Stride + column}
			for shade := range t.next {
				t.next[shade] = uint8(shade + int(opacity*max(cover, 0)*float64(shades-1-shade)+0.5))
			}
			if t.next[0] > 0 {
				all = append(all, t)
			}
		}
	}
	return all
}

func (p *inkImage) stamp(x, y float64) {
	if !(x >= 0 && y >= 0 && x < float64(p.Rect.Max.X) && y < float64(p.Rect.Max.Y)) {
		return
	}
	own := image.Pt(int(x), int(y))
	centre := own.Y*p.Stride + own.X
	nearEdge := min(own.X, own.Y, p.Rect.Max.X-1-own.X, p.Rect.Max.Y-1-own.Y) < p.reach
	touches := p.stamps[int(y*placesInPixel)%placesInPixel][int(x*placesInPixel)%placesInPixel]
	for k := range touches {
		if t := &touches[k]; !nearEdge || own.Add(t.at).In(p.Rect) {
			pixel := &p.Pix[centre+t.offset]
			*pixel = t.next[*pixel%shades]
		}
	}
}

// copyTo does what image/draw does, without a call through an interface for each pixel.
func (p *inkImage) copyTo(page *image.RGBA, corner image.Point) {
	var colours [shades][4]uint8
	for shade, c := range p.Palette {
		rgba := c.(color.RGBA)
		colours[shade] = [4]uint8{rgba.R, rgba.G, rgba.B, rgba.A}
	}
	area := p.Rect.Add(corner).Intersect(page.Rect)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		row := page.Pix[page.PixOffset(area.Min.X, y):]
		for x, shade := range p.Pix[p.PixOffset(area.Min.X-corner.X, y-corner.Y):][:area.Dx()] {
			*(*[4]uint8)(row[4*x:]) = colours[shade%shades]
		}
	}
}
