// Package export streams a database's views as Parquet or CSV.
package export

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

// Format is a file format, and its extension.
type Format string

// The formats.
const (
	Parquet Format = "parquet"
	CSV     Format = "csv"
)

// Exporter writes views. Its memory does not grow with their size.
type Exporter struct {
	DB       *store.DB
	Format   Format
	Run      string         // if set, only this run's rows
	Progress func(rows int) // if set, hears of so many more rows
}

// sink takes rows, and does not keep their slices.
type sink interface {
	add(row []store.Value) error
	close() error
}

const resultsView = "results"

// Write exports one view, and returns its number of rows.
func (e Exporter) Write(ctx context.Context, out io.Writer, view store.View) (rows int, err error) {
	var to sink
	switch e.Format {
	case Parquet:
		to = newParquetSink(out, view)
	case CSV:
		to = newCSVSink(out, view)
	default:
		return 0, fmt.Errorf("unknown export format %q: use parquet or csv", string(e.Format))
	}
	const betweenReports = 1 << 16
	add := func(row []store.Value) error {
		rows++
		if rows%betweenReports == 0 && e.Progress != nil {
			e.Progress(betweenReports)
		}
		return to.add(row)
	}
	if view.Name == resultsView {
		err = e.eachResult(ctx, view, add)
	} else {
		err = e.DB.EachRow(ctx, view, e.Run, add)
	}
	if e.Progress != nil {
		e.Progress(rows % betweenReports)
	}
	return rows, errors.Join(err, to.close())
}

// eachResult gives the rows that [store.DB.EachRow] would, but unpacks them in Go.
func (e Exporter) eachResult(ctx context.Context, view store.View, add func([]store.Value) error) error {
	runs, err := e.DB.Runs(ctx)
	if err != nil {
		return err
	}
	text := func(s string) store.Value { return store.Value{Kind: store.Text, Text: s} }
	for _, run := range slices.DeleteFunc(runs, func(r store.Run) bool { return e.Run != "" && r.Name != e.Run }) {
		instances, err := e.DB.Instances(ctx, run)
		if err != nil {
			return err
		}
		groups := store.Groups(instances)
		rows := make([][][]store.Value, len(groups)) // one to fill in for each instance
		for g, group := range groups {
			for _, in := range group.Instances {
				row := make([]store.Value, len(view.Columns))
				copy(row, []store.Value{text(run.Name), {}, text(in.Name), text(in.Package())})
				rows[g] = append(rows[g], row)
			}
		}
		err = e.DB.EachResult(ctx, run, groups, func(sequence string, g int, makespans []int64) error {
			for k, makespan := range makespans {
				in, row := groups[g].Instances[k], rows[g][k]
				row[1] = text(sequence)
				fillResult(row[4:], in, run.Protocol.Objective, makespan)
				if err := add(row); err != nil {
					return err
				}
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// fillResult sets the makespan, the RPD and the value.
func fillResult(columns []store.Value, in store.Instance, objective solver.Objective, cost int64) {
	value := store.Value{Kind: store.Integer, Integer: cost}
	if decimals := in.CostDecimals(objective); decimals > 0 {
		value = store.Value{Kind: store.Real, Real: float64(cost) / math.Pow10(decimals)}
	}
	all := [...]store.Value{2: value}
	if objective == solver.Makespan {
		all[0] = value
	}
	if in.Reference > 0 || cost == in.Reference {
		all[1] = store.Value{Kind: store.Real, Real: solver.RPD(cost, in.Reference)}
	}
	copy(columns, all[:])
}
