package store

import (
	"context"
	"database/sql"
	"fmt"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/store/internal/packed"
)

// View is one of the public views, with each column's type.
type View struct {
	Name    string
	Columns []Column
}

// Column is a view's column. Any value may also be Null.
type Column struct {
	Name string
	Kind Kind
}

// The columns by type, since SQLite has none for an expression. The rest are reals.
var (
	textColumns = strings.Fields(`run scheme source transform instance_set bounds range shard dump_checksum dump_date
		version kernel started_at finished_at sequence name terms instance package used_terms kind test_run rule
		baseline weights origin method objective job_order flow features processor cause parameter then formula vary`)
	integerColumns = strings.Fields(`complete sequences evaluations malformed_lines number jobs machines repeat ranked
		hits position mined instances too_short wins ties losses seed optimal iterations width workers reported vectors
		job station machine rank k`)
	// These are integers unless some instance has decimal times or weights.
	timeColumns = strings.Fields(`makespan flowtime lower_bound upper_bound reference value start finish`)
)

// Views returns the public views. Views that users have added are left out.
func (db *DB) Views(ctx context.Context) ([]View, error) {
	var hasDecimals bool
	const query = `SELECT EXISTS (SELECT 1 FROM instance WHERE max(ticks, cost_ticks) > 1)
		OR EXISTS (SELECT 1 FROM instance_shop WHERE cost_ticks > 1) OR EXISTS (SELECT 1 FROM schedule WHERE typeof(value) = 'real')`
	err := db.reader().QueryRowContext(ctx, query).Scan(&hasDecimals)
	if err != nil {
		return nil, db.fail(err)
	}
	names := viewsOf(FormatVersion)
	views := make([]View, len(names))
	for k, name := range names {
		columns, err := collect(ctx, db, column[string], "SELECT name FROM pragma_table_info(?)", name)
		if err != nil {
			return nil, err
		}
		views[k].Name = name
		for _, name := range columns {
			views[k].Columns = append(views[k].Columns, Column{name, kindOf(name, hasDecimals || views[k].Name == "parameters")})
		}
	}
	return views, nil
}

func kindOf(column string, hasDecimals bool) Kind {
	switch {
	case slices.Contains(textColumns, column):
		return Text
	case slices.Contains(integerColumns, column), slices.Contains(timeColumns, column) && !hasDecimals:
		return Integer
	}
	return Real
}

// ViewNamed returns one of [DB.Views].
func (db *DB) ViewNamed(ctx context.Context, name string) (View, error) {
	views, err := db.Views(ctx)
	if err != nil {
		return View{}, err
	}
	var names []string
	for _, view := range views {
		if view.Name == name {
			return view, nil
		}
		names = append(names, view.Name)
	}
	return View{}, fmt.Errorf("there is no view %q; there are: %s", name, strings.Join(names, ", "))
}

// EachRow streams a view's rows, or with a run's name only those that belong to it. The slice is reused.
func (db *DB) EachRow(ctx context.Context, view View, run string, visit func([]Value) error) error {
	query := `SELECT * FROM "` + strings.ReplaceAll(view.Name, `"`, `""`) + `"`
	var args []any
	if run != "" {
		args = []any{run}
		if view.Name == "sequences" {
			query = "SELECT sequence, name, terms, number FROM candidates"
		}
		query += " WHERE run = ?"
	}
	values := make([]Value, len(view.Columns))
	targets := make([]any, len(values))
	for c := range values {
		targets[c] = &values[c]
	}
	return db.fail(each(ctx, db.reader(), query, args, targets, func() error { return visit(values) }))
}

// EachResult streams the view results for a run, many times faster than SQL can. For each sequence,
// and each of [Groups] that it is long enough for, visit gets the costs in ticks, in a slice that is reused.
func (db *DB) EachResult(
	ctx context.Context, run Run, groups []*Group, visit func(sequence string, group int, makespans []int64) error,
) error {
	var instances []Instance
	for _, g := range groups {
		instances = append(instances, g.Instances...)
	}
	groups = groupsUnder(run.searched(), instances)
	var label string
	rows := make([]sql.RawBytes, len(groups))
	targets := []any{&label}
	query := "SELECT sequence"
	makespans := make([][]int64, len(groups))
	for g, group := range groups {
		field := packed.NumberField(g)
		query += fmt.Sprintf(
			", (SELECT packed FROM vector WHERE id = (?1 << 32) + CAST(substr(vectors, %d, %d) AS INTEGER))",
			field.At+1, field.Size)
		targets = append(targets, &rows[g])
		makespans[g] = make([]int64, len(group.Instances))
	}
	query += " FROM member WHERE run_id = ?1"
	return db.fail(each(ctx, db.reader(), query, []any{run.id}, targets, func() error {
		for g, row := range rows {
			if row == nil {
				continue
			}
			if len(row) != groups[g].layout.Size {
				return errDamaged
			}
			groups[g].layout.Unpack(makespans[g], row)
			if err := visit(label, g, makespans[g]); err != nil {
				return err
			}
		}
		return nil
	}))
}
