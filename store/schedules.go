package store

import (
	"context"
	"database/sql"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/seqmine/seqmine/solver"
)

// Schedule is one method's result on one instance of a comparison.
type Schedule struct {
	Instance   int // its place in the run
	Method     string
	Refusal    string // why the method does not apply; the fields below are then unset
	Order      []int
	Queues     [][]int // by machine, in a shop with stations; if it is nil, the order is dispatched
	LowerBound int64   // under the run's objective
	Elapsed    time.Duration
	Workers    int // the cores that it used; 0 if not known

	Seed       uint64 // the run's own, unless HasOwnSeed
	HasOwnSeed bool
	Value      float64 // in the units of a cost; it is stored only if IsReported
	Circumstances
}

// Circumstances is how a result came about.
type Circumstances struct {
	Failure            string // why a program gave no order
	IsReported         bool   // there is a value and no order, so nothing has checked it
	IsUntimed          bool   // so that the elapsed time is not known
	CPU                time.Duration
	Processor, Version string        // both are empty for a result from elsewhere, whose CPU time is not known
	Trace              []Improvement // of a method that improves an order over time
}

// Improvement is a new best cost, and when it was found.
type Improvement struct {
	At   time.Duration
	Cost int64
}

// insert leaves a schedule that is there already as it is.
func (s Schedule) insert(tx *sql.Tx, run Run, instances []Instance) (isNew bool, err error) {
	if s.Instance < 0 || s.Instance >= len(instances) {
		return false, fmt.Errorf("the run has no instance at place %d", s.Instance)
	}
	in := instances[s.Instance]
	if s.Refusal == "" && s.Failure == "" && !s.IsReported {
		if err := in.CheckOrder(s.Order); err != nil {
			return false, err
		}
	}
	var order, trace []byte
	for _, job := range s.Order {
		order = strconv.AppendInt(append(order, ' '), int64(job+1), 10)
	}
	for _, step := range s.Trace {
		trace = fmt.Appendf(trace, " %d %d", step.At.Microseconds(), step.Cost)
	}
	if !s.HasOwnSeed {
		s.Seed = run.Protocol.Seed
	}
	plan := in.Schedule(s.Order)
	if s.Queues != nil {
		if plan, err = in.ScheduleQueues(s.Queues); err != nil {
			return false, err
		}
	}
	result, err := tx.Exec("INSERT OR IGNORE INTO schedule VALUES (?,?,?,?,?,?,?,?,?,?,coalesce(?,?),?,?,?,?,?,?,?)",
		run.id, s.Instance, s.Method, s.Refusal, strings.TrimSpace(string(order)),
		plan.Cost(solver.Makespan), plan.Cost(solver.Flowtime), s.LowerBound,
		sql.NullFloat64{Float64: s.Elapsed.Seconds(), Valid: !s.IsUntimed}, s.Workers,
		sql.NullFloat64{Float64: s.Value, Valid: s.IsReported}, plan.Cost(run.Protocol.Objective),
		s.Seed, s.Failure, sql.NullFloat64{Float64: s.CPU.Seconds(), Valid: s.Processor != ""},
		s.Processor, s.Version, strings.TrimSpace(string(trace)), encodeOperations(in.Instance, plan))
	if err != nil {
		return false, err
	}
	rows, err := result.RowsAffected()
	return rows > 0, err
}

// Schedules returns a comparison's schedules, refusals and failures, by instance, method and seed.
func (db *DB) Schedules(ctx context.Context, run Run) (all []Schedule, err error) {
	if run.Source != FromComparison {
		return nil, nil
	}
	s := Schedule{HasOwnSeed: true}
	var order, trace, operations string
	var seconds sql.NullFloat64
	var cpu float64
	targets := []any{&s.Instance, &s.Method, &s.Refusal, &order, &s.LowerBound, &seconds, &s.Workers,
		&s.Seed, &s.Value, &s.Failure, &cpu, &s.Processor, &s.Version, &trace, &operations}
	err = each(ctx, db.reader(), "SELECT position, method, refusal, job_order, lower_bound, seconds, workers, "+
		"seed, value, failure, coalesce(cpu_seconds, 0), processor, version, trace, operations FROM schedule WHERE run_id = ? ORDER BY 1, 2, 8", []any{run.id}, targets, func() (err error) {
		s.Elapsed, s.CPU = time.Duration(math.Round(seconds.Float64*1e9)), time.Duration(math.Round(cpu*1e9))
		s.IsUntimed, s.IsReported = !seconds.Valid, s.Refusal+s.Failure+order == ""
		if s.Queues, err = decodeQueues(operations); err != nil || s.Instance < 0 {
			return errDamaged
		}
		if s.Order, s.Trace, err = parseSchedule(order, trace); err == nil {
			all = append(all, s)
		}
		return err
	})
	return all, db.fail(err)
}

func parseSchedule(order, trace string) (jobs []int, steps []Improvement, err error) {
	for number := range strings.FieldsSeq(order) {
		job, err := strconv.Atoi(number)
		if err != nil {
			return nil, nil, errDamaged
		}
		jobs = append(jobs, job-1)
	}
	for numbers := strings.Fields(trace); len(numbers) > 1; numbers = numbers[2:] {
		micros, atErr := strconv.ParseInt(numbers[0], 10, 64)
		cost, costErr := strconv.ParseInt(numbers[1], 10, 64)
		if atErr != nil || costErr != nil {
			return nil, nil, errDamaged
		}
		steps = append(steps, Improvement{time.Duration(micros) * time.Microsecond, cost})
	}
	return jobs, steps, nil
}
