package store

import (
	"context"

	"github.com/seqmine/seqmine/store/internal/packed"
)

// Digest identifies a weight vector and its number of machines.
//
// Deprecated: [Evaluation] takes solver.Weights.Fingerprint as it is.
type Digest = packed.Digest

// Vector is a distinct weight vector's results on one [Group], as a packed row.
//
// Deprecated: hand over an [Evaluation].
type Vector = packed.Vector

// Batch is what one transaction stores. Members may use vectors of earlier batches.
//
// Deprecated: use [Results].
type Batch struct {
	Sequences []Sequence
	Vectors   []Vector
	Members   []Member
}

// Pack encodes a vector's makespans, one per instance of the group.
//
// Deprecated: [Writer.Record] packs.
func (g *Group) Pack(makespans []int64) []byte { return g.layout.Pack(makespans) }

// Commit stores a batch whole or not at all.
//
// Deprecated: use [Writer.Add].
func (w *Writer) Commit(b Batch) error {
	return w.Add(&Results{Sequences: b.Sequences, Members: b.Members, vectors: b.Vectors})
}

// EachVector visits a run's vectors by rising number, without their packed rows.
//
// Deprecated: use [Writer.EachStored].
func (db *DB) EachVector(ctx context.Context, run Run, visit func(Vector)) error {
	return db.eachSummary(ctx, run, visit)
}
