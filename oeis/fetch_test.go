package oeis_test

import (
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/seqmine/seqmine/oeis"
)

func TestFetch(t *testing.T) {
	good := gzipped(cleanDump)
	send := func(body string) http.HandlerFunc {
		return func(w http.ResponseWriter, _ *http.Request) { io.WriteString(w, body) }
	}
	status := func(code int) http.HandlerFunc {
		return func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(code) }
	}
	putOff := func(until string) http.HandlerFunc {
		return func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Retry-After", until)
			w.WriteHeader(http.StatusTooManyRequests)
		}
	}
	cutOff := func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Length", "1000")
		io.WriteString(w, good[:10])
	}
	stall := func(w http.ResponseWriter, r *http.Request) {
		w.(http.Flusher).Flush()
		<-r.Context().Done()
	}
	for name, c := range map[string]struct {
		answers []http.HandlerFunc // one per attempt expected
		cause   string
	}{
		"at once":        {[]http.HandlerFunc{send(good)}, ""},
		"after trouble":  {[]http.HandlerFunc{status(503), cutOff, send(good)}, ""},
		"forbidden":      {[]http.HandlerFunc{status(403)}, "403"},
		"too many":       {[]http.HandlerFunc{status(429), status(408), send(good)}, ""},
		"put off":        {[]http.HandlerFunc{putOff("1"), send(good)}, ""},
		"for an hour":    {[]http.HandlerFunc{putOff("3600")}, "try again in 1h0m0s"},
		"until a date":   {[]http.HandlerFunc{putOff("Fri, 01 Jan 2100 00:00:00 GMT")}, "try again in"},
		"always failing": {[]http.HandlerFunc{status(500), status(500), status(500)}, "500"},
		"stalled":        {[]http.HandlerFunc{stall, stall, stall}, "timed out"},
		"an error page":  {[]http.HandlerFunc{send("<html>Sorry</html>")}, "HTML"},
		"truncated":      {[]http.HandlerFunc{send(good[:len(good)-5])}, "truncated"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var asked atomic.Int32
			server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
				if r.UserAgent() != "seqmine/test" || r.URL.Path != "/mirror/stripped.gz" {
					t.Errorf("%s asked for %s", r.UserAgent(), r.URL)
				}
				c.answers[min(int(asked.Add(1)), len(c.answers))-1](w, r)
			}))
			defer server.Close()
			dir, want := t.TempDir(), "the old copy"
			if err := os.WriteFile(filepath.Join(dir, oeis.StrippedFile), []byte(want), 0o644); err != nil {
				t.Fatal(err)
			}
			fetcher := oeis.Fetcher{
				BaseURL: server.URL + "/mirror/", UserAgent: "seqmine/test", Pause: time.Millisecond,
			}
			if name == "stalled" {
				fetcher.Timeout = 500 * time.Millisecond
			}
			start := time.Now()
			err := fetcher.Fetch(t.Context(), oeis.StrippedFile, dir)
			if name == "put off" && time.Since(start) < time.Second {
				t.Error("it asked again before the server allowed it")
			}
			if (err == nil) != (c.cause == "") || err != nil && !strings.Contains(err.Error(), c.cause) ||
				int(asked.Load()) != len(c.answers) {
				t.Errorf("after %d requests: %v", asked.Load(), err)
			}
			if c.cause == "" {
				want = good
			}
			got, _ := os.ReadFile(filepath.Join(dir, oeis.StrippedFile))
			if files, _ := os.ReadDir(dir); string(got) != want || len(files) != 1 {
				t.Errorf("the cache holds %v, and the dump is %q", files, got)
			}
		})
	}
}

func TestAGoodCopyIsNeverReplacedByAWorseOne(t *testing.T) {
	const names = "A000001 One\nA000002 Two\n"
	for _, c := range []struct{ file, had, sent, cause string }{
		{oeis.StrippedFile, cleanDump, cleanDump[:40], "middle of a line"},
		{oeis.StrippedFile, cleanDump, gzipped(strings.TrimSpace(cleanDump)), "middle of a line"},
		{oeis.StrippedFile, cleanDump, "A000009 ,1,\n", "cut short or older"},
		{oeis.StrippedFile, cleanDump, "<pre>\n" + cleanDump + "</pre>\n", "HTML"},
		{oeis.NamesFile, names, "<html>\nA000045 is a sequence\n</html>\n", "HTML"},
		{oeis.NamesFile, names, names[:len(names)-2], "middle of a line"},
		{oeis.NamesFile, names, cleanDump, "terms where names"},
	} {
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { io.WriteString(w, c.sent) }))
		path := filepath.Join(t.TempDir(), c.file)
		if err := os.WriteFile(path, []byte(c.had), 0o644); err != nil {
			t.Fatal(err)
		}
		err := oeis.Fetcher{BaseURL: server.URL}.Fetch(t.Context(), c.file, filepath.Dir(path))
		server.Close()
		if kept, _ := os.ReadFile(path); err == nil || !strings.Contains(err.Error(), c.cause) || string(kept) != c.had {
			t.Errorf("%q: %v, and the cache has %q", c.sent, err, kept)
		}
	}
}
