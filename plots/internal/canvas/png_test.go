package canvas

import (
	"bytes"
	"image"
	"image/png"
	"testing"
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
