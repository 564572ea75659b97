package data

import (
	"slices"

	"github.com/seqmine/seqmine/solver"
)

// claimStream recognises a size followed by just its times, or its pairs, one number to a line.
func claimStream(p *parser, s sheet) claim {
	first := slices.IndexFunc(s.rows, func(r row) bool { return !r.isCaption() })
	if p.SizeLine == "none" || first < 0 {
		return claim{}
	}
	size, rest, ok := p.readSize(s.rows[first:])
	if !ok || len(size.numbers) > 2 || solver.CheckSize(size.jobs, size.machines) != nil {
		return claim{}
	}
	isSingle := !slices.ContainsFunc(rest, func(r row) bool { return len(r.cells) > 1 })
	times := size.jobs * size.machines
	hasAll := len(rest) == times || len(rest) == 2*times && looksLikePairs(inRows(rest, 2*size.machines))
	isMatrix := !size.split && min(size.jobs, size.machines) == 1
	isHeaded := first > 0 && machineLabel.MatchString(s.rows[first-1].text())
	if !isSingle || !hasAll || isMatrix || isHeaded {
		return claim{}
	}
	read := func() (*solver.Instance, error) {
		if len(rest) > times {
			return p.pairsInstance(&grid{rows: inRows(rest, 2*size.machines)})
		}
		if min(size.jobs, size.machines) == 1 {
			p.assume("the first two numbers are read as the size; pass --size-line none if they are times")
		}
		return p.streamInstance(size, rest, "there is one number per line (--size-line none reads one machine)")
	}
	return claim{fit: unmistakable, evidence: "the first two numbers count the others", read: one(read)}
}

// inRows gathers single numbers into rows.
func inRows(singles []row, width int) (rows []row) {
	for chunk := range slices.Chunk(singles, width) {
		rows = append(rows, row{line: chunk[0].line, cells: firstColumn(chunk)})
	}
	return rows
}

// streamInstance needs the flag to know which way the numbers run, unless they are a benchmark's.
func (p *parser) streamInstance(size sizeLine, singles []row, cause string) (*solver.Instance, error) {
	if _, _, err := p.times(singles); err != nil {
		return nil, err // at the number's own line
	}
	read := func(p *parser, rows string) (*solver.Instance, error) {
		width := map[string]int{rowPerJob: size.machines, rowPerMachine: size.jobs}[rows]
		return p.instance(&grid{rows: inRows(singles, width), sized: true}, orientation{rows, bySize, "its size says"})
	}
	if p.Rows != "" {
		return read(p, p.Rows)
	}
	for _, rows := range []string{rowPerJob, rowPerMachine} {
		in, err := read(Format{Decimal: p.Decimal, SizeLine: p.SizeLine}.newParser(p.file), rows)
		if err != nil {
			return nil, err
		}
		if _, isKnown := Recognise(in, BestBounds); isKnown || min(size.jobs, size.machines) == 1 {
			return read(p, rows)
		}
	}
	return nil, p.errorf(singles[0].line, "cannot tell whether the %dx%d times go job by job or machine by machine, "+
		"as %s; pass --rows jobs or --rows machines", size.jobs, size.machines, cause)
}
