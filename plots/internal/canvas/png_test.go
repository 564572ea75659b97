package canvas

import (
	"bytes"
	"image"
	"image/draw"
	"image/png"
	"os"
	"path/filepath"
	"testing"
	"time"
)

func TestPNGReadsBackAsItsPicture(t *testing.T) {
	picture := image.NewRGBA(image.Rect(0, 0, 37, 11))
	for i := range picture.Pix {
		picture.Pix[i] = uint8(i * i)
		if i%4 == 3 {
			picture.Pix[i] = 255
		}
	}
	file, err := EncodePNG(picture, 300)
	if err != nil {
		t.Fatal(err)
	}
	read, err := png.Decode(bytes.NewReader(file))
	if err != nil || read.Bounds() != picture.Rect || !bytes.Equal(read.(*image.RGBA).Pix, picture.Pix) {
		t.Errorf("the picture changed; error: %v", err)
	}
}

// BenchmarkPNG gives the reason for an encoder of our own, on the manual's pictures.
func BenchmarkPNG(b *testing.B) {
	files, _ := filepath.Glob("../../../docs/*.png")
	var ours, theirs time.Duration
	var ourBytes, theirBytes int
	for k := 0; b.Loop(); k++ {
		content, _ := os.ReadFile(files[k%len(files)])
		decoded, err := png.Decode(bytes.NewReader(content))
		if err != nil {
			b.Fatal(err)
		}
		picture := image.NewRGBA(decoded.Bounds())
		draw.Draw(picture, picture.Rect, decoded, image.Point{}, draw.Src)
		start := time.Now()
		encoded, _ := EncodePNG(picture, 300)
		middle := time.Now()
		var file bytes.Buffer
		(&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&file, picture)
		ours, theirs = ours+middle.Sub(start), theirs+time.Since(middle)
		ourBytes, theirBytes = ourBytes+len(encoded), theirBytes+file.Len()
	}
	b.ReportMetric(float64(theirs)/float64(ours), "times-as-fast")
	b.ReportMetric(float64(ourBytes)/float64(theirBytes), "times-the-size")
}
