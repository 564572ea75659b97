package oeis_test

import (
	"fmt"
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

func TestZerosAfterAGzipAreIgnoredButNothingElse(t *testing.T) {
	zeros := strings.Repeat("\x00", 10_000)
	first := gzipped("A000001 ,1,\n")
	second := gzipped("A000002 ,2,\n")
	for file, want := range map[string]string{
		first + "\x00":                 "1 EOF",
		first + zeros + second + zeros: "2 EOF",
		first + zeros + "some garbage": "1 f:2: gzip: invalid header",
	} {
		dump, err := oeis.NewDumpReader(strings.NewReader(file), "f")
		count := -1
		for ; err == nil; count++ {
			_, err = dump.Next()
		}
		if got := fmt.Sprint(count, " ", err); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
