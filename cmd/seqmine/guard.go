package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/seqmine/seqmine/store"
)

// inputFile is a file that the command reads, and so must not write.
type inputFile struct {
	name string
	info fs.FileInfo
}

// noteInputs takes paths, or - for stdin. It passes over whatever is not a regular file.
func (a *app) noteInputs(paths ...string) {
	for _, path := range paths {
		info, err := os.Stat(path)
		if stdin, isFile := a.stdin.(*os.File); path == "-" && isFile {
			path = "stdin"
			info, err = stdin.Stat()
		}
		if err == nil && info.Mode().IsRegular() {
			a.inputs = append(a.inputs, inputFile{path, info})
		}
	}
}

// checkNotInput sees through links and other names for one file.
func (a *app) checkNotInput(path string) error {
	info, err := os.Stat(path)
	for k := 0; err == nil && k < len(a.inputs); k++ {
		if os.SameFile(info, a.inputs[k].info) {
			return usageError{fmt.Errorf("writing %s would overwrite the input %s; choose another name",
				path, a.inputs[k].name)}
		}
	}
	return nil
}

// checkReplaceable refuses to overwrite an input, a database or a folder.
func (a *app) checkReplaceable(path string) error {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return fmt.Errorf("%s is a folder; give a file's name", path)
	}
	if !isStream(path) && store.IsDatabase(path) {
		return fmt.Errorf("%s is a database; it is not overwritten", path)
	}
	return cmp.Or(a.checkNotInput(path), a.checkOwn(path))
}

// checkOutputs finds out, before the work is done, whether its files can be written. It skips empty paths.
func (a *app) checkOutputs(paths ...string) error {
	var errs []error
	for _, path := range paths {
		if path == "" {
			continue
		}
		err := a.checkReplaceable(path)
		if err == nil && !isStream(path) {
			if err = probeFolder(filepath.Dir(followLinks(path))); err != nil {
				err = fmt.Errorf("%s cannot be written: %w", path, err)
			}
		}
		errs = append(errs, err)
	}
	return errors.Join(errs...)
}

// checkFolder is checkOutputs for a folder of files.
func checkFolder(dir string) error {
	if dir == "" {
		return nil
	}
	if err := probeFolder(dir); err != nil {
		return fmt.Errorf("%s cannot be written to: %w", dir, err)
	}
	return nil
}

// probeFolder makes and removes a file in dir, or in its nearest parent that exists.
func probeFolder(dir string) error {
	for {
		_, err := os.Lstat(dir)
		if !errors.Is(err, fs.ErrNotExist) || dir == filepath.Dir(dir) {
			break
		}
		dir = filepath.Dir(dir)
	}
	probe, err := os.CreateTemp(dir, ".seqmine")
	if err != nil {
		return errors.Unwrap(err) // without the probe's name
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}

func followLinks(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

// isStream holds for the likes of a pipe or /dev/stdout, which must not be renamed over.
func isStream(path string) bool {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return true
	}
	return strings.HasPrefix(path, "/dev/") && !strings.HasPrefix(path, "/dev/shm/")
}
