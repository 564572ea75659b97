package store

import (
	"context"
	"errors"
	"fmt"
	"slices"
)

// studies is all that is attached to a run.
type studies struct {
	control     []ControlTrial
	validations []Validation
	rule        []RuleVector
}

func (db *DB) studiesOf(ctx context.Context, run Run) (studies, error) {
	control, controlErr := db.Control(ctx, run)
	validations, validationsErr := db.Validations(ctx, run)
	rule, ruleErr := db.Rule(ctx, run)
	return studies{control, validations, rule}, errors.Join(controlErr, validationsErr, ruleErr)
}

// mergeStudies copies the studies of part that target lacks, and warns of each that it leaves behind.
func (db *DB) mergeStudies(ctx context.Context, from *DB, part, target Run, hasOtherSequences bool) error {
	theirs, theirErr := from.studiesOf(ctx, part)
	ours, ourErr := db.studiesOf(ctx, target)
	if err := errors.Join(theirErr, ourErr); err != nil {
		return err
	}
	var errs []error
	merge := func(study string, present, same bool, save func() error) {
		notMerged := fmt.Sprintf("%s: the %s of run %q is not merged", from.path, study, part.Name)
		switch {
		case part.Shard.Count > 1:
			db.warn(fmt.Sprintf("%s, as it is of shard %s alone; repeat it on the merged run", notMerged, part.Shard))
		case !present && !hasOtherSequences:
			errs = append(errs, save())
		case !same:
			db.warn(fmt.Sprintf("%s, as %s has another", notMerged, db.path))
		}
	}
	// Printed forms are compared, since a NaN equals nothing.
	if theirs.control != nil {
		same := fmt.Sprint(ours.control) == fmt.Sprint(theirs.control)
		merge("control", ours.control != nil, same, func() error { return db.SaveControl(target, theirs.control) })
	}
	if theirs.rule != nil {
		same := fmt.Sprint(ours.rule) == fmt.Sprint(theirs.rule)
		merge("rule", ours.rule != nil, same, func() error { return db.SaveRule(target, theirs.rule) })
	}
	for _, v := range theirs.validations {
		i := slices.IndexFunc(ours.validations, func(own Validation) bool { return own.TestRun == v.TestRun })
		same := i >= 0 && fmt.Sprint(ours.validations[i]) == fmt.Sprint(v)
		merge("validation "+v.TestRun, i >= 0, same, func() error { return db.SaveValidation(target, v) })
	}
	return errors.Join(errs...)
}

// hasOtherSequences speaks up if a whole run has been merged before with other
// contents. No checksum tells apart the runs that come from a list.
func (db *DB) hasOtherSequences(ctx context.Context, from *DB, part, target Run) (bool, error) {
	if part.Shard.Count > 1 || part.DumpChecksum != "" {
		return false, nil
	}
	query, contents := "SELECT sequence || ' ' || used_terms FROM member WHERE run_id = ?", "sequences"
	if part.Source == FromComparison {
		query, contents = "SELECT job_order FROM schedule WHERE run_id = ? ORDER BY position, method", "schedules"
	}
	theirs, theirErr := collect(ctx, from, column[string], query, part.id)
	ours, ourErr := collect(ctx, db, column[string], query, target.id)
	if err := errors.Join(theirErr, ourErr); err != nil {
		return false, err
	}
	isOther := !slices.Equal(ours, theirs)
	if isOther {
		db.warn(fmt.Sprintf("%s: run %q is not merged, as %s has one of that name with other %s",
			from.path, part.Name, db.path, contents))
	}
	return isOther, nil
}
