package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/seqmine/seqmine/solver"
)

// Protocol is what all the schedules of a comparison have in common. A budget of zero is unset.
type Protocol struct {
	Objective         solver.Objective
	Seed              uint64
	Iterations, Width int
	Time, TimePerCell time.Duration
	Against           string // what the references come from
	Then              string // the objectives that decide ties, between commas
	Seeds             Seeds  // if set, these stand for Seed, which is the first
	Relabels          bool   // each seed shuffles the jobs' numbers
}

func (p Protocol) String() string {
	text := fmt.Sprintf("%s against %s, seed %d", p.Objective, p.Against, p.Seed)
	if p.Seeds != "" {
		text = fmt.Sprintf("%s against %s, seeds %s", p.Objective, p.Against, p.Seeds)
	}
	if p.Relabels {
		text += ", relabelled"
	}
	if p.Then != "" {
		text += ", then " + p.Then
	}
	if p.Iterations > 0 {
		text += fmt.Sprintf(", up to iteration %d", p.Iterations)
	}
	if p.Width > 0 {
		text += fmt.Sprintf(", width %d", p.Width)
	}
	if p.TimePerCell > 0 {
		text += fmt.Sprintf(", %s for each job and machine", p.TimePerCell)
	} else if p.Time > 0 {
		text += fmt.Sprintf(", %s", p.Time)
	}
	return text
}

// Budget has a word for each budget that is set, such as "width16" or "1.5s", for a run's name.
func (p Protocol) Budget() (words []string) {
	if p.Iterations > 0 {
		words = append(words, fmt.Sprint("iterations", p.Iterations))
	}
	if p.Width > 0 {
		words = append(words, fmt.Sprint("width", p.Width))
	}
	if p.TimePerCell > 0 {
		words = append(words, strings.ReplaceAll(p.TimePerCell.String(), "µ", "u")+"-per-cell")
	} else if p.Time > 0 {
		words = append(words, strings.ReplaceAll(p.Time.String(), "µ", "u"))
	}
	return words
}

func (p Protocol) insert(tx *sql.Tx, runID int64) error {
	if p.Seed > math.MaxInt64 {
		return errors.New("a stored seed must be below 2^63")
	}
	_, err := tx.Exec("INSERT INTO comparison VALUES (?,?,?,?,?,?,?,?,?,?,?)",
		runID, p.Objective.String(), p.Seed, p.Iterations, p.Width, p.Time, p.TimePerCell, p.Against, p.Seeds, p.Then, p.Relabels)
	return err
}

// Method names one of a comparison's methods.
type Method struct {
	Name    string
	Content string // changes with any file or terms that the name stands for
	Repeats int    // how many more schedules than one it has for each instance; −1 if it may have any number
}

func (m Method) String() string {
	if m.Content == "" {
		return m.Name
	}
	return fmt.Sprintf("%s (%.8s)", m.Name, m.Content)
}

func insertMethods(d *Draft, runID int64, methods []Method) error {
	return insertAll(d, "INSERT OR IGNORE INTO comparison_method", "", methods, func(args []any, m *Method) []any {
		return append(args, runID, m.Name, m.Content, 1+m.Repeats)
	})
}

func (db *DB) readComparison(ctx context.Context, run *Run) error {
	p := &run.Protocol
	var objective string
	err := db.reader().QueryRowContext(ctx,
		"SELECT objective, seed, iterations, width, time_ns, time_per_cell_ns, against, seeds, later_objectives, relabels FROM comparison WHERE run_id = ?",
		run.id).Scan(&objective, &p.Seed, &p.Iterations, &p.Width, &p.Time, &p.TimePerCell, &p.Against, &p.Seeds, &p.Then, &p.Relabels)
	if err == nil {
		p.Objective, err = solver.ParseObjective(objective)
	}
	if err != nil {
		return db.fail(err)
	}
	run.methods, err = collect(ctx, db, func(m *Method) []any { return []any{&m.Name, &m.Content, &m.Repeats} },
		"SELECT name, content, runs - 1 FROM comparison_method WHERE run_id = ? ORDER BY name", run.id)
	return err
}

// OwnsPlace reports whether the instance at a place of a comparison belongs to the shard. They are dealt out in turn.
func (s Shard) OwnsPlace(place int) bool { return s.Count == 0 || place%s.Count == s.Index-1 }

// ScheduleWriter adds to one comparison.
type ScheduleWriter struct {
	writer    *Writer
	instances []Instance
}

// BeginComparison creates a comparison, or carries on with one of the same name
// and settings, which may gain methods. Each Reference is a cost under the objective.
func (db *DB) BeginComparison(
	ctx context.Context, settings Settings, methods []Method, instances []Instance,
) (*ScheduleWriter, error) {
	draft, err := db.Draft()
	if err != nil {
		return nil, err
	}
	defer draft.Discard()
	settings.Source = FromComparison
	writer, err := db.Begin(ctx, settings, instances)
	if err != nil {
		return nil, err
	}
	isStored := func(m Method) bool { return slices.Contains(writer.run.methods, m) }
	added := slices.DeleteFunc(slices.Clone(methods), isStored)
	for _, m := range added {
		if slices.ContainsFunc(writer.run.methods, func(stored Method) bool { return stored.Name == m.Name }) {
			return nil, db.fail(fmt.Errorf("run %q has a method %s with other content; %w",
				settings.Name, m.Name, ErrNameTaken))
		}
	}
	w := &ScheduleWriter{writer: writer, instances: instances}
	if len(added) > 0 {
		if err := w.change(func(*sql.Tx) error { return insertMethods(db.draft, writer.run.id, added) }); err != nil {
			return nil, err
		}
	}
	return w, draft.Keep()
}

// Run returns the run as it was when writing began.
func (w *ScheduleWriter) Run() Run { return w.writer.run }

// Add commits one schedule. With the last that the run lacks, the run is finished.
func (w *ScheduleWriter) Add(s Schedule) error { return w.AddAll([]Schedule{s}) }

// AddAll commits several schedules, or none of them.
func (w *ScheduleWriter) AddAll(schedules []Schedule) error {
	return w.change(func(tx *sql.Tx) error {
		for _, s := range schedules {
			if isNew, err := s.insert(tx, w.writer.run, w.instances); err != nil {
				return err
			} else if !isNew {
				return fmt.Errorf("%s has a schedule for %s already", s.Method, w.instances[s.Instance].Name)
			}
		}
		return nil
	})
}

func (w *ScheduleWriter) change(write func(tx *sql.Tx) error) error {
	owned := 0
	for place := range w.instances {
		if w.writer.run.Shard.OwnsPlace(place) {
			owned++
		}
	}
	return w.writer.db.transact(func(tx *sql.Tx) error {
		if err := errors.Join(write(tx), w.writer.noteProgress(tx)); err != nil {
			return err
		}
		_, err := tx.Exec(`
			UPDATE run SET finished_at = ?2 WHERE id = ?1
				AND ?3 * (SELECT total(runs) FROM comparison_method WHERE run_id = ?1) = (
					SELECT count(*) FROM schedule WHERE run_id = ?1
						AND method IN (SELECT name FROM comparison_method WHERE run_id = ?1 AND runs > 0))`, w.writer.run.id, now(), owned)
		return err
	})
}

// Methods returns a comparison's, by name.
func (r Run) Methods() []Method { return slices.Clone(r.methods) }
