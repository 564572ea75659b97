// Package reproduce recomputes the tables and figures of five papers, and
// compares each printed claim with what comes out.
package reproduce

import (
	"context"
	"fmt"
	"strings"

	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/store"
)

// MainPaper is the one whose search needs the OEIS dump.
const MainPaper = "farahmand-rad"

var papers = []struct {
	name      string
	reproduce func(context.Context, Options, *Outcome) error
}{
	{MainPaper, farahmandPrinted.reproduce},
	{"baskar-xavior", baskarPrinted.reproduce},
	{"mper-2019", comparisonPrinted.reproduce},
	{"pararach", pararachPrinted.reproduce},
	{"odior-oyawale", odiorPrinted.reproduce},
}

// Papers lists the names that [Paper] takes.
func Papers() []string {
	var names []string
	for _, p := range papers {
		names = append(names, p.name)
	}
	return names
}

// PaperRange returns the sequences that the main paper searched.
func PaperRange() oeis.Range { return oeis.Range{First: 1, Last: 100_000} }

// Options steer a reproduction.
type Options struct {
	pipeline.Engine
	Seed uint64 // of generated instances and random methods
	// DB and Run give the main paper's search; see [CheckRun]. Without them,
	// the claims that need it cannot be checked.
	DB  *store.DB
	Run store.Run
}

// Outcome is one paper, recomputed.
type Outcome struct {
	Paper   string
	Claims  []Claim
	Tables  []NamedTable
	Figures []plots.Figure
}

// NamedTable is a table with a name for its files.
type NamedTable struct {
	Name string
	*table.Table
}

func (o *Outcome) newTable(name string, columns ...string) *table.Table {
	o.Tables = append(o.Tables, NamedTable{name, table.New(columns...)})
	return o.Tables[len(o.Tables)-1].Table
}

// Paper recomputes one of [Papers].
func Paper(ctx context.Context, name string, options Options) (Outcome, error) {
	for _, p := range papers {
		if p.name == name {
			outcome := Outcome{Paper: name}
			err := p.reproduce(ctx, options, &outcome)
			return outcome, err
		}
	}
	return Outcome{}, fmt.Errorf("unknown paper %q: use %s", name, strings.Join(Papers(), ", "))
}
