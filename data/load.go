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
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/seqmine/seqmine/solver"
)

// TaillardSet is the source that stands for all 120 of Taillard's instances.
const TaillardSet = "taillard"

// Loader gathers instances from several sources.
type Loader struct {
	Format
	// Bounds is a [BoundSet], or a table with the columns name and ub. If it is empty, built-in instances have
	// the best bounds on the makespan, and files have their headers'. A bound set that is named
	// gives all that it knows to any instance that poses the same problem.
	Bounds      string
	Stdin       io.Reader
	Flow        solver.Flow // overrules a file's own, unless it is the default
	FlowIsGiven bool        // makes the default overrule it too
	Overtake    bool        // lets jobs overtake each other in an ordinary shop too
}

// Load reads each source: "taillard", "ta061" or "ta001-ta010"; with setups, "sdst", "sdst50" or
// "SDST50_ta061"; "-" for standard input; or a file, folder or glob. Names come out distinct.
func (l Loader) Load(sources ...string) (instances []*solver.Instance, err error) {
	readings, err := l.Inspect(sources...)
	if err != nil {
		return nil, err
	}
	origins := map[*solver.Instance]string{}
	for _, reading := range readings {
		for _, in := range reading.Instances {
			instances, origins[in] = append(instances, in), reading.File
		}
	}
	if slices.Contains(boundSets, BoundSet(l.Bounds)) {
		for _, in := range instances {
			BoundSet(l.Bounds).Apply(in)
		}
	} else if l.Bounds != "" {
		if err := l.applyBoundsFile(instances); err != nil {
			return nil, err
		}
	}
	distinguish(instances, origins)
	return instances, nil
}

// Inspect says what is made of each file of the sources, which it reads side by side. Beside an
// error, which is that of the first few files that are refused, it returns the readings of the others.
func (l Loader) Inspect(sources ...string) ([]Reading, error) {
	var tasks []func() (Reading, error)
	seen := map[string]bool{}
	add := func(key string, task func() (Reading, error)) {
		if !seen[key] {
			seen[key], tasks = true, append(tasks, task)
		}
	}
	for _, source := range sources {
		if shops, err := generatedShops(source); err != nil {
			return nil, err
		} else if shops != nil {
			for _, shop := range shops {
				add(shop.name(), func() (Reading, error) { return l.readBuiltIn(shop.instance) })
			}
			continue
		}
		named := builtIns(source)
		for _, b := range named {
			add(b.name(), func() (Reading, error) { return l.readBuiltIn(b.instance) })
		}
		files, err := l.Files(source)
		if named != nil {
			continue
		} else if err != nil {
			return nil, err
		}
		for _, file := range files {
			absolute, _ := filepath.Abs(file)
			add(absolute, func() (Reading, error) { return l.readFile(file) })
		}
	}
	readings, failures := make([]Reading, len(tasks)), make([]error, len(tasks))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for k, task := range tasks {
		group.Go(func() error { readings[k], failures[k] = task(); return failures[k] })
	}
	if group.Wait() != nil {
		const mostFailures = 5
		failures = filter(failures, func(err error) bool { return err != nil })
		return filter(readings, func(r Reading) bool { return r.Instances != nil }), errors.Join(failures[:min(len(failures), mostFailures)]...)
	}
	return readings, l.checkHeeded(filter(readings, func(r Reading) bool { return r.heeded != nil })...)
}

func (l Loader) readBuiltIn(build func() (*solver.Instance, error)) (reading Reading, err error) {
	in, err := build()
	if err != nil {
		return Reading{}, err
	}
	if l.Machines != nil || !l.Hours.Start.IsZero() || l.Hours.Down != nil {
		r := l.newReader(in.Name)
		defer r.Finish(&err)
		d := draftOf(in, false)
		d.at = r.top
		in = r.build(d)
	}
	if in, err = l.adjust(in); err == nil && l.Bounds == "" {
		BestBounds.Apply(in)
		in.BestFlowtime = 0 // only a bound set that is named gives that
	}
	return Reading{File: TaillardSet, Layout: "built in", Instances: []*solver.Instance{in}}, err
}

