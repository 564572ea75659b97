package formula

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/seqmine/seqmine/solver"
)

var givenToPriorities = map[string]shape{
	"p": byJob | byMachine, "k": byMachine, "load": byMachine,
	"n": 0, "m": 0, "due": byJob, "release": byJob, "weight": byJob,
}

// ParsePriority reads a formula that gives each job a number. Any name that it does not know is a parameter.
func ParsePriority(text string) (*Formula, error) {
	f, err := parse(text, givenToPriorities)
	if err == nil && f.root.shape&byMachine != 0 {
		return nil, fmt.Errorf("the formula %.80q ends in a list; make it a number, with sum, mean, std, skew, first, last, min or max", text)
	}
	return f, err
}

// LooksAtJobs does not hold for a priority under which all jobs tie.
func (f *Formula) LooksAtJobs() bool { return f.root.shape&byJob != 0 }

// CheckShop refuses a shop that lacks what the priority reads.
func (f *Formula) CheckShop(in *solver.Instance) error {
	if f.readsDue && !in.Has(solver.DueDates) {
		return fmt.Errorf("the priority reads due, but %s has no due dates", in.Name)
	}
	return nil
}

// Jobs works out priorities for all the jobs of one shop at once. It serves one goroutine.
//
// Mined formulas are mostly made of the same few parts, such as sum(p), so it keeps what each part came to.
// A formula then takes O(n) for each operation that is new, and O(nm) only for new lists.
type Jobs struct {
	in         *solver.Instance
	parameters []float64
	root       *node
	known      map[string][]float64
	knownSize  int
	spare      [][]float64 // buffers that no value is in
}

// Open turns to another shop.
func (s *Jobs) Open(in *solver.Instance) { s.in, s.known, s.knownSize = in, map[string][]float64{}, 0 }

// Ranks writes each job's priority, scaled so that the largest is ±10^12, and rounded.
// It reports whether all are finite.
func (s *Jobs) Ranks(into []int64, f *Formula, parameters []float64) bool {
	s.root, s.parameters = f.root, parameters
	priorities := s.value(f.root, byJob)
	defer s.release(priorities)
	var largestBits uint64 // which are in the order of the sizes, with NaN above all
	for _, x := range priorities.numbers {
		largestBits = max(largestBits, math.Float64bits(x)<<1)
	}
	largest := cmp.Or(math.Float64frombits(largestBits>>1), 1)
	if !(largest <= math.MaxFloat64) {
		return false
	}
	into = into[:len(priorities.numbers)]
	for j, x := range priorities.numbers {
		// This is math.Round, without its branches.
		doubled := int64(x / largest * scale * 2)
		into[j] = (doubled + 1 + doubled>>63) >> 1
	}
	return true
}

// value is a part's numbers, by job and then by machine, as far as it has those.
type value struct {
	numbers []float64
	isKept  bool
}

func (s *Jobs) size(of shape) int {
	return [...]int{1, s.in.Jobs(), s.in.Machines(), s.in.Jobs() * s.in.Machines()}[of]
}

func (s *Jobs) buffer(of shape) []float64 {
	var buffer []float64
	if last := len(s.spare) - 1; last >= 0 {
		buffer, s.spare = s.spare[last][:0], s.spare[:last]
	}
	return slices.Grow(buffer, s.size(of))[:s.size(of)]
}

func (s *Jobs) release(values ...value) {
	for _, v := range values {
		if !v.isKept {
			s.spare = append(s.spare, v.numbers)
		}
	}
}

// value repeats a part's numbers as often as a wider shape needs.
func (s *Jobs) value(n *node, as shape) value {
	own := s.recalled(n)
	if n.shape == as {
		return own
	}
	wider := s.buffer(as)
	if n.shape == byJob {
		for j, x := range own.numbers {
			for i := range s.in.Machines() {
				wider[j*s.in.Machines()+i] = x
			}
		}
	} else {
		for done := copy(wider, own.numbers); done < len(wider); done *= 2 {
			copy(wider[done:], wider[:done])
		}
	}
	s.release(own)
	return value{numbers: wider}
}

func (s *Jobs) recalled(n *node) value {
	const mostKept = 1 << 20
	isGiven := n.arguments == nil && n.shape != 0
	if !isGiven && (n == s.root || n.hasParameters || n.shape == byJob|byMachine) {
		return s.workOut(n)
	} else if numbers := s.known[n.text]; numbers != nil {
		return value{numbers, true}
	}
	v := s.workOut(n)
	if isGiven || s.knownSize < mostKept {
		s.known[n.text] = slices.Clone(v.numbers)
		s.knownSize += len(v.numbers)
	}
	return v
}

func (s *Jobs) workOut(n *node) value {
	var room [3]value
	arguments := room[:len(n.arguments)]
	for i, argument := range n.arguments {
		arguments[i] = s.value(argument, n.shape|argument.shape)
	}
	result, x, y := s.buffer(n.shape), room[0].numbers, room[1].numbers
	switch {
	case n.ofList != nil:
		for j := range result {
			result[j] = n.ofList(x[j*s.in.Machines():][:s.in.Machines()])
		}
	case n.one != nil:
		for i := range result {
			result[i] = n.one(x[i])
		}
	case n.two != nil:
		n.combine(result, x, y)
	case n.name == "?":
		for i := range result {
			if result[i] = y[i]; x[i] == 0 {
				result[i] = room[2].numbers[i]
			}
		}
	case n.parameter > 0:
		result[0] = s.parameters[n.parameter-1]
	case n.name == "":
		result[0] = n.number
	default:
		for i := range result {
			result[i] = s.given(n.name, i)
		}
	}
	s.release(arguments...)
	return value{numbers: result}
}

// combine spares the usual operators a call for each entry.
func (n *node) combine(result, x, y []float64) {
	x, y = x[:len(result)], y[:len(result)]
	switch n.name {
	case "+":
		for i := range result {
			result[i] = x[i] + y[i]
		}
	case "-":
		for i := range result {
			result[i] = x[i] - y[i]
		}
	case "*":
		for i := range result {
			result[i] = x[i] * y[i]
		}
	case "/":
		for i := range result {
			result[i] = x[i] / y[i]
		}
	default:
		for i := range result {
			if result[i] = n.two(x[i], y[i]); n.losesDigits(x[i], y[i]) {
				result[i] = math.NaN()
			}
		}
	}
}

// given returns an entry of what the shop gives a priority, in the user's units.
func (s *Jobs) given(name string, entry int) float64 {
	in, unit := s.in, float64(s.in.TicksPerUnit())
	switch name {
	case "p":
		return float64(in.Job(entry / in.Machines())[entry%in.Machines()]) / unit
	case "k":
		return float64(entry + 1)
	case "load":
		var total int64
		for j := range in.Jobs() {
			total += in.Job(j)[entry]
		}
		return float64(total) / float64(in.Jobs()) / unit
	case "n":
		return float64(in.Jobs())
	case "m":
		return float64(in.Machines())
	case "due":
		return float64(in.Due(entry)) / unit
	case "release":
		return float64(in.Release(entry)) / unit
	}
	return float64(in.Weight(entry)) / math.Pow10(in.CostDecimals(solver.WeightedFlowtime)-in.Decimals)
}
