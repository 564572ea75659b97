package store

import (
	"context"
	"database/sql"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/solver"
)

// Totals counts what a run holds.
type Totals struct {
	Sequences   int
	Ranked      int // sequences that cover every instance
	Evaluations int // one sequence, or one method, on one instance
	Hits        int
}

// Totals counts a run's sequences and results.
func (db *DB) Totals(ctx context.Context, run Run) (Totals, error) {
	var t Totals
	err := db.reader().QueryRowContext(ctx,
		`SELECT count(*), count(arpd), coalesce(sum(evaluations), 0), coalesce(sum(hits), 0)
		FROM member WHERE run_id = ?`,
		run.id).Scan(&t.Sequences, &t.Ranked, &t.Evaluations, &t.Hits)
	if err == nil && run.Source == FromComparison {
		err = db.reader().QueryRowContext(ctx, "SELECT count(*) FROM schedule WHERE run_id = ? AND refusal = ''",
			run.id).Scan(&t.Evaluations)
	}
	return t, db.fail(err)
}

// Ranked is a sequence that stands for all with its weights, up to a positive factor.
type Ranked struct {
	Sequence
	Rank      int // 1 + the number of better sequences, those of equal weights included
	UsedTerms string
	ARPD      float64
	Same      []string // the others with these weights
}

// Top returns a run's best distinct weights, over all instances or over one package.
func (db *DB) Top(ctx context.Context, run Run, pack string, limit int) ([]Ranked, error) {
	scored := "SELECT sequence, number, vectors AS weights, arpd, arpd AS score FROM member WHERE run_id = ?1 AND arpd IS NOT NULL"
	if pack != "" {
		if err := db.checkPackage(ctx, run, pack); err != nil {
			return nil, err
		}
		score := "r.arpd"
		if run.searched().Reads(solver.DueDates) {
			score = "r.mean_value" // which orders them alike, and also where the pooled excess has no value
		}
		scored = `SELECT m.sequence, m.number, substr(m.vectors, p.vector_at, 9) AS weights, r.arpd, ` + score + ` AS score
			FROM package p
			CROSS JOIN package_results r ON r.run = ?2 AND r.package = ?3
			CROSS JOIN member m ON m.run_id = ?1 AND m.sequence = r.sequence
			WHERE p.run_id = ?1 AND p.name = ?3`
	}
	var top []Ranked
	// Asking for a few rows is much quicker than sorting all, so ask for more only if needed.
	for rows, done := 4*min(limit, 1<<24)+64, false; !done; rows *= 8 {
		var label, weights string
		var arpd, score, lastScore float64
		groups := map[string]int{}
		read := 0
		rank := 0
		top = nil
		err := each(ctx, db.reader(), "SELECT sequence, weights, arpd, score FROM ("+scored+") ORDER BY score, number LIMIT ?4",
			[]any{run.id, run.Name, pack, rows}, []any{&label, &weights, orNaN{&arpd}, &score}, func() error {
				read++
				if read == 1 || score != lastScore {
					rank = read
					lastScore = score
					done = len(top) >= limit
				}
				if i, ok := groups[weights]; ok {
					top[i].Same = append(top[i].Same, label)
				} else if len(top) < limit {
					groups[weights] = len(top)
					top = append(top, Ranked{Sequence: Sequence{Label: label}, Rank: rank, ARPD: arpd})
				}
				return nil
			})
		if err != nil {
			return nil, db.fail(err)
		}
		done = done || read < rows
	}
	for i := range top {
		if err := db.describeGroup(ctx, run, &top[i]); err != nil {
			return nil, db.fail(err)
		}
	}
	return top, nil
}

// deadEntry matches the names that the OEIS gives to entries that it has withdrawn.
var deadEntry = regexp.MustCompile(`(?i)^(?:(?:an? |essentially an? )?duplicate of|` +
	`(?:an? )?(?:erroneous|incorrect) (?:version|duplicate) of)`)

// describeGroup describes a group by its first live entry or, if all are dead, by its first.
func (db *DB) describeGroup(ctx context.Context, run Run, r *Ranked) error {
	labels := append([]string{r.Label}, r.Same...)
	for k, label := range labels {
		r.Label = label
		if err := db.describe(ctx, run, &r.Sequence, &r.UsedTerms); err != nil {
			return err
		}
		if !deadEntry.MatchString(r.Name) {
			if k > 0 {
				r.Same = slices.Delete(labels, k, k+1)
			}
			return nil
		}
	}
	r.Label = labels[0]
	return db.describe(ctx, run, &r.Sequence, &r.UsedTerms)
}

