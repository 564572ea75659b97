package main

import (
	"bytes"
	"errors"
	"go/doc"
	"go/format"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// SEQMINE_RELEASED lists the released programs, each in the folder of its source.
func TestTheLastReleasesExamplesStillPrintTheSame(t *testing.T) {
	released := filepath.SplitList(os.Getenv("SEQMINE_RELEASED"))
	if len(released) == 0 {
		t.Skip("SEQMINE_RELEASED is not set")
	}
	count := 0
	check(t, filepath.WalkDir(filepath.Dir(released[len(released)-1]), func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, "_test.go") || strings.Contains(path, "/internal/") {
			return err
		}
		files := token.NewFileSet()
		file, err := parser.ParseFile(files, path, nil, parser.ParseComments)
		check(t, err)
		for _, example := range doc.Examples(file) {
			if example.Play == nil {
				continue // it is within its package, as no user's program is
			}
			var source bytes.Buffer
			program := filepath.Join(t.TempDir(), "main.go")
			check(t, errors.Join(format.Node(&source, files, example.Play), os.WriteFile(program, source.Bytes(), 0o644)))
			printed, err := exec.Command("go", "run", program).CombinedOutput()
			if count++; err != nil || example.Output != "" && strings.TrimSpace(string(printed)) != strings.TrimSpace(example.Output) {
				t.Errorf("Example%s: %v\n%s", example.Name, err, printed)
			}
		}
		return nil
	}))
	if count < 10 {
		t.Errorf("only %d examples were found", count)
	}
}
