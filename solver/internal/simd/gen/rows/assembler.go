// Package rows describes routines once for every instruction set. They work on rows of 32 bytes,
// whose lanes are unsigned. Sums in lanes of two bytes stick at their maximum.
package rows

// Bytes is the size of a row.
const Bytes = 32

// Op takes two rows to a third, lane by lane.
type Op int

const (
	Add    Op = iota
	Excess    // a − b, or 0 if that is less
	Max
	Min
	Equal // all ones, or zero
	And
	Times // a·b, for lanes of two bytes
	Share // a·b/2^15, rounded, for such lanes below 2^15
)

// Assembler is an instruction set. V is its row in registers, and P its general register.
type Assembler[V, P any] interface {
	Routine(name, signature, doc string, body func())
	Parameter(name string) P
	Move(pointer P, bytes int)
	MoveBy(pointer, bytes P)
	// Repeat runs body as often as a parameter says, and at least once.
	Repeat(parameter string, body func())
	// Walk runs body for the offset of each row in so many bytes, from the first or from the last.
	Walk(bytes P, isBackward bool, body func(offset P))

	// Load and Store take the sum of some registers and a constant as their address.
	Load(constant int, registers ...P) V
	Store(value V, constant int, registers ...P)
	Splat(word uint32) V
	// Spread loads four bytes into every four of a row.
	Spread(constant int, pointer P) V
	New() V
	// Set makes to the result of op, and returns it.
	Set(to V, op Op, laneBytes int, a, b V) V
	// Choose takes a where the mask is set, and b elsewhere.
	Choose(mask, a, b V) V
	ShiftDown(laneBytes int, a V, bits int) V
	// Gather loads 16 bytes of a table for each lane, and returns them as columns. An index
	// of two bytes counts in eights, and one of four in single bytes.
	Gather(table, indexes P, indexBytes, laneBytes int) []V
}

// writer is an assembler for one width of lanes.
type writer[V, P any] struct {
	Assembler[V, P]
	laneBytes int
}

func (w writer[V, P]) do(op Op, a, b V) V       { return w.Set(w.New(), op, w.laneBytes, a, b) }
func (w writer[V, P]) update(a V, op Op, b V) V { return w.Set(a, op, w.laneBytes, a, b) }

// Emit writes all the routines.
func Emit[V, P any](a Assembler[V, P]) {
	for _, laneBytes := range []int{2, 4} {
		w := writer[V, P]{a, laneBytes}
		for elementBytes := 1; elementBytes <= laneBytes; elementBytes *= 2 {
			w.gather("Jobs", 2, elementBytes)
			w.gather("Setups", 4, elementBytes)
		}
		for _, flow := range []string{buffered, blocking, noWait} {
			w.pass(flow, false)
			w.pass(flow, true)
		}
		w.findPlaces()
		w.insertJobs()
		for _, hasSetups := range []bool{false, true} {
			for _, flow := range []string{buffered, blocking} {
				w.sweep(flow, hasSetups, false)
				w.sweep(flow, hasSetups, true)
				w.follow(flow, hasSetups)
			}
			w.join(hasSetups)
		}
	}
	for machines := 1; machines <= 8; machines++ {
		writer[V, P]{a, 2}.visit(machines)
	}
}
