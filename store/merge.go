package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
)

// Merge copies the runs of the databases at inputs into db, joining shards of
// one run, with the controls, validations and rules of whole runs. It checks
// every input before it writes, passes over unfinished shards and those merged
// before, and returns the runs it has a share of. The shards of a comparison may bring new methods.
// A merged run is complete once all its shards have arrived.
func (db *DB) Merge(ctx context.Context, inputs []string) ([]Run, error) {
	targets, err := db.Runs(ctx)
	if err != nil {
		return nil, err
	}
	named := map[string]bool{}
	err = db.eachInputRun(ctx, inputs, func(from *DB, part Run) error {
		if !part.Complete {
			db.warn(fmt.Sprintf("%s: run %q (shard %s) is %s, and is passed over; finish it and merge again",
				from.path, part.Name, part.Shard, part.Caveat()))
			return nil
		}
		named[part.Name] = true
		if i := slices.IndexFunc(targets, func(r Run) bool { return r.Name == part.Name }); i >= 0 {
			return from.fail(checkMerge(targets[i], part))
		}
		targets = append(targets, wholeOf(part))
		return nil
	})
	if err != nil {
		return nil, err
	}
	if len(named) == 0 {
		return nil, errors.New("the inputs hold no finished run or shard")
	}
	known := map[string]map[fingerprint]int{}
	err = db.eachInputRun(ctx, inputs, func(from *DB, part Run) error {
		if !part.Complete {
			return nil
		}
		return db.mergeShard(ctx, from, part, known)
	})
	if err != nil {
		return nil, err
	}
	runs, err := db.Runs(ctx)
	return slices.DeleteFunc(runs, func(r Run) bool { return !named[r.Name] }), err
}

func (db *DB) eachInputRun(ctx context.Context, inputs []string, visit func(from *DB, part Run) error) error {
	for _, path := range inputs {
		if sameFile(path, db.path) {
			return fmt.Errorf("%s is both an input and the output", path)
		}
		from, err := Open(path)
		if err != nil {
			return err
		}
		parts, err := from.Runs(ctx)
		for i := 0; err == nil && i < len(parts); i++ {
			err = visit(from, parts[i])
		}
		if err := errors.Join(err, from.Close()); err != nil {
			return err
		}
	}
	return nil
}

// wholeOf returns the run that part is a shard of. An unsharded run is its only shard.
func wholeOf(part Run) Run {
	part.mergeCount = max(part.Shard.Count, 1)
	part.Shard = Shard{}
	part.Complete = false
	return part
}

func checkMerge(target, part Run) error {
	differences := target.differences(part)
	if rangeText(target.Range) != rangeText(part.Range) {
		differences = append(differences,
			fmt.Sprintf("range %s there, %s here", rangeText(target.Range), rangeText(part.Range)))
	}
	differences = append(differences, methodDifferences(target, part)...)
	switch count := wholeOf(part).mergeCount; {
	case target.Shard.Count > 0:
		differences = append(differences,
			fmt.Sprintf("the output holds only shard %s; merge into a new database", target.Shard))
	case !target.Complete && target.mergeCount == 0:
		differences = append(differences, "the output holds an unfinished search of that name")
	case target.DumpChecksum != part.DumpChecksum:
		differences = append(differences,
			fmt.Sprintf("dump checksum %.12s there, %.12s here", target.DumpChecksum, part.DumpChecksum))
	case target.mergeCount > 0 && target.mergeCount != count:
		differences = append(differences, fmt.Sprintf("%d shards there, %d here", target.mergeCount, count))
	}
	if len(differences) > 0 {
		return fmt.Errorf("run %q does not match the one it would join: %s", part.Name, strings.Join(differences, "; "))
	}
	return nil
}

