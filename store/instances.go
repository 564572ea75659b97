package store

import (
	"cmp"
	"context"
	"crypto/sha256"
	"database/sql"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/seqmine/seqmine/solver"
)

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
			times[j], encoded = append(times[j], int64(t)), encoded[size:]
		}
	}
	return times, nil
}

// digests identify a list of instances, and their bounds, wherever their files lie.
func digests(instances []Instance) (ofInstances, ofBounds string) {
	times, bounds := sha256.New(), sha256.New()
	for _, in := range instances {
		fmt.Fprintf(times, "%q %s %d\n%s", in.Name, in.Package(), in.Decimals, encodeTimes(in.Instance))
		fmt.Fprintln(bounds, in.LowerBound, in.UpperBound)
	}
	return fmt.Sprintf("%x", times.Sum(nil)), fmt.Sprintf("%x", bounds.Sum(nil))
}

// insertInstances records the layout with places counted from 1, as substr does.
func insertInstances(tx *sql.Tx, runID int64, instances []Instance) error {
	positions := map[*solver.Instance]int{}
	for position, in := range instances {
		positions[in.Instance] = position
	}
	for groupIndex, g := range Groups(instances) {
		for _, p := range g.packages {
			if _, err := tx.Exec("INSERT INTO package VALUES (?,?,?,?,?,?,?,?,?,?,?)",
				runID, p.name, g.Instances[p.columns[0]].Jobs(), g.Machines, len(p.columns), p.ticks,
				vectorField(groupIndex).at+1, p.sum.at+1, p.sum.size, p.ratio.at+1, p.ratio.size); err != nil {
				return err
			}
			for k, c := range p.columns {
				in, position := g.Instances[c], positions[g.Instances[c].Instance]
				if _, err := tx.Exec("INSERT INTO instance VALUES (?,?,?,?,?,nullif(?,0),nullif(?,0),?,?,?)",
					runID, p.name, position, in.Name, in.TicksPerUnit(), in.LowerBound, in.UpperBound, in.Reference,
					p.makespans[k].at+1, p.makespans[k].size); err != nil {
					return err
				}
				if _, err := tx.Exec("INSERT INTO instance_times VALUES (?,?,?)", runID, position, encodeTimes(in.Instance)); err != nil {
					return err
				}
			}
		}
	}
	return nil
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
	err := each(ctx, db.sql, `
		SELECT i.name, p.jobs, p.machines, i.ticks, coalesce(i.lower_bound, 0), coalesce(i.upper_bound, 0), i.reference, t.times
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
			in.Decimals, in.LowerBound, in.UpperBound = len(strconv.FormatInt(ticks, 10))-1, lower, upper
			instances = append(instances, Instance{in, reference})
			return nil
		})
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
