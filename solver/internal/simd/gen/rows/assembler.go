// Package rows describes routines once for every instruction set. They work on rows of 32 or 64 bytes,
// whose lanes are unsigned. Sums in lanes of two bytes stick at their maximum.
package rows

import (
	"fmt"
	"strings"
)

// searchBytes is the size of a row in the routines of the local searches, whose results depend on the number of lanes.
const searchBytes = 32

// Op takes two rows to a third, lane by lane.
type Op int

const (
	Add    Op = iota
	Excess    // a − b, or 0 if that is less
	Max
	Min
	Equal // all ones, or zero
	And
	Minus // a − b, which may wrap
	Times // the lower half of a·b
	Share // a·b/2^15, rounded, for such lanes below 2^15
)

// Assembler is an instruction set. V is its row in registers, and P its general register.
type Assembler[V, P any] interface {
	// Target returns what ends its routines' names, and the size of its rows.
	Target() (suffix string, rowBytes int)
	Routine(name, signature, doc string, body func())
	Parameter(name string) P
	Copy(pointer P) P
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
	// LookUp loads an entry of a table for each lane. Entries and lanes have four bytes.
	LookUp(table P, indexes V) V
	// Gather loads 16 bytes of a table for each lane, and returns them as columns. An index
	// of two bytes counts in eights, and one of four in single bytes.
	Gather(table, indexes P, indexBytes, laneBytes int) []V
}

// writer is an assembler for one width of lanes.
type writer[V, P any] struct {
	Assembler[V, P]
	laneBytes, rowBytes int
	table               *strings.Builder
}

// routine also gives the routine its places in a simd.Rows.
func (w writer[V, P]) routine(name, signature, doc string, places []string, body func()) {
	suffix, _ := w.Target()
	w.Routine(name, signature, "implements ["+doc+"].", body)
	for _, place := range places {
		fmt.Fprintf(w.table, "\tr.%s = %s%s\n", place, name, suffix)
	}
}

// variant is a kind of shop.
type variant struct {
	flow      int
	hasSetups bool
}

// The flows, as package solver numbers them.
const (
	buffered = iota
	blocking
	noWait
)

func (w writer[V, P]) name(routine string, v variant) string {
	name := routine + []string{"Buffered", "Blocking", "NoWait"}[v.flow]
	if v.hasSetups {
		name += "WithSetups"
	}
	return fmt.Sprint(name, 8*w.laneBytes)
}

func (v variant) place(field string) []string {
	return []string{fmt.Sprintf("variants[%d][%d].%s", v.flow, map[bool]int{true: 1}[v.hasSetups], field)}
}

func (w writer[V, P]) do(op Op, a, b V) V       { return w.Set(w.New(), op, w.laneBytes, a, b) }
func (w writer[V, P]) update(a V, op Op, b V) V { return w.Set(a, op, w.laneBytes, a, b) }

// Emit writes all the routines, and returns the Go source of their tables.
func Emit[V, P any](a Assembler[V, P]) string {
	var table strings.Builder
	suffix, rowBytes := a.Target()
	for _, laneBytes := range []int{2, 4} {
		w := writer[V, P]{a, laneBytes, rowBytes, &table}
		fmt.Fprintf(&table, "\nvar rows%d%s = func() (r Rows[uint%[1]d]) {\n\tr.rowBytes = %[3]d\n", 8*laneBytes, suffix, rowBytes)
		for elementBytes := 1; elementBytes <= laneBytes; elementBytes *= 2 {
			w.gather("Jobs", 2, elementBytes)
			w.gather("Setups", 4, elementBytes)
		}
		for k := range 6 {
			v := variant{k / 2, k%2 == 1}
			if w.pass(v); v.flow == noWait {
				continue
			}
			w.findPlaces(v)
			if w.insertJobs(v); rowBytes == searchBytes {
				w.sweep(v, false)
				w.sweep(v, true)
				w.follow(v)
				w.join(v)
			}
		}
		for machines := 1; machines <= 8 && laneBytes == 2 && rowBytes == searchBytes; machines++ {
			w.visit(machines)
		}
		w.enter()
		if w.delay(); laneBytes == 4 {
			w.weigh()
			w.assign(variant{})
			w.assign(variant{hasSetups: true})
		}
		table.WriteString("\treturn r\n}()\n")
	}
	return table.String()
}
