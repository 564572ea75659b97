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
	// Bounds is a [BoundSet] or a file for [Format.ApplyBounds]. If empty, built-in instances have
	// the best bounds on the makespan, and files have their headers'. A bound set that is named
	// gives all that it knows to any instance that poses the same problem.
	Bounds     string
	Stdin      io.Reader
	Flow       solver.Flow
	Ignore     solver.Features // these are left out, and Note hears of it
	IgnoreHint string          // ends such a note, to say how they can be kept
	Overtake   bool            // lets jobs overtake each other in an ordinary shop too
}

// Load reads each source: "taillard", "ta061" or "ta001-ta010"; with setups, "sdst", "sdst50" or
// "SDST50_ta061"; "-" for standard input; or a file, folder or glob. Names come out distinct.
func (l Loader) Load(sources ...string) ([]*solver.Instance, error) {
	all := gathering{Loader: l, origins: map[*solver.Instance]string{}, seen: map[string]bool{}}
	for _, source := range sources {
		var err error
		if named := builtIns(source); named != nil {
			err = all.addBuiltIn(named)
		} else {
			err = l.addFiles(&all, source)
		}
		if err != nil {
			return nil, err
		}
	}
	for k, in := range all.instances {
		var err error
		if all.instances[k], err = l.withStations(in); err != nil {
			return nil, fmt.Errorf("%s: %w", all.origins[in], err)
		}
		all.origins[all.instances[k]] = all.origins[in]
	}
	if all.ignored != 0 && l.Note != nil {
		l.Note(fmt.Sprintf("left out the %s%s", all.ignored, l.IgnoreHint))
	}
	if slices.Contains(boundSets, BoundSet(l.Bounds)) {
		for _, in := range all.instances {
			BoundSet(l.Bounds).Apply(in)
		}
	} else if l.Bounds != "" {
		if err := l.applyBoundsFile(all.instances); err != nil {
			return nil, err
		}
	}
	distinguish(all.instances, all.origins)
	return all.instances, nil
}

// gathering is the instances loaded so far.
type gathering struct {
	Loader
	ignored   solver.Features
	instances []*solver.Instance
	origins   map[*solver.Instance]string
	seen      map[string]bool // built-in names and absolute paths
}

func (g *gathering) add(key, origin string, instances ...*solver.Instance) {
	g.seen[key] = true
	for _, in := range instances {
		g.ignored |= in.Features() & g.Ignore
		in = in.Without(g.Ignore)
		in = in.WithFlow(cmp.Or(g.Flow, in.Flow()))
		if g.Bounds == "" {
			applyHybridTable(in) // their files have no header with bounds
		}
		in.Unit = cmp.Or(in.Unit, g.Unit)
		if in.Unit == 0 && g.Calendar != nil {
			in.Unit = solver.Minutes // a file's reader has done this, with a note
		}
		g.instances = append(g.instances, in)
		g.origins[in] = origin
	}
}

func (g *gathering) addBuiltIn(named []builtIn) error {
	for _, b := range named {
		if g.seen[b.name()] {
			continue
		}
		in, err := b.instance()
		if err == nil {
			in, err = g.asFile(in)
		}
		if err != nil {
			return err
		}
		g.add(b.name(), TaillardSet, in)
		if g.Bounds == "" {
			added := g.instances[len(g.instances)-1]
			BestBounds.Apply(added)
			added.BestFlowtime = 0 // only a bound set that is named gives that
		}
	}
	return nil
}

func (l Loader) addFiles(all *gathering, source string) error {
	files, err := l.Files(source)
	if err != nil {
		return err
	}
	for _, file := range files {
		absolute, _ := filepath.Abs(file)
		if all.seen[absolute] {
			continue
		}
		instances, err := l.readFile(file)
		if err != nil {
			return err
		}
		all.add(absolute, file, instances...)
	}
	return nil
}

func (l Loader) readFile(file string) ([]*solver.Instance, error) {
	reading, err := l.InspectFile(file)
	if err != nil && reading.Layout != "" {
		err = fmt.Errorf("%w\nIt was read as: %s, since %s. "+
			"docs/instances.md describes the layouts, and `seqmine template` writes one that needs no guess",
			err, reading.Layout, cmp.Or(strings.Join(reading.Evidence, ", and "), "it has that form"))
	}
	return reading.Instances, err
}

// InspectFile is [Format.Inspect] for one of [Loader.Files].
func (l Loader) InspectFile(file string) (Reading, error) {
	l.ignored, l.ignoreHint = l.Ignore, l.IgnoreHint
	l.setupsAreFile = isFile(l.Setups)
	if file == "-" && l.Stdin != nil {
		return l.Inspect(l.Stdin, "stdin")
	}
	opened, err := os.Open(file)
	if err != nil {
		return Reading{File: file}, err
	}
	defer opened.Close()
	return l.Inspect(opened, file)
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
