package store

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/solver"
)

// Source says where a run's sequences come from.
type Source string

// The sources.
const (
	FromDump       Source = "dump"
	FromCatalogue  Source = "catalogue"
	FromValidation Source = "validation" // another run's best, on new instances
	FromRule       Source = "rule"       // a rule's vectors, as synthetic sequences
	FromCandidates Source = "candidates" // a user's own list
	FromFormula    Source = "formula"
	FromComparison Source = "comparison" // none: the run holds methods' schedules
)

// Shard is share Index, from 1, of Count. The zero value is the whole.
type Shard struct{ Index, Count int }

const mostShards = 100_000

// ParseShard reads "I/N".
func ParseShard(text string) (Shard, error) {
	index, count, _ := strings.Cut(text, "/")
	i, indexErr := strconv.Atoi(index)
	n, countErr := strconv.Atoi(count)
	if indexErr != nil || countErr != nil || i < 1 || i > n || n > mostShards {
		return Shard{}, fmt.Errorf("%q is not a shard: use I/N with 1 ≤ I ≤ N ≤ %d", text, mostShards)
	}
	return Shard{i, n}, nil
}

func (s Shard) String() string {
	if s.Count == 0 {
		return "none"
	}
	return fmt.Sprintf("%d/%d", s.Index, s.Count)
}

// Check refuses a shard that [ParseShard] would not have made.
func (s Shard) Check() error {
	if s == (Shard{}) {
		return nil
	}
	_, err := ParseShard(fmt.Sprintf("%d/%d", s.Index, s.Count))
	return err
}

// Owns reports whether a sequence belongs to the shard. Multiplying by the
// golden ratio deals out any run or stride of A-numbers evenly.
func (s Shard) Owns(number int) bool {
	return s.Count == 0 || int(uint64(uint32(number)*0x9E3779B9)*uint64(s.Count)>>32) == s.Index-1
}

// Settings describe a run. All but the range and the provenance are fixed once it exists.
type Settings struct {
	Name          string
	Source        Source
	Scheme        string
	Transform     string
	InstanceSet   string // a label; runs are compared by their instances
	Bounds        string // likewise
	Shard         Shard
	Range         oeis.Range // may only widen
	Protocol      Protocol   // of a comparison; a search has only its Objective
	Then          string     // the method that inserts the jobs in a candidate's order, if any
	Formula, Vary string     // the latter has a space between two parameters

	Shop string // how the instances were read, for whoever reads others alike; it is not compared

	DumpDate, Version, Kernel string // provenance
}

// OfPriorities is the scheme of a run whose candidates are priorities. Their terms are their formulas.
const OfPriorities = "priority"

// Run is a stored run.
type Run struct {
	Settings
	Complete              bool
	MissingShards         []int // of a merged run
	DumpChecksum          string
	MalformedLines        int
	StartedAt, FinishedAt string // RFC 3339
	Seconds               float64

	id                           int64
	instanceDigest, boundsDigest string
	mergeCount                   int
	methods                      []Method // of a comparison, by name
}

// searched is the objective of the costs in the run's vectors. A comparison has none of those.
func (s Settings) searched() solver.Objective {
	if s.Source == FromComparison {
		return solver.Makespan
	}
	return s.Protocol.Objective
}

// objectiveColumn scans an objective's name.
type objectiveColumn struct{ *solver.Objective }

func (c objectiveColumn) Scan(value any) (err error) {
	*c.Objective, err = solver.ParseObjective(fmt.Sprintf("%s", value))
	return err
}

// Caveat says why the run's results are partial, or returns "".
func (r Run) Caveat() string {
	switch {
	case len(r.MissingShards) > 0:
		const listed = 50
		var numbers []string
		for _, shard := range r.MissingShards[:min(listed, len(r.MissingShards))] {
			numbers = append(numbers, strconv.Itoa(shard))
		}
		missing := strings.Join(numbers, ", ")
		if len(r.MissingShards) > listed {
			missing += fmt.Sprintf(" and %d more", len(r.MissingShards)-listed)
		}
		return fmt.Sprintf("unfinished: missing shards %s of %d", missing, r.mergeCount)
	case !r.Complete:
		return "unfinished"
	case r.Shard.Count > 1:
		return "only shard " + r.Shard.String()
	}
	return ""
}

// Runs returns all runs, oldest first.
func (db *DB) Runs(ctx context.Context) ([]Run, error) {
	runs, err := collect(ctx, db, func(r *Run) []any {
		return []any{&r.id, &r.Name, &r.Source, &r.Scheme, &r.Transform, &r.InstanceSet, &r.instanceDigest,
			&r.Bounds, &r.boundsDigest,
			&r.Shard.Index, &r.Shard.Count, &r.mergeCount, &r.Range.First, &r.Range.Last, &r.DumpChecksum, &r.DumpDate,
			&r.MalformedLines, &r.Version, &r.Kernel, &r.StartedAt, &r.FinishedAt, &r.Complete, &r.Seconds,
			objectiveColumn{&r.Protocol.Objective}, &r.Then, &r.Formula, &r.Vary, &r.Shop}
	}, `SELECT id, name, source, scheme, transform, instance_set, instance_digest, bounds, bounds_digest,
			shard_index, shard_count, merge_count, range_first, range_last, dump_checksum, dump_date,
			malformed_lines, version, kernel, started_at, coalesce(finished_at, ''), finished_at IS NOT NULL, seconds,
			objective, then_method, formula, vary, shop FROM run ORDER BY id`)
	for i := 0; err == nil && i < len(runs); i++ {
		if !runs[i].isSound() {
			return nil, db.fail(errDamaged)
		}
		if runs[i].Source == FromComparison {
			err = db.readComparison(ctx, &runs[i])
		}
		if err == nil && runs[i].mergeCount > 0 {
			runs[i].MissingShards, err = collect(ctx, db, column[int], `
				WITH RECURSIVE shards(shard) AS (SELECT 1 UNION ALL SELECT shard + 1 FROM shards WHERE shard < ?)
				SELECT shard FROM shards EXCEPT SELECT shard FROM merged_shard WHERE run_id = ? ORDER BY 1`,
				runs[i].mergeCount, runs[i].id)
		}
	}
	return runs, err
}

