package oeis

import (
	"bufio"
	"io"

	"github.com/klauspost/compress/gzip"
)

// gzipReader reads gzip members one after another. Like gzip itself, it ignores
// the zeros that tapes and some downloaders pad a file with.
type gzipReader struct {
	source *bufio.Reader
	member *gzip.Reader
}

func newGzipReader(source *bufio.Reader) (*gzipReader, error) {
	member, err := gzip.NewReader(source)
	if err != nil {
		return nil, err
	}
	member.Multistream(false)
	return &gzipReader{source, member}, nil
}

func (g *gzipReader) Read(p []byte) (int, error) {
	for {
		n, err := g.member.Read(p)
		if err == io.EOF {
			err = g.nextMember()
		}
		if n > 0 || err != nil || len(p) == 0 {
			return n, err
		}
	}
}

// nextMember returns io.EOF if only zeros are left.
func (g *gzipReader) nextMember() error {
	for range MaxBytes {
		next, err := g.source.Peek(1)
		if err != nil {
			return err
		}
		if next[0] != 0 {
			break
		}
		g.source.Discard(1)
	}
	err := g.member.Reset(g.source)
	g.member.Multistream(false)
	return err
}
