package main

import (
	"io"
	"os"
	"testing"
)

func TestTmp(t *testing.T) {
	run(
		t.Context(),
		[]string{
			"search",
			"--db",
			t.TempDir() + "/s.db",
			"--dump",
			"/work/shared/oeis/stripped.gz",
			"--range",
			"A000001-A100000",
		},
		os.Stdin,
		io.Discard,
		io.Discard,
	)
}
