// Package packed lays out the two packed columns of a database.
//
// A row per makespan would cost more than the search. So vector.packed holds
// all of a vector's results as decimal digits in fields of fixed width, which
// stock SQLite reads with substr and CAST: for each package, every makespan,
// their sum, and the mean of makespan/reference times ratioScale. Likewise,
// member.vectors holds one vector number per group, or zero if the sequence is too short.
//
// Under another objective, its costs stand for the makespans, and may begin with a minus sign. Outside the
// textbook makespan a ratio has no useful limit, so its field holds the ARPD, or the pooled excess, as text.
package packed

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/seqmine/seqmine/solver"
)

const ratioScale = 1e14

// Layout is that of vector.packed for a run's instances with one number of machines.
type Layout struct {
	Packages    []Package
	Size        int
	RatioIsText bool

	objective solver.Objective
	ticks     []int64 // of each instance's costs, per unit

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
func NewLayout(instances []*solver.Instance, references []int64, objective solver.Objective) *Layout {
	l := &Layout{references: references, objective: objective}
	var sign string
	if objective == solver.MaxLateness {
		sign = "-"
	}
	ceilings := make([]int64, len(instances))
	for column, in := range instances {
		l.RatioIsText = l.RatioIsText || objective != solver.Makespan || in.Has(^(solver.DueDates | solver.JobWeights))
		l.ticks = append(l.ticks, int64(math.Pow10(in.CostDecimals(objective))))
		p := l.packageNamed(in.Package())
		p.Ticks = max(p.Ticks, l.ticks[column])
		p.Columns = append(p.Columns, column)
		ceilings[column] = ceilingOf(in, objective)
	}
	for i := range l.Packages {
		p := &l.Packages[i]
		for _, column := range p.Columns {
			p.Makespans = append(p.Makespans, l.addField(sign+strconv.FormatInt(ceilings[column], 10)))
		}
		p.Sum = l.addField(sign + l.exactSum(p, ceilings).String())
		if l.RatioIsText {
			p.Ratio = l.addField("-1.2345678901234e+100")
		} else {
			p.Ratio = l.addField(strconv.FormatUint(l.scaledRatio(p, ceilings), 10))
		}
	}
	return l
}

// ceilingOf is at least the size of any order's cost.
func ceilingOf(in *solver.Instance, objective solver.Objective) int64 {
	end, latest, earliest := in.MakespanCeiling(), in.NewTally(objective), in.NewTally(objective)
	for job := range in.Jobs() {
		latest, earliest = latest.Add(job, end), earliest.Add(job, in.Release(job))
	}
	return max(latest.Cost, -earliest.Cost)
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
		term.Mul(term, big.NewInt(p.Ticks/l.ticks[column]))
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

// putDeviation leaves the field blank if the references are all zero, and the costs not.
func (l *Layout) putDeviation(row []byte, p *Package, costs []int64) {
	var excess, divisor float64
	for _, column := range p.Columns {
		cost, reference := costs[column], l.references[column]
		if l.objective.Reads(solver.DueDates) {
			excess += 100 * float64(cost-reference) / float64(l.ticks[column])
			divisor += math.Abs(float64(reference)) / float64(l.ticks[column])
		} else {
			excess += solver.RPD(cost, reference)
			divisor++
		}
	}
	field := p.Ratio.of(row)
	written := field[:0]
	if excess == 0 {
		written = append(written, '0')
	} else if divisor > 0 {
		written = strconv.AppendFloat(written, excess/divisor, 'e', 13, 64)
	}
	for k := len(written); k < len(field); k++ {
		field[k] = ' '
	}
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
			if field := p.Makespans[k]; makespans[column] < 0 {
				field.putText(row, strconv.FormatInt(makespans[column], 10))
			} else if field.Size <= mostShortDigits {
				field.putShort(row, uint32(makespans[column])) // at least the long ratio is still to be written
			} else {
				field.put(row, uint64(makespans[column]))
			}
			sum += uint64(makespans[column])
		}
		sumIsExact := p.Ticks == 1 && p.Sum.Size < len("18446744073709551615") && int64(sum) >= 0
		if sumIsExact {
			p.Sum.put(row, sum)
		} else {
			p.Sum.putText(row, l.exactSum(p, makespans).String())
		}
		if l.RatioIsText {
			l.putDeviation(row, p, makespans)
		} else {
			p.Ratio.put(row, l.scaledRatio(p, makespans))
		}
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
	digits, sign := p.Sum.digits(row)
	for _, digit := range digits {
		sum = 10*sum + float64(digit-'0')
	}
	return float64(sign) * sum / (float64(len(p.Columns)) * float64(p.Ticks))
}

// ARPD returns the package's in a row, or its pooled excess, which may be NaN.
func (l *Layout) ARPD(p *Package, row []byte) float64 {
	if !l.RatioIsText {
		return float64(p.Ratio.integer(row)-ratioScale) / (ratioScale / 100)
	}
	arpd, err := strconv.ParseFloat(strings.TrimSpace(string(p.Ratio.of(row))), 64)
	if err != nil {
		return math.NaN()
	}
	return arpd
}
