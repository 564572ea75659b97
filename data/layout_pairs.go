package data

import (
	"slices"
	"strconv"
	"strings"

	"github.com/seqmine/seqmine/solver"
)

// claimPairs recognises rows of machine/time pairs with no size line.
func claimPairs(p *parser, s sheet) claim {
	first := slices.IndexFunc(s.rows, func(r row) bool { return !r.isCaption() })
	if first < 0 || len(p.Columns)+len(p.Drop) > 0 || p.Header == "yes" {
		return claim{}
	}
	if cells := p.splitCommaPairs(s.rows[first].cells); !isRoute(cells[len(cells)%2:]) {
		return claim{}
	}
	g := &grid{}
	for _, r := range s.rows[first:] {
		if !isFootnote(r, false) {
			g.rows = append(g.rows, row{line: r.line, cells: p.splitCommaPairs(r.cells)})
		}
	}
	if first > 0 && len(s.rows[first-1].cells) == len(s.rows[first].cells) || p.checkWidths(g.rows) != nil {
		return claim{} // a table, with its header or its fault
	}
	if !slices.ContainsFunc(g.rows, func(r row) bool { return !r.hasLabel() }) {
		g.takeLabels()
	}
	if !looksLikePairs(g.rows) {
		return claim{}
	}
	// Small times can look like two machines' numbers by chance.
	isPlain := p.delimiter == spaces && g.rowNames == nil && len(g.rows[0].cells) == len(s.rows[first].cells)
	differs := func(r row) bool { return r.cells[0] != g.rows[0].cells[0] }
	if !isPlain && len(g.rows[0].cells) == 4 && slices.ContainsFunc(g.rows, differs) {
		return claim{}
	}
	read := func() (*solver.Instance, error) {
		if !isPlain {
			p.assume("read as machine/time pairs; pass --columns all if every column holds times")
		}
		return p.pairsInstance(g)
	}
	return claim{fit: likely, evidence: "every other column names each machine once", read: one(read)}
}

// splitCommaPairs parts the likes of "0,4 1,2", which could also be decimals.
func (p *parser) splitCommaPairs(cells []string) (parted []string) {
	for _, cell := range cells {
		machine, time, _ := strings.Cut(cell, ",")
		if p.delimiter != spaces || p.Decimal == "comma" || !isDigits(machine) || !isDigits(time) {
			return slices.Clone(cells)
		}
		parted = append(parted, machine, time)
	}
	return parted
}

func looksLikePairs(rows []row) bool {
	isOther := func(r row) bool { return !isRoute(r.cells) }
	return len(rows) > 1 && len(rows[0].cells) >= 4 && !slices.ContainsFunc(rows, isOther)
}

func isRoute(cells []string) bool {
	_, ok := route(row{cells: cells})
	return ok
}

// route returns the machine numbers in a row of machine/time pairs, if they
// name every machine once, counting from 0 or 1.
func route(r row) ([]int, bool) {
	var machines []int
	for c := 0; c+1 < len(r.cells); c += 2 {
		machine, isWhole := wholeNumber(r.cells[c])
		if !isWhole {
			return nil, false
		}
		machines = append(machines, machine)
	}
	sorted := slices.Sorted(slices.Values(machines))
	for i, machine := range sorted {
		if machine != sorted[0]+i || sorted[0] > 1 {
			return nil, false
		}
	}
	return machines, len(machines) > 0 && len(r.cells)%2 == 0
}

// pairsInstance keeps the times of machine/time pairs.
func (p *parser) pairsInstance(g *grid) (*solver.Instance, error) {
	var first []int
	for k, r := range g.rows {
		machines, ok := route(r)
		switch {
		case !ok:
			return nil, p.errorf(r.line,
				"expected machine/time pairs that name each of %d machines once, counting from 0 or 1", len(r.cells)/2)
		case k == 0:
			first = machines
		case !slices.Equal(machines, first):
			return nil, p.errorf(r.line,
				"this job visits the machines in another order than the first: this is a job shop, not a flow shop")
		}
		for i := range machines {
			r.cells[i] = r.cells[2*i+1]
		}
		g.rows[k].cells = r.cells[:len(machines)]
	}
	g.columnNames = nil
	if !slices.IsSorted(first) {
		for _, machine := range first {
			g.columnNames = append(g.columnNames, strconv.Itoa(machine+1-slices.Min(first)))
		}
	}
	g.sized = true
	return p.instance(g, orientation{rowPerJob, settled, "its machine/time pairs say"})
}
