// Package solver defines the permutation flow shop: instances, the two
// objectives, Johnson's rule, and the schemes that fold m machines into two.
//
// It is the plain, exact form of every definition and does no I/O. Package
// batch evaluates many weight vectors at once, and package heuristic holds
// the scheduling methods.
//
// Jobs and machines count from 0 here; only output counts from 1. An order is
// a permutation of the jobs.
package solver
