package store

import (
	"context"
	"database/sql"
	"fmt"
	"slices"
	"strings"
)

// methodDifferences lets a merged comparison gain methods, as one that is being run may.
func methodDifferences(target, part Run) (differences []string) {
	if target.mergeCount == 0 && !slices.Equal(target.methods, part.methods) {
		return []string{fmt.Sprintf("methods %v there, %v here, and only a run that was made by merging "+
			"can gain methods that way; merge into a new database", target.methods, part.methods)}
	}
	for _, theirs := range part.methods {
		for _, ours := range target.methods {
			if ours.Name == theirs.Name && ours != theirs {
				differences = append(differences,
					fmt.Sprintf("method %v there, %v here, as its file has changed", ours, theirs))
			}
		}
	}
	return differences
}

// mergeSchedules copies the schedules that target lacks. A shard has arrived once it has brought every method's.
func (db *DB) mergeSchedules(ctx context.Context, from *DB, part, target Run) error {
	return db.transact(func(tx *sql.Tx) error {
		if err := insertMethods(db.draft, target.id, part.methods); err != nil {
			return err
		}
		seconds, copied, err := copySchedules(ctx, from, part, tx, target)
		if err != nil {
			return err
		}
		if copied == 0 && !slices.Contains(target.MissingShards, max(part.Shard.Index, 1)) {
			_, err := db.hasOtherSequences(ctx, from, part, target)
			return err
		}
		_, err = tx.Exec("UPDATE run SET seconds = seconds + ?, started_at = min(started_at, ?) WHERE id = ?",
			seconds, part.StartedAt, target.id)
		if err != nil {
			return err
		}
		db.warnOfLackingMethods(from, part, target)
		return noteArrivals(tx, target, max(part.Shard.Index, 1))
	})
}

func (db *DB) warnOfLackingMethods(from *DB, part, target Run) {
	var lacking []string
	for _, method := range target.methods {
		if !slices.Contains(part.methods, method) {
			lacking = append(lacking, method.Name)
		}
	}
	if len(lacking) > 0 {
		db.warn(fmt.Sprintf("%s: run %q lacks the methods %s, which other shards have; "+
			"unless they were merged before, add them to this shard and merge again",
			from.path, part.Name, strings.Join(lacking, ", ")))
	}
}

// noteArrivals counts a shard as arrived, and then each as missing that lacks some schedule.
func noteArrivals(tx *sql.Tx, target Run, shard int) error {
	for _, statement := range []string{
		"INSERT OR IGNORE INTO merged_shard VALUES (:run, :shard)",
		`DELETE FROM merged_shard WHERE run_id = :run AND shard IN (
			SELECT 1 + i.position % :shards FROM instance i JOIN comparison_method m USING (run_id)
			WHERE run_id = :run AND m.runs > (
				SELECT count(*) FROM schedule s WHERE s.run_id = :run AND s.position = i.position AND s.method = m.name))`,
		`UPDATE run SET finished_at = iif((SELECT count(*) FROM merged_shard WHERE run_id = :run) = :shards, :now, NULL)
			WHERE id = :run`,
	} {
		_, err := tx.Exec(statement, sql.Named("run", target.id), sql.Named("shard", shard),
			sql.Named("shards", target.mergeCount), sql.Named("now", now()))
		if err != nil {
			return err
		}
	}
	return nil
}

// copySchedules returns how many were new, and their share of the shard's time.
func copySchedules(
	ctx context.Context, from *DB, part Run, to *sql.Tx, target Run,
) (seconds float64, copied int, err error) {
	schedules, err := from.Schedules(ctx, part)
	if err != nil {
		return 0, 0, err
	}
	instances, err := from.Instances(ctx, part)
	for k := 0; err == nil && k < len(schedules); k++ {
		var isNew bool
		isNew, err = schedules[k].insert(to, target, instances)
		if isNew {
			copied++
			seconds += part.Seconds / float64(len(schedules))
		}
	}
	return seconds, copied, err
}
