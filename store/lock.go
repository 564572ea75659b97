package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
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
		lock := &writerLock{flock.New(path+"-lock", flock.SetPermissions(0o644))}
		locked, err := lock.TryLock()
		if err != nil {
			var cause *fs.PathError
			if errors.As(err, &cause) {
				err = cause.Err
			}
			return nil, fmt.Errorf("%s: cannot write in its folder: %w", path, err)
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
	return nil, fmt.Errorf("%s: another seqmine is writing to it; try again when it is done, or use another --db and `seqmine merge`", path)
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
