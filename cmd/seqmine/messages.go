package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/google/renameio/v2/maybe"
	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/plots/table"
)

// warn writes to stderr. Messages may quote users' text.
func (a *app) warn(message string) {
	clearLine := ""
	if a.onTerminal() {
		clearLine = "\r\x1b[K" // of a progress bar
	}
	fmt.Fprintf(a.stderr, "%sseqmine: %s\n", clearLine, table.Printable(message, "\n\t"))
}

func (a *app) warnf(format string, args ...any) { a.warn(fmt.Sprintf(format, args...)) }

// say writes one line for people to stdout.
func (a *app) say(format string, args ...any) {
	fmt.Fprintln(a.stdout, table.Printable(fmt.Sprintf(format, args...), ""))
}

// sayFacts writes aligned names and values.
func (a *app) sayFacts(facts [][2]string) {
	width := 0
	for _, fact := range facts {
		width = max(width, len(fact[0]))
	}
	for _, fact := range facts {
		if fact[1] != "" {
			a.say("  %-*s  %s", width, fact[0], fact[1])
		}
	}
}

// sayTable writes a table for people under a heading.
func (a *app) sayTable(heading string, t *table.Table) error {
	a.say("")
	a.say("%s", heading)
	return t.Write(a.stdout, table.Aligned)
}

func (a *app) onTerminal() bool {
	file, ok := a.stderr.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// progress is a bar with rate and time left that shows only on a terminal.
type progress struct{ *progressbar.ProgressBar }

// newProgress takes a total of −1 if it is unknown.
func (a *app) newProgress(description, unit string, total int64) progress {
	out := io.Discard
	if a.onTerminal() {
		out = a.stderr
	}
	return progress{progressbar.NewOptions64(total,
		progressbar.OptionSetWriter(out), progressbar.OptionSetDescription(description), progressbar.OptionThrottle(100*time.Millisecond),
		progressbar.OptionShowBytes(unit == "bytes"), progressbar.OptionSetItsString(unit), progressbar.OptionShowCount(),
		showRateUnless(unit == "bytes"), progressbar.OptionSetPredictTime(true), progressbar.OptionSetWidth(15),
		progressbar.OptionSetSpinnerChangeInterval(0), progressbar.OptionClearOnFinish())}
}

func showRateUnless(shownAlready bool) progressbar.Option {
	if shownAlready {
		return func(*progressbar.ProgressBar) {}
	}
	return progressbar.OptionShowIts()
}

// A bar's errors are those of writing to the terminal, and not worth failing for.
func (p progress) step()  { _ = p.Add(1) }
func (p progress) close() { _, _ = p.Clear(), p.Exit() }

// writeFile makes a file appear whole or not at all. It never replaces a database.
func writeFile(path string, content []byte) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() || strings.HasPrefix(path, "/dev/") && !strings.HasPrefix(path, "/dev/shm/") {
		return os.WriteFile(path, content, 0o666) // a pipe or a terminal must not be renamed over
	} else if err == nil && isDatabase(path) {
		return fmt.Errorf("%s is a database; it is not overwritten", path)
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	err := maybe.WriteFile(path, content, 0o666)
	if cause := new(fs.PathError); errors.As(err, &cause) {
		return fmt.Errorf("%s: %w", path, cause.Err) // not the temporary file's name
	}
	return err
}

func isDatabase(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	const magic = "SQLite format 3\x00"
	start, _ := io.ReadAll(io.LimitReader(file, int64(len(magic))))
	return string(start) == magic
}

func writeTable(path string, t *table.Table, format table.Format) error {
	var content bytes.Buffer
	if err := t.Write(&content, format); err != nil {
		return err
	}
	return writeFile(path, content.Bytes())
}

func writeFigure(path string, figure plots.Figure, format plots.Format) error {
	content, err := figure.Render(format)
	if err != nil {
		return err
	}
	return writeFile(path, content)
}

// writeFigures draws on all cores, and does nothing if dir is empty.
func (a *app) writeFigures(ctx context.Context, dir string, format plots.Format, figures ...plots.Figure) error {
	if dir == "" || len(figures) == 0 {
		return nil
	}
	err := pipeline.Engine{}.Each(ctx, len(figures), func(_ context.Context, i int) error {
		name := strings.NewReplacer("/", "-", `\`, "-").Replace(figures[i].Name)
		return writeFigure(filepath.Join(dir, name+"."+string(format)), figures[i], format)
	})
	if err == nil {
		a.warnf("wrote %s to %s", count(len(figures), "figure"), dir)
	}
	return err
}

// count writes "1 figure" or "10,000 figures".
func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return thousands(n) + " " + noun
}

func thousands(n int) string {
	if n < 1000 {
		return fmt.Sprint(n)
	}
	return fmt.Sprintf("%s,%03d", thousands(n/1000), n%1000)
}
