package store

import (
	"cmp"
	"context"
	"database/sql"
	"slices"
)

// leader is the best result on an instance. The zero value is none.
type leader struct {
	makespan int64
	vector   int
	member   Member
}

// leaders has one for each instance of a run, by position.
type leaders []leader

// offer takes a vector's makespans. Among equals, the earlier offer stays.
func (l leaders) offer(g *Group, vector int, makespans []int64) {
	for column, position := range g.positions {
		if best := &l[position]; best.vector == 0 || makespans[column] < best.makespan {
			*best = leader{makespan: makespans[column], vector: vector}
		}
	}
}

func (l leaders) save(tx *sql.Tx, run Run) error {
	if _, err := tx.Exec("DELETE FROM leader WHERE run_id = ?", run.id); err != nil {
		return err
	}
	for position, best := range l {
		if best.vector == 0 {
			continue
		}
		if _, err := tx.Exec("INSERT INTO leader VALUES (?,?,?)", run.id, position, best.member.Label); err != nil {
			return err
		}
	}
	return nil
}

// findLeaders reads all of a run's results, and stores its leaders.
func (db *DB) findLeaders(ctx context.Context, tx *sql.Tx, run Run) error {
	instances, err := db.Instances(ctx, run)
	if err != nil {
		return err
	}
	use, err := readVectorUse(ctx, tx, run)
	if err != nil {
		return err
	}
	members := use.members
	slices.SortFunc(members, func(a, b Member) int { return b.Number - a.Number })
	firstUser := make([]*Member, len(use.groups))
	for k := range members {
		for _, vector := range members[k].Vectors {
			firstUser[vector] = &members[k]
		}
	}
	groups := groupsUnder(run.searched(), instances)
	best := make(leaders, len(instances))
	makespans := make([]int64, len(instances))
	err = use.each(ctx, tx, run, groups, func(vector, group int, row []byte) {
		groups[group].layout.Unpack(makespans, row)
		user := firstUser[vector]
		for column, position := range groups[group].positions {
			old := &best[position]
			order := cmp.Or(cmp.Compare(makespans[column], old.makespan), user.Number-old.member.Number)
			if old.vector == 0 || order < 0 {
				*old = leader{makespan: makespans[column], vector: vector, member: *user}
			}
		}
	})
	if err != nil {
		return err
	}
	return best.save(tx, run)
}

// leaderWatch finds the leaders as results are added, which spares a search from reading them back.
// That works for a new or finished run whose further members come by rising number, each with the vectors that it brings.
type leaderWatch struct {
	leaders    leaders // nil once it has lost track
	lastMember int
	lastVector int
	oldVectors int // those of the finished run, of which it knows only the best results
}

// resume starts from a run's stored leaders.
func (w *leaderWatch) resume(ctx context.Context, db *DB, run Run, instances int) error {
	w.leaders, w.oldVectors = make(leaders, instances), w.lastVector
	var position int
	var best leader
	return each(ctx, db.reader(), `
		SELECT l.position, l.sequence, v.id - (l.run_id << 32), CAST(substr(v.packed, i.makespan_at, i.makespan_size) AS INTEGER)
		FROM leader l
		CROSS JOIN instance i ON i.run_id = l.run_id AND i.position = l.position
		CROSS JOIN package p ON p.run_id = l.run_id AND p.name = i.package
		CROSS JOIN member m ON m.run_id = l.run_id AND m.sequence = l.sequence
		CROSS JOIN vector v ON v.id = (l.run_id << 32) + CAST(substr(m.vectors, p.vector_at, 9) AS INTEGER)
		WHERE l.run_id = ? AND l.position BETWEEN 0 AND ?`, []any{run.id, instances - 1},
		[]any{&position, &best.member.Label, &best.vector, &best.makespan}, func() error {
			w.leaders[position] = best
			return nil
		})
}

func (w *leaderWatch) follow(results *Results) {
	if w.leaders == nil {
		return
	}
	newest := w.lastVector
	inTurn := results.recorded == len(results.vectors)
	for _, v := range results.vectors {
		w.lastVector++
		inTurn = inTurn && v.Number == w.lastVector
	}
	for _, m := range results.Members {
		inTurn = inTurn && m.Number > w.lastMember
		w.lastMember = m.Number
		for _, vector := range m.Vectors {
			inTurn = inTurn && vector <= newest+1 && (vector == 0 || vector > w.oldVectors)
			newest = max(newest, vector)
		}
	}
	if !inTurn || newest != w.lastVector {
		w.leaders = nil
		return
	}
	for position, best := range results.leaders {
		if old := &w.leaders[position]; best.vector > 0 && (old.vector == 0 || best.makespan < old.makespan) {
			uses := func(m Member) bool { return slices.Contains(m.Vectors, best.vector) }
			best.member = results.Members[slices.IndexFunc(results.Members, uses)]
			*old = best
		}
	}
}
