package main

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// ownFilesName is the list, in each folder, of the files that seqmine has written under names of its own choosing.
// A line has a file's size, checksum and name. Only a file that is listed as it stands may be replaced.
const ownFilesName = ".seqmine-files"

// allowReplacing takes the paths that the user has typed, which are the user's to replace.
func (a *app) allowReplacing(paths ...string) { a.named = append(a.named, paths...) }

// fileSum takes in a file's content.
type fileSum struct {
	size     int
	checksum uint32
}

func (s *fileSum) Write(p []byte) (int, error) {
	s.size += len(p)
	s.checksum = crc32.Update(s.checksum, crc32.IEEETable, p)
	return len(p), nil
}

func (s fileSum) line(path string) string {
	return fmt.Sprintf("%d %08x %q\n", s.size, s.checksum, filepath.Base(path))
}

func listOf(path string) string { return filepath.Join(filepath.Dir(path), ownFilesName) }

func (s fileSum) isListed(path string) bool {
	list, _ := os.ReadFile(listOf(path)) // without a list, nothing is listed
	return strings.Contains("\n"+string(list), "\n"+s.line(path))
}

// list appends a line, which several processes can do at once.
func (s fileSum) list(path string) error {
	list, err := os.OpenFile(listOf(path), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return err
	}
	_, err = list.WriteString(s.line(path))
	return errors.Join(err, list.Close())
}

// checkOwn refuses to replace a file that the user has neither named, nor got from seqmine as it stands.
func (a *app) checkOwn(path string) error {
	if slices.Contains(a.named, path) || isStream(path) {
		return nil
	}
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	defer file.Close()
	var sum fileSum
	if _, err := io.Copy(&sum, file); err != nil || sum.size == 0 || sum.isListed(path) {
		return err
	}
	return fmt.Errorf("%s exists, and is not as seqmine wrote it, so it is not replaced; remove it, or choose another --out", path)
}

// listing has a file listed before it appears, unless the user has named it.
func (a *app) listing(path string, write func(io.Writer) error) func(io.Writer) error {
	if slices.Contains(a.named, path) {
		return write
	}
	return func(w io.Writer) error {
		var sum fileSum
		if err := write(io.MultiWriter(w, &sum)); err != nil || fileExists(path) && sum.isListed(path) {
			return err
		}
		return sum.list(path)
	}
}