func (l Loader) readFile(file string) (reading Reading, err error) {
	from, name := l.Stdin, "stdin"
	if file != "-" || l.Stdin == nil {
		opened, err := os.Open(file)
		if err != nil {
			return Reading{}, err
		}
		defer opened.Close()
		from, name = opened, file
	}
	reading, err = l.inspect(from, name)
	for k, in := range reading.Instances {
		if reading.Instances[k], err = l.adjust(in); err != nil {
			return Reading{}, fmt.Errorf("%s: %w", name, err)
		}
	}
	return reading, err
}

// adjust applies the flags that are not about reading.
func (l Loader) adjust(in *solver.Instance) (_ *solver.Instance, err error) {
	in = in.Without(l.Ignore)
	if l.Flow != solver.Buffered || l.FlowIsGiven {
		in = in.WithFlow(l.Flow)
	}
	if in.Unit = cmp.Or(in.Unit, l.Unit); l.Overtake && in.Stations() == nil {
		d := in.Details()
		d.Stations.Overtake = true
		if in, err = in.With(d); err != nil {
			return nil, err
		}
	}
	if l.Bounds == "" {
		applyHybridTable(in) // their files have no header with bounds
	}
	return in, in.Check()
}

func (l Loader) applyBoundsFile(instances []*solver.Instance) error {
	file, err := os.Open(l.Bounds)
	if err != nil {
		return fmt.Errorf("bounds are best, 2005, 1993 or a file: %w", err)
	}
	defer file.Close()
	return l.applyBounds(file, l.Bounds, instances)
}

// companions are the files in a folder of instances that are not meant as instances.
var companions = regexp.MustCompile(`(?i)^(?:\.|~\$|readme|licen[cs]e|thumbs\.db$|desktop\.ini$|__macosx$)|\.md$`)

// Files returns the instance files that a file, a folder or a glob stands for.
func (l Loader) Files(source string) (files []string, err error) {
	matches := []string{source}
	if _, err := os.Stat(source); err != nil && source != "-" {
		matches, _ = filepath.Glob(source) // a malformed pattern matches nothing
		if len(matches) == 0 {
			return nil, fmt.Errorf("%s: %w (built in are %s, ta001 to ta120, "+
				"and with setups sdst and SDST10_ta001 to SDST125_ta120)",
				source, errors.Unwrap(err), TaillardSet)
		}
	}
	for _, match := range matches {
		if info, err := os.Stat(match); err == nil && info.IsDir() {
			within, err := l.filesWithin(match)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", match, err)
			}
			files = append(files, within...)
		} else if match == source || !l.goesWithInstances(match) {
			files = append(files, match)
		}
	}
	if len(files) == 0 {
		return nil, fmt.Errorf("%s holds no instance files", source)
	}
	slices.SortStableFunc(files, func(a, b string) int { return strings.Compare(padNumbers(a), padNumbers(b)) })
	return files, nil
}

func (l Loader) filesWithin(folder string) (files []string, err error) {
	err = fs.WalkDir(os.DirFS(folder), ".", func(path string, entry fs.DirEntry, err error) error {
		file := filepath.Join(folder, path)
		switch {
		case err != nil || path == ".":
			return err
		case companions.MatchString(entry.Name()) && entry.IsDir():
			return fs.SkipDir
		case !entry.IsDir() && !companions.MatchString(entry.Name()) && !l.goesWithInstances(file):
			files = append(files, file)
		}
		return nil
	})
	return files, err
}

// goesWithInstances holds for the files of bounds, of setups and of further tables.
func (l Loader) goesWithInstances(file string) bool {
	info, err := os.Stat(file)
	return err == nil && slices.ContainsFunc(append([]string{l.Bounds, l.Setups}, l.With...), func(name string) bool {
		other, err := os.Stat(name)
		return err == nil && os.SameFile(info, other)
	})
}

func isFile(name string) bool {
	info, err := os.Stat(name)
	return err == nil && !info.IsDir()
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
		taken[in.Name]++
		if taken[in.Name] > 1 {
			in.Name = fmt.Sprintf("%s #%d", in.Name, taken[in.Name])
		}
	}
}
