package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"regexp"

	"golang.org/x/term"

	"github.com/seqmine/seqmine/plots/table"
)

// warn writes to stderr. Messages may quote users' text.
func (a *app) warn(message string) {
	clearLine := ""
	if a.onTerminal() {
		clearLine = "\r\x1b[K" // of a progress bar
	}
	// Each of a file's questions begins with its place.
	message = placeAtStart.ReplaceAllString(table.Printable(message, "\n\t"), "\nseqmine: $1")
	fmt.Fprintf(a.stderr, "%sseqmine: %s\n", clearLine, message)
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

// watchedWriter remembers its first failure, which the printing of messages does not check for.
type watchedWriter struct {
	io.Writer
	err error
}

func (w *watchedWriter) Write(p []byte) (int, error) {
	n, err := w.Writer.Write(p)
	w.err = cmp.Or(w.err, err)
	return n, err
}

var placeAtStart = regexp.MustCompile(`\n(\S[^\n]*?:\d+: )`)
