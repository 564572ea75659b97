package data

import (
	"slices"

	"github.com/seqmine/seqmine/solver"
)

// layout is one way in which files set out their times.
type layout struct {
	name  string
	flags []string // that bear on it
	// claim says how well a file fits, and changes nothing.
	claim func(p *parser, s sheet) claim
}

// fit is how strongly a layout claims a file.
type fit int

const (
	noFit        fit = iota
	possible         // nothing speaks against it
	likely           // the numbers have its shape
	unmistakable     // the file has its marks, or a flag says so
)

// claim is a layout's case for a file.
type claim struct {
	fit      fit
	evidence string
	read     func() ([]*solver.Instance, error)

	// For when another fits as well: the line at issue, what this takes it for, and the flag that says so.
	line       int
	what, flag string
}

// layouts are in order of precedence among those that are unmistakable.
func layouts() []layout {
	return []layout{
		{"another kind of model", nil, claimForeign},
		{"shop in JSON", nil, claimJSON},
		{"matrix in brackets", []string{"--rows", "--sheet", "--drop"}, claimBrackets},
		{"text beyond repair", nil, claimUncut},
		{"size, due dates and times", []string{"--decimal"}, claimDueFirst},
		{"size, times and setups", []string{"--decimal"}, claimSetupsAfter},
		{"rows with keys", []string{"--rows", "--drop"}, claimKeyed},
		{"one number per line", []string{"--rows", "--size-line"}, claimStream},
		{"size and times", []string{"--size-line", "--rows", "--decimal"}, claimSized},
		{"machine/time pairs", []string{"--columns"}, claimPairs},
		{"table", []string{"--rows", "--header", "--labels", "--columns", "--drop", "--decimal"}, claimTable},
	}
}

// interpret reads a file by the layout that fits best. If that one cannot, its complaint stands:
// a damaged file must not pass for a sound one of another layout.
func (p *parser) interpret(s sheet) ([]*solver.Instance, error) {
	p.mendRows(s.rows)
	var best, rival claim
	var chosen layout
	for _, l := range layouts() {
		c := l.claim(p, s)
		if c.fit > best.fit {
			best, rival = c, claim{}
			chosen = l
		} else if c.fit == best.fit && c.fit == possible {
			rival = c
		}
		if best.fit == unmistakable {
			break
		}
	}
	if rival.fit != noFit {
		return nil, p.errorf(best.line, "this line may be %s or %s; pass %s or %s",
			best.what, rival.what, best.flag, rival.flag)
	}
	p.reading.Layout = chosen.name
	p.reading.Flags = slices.Concat(p.reading.Flags, chosen.flags)
	p.because(best.evidence)
	if len(p.Columns)+len(p.Drop) > 0 && !slices.Contains(chosen.flags, "--drop") {
		p.assume("--columns and --drop do not apply to this layout, %s", chosen.name)
	}
	instances, err := best.read()
	if err != nil {
		return nil, err
	}
	return instances, nil
}

// claimUncut stops the layouts that need rows, if there are none to be had.
func claimUncut(_ *parser, s sheet) claim {
	if s.err == nil {
		return claim{}
	}
	return refusal(s.err)
}

// one adapts the reader of a layout that has one instance to a file.
func one(read func() (*solver.Instance, error)) func() ([]*solver.Instance, error) {
	return func() ([]*solver.Instance, error) {
		in, err := read()
		return []*solver.Instance{in}, err
	}
}

// refusal is the claim of a layout that can only say what is wrong.
func refusal(err error) claim {
	return claim{fit: unmistakable, read: func() ([]*solver.Instance, error) { return nil, err }}
}
