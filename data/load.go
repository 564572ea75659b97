package data

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/solver"
)

// TaillardSet is the source that stands for all 120 of Taillard's instances.
const TaillardSet = "taillard"

// Loader gathers instances from several sources.
type Loader struct {
	Format
	// Bounds is a [BoundSet] or a file for [Format.ApplyBounds]. If empty,
	// Taillard's instances have the best bounds and files have their headers'.
	// A bound set also applies to files whose times are those of a Taillard instance.
	Bounds string
	Stdin  io.Reader
}

// Load reads each source: "taillard", "ta061", "ta001-ta010", "-" for standard
// input, or a file, folder or glob. Names come out distinct.
func (l Loader) Load(sources ...string) ([]*solver.Instance, error) {
	set, isSet := BoundSet(l.Bounds), slices.Contains(boundSets, BoundSet(l.Bounds))
	if !isSet {
		set = BestBounds
	}
	var instances []*solver.Instance
	origins := map[*solver.Instance]string{}
	seen := map[string]bool{}
	for _, source := range sources {
		if first, last, ok := taillardRange(source); ok {
			for index := first; index <= last; index++ {
				if in := taillard(index, set); !seen[in.Name] {
					instances, seen[in.Name], origins[in] = append(instances, in), true, TaillardSet
				}
			}
			continue
		}
		files, err := l.expand(source)
		if err != nil {
			return nil, err
		}
		for _, file := range files {
			if absolute, _ := filepath.Abs(file); !seen[absolute] {
				seen[absolute] = true
				read, err := l.readFile(file, isSet)
				if err != nil {
					return nil, err
				}
				for _, in := range read {
					instances, origins[in] = append(instances, in), file
				}
			}
		}
	}
	if l.Bounds != "" && !isSet {
		if err := l.applyBoundsFile(instances); err != nil {
			return nil, err
		}
	}
	distinguish(instances, origins)
	return instances, nil
}

// taillardRange yields to a file of the same name, such as "ta001".
func taillardRange(source string) (first, last int, ok bool) {
	if source == TaillardSet {
		return 0, len(taillardTable) - 1, true
	}
	if _, err := os.Stat(source); err == nil {
		return 0, 0, false
	}
	from, to, _ := strings.Cut(source, "-")
	first, firstOK := taillardIndex(from)
	last, lastOK := taillardIndex(cmp.Or(to, from))
	return first, last, firstOK && lastOK && first <= last
}

func (l Loader) readFile(file string, useBoundSet bool) (instances []*solver.Instance, err error) {
	r := l.Stdin
	if file == "-" && r != nil {
		file = "stdin"
	} else {
		opened, err := os.Open(file)
		if err != nil {
			return nil, err
		}
		defer opened.Close()
		r = opened
	}
	instances, err = l.Read(r, file)
	for i := 0; useBoundSet && i < len(instances); i++ {
		if known := matchTaillard(instances[i], BoundSet(l.Bounds)); known != nil {
			instances[i].LowerBound, instances[i].UpperBound = known.LowerBound, known.UpperBound
		}
	}
	return instances, err
}

func (l Loader) applyBoundsFile(instances []*solver.Instance) error {
	file, err := os.Open(l.Bounds)
	if err != nil {
		return fmt.Errorf("bounds are best, 2005, 1993 or a file: %w", err)
	}
	defer file.Close()
	return l.ApplyBounds(file, l.Bounds, instances)
}

// companions are the files in a folder of instances that are not meant as instances.
var companions = regexp.MustCompile(`(?i)^(?:\.|~\$|readme|licen[cs]e|thumbs\.db$|desktop\.ini$|__macosx$)|\.md$`)

func (l Loader) expand(source string) (files []string, err error) {
	matches := []string{source}
	if _, err := os.Stat(source); err != nil && source != "-" {
		if matches, _ = filepath.Glob(source); len(matches) == 0 {
			return nil, fmt.Errorf("%s: %w (built in are %s, and ta001 to ta120)", source, errors.Unwrap(err), TaillardSet)
		}
	}
	boundsFile, _ := os.Stat(l.Bounds)
	for _, match := range matches {
		if info, err := os.Stat(match); err != nil || !info.IsDir() {
			if err != nil || match == source || !os.SameFile(info, boundsFile) {
				files = append(files, match)
			}
			continue
		}
		if err := fs.WalkDir(os.DirFS(match), ".", func(path string, entry fs.DirEntry, err error) error {
			file := filepath.Join(match, path)
			info, _ := os.Stat(file)
			switch {
			case err != nil || path == ".":
				return err
			case companions.MatchString(entry.Name()) && entry.IsDir():
				return fs.SkipDir
			case !entry.IsDir() && !companions.MatchString(entry.Name()) && !os.SameFile(info, boundsFile):
				files = append(files, file)
			}
			return nil
		}); err != nil {
			return nil, fmt.Errorf("%s: %w", match, err)
		}
	}
	if len(files) == 0 {
		return nil, fmt.Errorf("%s holds no instance files", source)
	}
	slices.SortStableFunc(files, func(a, b string) int { return strings.Compare(padNumbers(a), padNumbers(b)) })
	return files, nil
}

var digitRun = regexp.MustCompile(`\d+`)

// padNumbers makes VFR20 sort before VFR100.
func padNumbers(name string) string {
	return digitRun.ReplaceAllStringFunc(name, func(digits string) string { return fmt.Sprintf("%020s", digits) })
}

// distinguish adds its origin to each name that several instances share.
func distinguish(instances []*solver.Instance, origins map[*solver.Instance]string) {
	uses := map[string]int{}
	for _, in := range instances {
		uses[in.Name]++
	}
	taken := map[string]int{}
	for _, in := range instances {
		if uses[in.Name] > 1 {
			in.Name = fmt.Sprintf("%s (%s)", in.Name, filepath.ToSlash(origins[in]))
		}
		if taken[in.Name]++; taken[in.Name] > 1 {
			in.Name = fmt.Sprintf("%s #%d", in.Name, taken[in.Name])
		}
	}
}
