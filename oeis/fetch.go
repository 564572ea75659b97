package oeis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"github.com/cenkalti/backoff/v5"
)

// The dumps' names, on the server and in the cache.
const (
	StrippedFile = "stripped.gz"
	NamesFile    = "names.gz"
)

// Site is where the OEIS publishes its dumps.
const Site = "https://oeis.org"

// CacheDir returns the folder for downloaded dumps. It may not exist yet.
func CacheDir() (string, error) {
	dir, err := os.UserCacheDir()
	return filepath.Join(dir, "seqmine"), err
}

// Fetcher downloads dumps. Only BaseURL and UserAgent are required.
type Fetcher struct {
	BaseURL   string
	UserAgent string        // the OEIS refuses libraries' default ones
	Attempts  int           // per file; default 3
	Pause     time.Duration // before the first retry, doubling after; default 1 s
	Timeout   time.Duration // of silence from the server; default 30 s
	// Progress, if set, gets a copy of each attempt's bytes. Size is -1 if unknown.
	Progress func(file string, size int64) io.Writer
}

// transient marks a failure that another attempt may get past.
type transient struct {
	error
	retryAfter time.Duration // what the server asked for, if anything
}

// longestWait is how long a server may put us off before we give up.
const longestWait = 2 * time.Minute

func (t transient) Unwrap() error { return t.error }

// Fetch downloads [StrippedFile] or [NamesFile] into dir. An older copy is
// replaced, atomically, only once the whole download has been read as that kind of dump.
func (f Fetcher) Fetch(ctx context.Context, file, dir string) error {
	address, err := url.JoinPath(f.BaseURL, file)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	pauses := &backoff.ExponentialBackOff{InitialInterval: cmp.Or(f.Pause, time.Second), Multiplier: 2, MaxInterval: longestWait}
	var failure error
	_, err = backoff.Retry(ctx, func() (none struct{}, _ error) {
		failure = f.attempt(ctx, address, file, dir)
		switch trouble, isTransient := errors.AsType[transient](failure); {
		case !isTransient:
			return none, backoff.Permanent(failure)
		case trouble.retryAfter > longestWait:
			failure = fmt.Errorf("%w, and asks to try again in %s", failure, trouble.retryAfter.Round(time.Second))
			return none, backoff.Permanent(failure)
		case trouble.retryAfter > 0:
			return none, &backoff.RetryAfterError{Duration: trouble.retryAfter}
		}
		return none, failure
	}, backoff.WithBackOff(pauses), backoff.WithMaxTries(uint(cmp.Or(f.Attempts, 3))), backoff.WithMaxElapsedTime(0))
	if err != nil {
		return cmp.Or(ctx.Err(), fmt.Errorf("%s: %w", address, failure))
	}
	return nil
}

func (f Fetcher) attempt(ctx context.Context, address, file, dir string) error {
	partial, err := os.CreateTemp(dir, "."+file+"-*")
	if err != nil {
		return err
	}
	defer os.Remove(partial.Name())
	defer partial.Close()

	if err := f.download(ctx, address, file, partial); err != nil {
		return err
	}
	highest, err := checkContent(io.NewSectionReader(partial, 0, maxBytes), file)
	if err != nil {
		return err
	}
	if older, err := os.Open(filepath.Join(dir, file)); err == nil {
		had, _ := checkContent(older, file) // a damaged copy is worth nothing
		older.Close()
		if highest < had {
			return fmt.Errorf("it ends at %s, but your copy goes on to %s, so it is cut short or older; "+
				"to take it all the same, remove %s", highest, had, older.Name())
		}
	}
	if err := errors.Join(partial.Chmod(0o644), partial.Sync(), partial.Close()); err != nil {
		return err
	}
	return os.Rename(partial.Name(), filepath.Join(dir, file))
}

func (f Fetcher) download(ctx context.Context, address, file string, to io.Writer) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	timeout := cmp.Or(f.Timeout, 30*time.Second)
	silence := time.AfterFunc(timeout, func() {
		cancel(fmt.Errorf("timed out: the server was silent for %s", timeout))
	})
	defer silence.Stop()

	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return err
	}
	request.Header.Set("User-Agent", f.UserAgent)
	request.Header.Set("Accept-Encoding", "identity") // keep the bytes, and so the checksum, as published
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return transient{error: cmp.Or(context.Cause(ctx), errors.Unwrap(err))}
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return refusal(response)
	}
	tooLarge := fmt.Errorf("the download exceeds the limit of %d MiB", maxBytes>>20)
	if response.ContentLength > maxBytes {
		return tooLarge
	}
	if f.Progress != nil {
		to = io.MultiWriter(to, f.Progress(file, response.ContentLength))
	}
	size, err := io.Copy(to, io.LimitReader(watchedBody{response.Body, silence, timeout}, maxBytes+1))
	if size > maxBytes {
		return tooLarge
	}
	return err
}

func refusal(response *http.Response) error {
	code := response.StatusCode
	err := fmt.Errorf("the server answered %d %s", code, http.StatusText(code))
	if code >= 500 || code == http.StatusRequestTimeout || code == http.StatusTooManyRequests {
		return transient{error: err, retryAfter: retryAfter(response.Header)}
	}
	return err
}

// retryAfter reads the header's two forms: seconds, or a date by the server's clock.
func retryAfter(header http.Header) time.Duration {
	text := header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(text, 10, 32); !errors.Is(err, strconv.ErrSyntax) {
		return time.Duration(seconds) * time.Second
	}
	then, err := http.ParseTime(text)
	if err != nil {
		return 0
	}
	if now, err := http.ParseTime(header.Get("Date")); err == nil {
		return then.Sub(now)
	}
	return time.Until(then)
}

// watchedBody restarts a timer whenever the server sends something.
type watchedBody struct {
	body    io.Reader
	silence *time.Timer
	timeout time.Duration
}

func (w watchedBody) Read(p []byte) (int, error) {
	n, err := w.body.Read(p)
	w.silence.Reset(w.timeout)
	if err != nil && err != io.EOF {
		err = transient{error: err}
	}
	return n, err
}
