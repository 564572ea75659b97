package main

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/seqmine/seqmine/oeis"
)

// TestMain puts this package on the PATH as seqmine.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"seqmine": main}) }

func TestScripts(t *testing.T) {
	server := mirror(t)
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("HOME", env.WorkDir)
			env.Setenv("MIRROR", server)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			// status CODE ARGS... runs seqmine and checks its exit code.
			"status": func(ts *testscript.TestScript, _ bool, args []string) {
				err := ts.Exec("seqmine", args[1:]...)
				if want := "exit status " + args[0]; fmt.Sprint(err) != want {
					ts.Fatalf("got %v, want %s", err, want)
				}
			},
		},
	})
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// catalogueDumps returns the built-in catalogue as the two files of the OEIS.
func catalogueDumps() map[string][]byte {
	files := map[string][]byte{}
	for _, name := range []string{oeis.StrippedFile, oeis.NamesFile} {
		var b bytes.Buffer
		w := gzip.NewWriter(&b)
		for _, s := range oeis.Catalogue() {
			fmt.Fprintln(w, s.ID, map[string]string{
				oeis.StrippedFile: "," + s.Terms + ",", oeis.NamesFile: s.Name,
			}[name])
		}
		w.Close()
		files[name] = b.Bytes()
	}
	return files
}

// mirror serves catalogueDumps on the loopback interface, and forbids all else.
func mirror(t testing.TB) string {
	files := catalogueDumps()
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if content, ok := files[r.URL.Path[1:]]; ok && strings.HasPrefix(r.UserAgent(), "seqmine/") {
			w.Write(content)
		} else {
			w.WriteHeader(http.StatusForbidden)
		}
	}))
	t.Cleanup(server.Close)
	return server.URL
}

// folder is a scratch working directory, which is also the home and so has no fetched dump.
type folder struct {
	testing.TB
	dir string
}

func newFolder(t testing.TB) folder { return folder{t, t.TempDir()} }

func (f folder) path(name string) string { return filepath.Join(f.dir, name) }

func (f folder) write(name, content string) {
	check(f, os.MkdirAll(filepath.Dir(f.path(name)), 0o755))
	check(f, os.WriteFile(f.path(name), []byte(content), 0o644))
}

func (f folder) command(program string, args ...string) *exec.Cmd {
	c := exec.CommandContext(f.Context(), program, args...)
	c.Dir = f.dir
	c.Env = append(os.Environ(), "HOME="+f.dir, "XDG_CACHE_HOME="+f.path("cache"))
	return c
}

func output(t testing.TB, c *exec.Cmd) string {
	t.Helper()
	var stderr strings.Builder
	c.Stderr = &stderr
	stdout, err := c.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", c, err, &stderr)
	}
	return string(stdout)
}

func (f folder) seqmine(args ...string) string {
	f.Helper()
	return output(f, f.command("seqmine", args...))
}

// rows runs seqmine and returns its CSV.
func (f folder) rows(args ...string) []map[string]string {
	f.Helper()
	return parseCSV(f, strings.NewReader(f.seqmine(append(args, "--format", "csv")...)), ',')
}

func parseCSV(t testing.TB, r io.Reader, comma rune) (rows []map[string]string) {
	reader := csv.NewReader(r)
	reader.Comma, reader.LazyQuotes = comma, comma == '\t' // the tables of cases do not quote
	records, err := reader.ReadAll()
	check(t, err)
	for _, record := range records[1:] {
		rows = append(rows, map[string]string{})
		for i, column := range records[0] {
			rows[len(rows)-1][column] = record[i]
		}
	}
	return rows
}

// writeSynthetic writes a gzipped dump of distinct sequences, of 20 terms with that many digits.
func (f folder) writeSynthetic(name string, sequences, digits int) {
	file, err := os.Create(f.path(name))
	check(f, err)
	zipped, _ := gzip.NewWriterLevel(file, gzip.BestSpeed)
	w, r := bufio.NewWriter(zipped), rand.New(rand.NewPCG(1, 1))
	for id := 1; id <= sequences; id++ {
		w.WriteString(oeis.ID(id).String() + " ,")
		for range 20 {
			w.WriteByte('1' + byte(r.IntN(9)))
			for range digits - 1 {
				w.WriteByte('0' + byte(r.IntN(10)))
			}
			w.WriteByte(',')
		}
		w.WriteByte('\n')
	}
	check(f, errors.Join(w.Flush(), zipped.Close(), file.Close()))
}

// needTool skips a test without the program, except in CI, which installs it.
func needTool(t testing.TB, program string) {
	if _, err := exec.LookPath(program); err != nil && os.Getenv("CI") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skipf("%s is not installed", program)
	}
}

// testdata returns the path of a real data file, or skips the test.
func testdata(t testing.TB, name string) string {
	dir := os.Getenv("SEQMINE_TESTDATA")
	if dir == "" {
		t.Skip("SEQMINE_TESTDATA is unset, so there is no real data to test on")
	}
	return filepath.Join(dir, name)
}
