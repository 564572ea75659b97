package data_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/seqmine/seqmine/data"
)

func BenchmarkLoadingBenchmarks(b *testing.B) {
	root := os.Getenv("SEQMINE_TESTDATA")
	if root == "" {
		b.Skip("SEQMINE_TESTDATA is not set")
	}
	for _, folder := range []string{"tardiness", "vrf-large"} {
		b.Run(folder, func(b *testing.B) {
			for b.Loop() {
				if _, err := (data.Loader{}).Load(filepath.Join(root, folder)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
