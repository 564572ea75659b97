package solver

import (
	"slices"
	"strings"
)

// Features is a set of the things that a shop may have beyond its processing times.
type Features uint

// The features.
const (
	ReleaseDates Features = 1 << iota
	DueDates
	JobWeights
	SetupTimes
	BlockingFlow
	NoWaitFlow
	WithStations // any part of [Stations]
)

// Timing is the features that decide when operations start. The others only change what a job's end costs.
const Timing = ReleaseDates | SetupTimes | BlockingFlow | NoWaitFlow | WithStations

// String lists the features in words, such as "due dates and setups".
func (f Features) String() string {
	var names []string
	for bit, name := range []string{"release dates", "due dates", "weights", "setups", "blocking", "no-wait flow", "stations"} {
		if f>>bit&1 == 1 {
			names = append(names, name)
		}
	}
	last := len(names) - 1
	if last < 1 {
		return strings.Join(names, "")
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}

// Features returns all that the instance has. Release dates and setups that are all zero do not count,
// nor do weights that are all one.
func (in *Instance) Features() Features {
	var all Features
	for bit, has := range [...]bool{
		in.release != nil, in.due != nil, in.weights != nil, in.setups != nil, in.flow == Blocking, in.flow == NoWait,
		in.stations != nil,
	} {
		if has {
			all |= 1 << bit
		}
	}
	return all
}

// Has reports whether the instance has any of the features.
func (in *Instance) Has(features Features) bool { return in.Features()&features != 0 }

// Scope declares the problems for which a shortcut holds: a fast routine, a bound or a proof. Whatever
// it does not list is outside it, so a new objective or feature never meets a shortcut by accident.
type Scope struct {
	Objectives []Objective
	Allows     Features
}

// Textbook returns the scope of the makespan and the flowtime of a shop that has nothing but processing times.
func Textbook() Scope { return Scope{Objectives: []Objective{Makespan, Flowtime}} }

// Covers reports whether the problem is within the scope. Data that the objective does not read play no part.
func (s Scope) Covers(in *Instance, o Objective) bool {
	if !slices.Contains(s.Objectives, o) {
		return false
	}
	unread := (DueDates | JobWeights) &^ definitions[o].reads
	return in.Features()&^unread&^s.Allows == 0
}
