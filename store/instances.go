package store

import (
	"cmp"
	"context"
	"crypto/sha256"
	"database/sql"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store/internal/packed"
)

// checkInstances is [CheckInstances] for references under the protocol's objective.
func (p Protocol) CheckInstances(instances []Instance) error {
	objective := p.Objective
	if len(instances) == 0 {
		return errors.New("a run needs at least one instance")
	}
	names := map[string]bool{}
	for i, in := range instances {
		if err := in.Check(); err != nil {
			return fmt.Errorf("instance %d: %w", i+1, err)
		}
		if err := in.CheckObjective(objective); err != nil {
			return err
		}
		if floor := in.Floor(objective); in.Reference < floor {
			return fmt.Errorf("%s: the reference %d is no %s of it, as no order takes less than %d; "+
				"pipeline's WithReferences sets it", in.Name, in.Reference, objective, floor)
		}
		if names[in.Name] {
			return fmt.Errorf("two instances are named %q", in.Name)
		}
		names[in.Name] = true
	}
	return nil
}

func encodeTimes(in *solver.Instance) []byte {
	var encoded []byte
	for j := range in.Jobs() {
		for _, t := range in.Job(j) {
			encoded = binary.AppendUvarint(encoded, uint64(t))
		}
	}
	return encoded
}

func decodeTimes(encoded []byte, jobs, machines int) ([][]int64, error) {
	if err := solver.CheckSize(jobs, machines); err != nil {
		return nil, err
	}
	times := make([][]int64, jobs)
	for j := range times {
		for range machines {
			t, size := binary.Uvarint(encoded)
			if size <= 0 {
				return nil, errors.New("an instance's times are damaged")
			}
			times[j] = append(times[j], int64(t))
			encoded = encoded[size:]
		}
	}
	return times, nil
}

// digests identify a list of instances, and their bounds, wherever their files lie.
func digests(instances []Instance, objective solver.Objective) (ofInstances, ofBounds string) {
	times, bounds := sha256.New(), sha256.New()
	for _, in := range instances {
		fmt.Fprintf(times, "%q %s %d\n%s", in.Name, in.Package(), in.Decimals, encodeTimes(in.Instance))
		if in.Features() != 0 {
			fmt.Fprintf(times, "%s\n%s", in.Flow(), encodeDetails(in.Details()))
		}
		fmt.Fprintln(bounds, in.LowerBound, in.UpperBound)
		if objective != solver.Makespan {
			fmt.Fprintln(bounds, in.Reference)
		}
	}
	return fmt.Sprintf("%x", times.Sum(nil)), fmt.Sprintf("%x", bounds.Sum(nil))
}

// insertInstances records the layout with places counted from 1, as substr does.
func insertInstances(tx *sql.Tx, runID int64, instances []Instance, objective solver.Objective) error {
	for groupIndex, g := range groupsUnder(objective, instances) {
		for _, p := range g.layout.Packages {
			_, err := tx.Exec("INSERT INTO package VALUES (?,?,?,?,?,?,?,?,?,?,?,?)",
				runID, p.Name, g.Instances[p.Columns[0]].Jobs(), g.Machines, len(p.Columns), p.Ticks,
				packed.NumberField(groupIndex).At+1, p.Sum.At+1, p.Sum.Size, p.Ratio.At+1, p.Ratio.Size, g.layout.RatioIsText)
			for k := 0; err == nil && k < len(p.Columns); k++ {
				column := p.Columns[k]
				err = insertInstance(tx, runID, g.positions[column], g.Instances[column], objective, p.Makespans[k])
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func insertInstance(tx *sql.Tx, runID int64, position int, in Instance, o solver.Objective, cost packed.Field) error {
	var known sql.NullInt64
	known.Int64, known.Valid = in.Known(o)
	_, err := tx.Exec("INSERT INTO instance VALUES (?,?,?,?,?,nullif(?,0),nullif(?,0),?,?,?,?,?)",
		runID, in.Package(), position, in.Name, in.TicksPerUnit(), in.LowerBound, in.UpperBound, in.Reference,
		cost.At+1, cost.Size, known, int64(math.Pow10(in.CostDecimals(o))))
	if err != nil {
		return err
	}
	_, err = tx.Exec("INSERT INTO instance_times VALUES (?,?,?)", runID, position, encodeTimes(in.Instance))
	return err
}

// addKnown gives a search's instances their best known costs under its objective.
func (db *DB) addKnown(ctx context.Context, run Run, instances []Instance) error {
	var position int
	var known int64
	return each(ctx, db.reader(), "SELECT position, known FROM instance WHERE run_id = ? AND known IS NOT NULL",
		[]any{run.id}, []any{&position, &known}, func() error {
			if position < 0 || position >= len(instances) {
				return errDamaged
			}
			instances[position].SetKnown(run.searched(), known)
			return nil
		})
}

// Instances returns a run's instances, in their original order.
func (db *DB) Instances(ctx context.Context, run Run) ([]Instance, error) {
	var (
		instances                      []Instance
		name                           string
		jobs, machines                 int
		ticks, lower, upper, reference int64
		encoded                        []byte
	)
	err := each(ctx, db.reader(), `
		SELECT i.name, p.jobs, p.machines, i.ticks,
			coalesce(i.lower_bound, 0), coalesce(i.upper_bound, 0), i.reference, t.times
		FROM instance i
		JOIN package p ON p.run_id = i.run_id AND p.name = i.package
		JOIN instance_times t ON t.run_id = i.run_id AND t.position = i.position
		WHERE i.run_id = ? ORDER BY i.position`,
		[]any{run.id}, []any{&name, &jobs, &machines, &ticks, &lower, &upper, &reference, &encoded}, func() error {
			times, err := decodeTimes(encoded, jobs, machines)
			if err != nil {
				return err
			}
			in, err := solver.NewInstance(name, times)
			if err != nil {
				return err
			}
			in.Decimals = len(strconv.FormatInt(ticks, 10)) - 1
			in.LowerBound = lower
			in.UpperBound = upper
			instances = append(instances, Instance{in, reference})
			return nil
		})
	if err == nil {
		err = db.addShops(ctx, run, instances)
	}
	if err == nil && run.searched() != solver.Makespan {
		err = db.addKnown(ctx, run, instances)
	}
	return instances, db.fail(err)
}

// Packages returns the names of the instances' packages, by jobs and then machines.
func Packages(instances []Instance) []string {
	var names []string
	for _, in := range slices.SortedFunc(slices.Values(instances), func(a, b Instance) int {
		return cmp.Or(a.Jobs()-b.Jobs(), a.Machines()-b.Machines())
	}) {
		names = append(names, in.Package())
	}
	return slices.Compact(names)
}
