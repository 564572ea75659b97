package solver

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Setups is the time that a machine needs before it takes a job. It may be spent before the job
// arrives or is released. A job's setup is its family's part plus its own, and any part may be left out.
type Setups struct {
	// Family numbers each job's family, from 0. If it is nil, each job is a family of its own.
	Family  []int
	Between [][][]int64 // by machine, previous family and family
	First   [][]int64   // by machine and family, for the job that goes first
	Own     [][]int64   // by machine and job, whatever came before
}

// setupTable has a row of machines for each previous family, or none, and each class of job.
// A class is a family or, if jobs have setups of their own, a job.
type setupTable struct {
	family, class               []int32 // by job
	families, classes, machines int
	// One of these is set. The first keeps a benchmark of 500 jobs at 5 MB.
	tiny    []uint8
	narrow  []uint16
	wide    []int64
	longest []int64 // by class
	own     [][]int64
}

// newSetupTable returns nil if there is no setup to do.
func newSetupTable(s Setups, jobs, machines int) (*setupTable, error) {
	if s.Between == nil && s.First == nil && s.Own == nil {
		return nil, nil
	}
	t := &setupTable{machines: machines}
	if err := t.classify(s, jobs); err != nil {
		return nil, err
	}
	if size := int64(t.families+1) * int64(t.classes) * int64(machines); size > MaxSetups {
		return nil, fmt.Errorf("a table of %d setups exceeds the limit of %d; give them by family", size, MaxSetups)
	}
	longest, err := t.check(s, jobs)
	if err != nil || longest == 0 {
		return nil, err
	}
	for _, row := range s.Own {
		t.own = append(t.own, slices.Clone(row))
	}
	t.longest = make([]int64, t.classes)
	const smallTable = 1 << 16 // entries; beyond, the wide form is hardly quicker, and a set of them takes much memory
	switch {
	case longest > math.MaxUint16 || t.rowAt(t.families, 0) <= smallTable:
		t.wide = pack[int64](t, s)
	case longest > math.MaxUint8:
		t.narrow = pack[uint16](t, s)
	default:
		t.tiny = pack[uint8](t, s)
	}
	return t, nil
}

func (t *setupTable) classify(s Setups, jobs int) error {
	if s.Family != nil && len(s.Family) != jobs {
		return fmt.Errorf("%d jobs have a family, but there are %d", len(s.Family), jobs)
	}
	switch {
	case len(s.Between) > 0:
		t.families = len(s.Between[0])
	case len(s.First) > 0:
		t.families = len(s.First[0])
	default:
		t.families = 1
		s.Family = make([]int, jobs)
	}
	if s.Family == nil {
		if t.families != jobs {
			return fmt.Errorf("the setups are for %d jobs, but there are %d", t.families, jobs)
		}
		s.Family = identity(jobs)
	}
	t.classes = t.families
	if s.Own != nil {
		t.classes = jobs
	}
	for job, family := range s.Family {
		if family < 0 || family >= t.families {
			return fmt.Errorf("job %d is in family %d, but the setups are for %d", job+1, family+1, t.families)
		}
		class := family
		if s.Own != nil {
			class = job
		}
		t.family = append(t.family, int32(family))
		t.class = append(t.class, int32(class))
	}
	return nil
}

// check returns a value that no setup exceeds.
func (t *setupTable) check(s Setups, jobs int) (int64, error) {
	if s.Between != nil && len(s.Between) != t.machines {
		return 0, fmt.Errorf("the setups are for %d machines, but there are %d", len(s.Between), t.machines)
	}
	first, firstErr := longestSetup("the first setups", s.First, t.machines, t.families)
	own, ownErr := longestSetup("the jobs' own setups", s.Own, t.machines, jobs)
	longest := first
	for i, square := range s.Between {
		name := fmt.Sprintf("the setups of machine %d", i+1)
		if square == nil {
			return 0, fmt.Errorf("%s are missing", name)
		}
		between, err := longestSetup(name, square, t.families, t.families)
		if err != nil {
			return 0, err
		}
		longest = max(longest, between)
	}
	return longest + own, errors.Join(firstErr, ownErr)
}

func longestSetup(name string, table [][]int64, rows, columns int) (longest int64, err error) {
	if table != nil && len(table) != rows {
		return 0, fmt.Errorf("%s have %d rows, where %d are needed", name, len(table), rows)
	}
	for r, row := range table {
		if len(row) != columns {
			return 0, fmt.Errorf("row %d of %s has %d entries, where %d are needed", r+1, name, len(row), columns)
		}
		for _, setup := range row {
			if setup < 0 || setup > MaxTime {
				return 0, fmt.Errorf("row %d of %s: %d is outside 0..%d", r+1, name, setup, int64(MaxTime))
			}
			longest = max(longest, setup)
		}
	}
	return longest, nil
}

