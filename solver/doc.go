// Package solver defines the permutation flow shop: instances with their details, schedules, objectives
// and lower bounds. It also has Johnson's rule, and the schemes that fold m machines into two.
//
// It is the plain, exact form of every definition and does no I/O. [Instance.Advance] says when each
// operation takes place, and costs and timetables come from it. Anything faster declares the [Scope] in
// which it agrees. Package heuristic holds the scheduling methods.
//
// Jobs and machines count from 0 here; only output counts from 1. An order is a permutation of the jobs.
// All machines take the jobs in that one order, and "optimal" always means among such schedules.
package solver
