package store

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/seqmine/seqmine/solver"
)

// A row per makespan would cost more than the search. So vector.packed holds
// all of a vector's results as decimal digits in fields of fixed width, which
// stock SQLite reads with substr and CAST: for each package, every makespan,
// their sum, and the mean of makespan/reference times ratioScale. Likewise,
// member.vectors holds one vector number per group, or zero if the sequence is too short.
const (
	vectorDigits = 9
	ratioScale   = 1e14
)

// Instance is an instance of a run.
type Instance struct {
	*solver.Instance
	Reference int64 // what RPD is measured against: the upper bound, or else NEH's makespan
}

// Group is a run's instances with one number of machines. They share weight vectors.
type Group struct {
	Machines  int
	Instances []Instance

	packages []packageLayout
	size     int // of vector.packed
}

// field is a place in a packed column, counted from 0.
type field struct{ at, size int }

type packageLayout struct {
	name       string
	ticks      int64 // the finest of its instances'
	columns    []int // in Group.Instances
	makespans  []field
	sum, ratio field
}

// Groups sorts instances into groups, by rising number of machines.
func Groups(instances []Instance) []*Group {
	var groups []*Group
	for _, in := range instances {
		i, found := slices.BinarySearchFunc(groups, in.Machines(), func(g *Group, m int) int { return cmp.Compare(g.Machines, m) })
		if !found {
			groups = slices.Insert(groups, i, &Group{Machines: in.Machines()})
		}
		groups[i].add(in)
	}
	for _, g := range groups {
		g.layOut()
	}
	return groups
}

func (g *Group) add(in Instance) {
	name := in.Package()
	i := slices.IndexFunc(g.packages, func(p packageLayout) bool { return p.name == name })
	if i < 0 {
		i, g.packages = len(g.packages), append(g.packages, packageLayout{name: name})
	}
	p := &g.packages[i]
	p.ticks, p.columns = max(p.ticks, in.TicksPerUnit()), append(p.columns, len(g.Instances))
	g.Instances = append(g.Instances, in)
}

func (g *Group) layOut() {
	next := func(largest string) field {
		g.size += len(largest)
		return field{at: g.size - len(largest), size: len(largest)}
	}
	for i := range g.packages {
		p := &g.packages[i]
		ceilings := make([]int64, len(g.Instances))
		for _, c := range p.columns {
			ceilings[c] = g.Instances[c].MakespanCeiling()
			p.makespans = append(p.makespans, next(strconv.FormatInt(ceilings[c], 10)))
		}
		p.sum = next(g.exactSum(p, ceilings).String())
		p.ratio = next(strconv.FormatUint(g.scaledRatio(p, ceilings), 10))
	}
}

// exactSum adds a package's makespans in its finest ticks.
func (g *Group) exactSum(p *packageLayout, makespans []int64) *big.Int {
	sum := new(big.Int)
	for _, c := range p.columns {
		term := big.NewInt(makespans[c])
		sum.Add(sum, term.Mul(term, big.NewInt(p.ticks/g.Instances[c].TicksPerUnit())))
	}
	return sum
}

// scaledRatio fits: a reference is at least the busiest machine's load, so a ratio is at most m.
func (g *Group) scaledRatio(p *packageLayout, makespans []int64) uint64 {
	var sum float64
	for _, c := range p.columns {
		sum += solver.RPD(makespans[c], g.Instances[c].Reference)
	}
	return uint64(ratioScale + int64(math.Round(sum/float64(len(p.columns))*(ratioScale/100))))
}

// Pack encodes a vector's makespans, one per instance of the group, for [Vector.Packed].
func (g *Group) Pack(makespans []int64) []byte {
	packed := make([]byte, g.size)
	for i := range g.packages {
		p := &g.packages[i]
		var sum uint64
		plainSum := p.ticks == 1 && p.sum.size < len("18446744073709551615")
		for k, c := range p.columns {
			p.makespans[k].put(packed, uint64(makespans[c]))
			sum += uint64(makespans[c])
		}
		if plainSum {
			p.sum.put(packed, sum)
		} else {
			digits := g.exactSum(p, makespans).String()
			p.sum.put(packed, 0)
			copy(packed[p.sum.at+p.sum.size-len(digits):], digits)
		}
		p.ratio.put(packed, g.scaledRatio(p, makespans))
	}
	return packed
}

func (f field) put(packed []byte, value uint64) {
	digits := packed[f.at : f.at+f.size]
	for ; len(digits) >= 4; digits, value = digits[:len(digits)-4], value/10_000 {
		*(*[4]byte)(digits[len(digits)-4:]) = fourDigits[value%10_000]
	}
	for i := len(digits) - 1; i >= 0; i-- {
		digits[i], value = '0'+byte(value%10), value/10
	}
}

var fourDigits = func() (table [10_000][4]byte) {
	for n := range table {
		table[n] = [4]byte{'0' + byte(n/1000), '0' + byte(n/100%10), '0' + byte(n/10%10), '0' + byte(n%10)}
	}
	return table
}()

// get is exact up to 2^53.
func (f field) get(packed []byte) float64 {
	var value float64
	for _, digit := range packed[f.at : f.at+f.size] {
		value = 10*value + float64(digit-'0')
	}
	return value
}

func vectorField(group int) field { return field{at: group * vectorDigits, size: vectorDigits} }

// vectorRow is the id of a run's vector. Numbers count from 1.
func vectorRow(runID int64, number int) int64 { return runID<<32 + int64(number) }
