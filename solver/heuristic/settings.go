package heuristic

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/seqmine/seqmine/solver"
)

// with takes what follows the opening bracket in a method's name.
func (m method) with(settings string) (method, error) {
	name := m.name + "(" + strings.ReplaceAll(settings, " ", "")
	list, isClosed := strings.CutSuffix(settings, ")")
	if !isClosed {
		return m, errors.New("its settings need a closing bracket")
	}
	allowed := append(strings.Fields(m.budgets), "reverse")
	if m.withK != nil {
		allowed = append(allowed, "k")
	}
	var own Options
	var given []string
	for setting := range strings.SplitSeq(list, ",") {
		key, value, _ := strings.Cut(strings.TrimSpace(setting), "=")
		key, value = strings.TrimSpace(key), strings.TrimSpace(value)
		count, _ := strconv.ParseInt(value, 10, 32)
		duration, _ := time.ParseDuration(value)
		switch {
		case !slices.Contains(allowed, key) || slices.Contains(given, key):
			return m, fmt.Errorf("its settings are %s, each at most once", strings.Join(allowed, ", "))
		case key == "reverse" && value == "":
		case key == "time" && duration > 0:
			own.Time, m.budget = duration, &own
		case key == "width" && count > 0:
			own.Width, m.budget = int(count), &own
		case key == "iterations" && count > 0:
			own.Iterations, m.budget = int(count), &own
		case key == "k" && count > 0:
			m = m.withK(int(count))
		default:
			return m, fmt.Errorf("%.40q is not like reverse, time=2s or a whole number from 1, as in width=3", setting)
		}
		given = append(given, key)
	}
	if m.name = name; slices.Contains(given, "reverse") {
		return m.backwards(), nil
	}
	return m, nil
}

// HasOwnBudget reports whether a name is that of a method with a width, a time or iterations among its settings.
func HasOwnBudget(name string) bool {
	m, err := Named(name)
	return err == nil && m.(method).budget != nil
}

func (m method) budgeted(o Options) Options {
	if m.budget != nil {
		o.Time, o.Width, o.Iterations = m.budget.Time, m.budget.Width, m.budget.Iterations
	}
	return o
}

// symmetric is the problems in which an order costs as much as its reverse does with the machines reversed.
var symmetric = solver.Scope{Objectives: []solver.Objective{solver.Makespan}, Allows: ^solver.Timing | solver.BlockingFlow | solver.NoWaitFlow}

// backwards solves the shop with its machines reversed, and turns the order round.
func (m method) backwards() method {
	forwards := m
	mirrored := func(in *solver.Instance, options Options) (*solver.Instance, error) {
		if !symmetric.Covers(in, options.Objective) || options.Then != nil {
			return nil, fmt.Errorf("%w: %s is for the makespan alone, without release dates, setups or stations; leave out reverse", ErrNotApplicable, m.name)
		}
		return reversed(in)
	}
	m.forStations = nil
	m.solve = func(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
		shop, err := mirrored(in, options)
		if err != nil {
			return Result{}, err
		}
		turned := func(r Result, in *solver.Instance) Result {
			r.Order, r.Shop = slices.Clone(r.Order), in
			slices.Reverse(r.Order)
			return r
		}
		if options.Start != nil {
			options.Start = new(turned(*options.Start, shop))
		}
		if hear := options.Progress; hear != nil {
			options.Progress = func(best Result) { hear(turned(best, in)) }
		}
		result, err := forwards.solve(ctx, shop, options)
		return turned(result, in), err
	}
	if m.insert != nil {
		m.insert = func(ctx context.Context, in *solver.Instance, options Options, jobs []int) ([]int, error) {
			shop, err := mirrored(in, options)
			if err != nil {
				return nil, err
			}
			order, err := forwards.insert(ctx, shop, options, jobs)
			slices.Reverse(order)
			return order, err
		}
	}
	return m
}
