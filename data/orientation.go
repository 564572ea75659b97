package data

import (
	"fmt"
	"slices"

	"github.com/seqmine/seqmine/solver"
)

// The values of [Format.Rows].
const rowPerJob, rowPerMachine = "jobs", "machines"

// orientation is what a layout takes a grid's rows for.
type orientation struct {
	rows   string
	basis  basis
	reason string
}

// basis is how sure an orientation is.
type basis int

const (
	unknown   basis = iota // the flag must tell
	assumed                // the flag overrules it, and the user is told
	customary              // the flag overrules it, and the user is told if the size is odd
	// --rows applies to a whole folder, for the sake of the files that need it, so it does not overrule these.
	bySize  // which may have the machines first
	settled // by the content
)

// orient decides what the rows are. A benchmark's times tell for themselves.
func (p *parser) orient(g *grid, times [][]int64, o orientation) (string, error) {
	isFlagged := p.Rows != "" && o.basis < bySize
	if isFlagged {
		p.because("--rows says that its rows are " + p.Rows)
		return p.Rows, nil
	}
	if o.basis < bySize || o.basis == bySize && p.SizeLine == "" {
		if name, rows := benchmarkIn(times); name != "" {
			if rows != o.rows {
				p.assume("its rows are read as %s, since that makes it the benchmark instance %s", rows, name)
			}
			o = orientation{rows, settled, "its times, which are those of " + name + ", say"}
		}
	}
	if o.basis == unknown {
		return "", p.errorf(g.rows[0].line, "cannot tell whether the %d rows of %d times are jobs or machines, as %s; "+
			"pass --rows jobs or --rows machines", len(times), len(times[0]), o.reason)
	}
	if p.Rows != "" && p.Rows != o.rows {
		p.assume("--rows %s does not apply: %s that its rows are %s", p.Rows, o.reason, o.rows)
	}
	p.explainOrientation(times, o)
	return o.rows, nil
}

func (p *parser) explainOrientation(times [][]int64, o orientation) {
	jobs, machines := len(times), len(times[0])
	other := rowPerMachine
	if o.rows == rowPerMachine {
		jobs, machines = machines, jobs
		other = rowPerJob
	}
	size := fmt.Sprintf("read as %d jobs on %d machines", jobs, machines)
	if o.basis != assumed {
		p.because(fmt.Sprintf("%s that its rows are %s", o.reason, o.rows))
	}
	switch {
	case o.basis == assumed:
		p.assume("%s, as %s; pass --rows %s if the rows are %[3]s", size, o.reason, other)
	case machines > jobs && o.basis == customary:
		p.assume("%s; pass --rows %s if the rows are %[2]s", size, other)
	case machines > jobs && o.basis == bySize && p.SizeLine == "":
		p.assume("%s; pass --size-line mn if the size has the machines first", size)
	}
}

// benchmarkIn returns the name of the benchmark instance that has these times either way round, or "".
func benchmarkIn(times [][]int64) (name, rows string) {
	const mostTimes = 800 * 60
	if len(times)*len(times[0]) > mostTimes {
		return "", ""
	}
	for rows, byJob := range map[string][][]int64{rowPerJob: times, rowPerMachine: transpose(times)} {
		if in, err := solver.NewInstance("", byJob); err == nil {
			if known, found := Recognise(in, BestBounds); found {
				return known.Name, rows
			}
		}
	}
	return "", ""
}

// namedOrientation returns what names such as M1 or J1 say the rows are, or "".
func (g *grid) namedOrientation() string {
	firstFew := func(names []string) []string { return names[:min(len(names), 2)] } // a total may come last
	rows, columns := firstFew(g.rowNames), firstFew(g.columnNames)
	switch {
	case allMatch(machineLabel, columns) || allMatch(jobLabel, rows):
		return rowPerJob
	case allMatch(machineLabel, rows) || allMatch(jobLabel, columns):
		return rowPerMachine
	}
	return ""
}

var byMostNames = orientation{rowPerMachine, assumed, "most rows are named like machines"}

// mostRowsAreMachines holds for rows such as M1, M2, M3 among fewer of another kind, such as due dates.
func (g *grid) mostRowsAreMachines() bool {
	others := slices.DeleteFunc(slices.Clone(g.rowNames), machineLabel.MatchString)
	return 2*len(others) < len(g.rowNames)
}
