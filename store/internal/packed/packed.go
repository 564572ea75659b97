// Package packed lays out the two packed columns of a database.
//
// A row per makespan would cost more than the search. So vector.packed holds
// all of a vector's results as decimal digits in fields of fixed width, which
// stock SQLite reads with substr and CAST: for each package, every makespan,
// their sum, and the mean of makespan/reference times ratioScale. Likewise,
// member.vectors holds one vector number per group, or zero if the sequence is too short.
package packed

import (
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/seqmine/seqmine/solver"
)

const ratioScale = 1e14

// Layout is that of vector.packed for a run's instances with one number of machines.
type Layout struct {
	Packages []Package
	Size     int

	instances  []*solver.Instance
	references []int64
}

// Package is the fields of the instances of one size.
type Package struct {
	Name       string
	Ticks      int64 // per unit: the finest of its instances'
	Columns    []int // its instances' places in the layout's list
	Makespans  []Field
	Sum, Ratio Field
}

// NewLayout makes each field just wide enough for any order's result.
func NewLayout(instances []*solver.Instance, references []int64) *Layout {
	l := &Layout{instances: instances, references: references}
	ceilings := make([]int64, len(instances))
	for column, in := range instances {
		p := l.packageNamed(in.Package())
		p.Ticks = max(p.Ticks, in.TicksPerUnit())
		p.Columns = append(p.Columns, column)
		ceilings[column] = in.MakespanCeiling()
	}
	for i := range l.Packages {
		p := &l.Packages[i]
		for _, column := range p.Columns {
			p.Makespans = append(p.Makespans, l.addField(strconv.FormatInt(ceilings[column], 10)))
		}
		p.Sum = l.addField(l.exactSum(p, ceilings).String())
		p.Ratio = l.addField(strconv.FormatUint(l.scaledRatio(p, ceilings), 10))
	}
	return l
}

func (l *Layout) packageNamed(name string) *Package {
	if i := slices.IndexFunc(l.Packages, func(p Package) bool { return p.Name == name }); i >= 0 {
		return &l.Packages[i]
	}
	l.Packages = append(l.Packages, Package{Name: name})
	return &l.Packages[len(l.Packages)-1]
}

func (l *Layout) addField(largest string) Field {
	field := Field{At: l.Size, Size: len(largest)}
	l.Size += field.Size
	return field
}

// exactSum adds a package's makespans in its finest ticks.
func (l *Layout) exactSum(p *Package, makespans []int64) *big.Int {
	sum := new(big.Int)
	for _, column := range p.Columns {
		term := big.NewInt(makespans[column])
		term.Mul(term, big.NewInt(p.Ticks/l.instances[column].TicksPerUnit()))
		sum.Add(sum, term)
	}
	return sum
}

// scaledRatio fits: a reference is at least the busiest machine's load, so a ratio is at most m.
func (l *Layout) scaledRatio(p *Package, makespans []int64) uint64 {
	var sum float64
	for _, column := range p.Columns {
		sum += solver.RPD(makespans[column], l.references[column])
	}
	arpd := sum / float64(len(p.Columns))
	return uint64(ratioScale + int64(math.Round(arpd*(ratioScale/100))))
}

// Pack encodes a vector's makespans, one per instance.
func (l *Layout) Pack(makespans []int64) []byte {
	row := make([]byte, l.Size)
	l.PackInto(row, makespans)
	return row
}

// PackInto is [Layout.Pack] into a row of the layout's size.
func (l *Layout) PackInto(row []byte, makespans []int64) {
	for i := range l.Packages {
		p := &l.Packages[i]
		var sum uint64
		for k, column := range p.Columns {
			if field := p.Makespans[k]; field.Size <= mostShortDigits {
				field.putShort(row, uint32(makespans[column])) // at least the long ratio is still to be written
			} else {
				field.put(row, uint64(makespans[column]))
			}
			sum += uint64(makespans[column])
		}
		sumIsExact := p.Ticks == 1 && p.Sum.Size < len("18446744073709551615")
		if sumIsExact {
			p.Sum.put(row, sum)
		} else {
			digits := l.exactSum(p, makespans).String()
			p.Sum.put(row, 0)
			copy(row[p.Sum.At+p.Sum.Size-len(digits):], digits)
		}
		p.Ratio.put(row, l.scaledRatio(p, makespans))
	}
}

// Unpack decodes a row into one makespan per instance.
func (l *Layout) Unpack(makespans []int64, row []byte) {
	for i := range l.Packages {
		p := &l.Packages[i]
		for k, column := range p.Columns {
			makespans[column] = p.Makespans[k].integer(row)
		}
	}
}

// Mean returns the package's mean makespan in a row, in the user's unit.
func (p *Package) Mean(row []byte) float64 {
	var sum float64 // it may exceed 64 bits
	for _, digit := range p.Sum.of(row) {
		sum = 10*sum + float64(digit-'0')
	}
	return sum / (float64(len(p.Columns)) * float64(p.Ticks))
}
