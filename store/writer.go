package store

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/seqmine/seqmine/store/internal/packed"
)

// Score sums up a vector's results: RPDSum is the sum of their RPDs, and Hits counts their hits.
type Score struct {
	RPDSum float64
	Hits   int // negative if it has no results, as for a priority that is not finite; no member uses such a vector
}

// fingerprint identifies a weight vector and its number of machines.
type fingerprint = [16]byte

// storedVector is a row of the table of distinct weight vectors.
type storedVector struct {
	Number int // from 1 within the run, without gaps
	Digest fingerprint
	Score
	Packed []byte
}

// Evaluation is a distinct weight vector's results on one [Group].
type Evaluation struct {
	Number      int      // from 1 within the run, without gaps
	Fingerprint [16]byte // see solver.Weights.Fingerprint
	Group       int      // its place in [Groups]
	Makespans   []int64  // on each instance of the group
	Score
}

// Results is what one transaction stores. Members may use evaluations of earlier results.
type Results struct {
	Sequences []Sequence
	Members   []Member

	vectors  []storedVector
	recorded int // how many of them the leaders have been offered
	leaders  leaders
}

// Member is a sequence's part in a run.
type Member struct {
	Label       string
	Number      int
	UsedTerms   string // the terms that its weights come from
	Vectors     []int  // an [Evaluation.Number] per group; 0 if it is too short
	Evaluations int
	Hits        int
	ARPD        float64 // NaN unless it covers every instance
}

// Writer adds to one run.
type Writer struct {
	db       *DB
	run      Run
	settings Settings
	groups   []*Group
	size     int // the number of instances
	watch    leaderWatch
	changing bool // the run has been marked unfinished
	since    time.Time
}

// Begin creates the run, or carries on with one of the same name and settings.
func (db *DB) Begin(ctx context.Context, settings Settings, instances []Instance) (*Writer, error) {
	instancesErr := settings.Protocol.CheckInstances(instances)
	if err := errors.Join(instancesErr, settings.Shard.Check(), settings.Range.Check()); err != nil {
		return nil, err
	}
	wanted := Run{Settings: settings}
	wanted.instanceDigest, wanted.boundsDigest = digests(instances, settings.searched())
	run, err := db.findOrCreate(ctx, wanted, instances)
	if err != nil {
		return nil, err
	}
	differences := run.differences(wanted)
	if run.Shard != settings.Shard {
		differences = append(differences, fmt.Sprintf("shard %s there, %s here", run.Shard, settings.Shard))
	}
	if !settings.Range.Contains(run.Range.First) || !settings.Range.Contains(run.Range.Last) {
		differences = append(differences, fmt.Sprintf("range %s there, %s here, and a range can only widen",
			rangeText(run.Range), rangeText(settings.Range)))
	}
	if len(differences) > 0 {
		return nil, db.fail(fmt.Errorf("run %q has other settings: %s; %w", run.Name,
			strings.Join(differences, "; "), ErrNameTaken))
	}
	w := &Writer{db: db, run: run, settings: settings, groups: groupsUnder(settings.searched(), instances), size: len(instances)}
	w.since = time.Now()
	if w.watch.lastMember, w.watch.lastVector, err = w.Extent(ctx); err == nil && (run.Complete || w.watch.lastMember == 0) {
		err = db.fail(w.watch.resume(ctx, db, run, w.size))
	}
	return w, err
}

func (db *DB) findOrCreate(ctx context.Context, r Run, instances []Instance) (Run, error) {
	if r.Name == "" {
		return Run{}, errors.New("a run needs a name")
	}
	if run, err := db.Run(ctx, r.Name); !errors.Is(err, ErrNoRun) {
		return run, err
	}
	first, last := r.Range.Ends()
	err := db.transact(func(tx *sql.Tx) error {
		var id int64
		err := tx.QueryRow(`
			INSERT INTO run (name, source, scheme, transform, instance_set, instance_digest, bounds, bounds_digest,
				shard_index, shard_count, merge_count, range_first, range_last,
				dump_checksum, dump_date, malformed_lines, version, kernel, started_at, objective, then_method, formula, vary, shop)
			VALUES (?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?) RETURNING id`,
			r.Name, r.Source, r.Scheme, r.Transform, r.InstanceSet, r.instanceDigest, r.Bounds, r.boundsDigest,
			r.Shard.Index, r.Shard.Count,
			r.mergeCount, first, last, r.DumpChecksum, r.DumpDate, r.MalformedLines, r.Version, r.Kernel,
			now(), r.Protocol.Objective.String(), r.Then, r.Formula, r.Vary, r.Shop).Scan(&id)
		if err != nil {
			return err
		}
		if r.Source == FromComparison {
			if err := errors.Join(r.Protocol.insert(tx, id), insertMethods(db.draft, id, r.methods)); err != nil {
				return err
			}
		}
		return errors.Join(insertInstances(tx, id, instances, r.searched()), insertShops(tx, id, instances, r.Protocol.Objective))
	})
	if err != nil {
		return Run{}, err
	}
	return db.Run(ctx, r.Name)
}

func now() string { return time.Now().UTC().Format(time.RFC3339) }

// Run returns the run as it was when writing began.
func (w *Writer) Run() Run { return w.run }

// EachStored visits the evaluations that the run holds, by rising number.
func (w *Writer) EachStored(ctx context.Context, visit func(fingerprint [16]byte, score Score)) error {
	return w.db.eachSummary(ctx, w.run, func(v storedVector) { visit(v.Digest, v.Score) })
}

