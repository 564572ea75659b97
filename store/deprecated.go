package store

import "context"

// Digest identifies a weight vector and its number of machines.
//
// Deprecated: [Evaluation] takes solver.Weights.Fingerprint as it is.
type Digest [16]byte

// Vector is a distinct weight vector's results on one [Group], as a packed row.
//
// Deprecated: hand over an [Evaluation].
type Vector struct {
	Number int // from 1 within the run, without gaps
	Digest Digest
	Score
	Packed []byte // from [Group.Pack]
}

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
	results := &Results{Sequences: b.Sequences, Members: b.Members}
	for _, v := range b.Vectors {
		stored := storedVector{Number: v.Number, Digest: v.Digest, Score: v.Score, Packed: v.Packed}
		results.vectors = append(results.vectors, stored)
	}
	return w.Add(results)
}

// EachVector visits a run's vectors by rising number, without their packed rows.
//
// Deprecated: use [Writer.EachStored].
func (db *DB) EachVector(ctx context.Context, run Run, visit func(Vector)) error {
	return db.eachSummary(ctx, run, func(v storedVector) {
		visit(Vector{Number: v.Number, Digest: v.Digest, Score: v.Score})
	})
}
