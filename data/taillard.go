// Package data supplies flow shop instances: Taillard's benchmark, seeded
// instances in its style, and users' own files.
package data

import (
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"strconv"
	"strings"

	"github.com/seqmine/seqmine/solver"
)

// BoundSet names a table of bounds on Taillard's instances.
type BoundSet string

// The bound sets.
const (
	BestBounds BoundSet = "best" // the best known
	Bounds2005 BoundSet = "2005" // those that Farahmand Rad used
	Bounds1993 BoundSet = "1993" // those in Taillard's own files
)

var boundSets = []BoundSet{BestBounds, Bounds2005, Bounds1993}

// boundSources says whose claim each set's lower bounds are.
var boundSources = map[BoundSet]string{
	BestBounds: "version 9 of Olivier Brunner's data set",
	Bounds2005: "the public tables of 2005",
	Bounds1993: "Taillard's files of 1993",
}

// Taillard returns ta001 to ta120 (E. Taillard, Benchmarks for basic scheduling
// problems, EJOR 64, 1993). An unknown bound set leaves them without bounds.
func Taillard(bounds BoundSet) []*solver.Instance {
	instances := make([]*solver.Instance, len(taillardTable()))
	for i := range instances {
		instances[i] = taillard(i, bounds)
	}
	return instances
}

func taillard(index int, bounds BoundSet) *solver.Instance {
	row, known := taillardTable()[index], taillardBenchmark(index, bounds)
	in := fromSeed(known.Name, int(row.number("jobs")), int(row.number("machines")), row.number("seed"))
	in.LowerBound, in.UpperBound = known.LowerBound, known.UpperBound
	in.BoundSource = boundSources[bounds]
	return in
}

func taillardBenchmark(index int, bounds BoundSet) Benchmark {
	row := taillardTable()[index]
	return Benchmark{Name: fmt.Sprintf("ta%03d", index+1), LowerBound: row.number("lower_" + string(bounds)), UpperBound: row.number("upper_" + string(bounds))}
}

// taillardIndex reads a name such as "ta061".
func taillardIndex(name string) (index int, ok bool) {
	digits, ok := strings.CutPrefix(strings.ToLower(name), "ta")
	number, err := strconv.ParseUint(digits, 10, 8)
	return int(number) - 1, ok && err == nil && number >= 1 && int(number) <= len(taillardTable())
}

const lehmerModulus = 1<<31 - 1

// drawLehmer advances a seed, and returns a number from 1 to most.
func drawLehmer(seed *int64, most int64) int64 {
	*seed = *seed * 16807 % lehmerModulus
	return 1 + *seed*most/lehmerModulus
}

// fromSeed is Taillard's generator. The size must be within solver's limits.
func fromSeed(name string, jobs, machines int, seed int64) *solver.Instance {
	times := make([][]int64, jobs)
	for j := range times {
		times[j] = make([]int64, machines)
	}
	for i := range machines {
		for j := range jobs {
			times[j][i] = drawLehmer(&seed, 99)
		}
	}
	in, err := solver.NewInstance(name, times)
	if err != nil {
		panic(err)
	}
	return in
}

// hasTimesOfSeed reports whether fromSeed gives the instance's times. Mostly the first time settles it.
func hasTimesOfSeed(in *solver.Instance, seed int64) bool {
	for i := range in.Machines() {
		for j := range in.Jobs() {
			if in.Job(j)[i] != drawLehmer(&seed, 99) {
				return false
			}
		}
	}
	return in.Decimals == 0
}

// Generate returns count instances from Taillard's generator, with times from
// 1 to 99 and no bounds. They are named prefix-20x5-1 and so on. Each prefix,
// seed and size has its own stream, and a larger count only adds to it.
func Generate(prefix string, seed uint64, jobs, machines, count int) ([]*solver.Instance, error) {
	if err := solver.CheckSize(jobs, machines); err != nil {
		return nil, err
	}
	stream := fnv.New64a()
	fmt.Fprintf(stream, "%s-%dx%d", prefix, jobs, machines)
	seeds := rand.NewPCG(seed, stream.Sum64())
	var instances []*solver.Instance
	for k := range count {
		name := fmt.Sprintf("%s-%dx%d-%d", prefix, jobs, machines, k+1)
		instances = append(instances, fromSeed(name, jobs, machines, 1+int64(seeds.Uint64()%(lehmerModulus-1))))
	}
	return instances, nil
}