func (r Run) isSound() bool {
	const mostRuns = math.MaxInt32 // an id is the upper half of its vectors'
	return r.id > 0 && r.id < mostRuns && r.mergeCount >= 0 && r.mergeCount <= mostShards && r.Shard.Check() == nil
}

// ErrNoRun is returned when no run has the name asked for.
var ErrNoRun = errors.New("no run")

// ErrNameTaken marks the refusal of work that does not belong to the stored run of its name.
var ErrNameTaken = errors.New("choose another name for the run")

// Run finds a run by name. The empty name picks the newest search of a dump, a list or a formula,
// else of the catalogue, else the newest run of sequences, else the newest comparison.
func (db *DB) Run(ctx context.Context, name string) (Run, error) {
	runs, err := db.Runs(ctx)
	if err != nil {
		return Run{}, err
	}
	if len(runs) == 0 {
		return Run{}, db.fail(fmt.Errorf("%w is stored yet", ErrNoRun))
	}
	if name == "" {
		slices.Reverse(runs)
		for _, sources := range [][]Source{{FromDump, FromCandidates, FromFormula}, {FromCatalogue}} {
			if i := slices.IndexFunc(runs, func(r Run) bool { return slices.Contains(sources, r.Source) }); i >= 0 {
				return runs[i], nil
			}
		}
		return runs[max(slices.IndexFunc(runs, func(r Run) bool { return r.Source != FromComparison }), 0)], nil
	}
	var names []string
	for _, run := range runs {
		if run.Name == name {
			return run, nil
		}
		names = append(names, run.Name)
	}
	return Run{}, db.fail(fmt.Errorf("%w is named %q; there are: %s", ErrNoRun, name, strings.Join(names, ", ")))
}

// differences lists the fixed settings in which other differs, the shard aside.
func (r Run) differences(other Run) []string {
	var found []string
	compare := func(setting, stored, given string, differs bool) {
		if differs && stored == given {
			found = append(found, fmt.Sprintf("the %s (%s) have changed", setting, given))
		} else if differs {
			found = append(found, fmt.Sprintf("%s %q there, %q here", setting, stored, given))
		}
	}
	compare("sequences from", string(r.Source), string(other.Source), r.Source != other.Source)
	if r.Source == FromComparison && other.Source == FromComparison {
		compare("budget", r.Protocol.String(), other.Protocol.String(), r.Protocol != other.Protocol)
	}
	compare("objective", r.searched().String(), other.searched().String(), r.searched() != other.searched())
	compare("then", cmp.Or(r.Then, "nothing"), cmp.Or(other.Then, "nothing"), r.Then != other.Then)
	compare("formula", r.Formula, other.Formula, r.Formula != other.Formula)
	compare("parameters", r.Vary, other.Vary, r.Vary != other.Vary)
	compare("scheme", r.Scheme, other.Scheme, r.Scheme != other.Scheme)
	compare("transform", r.Transform, other.Transform, r.Transform != other.Transform)
	compare("instances", r.InstanceSet, other.InstanceSet, r.instanceDigest != other.instanceDigest)
	if r.instanceDigest == other.instanceDigest && r.searched() == other.searched() {
		compare("bounds", r.Bounds, other.Bounds, r.boundsDigest != other.boundsDigest)
	}
	return found
}

func rangeText(r oeis.Range) string {
	first, last := r.Ends()
	return first.String() + "-" + last.String()
}

// Delete removes a run, its studies, and the sequences that no other run has.
func (db *DB) Delete(run Run) error {
	return db.transact(func(tx *sql.Tx) error {
		statements := []string{
			"DELETE FROM vector WHERE id BETWEEN ?1 << 32 AND (?1 + 1) << 32",
			"DELETE FROM run WHERE id = ?",
		}
		for _, table := range []string{"merged_shard", "package", "instance", "instance_times", "instance_shop",
			"member",
			"control_trial", "validation", "validation_pair", "rule_vector",
			"leader", "comparison", "comparison_method", "schedule"} {
			statements = append(statements, "DELETE FROM "+table+" WHERE run_id = ?")
		}
		for _, statement := range statements {
			if _, err := tx.Exec(statement, run.id); err != nil {
				return err
			}
		}
		return errors.Join(deleteUnusedSequences(tx), shareSequences(tx))
	})
}

// Shrink gives the space of deleted runs back to the file system.
func (db *DB) Shrink(ctx context.Context) error {
	if db.draft != nil {
		return db.fail(errors.New("cannot shrink while a draft is open"))
	}
	return db.fail(patiently(ctx, db.path, db.warn, func() error {
		_, err := db.sql.ExecContext(ctx, "VACUUM")
		return err
	}))
}