func (db *DB) checkPackage(ctx context.Context, run Run, pack string) error {
	names, err := collect(ctx, db, column[string],
		"SELECT name FROM package WHERE run_id = ? ORDER BY jobs, machines", run.id)
	if err == nil && !slices.Contains(names, pack) {
		return fmt.Errorf("run %q has no package %q; there are: %s", run.Name, pack, strings.Join(names, ", "))
	}
	return err
}

// Hit is a result at or below the instance's upper bound.
type Hit struct {
	Sequence, Instance string
	Makespan           float64 // or the cost under the run's objective
}

// Hits returns a run's first hits, by sequence.
func (db *DB) Hits(ctx context.Context, run Run, limit int) ([]Hit, error) {
	return collect(ctx, db, func(h *Hit) []any { return []any{&h.Sequence, &h.Instance, &h.Makespan} },
		"SELECT sequence, instance, value FROM hits WHERE run = ? LIMIT ?", run.Name, limit)
}

// PackageResult is one sequence's mean cost over one package, under the run's objective.
type PackageResult struct {
	Package            string
	MeanMakespan, ARPD float64
}

// Profile is all that a run knows of one sequence.
type Profile struct {
	Sequence
	UsedTerms string
	ARPD      float64 // NaN unless it covers every instance
	Rank      int     // 0 unless it covers every instance
	// Weights, by number of machines, is set if they were given and not made from terms.
	Weights  map[int]solver.Weights
	Packages []PackageResult
	Hits     []Hit
}

// Profile looks up one sequence by its label.
func (db *DB) Profile(ctx context.Context, run Run, label string) (Profile, error) {
	p := Profile{Sequence: Sequence{Label: label}}
	err := db.describe(ctx, run, &p.Sequence, &p.UsedTerms)
	if err == sql.ErrNoRows {
		return p, db.fail(fmt.Errorf("run %q has no sequence %s", run.Name, label))
	} else if err == nil {
		err = db.reader().QueryRowContext(ctx, `
			SELECT arpd,
				iif(arpd IS NULL, 0, 1 + (SELECT count(*) FROM member WHERE run_id = m.run_id AND arpd < m.arpd))
			FROM member m WHERE run_id = ? AND sequence = ?`, run.id, label).Scan(orNaN{&p.ARPD}, &p.Rank)
	}
	if err != nil {
		return p, db.fail(err)
	}
	if run.Source == FromRule {
		instances, err := db.Instances(ctx, run)
		if err != nil {
			return p, err
		}
		if p.Weights, err = givenWeights(Groups(instances), p.UsedTerms); err != nil {
			return p, db.fail(err)
		}
	}
	p.Packages, err = collect(ctx, db, func(r *PackageResult) []any {
		return []any{&r.Package, &r.MeanMakespan, orNaN{&r.ARPD}}
	}, "SELECT package, mean_value, arpd FROM package_results WHERE run = ? AND sequence = ?",
		run.Name, label)
	if err != nil {
		return p, err
	}
	p.Hits, err = collect(ctx, db, func(h *Hit) []any { return []any{&h.Sequence, &h.Instance, &h.Makespan} },
		"SELECT sequence, instance, value FROM hits WHERE run = ? AND sequence = ?", run.Name, label)
	return p, err
}

// notEvaluated stands for the makespan on an instance that a sequence is too short for.
const notEvaluated = -1

// Makespans returns one sequence's costs in ticks, in the order of [DB.Instances].
// Under the greatest lateness, a cost may equal notEvaluated; [Profile] has the packages covered.
func (db *DB) Makespans(ctx context.Context, run Run, label string) ([]int64, error) {
	return collect(ctx, db, column[int64], `
		SELECT coalesce(CAST(substr(v.packed, i.makespan_at, i.makespan_size) AS INTEGER), ?)
		FROM member m
		CROSS JOIN package p ON p.run_id = m.run_id
		CROSS JOIN instance i ON i.run_id = m.run_id AND i.package = p.name
		LEFT JOIN vector v ON v.id = (m.run_id << 32) + CAST(substr(m.vectors, p.vector_at, 9) AS INTEGER)
		WHERE m.run_id = ? AND m.sequence = ? ORDER BY i.position`, notEvaluated, run.id, label)
}
