package plots

import (
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/seqmine/seqmine/plots/internal/canvas"
)

// freePlace finds room for a label, as near its point as it can.
func freePlace(within vg.Rectangle, taken []vg.Rectangle, point, size vg.Point) vg.Rectangle {
	for _, lines := range []vg.Length{-0.1, -0.9, -0.5, 1, -2, 2, -3, 3, -4, 4, -5, 5} {
		for _, x := range []vg.Length{labelGap, -labelGap - size.X} {
			box := vg.Rectangle{Min: point.Add(vg.Point{X: x, Y: lines * size.Y})}
			box.Max = box.Min.Add(size)
			inside := box.Min.X >= within.Min.X && box.Max.X <= within.Max.X && box.Min.Y >= within.Min.Y
			if inside && box.Max.Y <= within.Max.Y+size.Y/2 && !overlapsAny(box, taken) {
				return box
			}
		}
	}
	corner := vg.Point{X: max(min(point.X-size.X/2, within.Max.X-size.X), within.Min.X), Y: point.Y + labelGap}
	return vg.Rectangle{Min: corner, Max: corner.Add(size)}
}

const labelGap = 5

// labeller writes labels where they hide no other, and no mark.
type labeller struct {
	draw.Canvas
	words text.Style
	taken []vg.Rectangle
}

func newLabeller(c draw.Canvas, s canvas.Style, size vg.Length) *labeller {
	if s.IsNarrow() {
		size = canvas.SmallestText
	}
	return &labeller{Canvas: c, words: canvas.TextStyle(size)}
}

// reserve keeps labels off a point.
func (l *labeller) reserve(point vg.Point) {
	radius := vg.Point{X: labelGap - 1, Y: 3}
	l.taken = append(l.taken, vg.Rectangle{Min: point.Sub(radius), Max: point.Add(radius)})
}

func (l *labeller) write(box vg.Rectangle, words string) {
	l.taken = append(l.taken, box)
	canvas.Label(l.Canvas, l.words, box.Min.Sub(l.words.Rectangle(words).Min), words)
}

// beside draws a line to the point from a label that has had to move away.
func (l *labeller) beside(point vg.Point, words string) {
	box := freePlace(l.Rectangle, l.taken, point, l.words.Rectangle(words).Size())
	nearest := vg.Point{X: min(max(point.X, box.Min.X), box.Max.X), Y: min(max(point.Y, box.Min.Y), box.Max.Y)}
	if nearest.Y != point.Y {
		canvas.Stroke(l.Canvas, canvas.Ink, 0.4, point, nearest)
	}
	l.write(box, words)
}

// below is for the lowest point, under which there is nothing to hide.
func (l *labeller) below(point vg.Point, words string) {
	size := l.words.Rectangle(words).Size()
	left := max(min(point.X-size.X/2, l.Max.X-size.X), l.Min.X+2)
	box := canvas.Box(left, point.Y-4-size.Y, left+size.X, point.Y-4)
	if box.Min.Y < l.Min.Y-2 || overlapsAny(box, l.taken) {
		l.beside(point, words)
		return
	}
	l.write(box, words)
}

// along writes on one side of a level line: at its left end, at its right, or between. Failing those, it takes the other.
func (l *labeller) along(y vg.Length, isAbove bool, words string) {
	size := l.words.Rectangle(words).Size()
	var boxes []vg.Rectangle
	for _, above := range []bool{isAbove, !isAbove} {
		bottom := y + 1.2
		if !above {
			bottom = y - 1.2 - size.Y
		}
		for _, share := range []vg.Length{0, 1, 0.5} {
			left := l.Min.X + 3 + share*(l.Size().X-size.X-6)
			boxes = append(boxes, canvas.Box(left, bottom, left+size.X, bottom+size.Y))
		}
	}
	isFree := func(box vg.Rectangle) bool { return box.Min.Y >= l.Min.Y-2 && !overlapsAny(box, l.taken) }
	l.write(boxes[max(slices.IndexFunc(boxes, isFree), 0)], words)
}

func overlapsAny(box vg.Rectangle, others []vg.Rectangle) bool {
	return slices.ContainsFunc(others, func(other vg.Rectangle) bool {
		across := box.Min.X < other.Max.X && other.Min.X < box.Max.X
		return across && box.Min.Y < other.Max.Y && other.Min.Y < box.Max.Y
	})
}
