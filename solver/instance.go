package solver

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/seqmine/seqmine/solver/calendar"
)

// Limits on one instance. Within them no objective overflows an int64.
const (
	MaxJobs     = 100_000
	MaxMachines = 1_000
	MaxTimes    = 10_000_000        // jobs × machines
	MaxTime     = 1_000_000_000_000 // one processing time, in ticks
)

// Instance is a flow shop of n jobs and m machines. Times are whole ticks, so
// decimal input stays exact: a tick is 10^-Decimals of the user's unit.
// [NewInstance] makes a textbook shop, and [Instance.With] adds what a real one has.
type Instance struct {
	Name         string
	JobNames     []string // nil if the jobs are only numbered
	MachineNames []string // nil if the machines are only numbered
	Decimals     int
	Unit         Unit  // 0 if not known; it changes no cost
	LowerBound   int64 // published bound on the makespan; 0 if unknown
	UpperBound   int64 // best known makespan; 0 if unknown
	BestFlowtime int64 // best known total flowtime; 0 if unknown

	// With stations, MachineNames are theirs. These name each of [Instance.AllMachines]; nil if they are only numbered.
	OwnMachineNames []string
	// Labels is what else is to be shown of the jobs, such as their customers: each a heading, and then a text by job.
	Labels [][]string
	// What a workbook or the flags have said of the plan. The details have all of it that bears on a cost.
	Hours        calendar.Hours
	Calendar     *calendar.Calendar   // of the times at which any machine is on shift, or nil
	OwnCalendars []*calendar.Calendar // by machine, if some have shifts of their own; outside those they are down
	Aim          *Objective           // or nil
	FamilyNames  []string             // of the setups' families; nil if they are only numbered
	// By job, the dates as a planner gave them: a whole day, or a moment. A zero Period was not given as a date.
	// They are only shown. Costs go by the working time in [Details].
	GivenRelease, GivenDue []calendar.Period
	// BoundSource says whose claim LowerBound is, such as "Taillard's files of 1993".
	BoundSource string
	KnownSource string // likewise for the best known costs, if they come from another table

	jobs, machines int
	times          []int64
	known          map[Objective]int64 // for the other objectives
	details
}

// CheckSize reports whether an instance of this size is within the limits.
func CheckSize(jobs, machines int) error {
	switch {
	case jobs < 1 || machines < 1:
		return fmt.Errorf("an instance needs at least one job and one machine, not %dx%d", jobs, machines)
	case jobs > MaxJobs:
		return fmt.Errorf("%d jobs exceed the limit of %d", jobs, MaxJobs)
	case machines > MaxMachines:
		return fmt.Errorf("%d machines exceed the limit of %d", machines, MaxMachines)
	case jobs*machines > MaxTimes:
		return fmt.Errorf("%dx%d processing times exceed the limit of %d", jobs, machines, MaxTimes)
	}
	return nil
}

// NewInstance copies times, one row per job, into a new instance.
func NewInstance(name string, times [][]int64) (*Instance, error) {
	in := &Instance{Name: name, jobs: len(times)}
	if len(times) > 0 {
		in.machines = len(times[0])
	}
	if err := CheckSize(in.jobs, in.machines); err != nil {
		return nil, err
	}
	in.times = make([]int64, 0, in.jobs*in.machines)
	room := math.MaxInt64 / int64(in.jobs)
	for j, row := range times {
		if len(row) != in.machines {
			return nil, fmt.Errorf("job %d has %d times, job 1 has %d", j+1, len(row), in.machines)
		}
		for i, t := range row {
			if t < 0 || t > MaxTime {
				return nil, fmt.Errorf("job %d, machine %d: time %d is outside 0..%d", j+1, i+1, t, int64(MaxTime))
			}
			room -= t
			if room <= 0 {
				return nil,
					fmt.Errorf("the times are too long: their sum times %d jobs exceeds the limit of 2^63", in.jobs)
			}
		}
		in.times = append(in.times, row...)
	}
	return in, nil
}

