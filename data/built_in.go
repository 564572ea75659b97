package data

import (
	"cmp"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/seqmine/seqmine/solver"
)

// setupLevels name the sets of R. Ruiz, C. Maroto and J. Alcaraz (EJOR 165, 2005).
// A set's setups are from 1 to one less than its level.
var setupLevels = [...]int64{10, 50, 100, 125}

// builtIn is one of Taillard's instances, with setups unless its level is 0.
type builtIn struct {
	index int
	level int64
}

func (b builtIn) name() string {
	if b.level == 0 {
		return fmt.Sprintf("ta%03d", b.index+1)
	}
	return fmt.Sprintf("SDST%d_ta%03d", b.level, b.index+1)
}

// setupStream starts the generator of the times again. It yields by machine, previous job and job.
func (b builtIn) setupStream() func(machine int) int64 {
	seed := taillardTable()[b.index].number("seed")
	return func(int) int64 { return drawLehmer(&seed, b.level-1) }
}

func (b builtIn) instance() (*solver.Instance, error) {
	in := taillard(b.index, BestBounds)
	if b.level == 0 {
		return in, nil
	}
	in.Name = b.name()
	return in.With(solver.Details{Setups: solver.Setups{Between: squares(in.Machines(), in.Jobs(), b.setupStream())}})
}

// hasSetupsOf reports whether an instance's setups are these, and none comes before the first job.
func (b builtIn) hasSetupsOf(in *solver.Instance) bool {
	next := b.setupStream()
	for i := range in.Machines() {
		for previous := solver.NoJob; previous < in.Jobs(); previous++ {
			for job := range in.Jobs() {
				var want int64
				if previous != solver.NoJob && previous != job {
					want = next(i)
				}
				if previous != job && in.Setup(i, previous, job) != want {
					return false
				}
			}
		}
	}
	return true
}

var builtInSource = regexp.MustCompile(`^(?:sdst(\d+)_)?(ta\d+)(?:-(?:sdst(\d+)_)?(ta\d+)?)?$`)

// builtIns reads a source that names built-in instances. All but "taillard" yield to a file of the same name.
func builtIns(source string) []builtIn {
	if source == TaillardSet {
		return span(0, 0, len(taillardTable())-1)
	}
	if _, err := os.Stat(source); err == nil {
		return nil
	}
	source = strings.ToLower(source)
	var sets []builtIn
	for _, level := range setupLevels {
		if source == "sdst" || source == fmt.Sprint("sdst", level) {
			sets = append(sets, span(level, 0, len(taillardTable())-1)...)
		}
	}
	match := builtInSource.FindStringSubmatch(source)
	if match == nil {
		return sets
	}
	level, _ := strconv.ParseInt(match[1], 10, 64)
	first, firstOK := taillardIndex(match[2])
	last, lastOK := taillardIndex(cmp.Or(match[4], match[2]))
	isLevel := match[1] == "" || slices.Contains(setupLevels[:], level)
	if !firstOK || !lastOK || !isLevel || cmp.Or(match[3], match[1]) != match[1] {
		return nil
	}
	return span(level, first, last)
}

func span(level int64, first, last int) (all []builtIn) {
	for index := first; index <= last; index++ {
		all = append(all, builtIn{index, level})
	}
	return all
}

// IsBuiltIn reports whether a source names built-in instances, and no file.
func IsBuiltIn(source string) bool {
	return builtIns(source) != nil || generatedSource.MatchString(source)
}