// Extent returns the highest numbers among the run's members and its vectors.
func (w *Writer) Extent(ctx context.Context) (member, vector int, err error) {
	err = w.db.reader().QueryRowContext(ctx, `SELECT
		(SELECT coalesce(max(number), 0) FROM member WHERE run_id = ?1),
		coalesce((SELECT max(id) FROM vector WHERE id BETWEEN ?1 << 32 AND (?1 + 1) << 32) - (?1 << 32), 0)`,
		w.run.id).Scan(&member, &vector)
	return member, vector, w.db.fail(err)
}

// EachListed visits those of the labels that are the run's members, by their places in the list.
func (w *Writer) EachListed(ctx context.Context, labels []string, visit func(place, number int, usedTerms string) error) error {
	list, err := json.Marshal(labels)
	var place, number int
	var usedTerms string
	return w.db.fail(cmp.Or(err, each(ctx, w.db.reader(),
		"SELECT j.key, m.number, m.used_terms FROM json_each(?) j CROSS JOIN member m ON m.run_id = ? AND m.sequence = j.value",
		[]any{string(list), w.run.id}, []any{&place, &number, &usedTerms}, func() error { return visit(place, number, usedTerms) })))
}

// Record puts evaluations into results, and does not keep their makespans.
// Several goroutines may call it at once, each with results of its own.
func (w *Writer) Record(results *Results, evaluations []Evaluation) {
	if results.leaders == nil {
		results.leaders = make(leaders, w.size)
	}
	results.recorded += len(evaluations)
	results.vectors = slices.Grow(results.vectors, len(evaluations))
	size := 0
	for i := range evaluations {
		size += w.groups[evaluations[i].Group].layout.Size
	}
	rows := make([]byte, size)
	for _, e := range evaluations {
		layout := w.groups[e.Group].layout
		row := rows[:layout.Size]
		rows = rows[layout.Size:]
		layout.PackInto(row, e.Makespans)
		results.leaders.offer(w.groups[e.Group], e.Number, e.Makespans)
		results.vectors = append(results.vectors, storedVector{
			Number: e.Number,
			Digest: e.Fingerprint,
			Score:  e.Score,
			Packed: row,
		})
	}
}

// Add stores results whole or not at all. A finished run stays finished until one of its members changes.
func (w *Writer) Add(results *Results) error {
	return w.db.transact(func(tx *sql.Tx) error {
		if len(results.Members) > 0 {
			if err := errors.Join(w.noteProgress(tx), w.db.dropStudies(tx, w.run)); err != nil {
				return err
			}
		}
		if err := results.insert(w.db.draft, w.run); err != nil {
			return err
		}
		w.watch.follow(results)
		return nil
	})
}

func (w *Writer) noteProgress(tx *sql.Tx) error {
	first, last := w.settings.Range.Ends()
	_, err := tx.Exec(`
		UPDATE run SET finished_at = NULL, dump_checksum = '', merge_count = 0,
			range_first = ?, range_last = ?, dump_date = ?, version = ?, kernel = ?, seconds = ?
		WHERE id = ?`,
		first, last, w.settings.DumpDate, w.settings.Version, w.settings.Kernel,
		w.run.Seconds+time.Since(w.since).Seconds(), w.run.id)
	w.changing = true
	return err
}

// Finish marks the run complete. It removes the members in gone, which the
// dump that the run now stands for no longer has.
func (w *Writer) Finish(dumpChecksum string, malformedLines int, gone []string) error {
	sameMembers := !w.changing && len(gone) == 0
	sameSource := dumpChecksum == w.run.DumpChecksum && rangeText(w.settings.Range) == rangeText(w.run.Range)
	if w.run.Complete && sameMembers && sameSource {
		return w.db.transact(shareSequences) // it may have gained names
	}
	return w.db.transact(func(tx *sql.Tx) error {
		for _, label := range gone {
			if _, err := tx.Exec("DELETE FROM member WHERE run_id = ? AND sequence = ?", w.run.id, label); err != nil {
				return err
			}
		}
		if len(gone) > 0 {
			if err := errors.Join(deleteUnusedSequences(tx), w.db.dropStudies(tx, w.run)); err != nil {
				return err
			}
		}
		if err := errors.Join(shareSequences(tx), w.db.warnOfNamesakes(tx, w.run), w.noteProgress(tx)); err != nil {
			return err
		}
		_, err := tx.Exec("UPDATE run SET finished_at = ?, dump_checksum = ?, malformed_lines = ? WHERE id = ?",
			now(), dumpChecksum, malformedLines, w.run.id)
		if err != nil {
			return err
		}
		if w.watch.leaders != nil && len(gone) == 0 {
			return w.watch.leaders.save(tx, w.run)
		}
		return w.db.findLeaders(context.Background(), tx, w.run)
	})
}

func (r *Results) insert(d *Draft, run Run) error {
	// OR FAIL spares SQLite a statement journal; the transaction is rolled back on any error.
	err := insertAll(d, "INSERT OR FAIL INTO vector", "", r.vectors, func(args []any, v *storedVector) []any {
		return append(args, packed.RowID(run.id, v.Number), v.Digest[:], v.RPDSum, int64(v.Hits), v.Packed)
	})
	if err != nil {
		return err
	}
	if err := insertSequences(d, run, r.Sequences); err != nil {
		return err
	}
	values := func(args []any, m *Member) []any {
		return append(args, run.id, m.Label, int64(m.Number), packed.PackNumbers(m.Vectors),
			int64(m.Evaluations), int64(m.Hits), m.ARPD, m.UsedTerms)
	}
	changed, err := insertWhileNew(d, "member", r.Members, values)
	if err != nil {
		return err
	}
	return insertAll(d, "INSERT OR REPLACE INTO member", "", changed, values)
}