// mergeShard copies one shard in one transaction. known keeps each run's vectors between shards.
func (db *DB) mergeShard(ctx context.Context, from *DB, part Run, known map[string]map[fingerprint]int) error {
	instances, err := from.Instances(ctx, part)
	if err != nil {
		return err
	}
	draft, err := db.Draft()
	if err != nil {
		return err
	}
	defer draft.Discard()
	target, err := db.findOrCreate(ctx, wholeOf(part), instances)
	if err != nil {
		return err
	}
	// A shard may have finished, or changed, since the first pass.
	if err := checkMerge(target, part); err != nil {
		return from.fail(err)
	}
	isOther := false
	if part.Source == FromComparison && target.mergeCount > 0 {
		err = db.mergeSchedules(ctx, from, part, target)
	} else if slices.Contains(target.MissingShards, max(part.Shard.Index, 1)) {
		err = db.copyShard(ctx, from, part, target, known)
	} else {
		isOther, err = db.hasOtherSequences(ctx, from, part, target)
	}
	if err != nil {
		return err
	}
	if err := db.mergeStudies(ctx, from, part, target, isOther); err != nil {
		return err
	}
	return draft.Keep()
}

func (db *DB) copyShard(ctx context.Context, from *DB, part, target Run, known map[string]map[fingerprint]int) error {
	shard := max(part.Shard.Index, 1)
	isLast := len(target.MissingShards) == 1
	if known[target.Name] == nil {
		known[target.Name] = map[fingerprint]int{}
		err := db.eachSummary(ctx, target, func(v storedVector) { known[target.Name][v.Digest] = v.Number })
		if err != nil {
			return err
		}
	}
	return db.transact(func(tx *sql.Tx) error {
		copier := shardCopier{from: from, to: db.draft, target: target, part: part, known: known[target.Name]}
		if err := from.snapshot(ctx, func(source *sql.Tx) error { return copier.copy(ctx, source) }); err != nil {
			return err
		}
		if err := errors.Join(shareSequences(tx), db.dropStudies(tx, target)); err != nil {
			return err
		}
		if _, err := tx.Exec("INSERT INTO merged_shard VALUES (?, ?)", target.id, shard); err != nil {
			return err
		}
		_, err := tx.Exec(`UPDATE run SET seconds = seconds + ?, started_at = min(started_at, ?),
			finished_at = iif(?, ?, NULL)
		WHERE id = ?`,
			part.Seconds, part.StartedAt, isLast, now(), target.id)
		if err != nil || !isLast {
			return err
		}
		return errors.Join(db.warnOfNamesakes(tx, target), db.findLeaders(ctx, tx, target))
	})
}

// shardCopier renumbers a shard's vectors as it copies, and drops those the target has.
type shardCopier struct {
	from         *DB
	to           *Draft
	target, part Run
	known        map[fingerprint]int
	results      Results
}

func (c *shardCopier) copy(ctx context.Context, source *sql.Tx) error {
	renumbered := []int{0}
	err := eachVector(ctx, source, c.part, "packed", func(v storedVector) error {
		if c.known[v.Digest] == 0 {
			v.Number, v.Packed = len(c.known)+1, slices.Clone(v.Packed)
			c.known[v.Digest] = v.Number
			c.results.vectors = append(c.results.vectors, v)
		}
		renumbered = append(renumbered, c.known[v.Digest])
		return c.flushIfFull()
	})
	if err != nil {
		return err
	}
	var s Sequence
	err = each(ctx, source, "SELECT sequence, number, coalesce(name, ''), terms FROM candidates WHERE run = ?",
		[]any{c.part.Name}, []any{&s.Label, &s.Number, &s.Name, &s.Terms}, func() error {
			c.results.Sequences = append(c.results.Sequences, s)
			return c.flushIfFull()
		})
	if err != nil {
		return err
	}
	err = eachMember(ctx, source, c.part, func(m Member) error {
		for group, number := range m.Vectors {
			if number < 0 || number >= len(renumbered) {
				return errDamaged
			}
			m.Vectors[group] = renumbered[number]
		}
		c.results.Members = append(c.results.Members, m)
		return c.flushIfFull()
	})
	if err != nil {
		return err
	}
	return c.results.insert(c.to, c.target)
}

func (c *shardCopier) flushIfFull() error {
	if len(c.results.vectors)+len(c.results.Members)+len(c.results.Sequences) < 1024 {
		return nil
	}
	full := c.results
	c.results = Results{}
	return full.insert(c.to, c.target)
}

func sameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}