func pack[T uint8 | uint16 | int64](t *setupTable, s Setups) []T {
	table := make([]T, (t.families+1)*t.classes*t.machines)
	for before := NoJob; before < t.families; before++ {
		for i := range t.machines {
			var byFamily []int64
			if before == NoJob && s.First != nil {
				byFamily = s.First[i]
			} else if before != NoJob && s.Between != nil {
				byFamily = s.Between[i][before]
			}
			for class := range t.classes {
				family, own := t.parts(i, class)
				setup := entryOr(byFamily, family, 0) + own
				table[t.rowAt(before, class)+i] = T(setup)
				t.longest[class] = max(t.longest[class], setup)
			}
		}
	}
	return table
}

func (t *setupTable) rowAt(familyBefore, class int) int {
	return ((familyBefore+1)*t.classes + class) * t.machines
}

func (t *setupTable) rowOf(previous, job int) int {
	if previous != NoJob {
		previous = int(t.family[previous])
	}
	return t.rowAt(previous, int(t.class[job]))
}

func (t *setupTable) entry(at int) int64 {
	if t.tiny != nil {
		return int64(t.tiny[at])
	} else if t.narrow != nil {
		return int64(t.narrow[at])
	}
	return t.wide[at]
}

// add writes each machine's clock plus its setup.
func (t *setupTable) add(sums, clocks []int64, previous, job int) {
	switch at := t.rowOf(previous, job); {
	case t.wide != nil:
		addRow(sums, clocks, t.wide[at:][:t.machines])
	case t.tiny != nil:
		addRow(sums, clocks, t.tiny[at:][:t.machines])
	default:
		addRow(sums, clocks, t.narrow[at:][:t.machines])
	}
}

func addRow[T uint8 | uint16 | int64](sums, clocks []int64, row []T) {
	sums, clocks = sums[:len(row)], clocks[:len(row)]
	for i, setup := range row {
		sums[i] = clocks[i] + int64(setup)
	}
}

func (t *setupTable) longestBefore(job int) int64 {
	if t == nil {
		return 0
	}
	return t.longest[t.class[job]]
}

// unpack gives a family without jobs no setups if jobs have their own, since the table has no room for them.
func (t *setupTable) unpack() (s Setups) {
	if t == nil {
		return s
	}
	for _, family := range t.family {
		s.Family = append(s.Family, int(family))
	}
	s.Between = make([][][]int64, t.machines)
	for before := NoJob; before < t.families; before++ {
		for i := range t.machines {
			row, at := make([]int64, t.families), t.rowAt(before, 0)+i
			for class := range t.classes {
				family, own := t.parts(i, class)
				row[family] = t.entry(at+class*t.machines) - own
			}
			if before == NoJob {
				s.First = append(s.First, row)
			} else {
				s.Between[i] = append(s.Between[i], row)
			}
		}
	}
	for _, row := range t.own {
		s.Own = append(s.Own, slices.Clone(row))
	}
	return s
}

// parts returns a class's family, and its own setup on a machine.
func (t *setupTable) parts(machine, class int) (family int, own int64) {
	if t.own == nil {
		return class, 0
	}
	return int(t.family[class]), t.own[machine][class]
}

// Setup returns the time that a machine needs between two jobs. previous may be [NoJob].
func (in *Instance) Setup(machine, previous, job int) int64 {
	if in.setups == nil {
		return 0
	}
	return in.setups.entry(in.setups.rowOf(previous, job) + machine)
}

// Setups returns every machine's [Instance.Setup]. It may use buffer, which needs
// room for them all. The caller must not change the result.
func (in *Instance) Setups(buffer []int64, previous, job int) []int64 {
	t := in.setups
	buffer = buffer[:in.machines]
	if t == nil {
		clear(buffer)
		return buffer
	}
	at := t.rowOf(previous, job)
	if t.wide != nil {
		return t.wide[at:][:len(buffer)]
	}
	if t.tiny != nil {
		return widened(buffer, t.tiny[at:])
	}
	return widened(buffer, t.narrow[at:])
}

func widened[T uint8 | uint16](buffer []int64, row []T) []int64 {
	for i, setup := range row[:len(buffer)] {
		buffer[i] = int64(setup)
	}
	return buffer
}

// SetupFamily returns a job's family, and how many there are. The jobs of one
// family leave the machines needing the same setups. Without setups there is one family.
func (in *Instance) SetupFamily(job int) (family, families int) {
	if in.setups == nil {
		return 0, 1
	}
	return int(in.setups.family[job]), in.setups.families
}
