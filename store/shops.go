package store

import (
	"context"
	"database/sql"
	"encoding/binary"
	"math"

	"github.com/seqmine/seqmine/solver"
)

func insertShops(tx *sql.Tx, runID int64, instances []Instance, objective solver.Objective) error {
	for position, in := range instances {
		if in.Features() == 0 {
			continue
		}
		_, err := tx.Exec("INSERT INTO instance_shop VALUES (?,?,?,?,?,?)", runID, position, in.Flow().String(),
			in.Features().String(), int64(math.Pow10(in.CostDecimals(objective))), encodeDetails(in.Details()))
		if err != nil {
			return err
		}
	}
	return nil
}

// addShops gives instances their details. Their bounds are those of the whole shop, and stay.
func (db *DB) addShops(ctx context.Context, run Run, instances []Instance) error {
	var position int
	var flow string
	var encoded []byte
	return each(ctx, db.reader(), "SELECT position, flow, details FROM instance_shop WHERE run_id = ?",
		[]any{run.id}, []any{&position, &flow, &encoded}, func() (err error) {
			details, isSound := decodeDetails(encoded)
			if details.Flow, err = solver.ParseFlow(flow); err != nil || !isSound || position < 0 || position >= len(instances) {
				return errDamaged
			}
			plain := instances[position].Instance
			whole, err := plain.With(details)
			if err != nil {
				return err
			}
			whole.LowerBound, whole.UpperBound = plain.LowerBound, plain.UpperBound
			instances[position].Instance = whole
			return nil
		})
}

// encodeDetails writes nested lists, each as its length and then its entries, in varints.
// Databases keep the bytes and a hash of them, so the encoding is fixed.
func encodeDetails(d solver.Details) []byte {
	var encoded []byte
	number := func(x int64) { encoded = binary.AppendVarint(encoded, x) }
	list := func(values []int64) {
		longer := binary.AppendVarint(encoded, int64(len(values)))
		for _, x := range values {
			longer = binary.AppendVarint(longer, x)
		}
		encoded = longer
	}
	table := func(rows [][]int64) { encodeList(number, rows, list) }
	list(d.Release)
	list(d.Due)
	list(d.Weights)
	number(int64(d.WeightDecimals))
	encodeList(number, d.Setups.Family, func(family int) { number(int64(family)) })
	encodeList(number, d.Setups.Between, table)
	table(d.Setups.First)
	table(d.Setups.Own)
	if s := d.Stations; s.Overtake {
		spans := func(all [][2]int64) { encodeList(number, all, func(span [2]int64) { list(span[:]) }) }
		encodeList(number, s.Counts, func(count int) { number(int64(count)) })
		table(s.Times)
		table(s.Waits)
		encodeList(number, s.Down, spans)
		spans(s.Breaks)
		table(s.Ready)
	}
	return encoded
}

type listEntry interface {
	int | int64 | []int64 | [][]int64 | [2]int64 | [][2]int64
}

func encodeList[T listEntry](length func(int64), entries []T, entry func(T)) {
	length(int64(len(entries)))
	for _, e := range entries {
		entry(e)
	}
}

func decodeDetails(encoded []byte) (d solver.Details, isSound bool) {
	r := &varints{rest: encoded}
	list := func() []int64 { return decodeList(r, r.next) }
	table := func() [][]int64 { return decodeList(r, list) }
	d.Release = list()
	d.Due = list()
	d.Weights = list()
	d.WeightDecimals = int(r.next())
	d.Setups.Family = decodeList(r, func() int { return int(r.next()) })
	d.Setups.Between = decodeList(r, table)
	d.Setups.First = table()
	d.Setups.Own = table()
	if len(r.rest) > 0 {
		spans := func() [][2]int64 { return decodeList(r, func() [2]int64 { return [2]int64(append(list(), 0, 0)) }) }
		s := &d.Stations
		s.Overtake, s.Counts = true, decodeList(r, func() int { return int(r.next()) })
		s.Times, s.Waits, s.Down, s.Breaks, s.Ready = table(), table(), decodeList(r, spans), spans(), table()
	}
	return d, !r.isDamaged && len(r.rest) == 0
}

type varints struct {
	rest      []byte
	isDamaged bool
}

func (r *varints) next() int64 {
	x, size := binary.Varint(r.rest)
	if size <= 0 {
		r.isDamaged = true
		return 0
	}
	r.rest = r.rest[size:]
	return x
}

func decodeList[T listEntry](r *varints, entry func() T) (entries []T) {
	for left := r.next(); left > 0 && !r.isDamaged; left-- {
		entries = append(entries, entry())
	}
	return entries
}