// Check refuses an instance that did not come from [NewInstance], or whose
// exported fields have been given impossible values.
func (in *Instance) Check() error {
	const mostDecimals = 18
	switch {
	case in == nil || in.jobs == 0:
		return errors.New("the instance has no times; make it with NewInstance")
	case in.Decimals < 0 || in.Decimals > mostDecimals:
		return fmt.Errorf("%s: %d decimals are outside 0..%d", in.Name, in.Decimals, mostDecimals)
	case in.LowerBound < 0 || in.UpperBound < 0 || in.BestFlowtime < 0:
		return fmt.Errorf("%s: a bound is negative", in.Name)
	case in.flow < Buffered || in.flow > NoWait:
		return fmt.Errorf("%s: unknown flow %d", in.Name, int(in.flow))
	case in.checkFlow() != nil:
		return fmt.Errorf("%s: %w", in.Name, in.checkFlow())
	}
	return nil
}

// Jobs returns n.
func (in *Instance) Jobs() int { return in.jobs }

// Machines returns m, which in a shop with stations is the number of those.
func (in *Instance) Machines() int { return in.machines }

// Job returns job j's time on each machine, or its least at each station, with 0 for one that it skips.
// The caller must not change it.
func (in *Instance) Job(j int) []int64 {
	end := (j + 1) * in.machines
	return in.times[j*in.machines : end : end]
}

// LongestTime returns the largest processing time.
func (in *Instance) LongestTime() int64 { return slices.Max(in.times) }

// SameTimes reports whether both instances have the same processing times.
func (in *Instance) SameTimes(other *Instance) bool {
	return in.machines == other.machines && in.Decimals == other.Decimals && slices.Equal(in.times, other.times)
}

// Package names the instance's size, such as "20x5".
func (in *Instance) Package() string { return fmt.Sprintf("%dx%d", in.jobs, in.machines) }

// JobName returns job j's name, or its number from 1.
func (in *Instance) JobName(j int) string { return nameOrNumber(in.JobNames, j) }

// MachineName returns machine i's name, or its number from 1.
func (in *Instance) MachineName(i int) string { return nameOrNumber(in.MachineNames, i) }

// describeJob is a job in a message.
func (in *Instance) describeJob(j int) string {
	if name := in.JobName(j); name != strconv.Itoa(j+1) {
		return fmt.Sprintf("the job %.40q", name)
	}
	return fmt.Sprint("job ", j+1)
}

func nameOrNumber(names []string, i int) string {
	if i < len(names) && names[i] != "" {
		return names[i]
	}
	return strconv.Itoa(i + 1)
}

// TicksPerUnit returns 10^Decimals.
func (in *Instance) TicksPerUnit() int64 { return int64(math.Pow10(in.Decimals)) }

// FormatTime writes ticks exactly, in the user's unit.
func (in *Instance) FormatTime(ticks int64) string { return formatDecimal(ticks, in.Decimals) }

func formatDecimal(x int64, decimals int) string {
	digits, isNegative := strings.CutPrefix(strconv.FormatInt(x, 10), "-")
	digits = strings.Repeat("0", max(decimals+1-len(digits), 0)) + digits
	text := digits[:len(digits)-decimals]
	if fraction := strings.TrimRight(digits[len(text):], "0"); fraction != "" {
		text += "." + fraction
	}
	if isNegative {
		return "-" + text
	}
	return text
}

// FileOrder returns the jobs in the order they were given.
func (in *Instance) FileOrder() []int { return identity(in.jobs) }

func identity(n int) []int {
	order := make([]int, n)
	for j := range order {
		order[j] = j
	}
	return order
}

// CheckOrder reports why order is not a permutation of the jobs. Its message
// counts jobs from 1.
func (in *Instance) CheckOrder(order []int) error {
	seen := make([]bool, in.jobs)
	for _, j := range order {
		if j < 0 || j >= in.jobs {
			return fmt.Errorf("there is no job %d: jobs are numbered 1 to %d", j+1, in.jobs)
		}
		if seen[j] {
			return fmt.Errorf("%s appears twice", in.describeJob(j))
		}
		seen[j] = true
	}
	if missing := slices.Index(seen, false); missing >= 0 {
		return fmt.Errorf("%s is missing: the order has %d of %d jobs", in.describeJob(missing), len(order), in.jobs)
	}
	return nil
}
