package canvas

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"math"

	"github.com/klauspost/compress/zlib"
)

// EncodePNG writes an opaque picture. image/png would leave out the resolution, which makes a figure print at
// its size. It also tries five filters on every row, which is most of its time, and only harms flat colours.
// By BenchmarkPNG this is 4.6 times as fast as its fastest level, and the files are a fifth smaller.
func EncodePNG(picture *image.RGBA, dpi int) ([]byte, error) {
	size := picture.Bounds().Size()
	var compressed bytes.Buffer
	rows, err := zlib.NewWriterLevel(&compressed, zlib.BestSpeed)
	if err != nil {
		return nil, err
	}
	row := make([]byte, 1+3*size.X+1) // no filter, the colours, and room for the last pixel's alpha
	for y := range size.Y {
		pixels := picture.Pix[y*picture.Stride:]
		for x := range size.X {
			*(*[4]byte)(row[1+3*x:]) = [4]byte(pixels[4*x:])
		}
		if _, err := rows.Write(row[:len(row)-1]); err != nil {
			return nil, err
		}
	}
	if err := rows.Close(); err != nil {
		return nil, err
	}

	const bitsPerSample, trueColour, inMetres = 8, 2, 1
	perMetre := int(math.Round(float64(dpi) / 0.0254))
	file := []byte("\x89PNG\r\n\x1a\n")
	file = appendChunk(file, "IHDR", append(twoWords(size.X, size.Y), bitsPerSample, trueColour, 0, 0, 0))
	file = appendChunk(file, "pHYs", append(twoWords(perMetre, perMetre), inMetres))
	file = appendChunk(file, "IDAT", compressed.Bytes())
	return appendChunk(file, "IEND", nil), nil
}

func twoWords(x, y int) []byte {
	return binary.BigEndian.AppendUint64(nil, uint64(x)<<32|uint64(y))
}

func appendChunk(file []byte, kind string, body []byte) []byte {
	file = binary.BigEndian.AppendUint32(file, uint32(len(body)))
	start := len(file)
	file = append(append(file, kind...), body...)
	return binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(file[start:]))
}
