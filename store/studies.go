package store

import (
	"context"
	"database/sql"
	"fmt"
)

// In the types of this file, NaN stands for a figure that cannot be computed.

// RealTrial is the [ControlTrial.Kind] of the run itself.
const RealTrial = "real"

// ControlTrial sums up a run, or one repeat of it on meaningless sequences.
type ControlTrial struct {
	Kind                 string
	Repeat               int
	Transform            string // the step that made the terms meaningless, with its seed
	Ranked               int
	BestARPD, MedianARPD float64
	Hits                 int
	Vectors              int // the distinct weight vectors that it had; 0 if they were not matched to the real run's
}

// SaveControl replaces the run's trials.
func (db *DB) SaveControl(run Run, trials []ControlTrial) error {
	return db.transact(func(tx *sql.Tx) error {
		if _, err := tx.Exec("DELETE FROM control_trial WHERE run_id = ?", run.id); err != nil {
			return err
		}
		return insertAll(db.draft, "INSERT INTO control_trial", "", trials, func(args []any, t *ControlTrial) []any {
			return append(args, run.id, t.Kind, t.Repeat, t.Transform, t.Ranked, t.BestARPD, t.MedianARPD, t.Hits,
				sql.NullInt64{Int64: int64(t.Vectors), Valid: t.Vectors > 0})
		})
	})
}

// Control returns the run's trials, unless they were made on other candidates, as a file of an earlier format may have them.
func (db *DB) Control(ctx context.Context, run Run) ([]ControlTrial, error) {
	return collect(ctx, db, func(t *ControlTrial) []any {
		return []any{&t.Kind, &t.Repeat, &t.Transform, &t.Ranked, &t.BestARPD, &t.MedianARPD, &t.Hits, &t.Vectors}
	}, `SELECT kind, repeat, transform, ranked, best_arpd, median_arpd, hits, coalesce(vectors, 0) FROM control_trial
		WHERE run_id = ?1 AND (SELECT count(arpd) FROM member WHERE run_id = ?1) =
			(SELECT ranked FROM control_trial WHERE run_id = ?1 AND kind = 'real')
		ORDER BY kind, repeat`, run.id)
}

// dropStudies is for a run whose candidates change, as its control and validations were made on others.
func (db *DB) dropStudies(tx *sql.Tx, run Run) error {
	var dropped int64
	for _, table := range []string{"control_trial", "validation", "validation_pair"} {
		result, err := tx.Exec("DELETE FROM "+table+" WHERE run_id = ?", run.id)
		if err != nil {
			return err
		}
		rows, _ := result.RowsAffected() // SQLite always knows
		dropped += rows
	}
	if dropped > 0 {
		db.draft.notes = append(db.draft.notes,
			fmt.Sprintf("run %q has other candidates now, so its control and validations no longer hold, and are removed", run.Name))
	}
	return nil
}

// Estimate is a mean with the half-width of its 95% confidence interval.
type Estimate struct{ Mean, Margin float64 }

// Validation is how a run's best sequences fare on the instances of TestRun.
type Validation struct {
	TestRun string
	Rules   []ValidatedRule // sequences, best on the run's own instances first; then the baselines
	Pairs   []Pair
}

// ValidatedRule is a sequence's or a baseline's ARPD on both sets of instances.
type ValidatedRule struct {
	Rule            string
	Mined           bool
	Train, Test     Estimate // Test is over the instances that the rule covers
	TrainAgainstNEH float64
	Instances       int // test instances covered
	TooShort        int // and not covered
	TestAgainstNEH  float64
}

// Pair compares a sequence with a baseline, instance by instance.
type Pair struct {
	Sequence, Baseline string
	Difference         Estimate // in RPD; negative if the sequence is better
	PValue             float64
	Wins, Ties, Losses int
}

