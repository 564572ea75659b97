// Package export streams a database's views as Parquet or CSV.
package export

import (
	"context"
	"errors"
	"fmt"
	"io"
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
				row[4] = timeOf(in.Instance, makespan)
				row[5] = store.Value{Kind: store.Real, Real: solver.RPD(makespan, in.Reference)}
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

func timeOf(in *solver.Instance, ticks int64) store.Value {
	if in.Decimals == 0 {
		return store.Value{Kind: store.Integer, Integer: ticks}
	}
	return store.Value{Kind: store.Real, Real: float64(ticks) / float64(in.TicksPerUnit())}
}
