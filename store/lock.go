package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"syscall"
	"time"

	"github.com/gofrs/flock"
)

const writerPatience = 10 * time.Second

// writerLock admits one writer at a time. SQLite's own locks last for one
// transaction, but a search remembers what it has stored across many. The lock
// is on a side file, since on NFS a lock on the database would collide with SQLite's.
type writerLock struct{ *flock.Flock }

func lockWriter(ctx context.Context, path string, warn func(string)) (*writerLock, error) {
	deadline := time.Now().Add(writerPatience)
	for attempt := 0; time.Now().Before(deadline); attempt++ {
		lock, locked, err := tryLock(path + "-lock")
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		if locked && lock.current() {
			return lock, nil
		}
		if err := lock.Unlock(); err != nil {
			return nil, err
		}
		if attempt == 0 {
			warn(fmt.Sprintf("waiting for another seqmine that is writing to %s", path))
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(50 * time.Millisecond):
		}
	}
	return nil, fmt.Errorf("%s: another seqmine is writing to it; "+
		"try again when it is done, or write to another database and merge them", path)
}

// patiently repeats a step for as long as another program holds one of SQLite's locks, within writerPatience.
// Some steps, such as the switch to a log, would otherwise fail at once.
func patiently(ctx context.Context, path string, warn func(string), step func() error) error {
	start := time.Now()
	warned := false
	for {
		err := step()
		if !isBusy(err) || time.Since(start) > writerPatience {
			return err
		}
		if !warned && time.Since(start) > time.Second/2 {
			warned = true
			warn("waiting for another program that is using " + path)
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(20 * time.Millisecond):
		}
	}
}

var errNoLocks = errors.New("its file system has no file locks, which a database needs; " +
	"use a local disk, or mount it with locks (on Lustre, with the option flock)")

func lacksLocks(err error) bool {
	return errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.ENOLCK)
}

func tryLock(file string) (lock *writerLock, locked bool, err error) {
	// NFS grants an exclusive lock only on a file that is open for writing.
	// Elsewhere reading will do, which helps if another user left the file behind.
	for _, access := range []int{os.O_RDWR, os.O_RDONLY} {
		lock = &writerLock{flock.New(file, flock.SetFlag(os.O_CREATE|access), flock.SetPermissions(0o666))}
		locked, err = lock.TryLock()
		if !errors.Is(err, fs.ErrPermission) {
			break
		}
	}
	var opening *fs.PathError
	switch {
	case err == nil:
		return lock, locked, nil
	case errors.As(err, &opening):
		return nil, false, fmt.Errorf("cannot write in its folder: %w", opening.Err)
	case lacksLocks(err):
		os.Remove(file)
		return nil, false, fmt.Errorf("%w: %w", errNoLocks, err)
	}
	return nil, false, fmt.Errorf("cannot lock %s; remove it if no seqmine is running: %w", file, err)
}

// current is false if the last holder removed the file while we were opening it.
func (l *writerLock) current() bool {
	held, heldErr := l.Stat()
	named, namedErr := os.Stat(l.Path())
	return heldErr == nil && namedErr == nil && os.SameFile(held, named)
}

func (l *writerLock) release() error {
	os.Remove(l.Path()) // a file that stays, as on Windows, locks nothing
	return l.Unlock()
}