// SaveValidation replaces the run's validation on the same test run.
func (db *DB) SaveValidation(run Run, v Validation) error {
	return db.transact(func(tx *sql.Tx) error {
		for _, table := range []string{"validation", "validation_pair"} {
			_, err := tx.Exec("DELETE FROM "+table+" WHERE run_id = ? AND test_run = ?", run.id, v.TestRun)
			if err != nil {
				return err
			}
		}
		rules, pairs := 0, 0
		err := insertAll(db.draft, "INSERT INTO validation", "", v.Rules, func(args []any, r *ValidatedRule) []any {
			rules++
			return append(args, run.id, v.TestRun, rules, r.Rule, r.Mined, r.Train.Mean, r.Train.Margin,
				r.TrainAgainstNEH, r.Test.Mean, r.Test.Margin, r.Instances, r.TooShort, r.TestAgainstNEH)
		})
		if err != nil {
			return err
		}
		return insertAll(db.draft, "INSERT INTO validation_pair", "", v.Pairs, func(args []any, p *Pair) []any {
			pairs++
			return append(args, run.id, v.TestRun, pairs, p.Sequence, p.Baseline, p.Difference.Mean,
				p.Difference.Margin, p.PValue, p.Wins, p.Ties, p.Losses)
		})
	})
}

// Validations returns the run's validations, if any.
func (db *DB) Validations(ctx context.Context, run Run) ([]Validation, error) {
	all, err := collect(ctx, db, func(v *Validation) []any { return []any{&v.TestRun} },
		"SELECT DISTINCT test_run FROM validation WHERE run_id = ? ORDER BY test_run", run.id)
	for i := 0; err == nil && i < len(all); i++ {
		v := &all[i]
		if v.Rules, err = collect(ctx, db, func(r *ValidatedRule) []any {
			return []any{&r.Rule, &r.Mined, &r.Train.Mean, orNaN{&r.Train.Margin}, &r.TrainAgainstNEH,
				orNaN{&r.Test.Mean}, orNaN{&r.Test.Margin}, &r.Instances, &r.TooShort, orNaN{&r.TestAgainstNEH}}
		}, `SELECT rule, mined, train_arpd, train_margin, train_arpd_neh, test_arpd, test_margin, instances, too_short,
			test_arpd_neh FROM validation WHERE run_id = ? AND test_run = ? ORDER BY position`, run.id, v.TestRun); err != nil {
			break
		}
		v.Pairs, err = collect(ctx, db, func(p *Pair) []any {
			return []any{
				&p.Sequence, &p.Baseline, orNaN{&p.Difference.Mean}, orNaN{&p.Difference.Margin}, orNaN{&p.PValue},
				&p.Wins, &p.Ties, &p.Losses,
			}
		}, `SELECT sequence, baseline, difference, margin, p_value, wins, ties, losses
			FROM validation_pair WHERE run_id = ? AND test_run = ? ORDER BY position`, run.id, v.TestRun)
	}
	return all, err
}

// RuleVector is one vector of a tuned rule. Its ARPDs are those of the rule's
// vectors up to this one together, and of a baseline, on training and on held-out instances.
type RuleVector struct {
	Machines, Position       int
	Weights                  string
	Origin                   string // "tuned", or the sequence it was mined from
	TrainARPD, TrainBaseline float64
	CheckARPD, CheckBaseline float64
	Instances                int // trained on
	Baseline                 string
}

// SaveRule attaches a rule's vectors to the run that evaluates them.
func (db *DB) SaveRule(run Run, vectors []RuleVector) error {
	return db.transact(func(*sql.Tx) error {
		const into = "INSERT OR REPLACE INTO rule_vector"
		return insertAll(db.draft, into, "", vectors, func(args []any, v *RuleVector) []any {
			return append(args, run.id, v.Machines, v.Position, v.Weights, v.Origin, v.TrainARPD, v.TrainBaseline,
				v.CheckARPD, v.CheckBaseline, v.Instances, v.Baseline)
		})
	})
}

// Rule returns the vectors attached to the run, if any.
func (db *DB) Rule(ctx context.Context, run Run) ([]RuleVector, error) {
	return collect(ctx, db, func(v *RuleVector) []any {
		return []any{
			&v.Machines, &v.Position, &v.Weights, &v.Origin, &v.TrainARPD, &v.TrainBaseline, orNaN{&v.CheckARPD},
			orNaN{&v.CheckBaseline}, &v.Instances, &v.Baseline,
		}
	}, `SELECT machines, position, weights, origin, train_arpd, train_baseline_arpd, check_arpd, check_baseline_arpd, instances, baseline
		FROM rules WHERE run = ? ORDER BY machines, position`, run.Name)
}
