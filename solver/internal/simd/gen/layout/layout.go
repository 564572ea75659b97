// Package layout tells the generators of every instruction set where things lie in package simd's structures.
package layout

// The rows of a block of simd.Prefix.Jobs.
const (
	RowRelease = iota
	RowDate
	RowWeight
	RowPrice
	RowTimes
)

// The fields of simd.ForwardFactors.
const (
	ForwardStrides   = 0
	ForwardEnough    = 2
	ForwardWaste     = 3 // then the two ghosts, the slack and the bound
	ForwardBase      = 8
	ForwardThreshold = 9
)

// The fields of simd.Factors.
const (
	Origin = iota
	EnoughSlack
	Stride
	OtherIdle
	BoundFactor
	GhostFactor
	IdleFactor
	IdleByBound
	SlackFactor
	JobFactor
	Base
	Threshold
)
