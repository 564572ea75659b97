package main

import (
	"fmt"

	"github.com/seqmine/seqmine/solver/internal/simd/gen/rows"
)

// rowAssembler is a [rows.Assembler].
type rowAssembler struct {
	*routine
	all []*routine
}

// sharedRoutines also returns the source of their tables.
func sharedRoutines() ([]*routine, string) {
	var a rowAssembler
	tables := rows.Emit(&a)
	return a.all, tables
}

func (a *rowAssembler) Target() (string, int) { return "NEON", rowBytes }

func (a *rowAssembler) Routine(name, signature, doc string, body func()) {
	a.routine = newRoutine(name, signature, doc)
	a.all = append(a.all, a.routine)
	body()
}

func (a *rowAssembler) Parameter(name string) *register      { return a.parameter(name) }
func (a *rowAssembler) Copy(p *register) *register           { return a.plus(p, 0) }
func (a *rowAssembler) Move(p *register, bytes int)          { a.advance(p, bytes) }
func (a *rowAssembler) MoveBy(p, bytes *register)            { a.advanceBy(bytes, p) }
func (a *rowAssembler) Repeat(parameter string, body func()) { a.repeat(a.parameter(parameter), body) }
func (a *rowAssembler) New() row                             { return a.newRow(2) }
func (a *rowAssembler) Splat(word uint32) row                { return a.copies(2, a.splat(a.number(int64(word)))) }

func (a *rowAssembler) Walk(bytes *register, isBackward bool, body func(offset *register)) {
	offset, step := a.number(0), rowBytes
	if isBackward {
		offset, step = a.plus(bytes, -rowBytes), -rowBytes
	}
	a.loop(func(again string) {
		body(offset)
		a.advance(offset, step)
		a.scalar("CMP %s, %s", bytes, offset)
		a.scalar("BLO " + again) // a negative offset is above any length
	})
}

func (a *rowAssembler) sumOf(constant int, registers []*register) address {
	if len(registers) == 1 {
		return at(registers[0], constant)
	}
	return at(a.result("ADD %s, %s, %s", registers[0], registers[1]), constant)
}

func (a *rowAssembler) Load(constant int, registers ...*register) row {
	return a.load(a.sumOf(constant, registers))
}

func (a *rowAssembler) Store(value row, constant int, registers ...*register) {
	a.store(value, a.sumOf(constant, registers))
}

func (a *rowAssembler) Spread(constant int, pointer *register) row {
	return a.copies(2, a.broadcast(4, a.plus(pointer, constant)))
}

func (a *rowAssembler) Set(to row, op rows.Op, laneBytes int, x, y row) row {
	return a.into(to, map[rows.Op]operation{
		rows.Add: []operation{addUpTo, add}[laneBytes/4], rows.Excess: sized("uqsub", 0x6e202c00, laneBytes),
		rows.Max: umaxOf(laneBytes), rows.Min: uminOf(laneBytes), rows.Equal: equalOf(laneBytes), rows.And: and,
		rows.Minus: sized("sub", 0x6e208400, laneBytes), rows.Times: sized("mul", 0x4e209c00, laneBytes), rows.Share: sized("sqrdmulh", 0x6e20b400, 2),
	}[op], x, y)
}

func (a *rowAssembler) Choose(mask, x, y row) row {
	return a.into(a.copies(2, mask), operation{"bsl", 0x6e601c00, "16b"}, x, y)
}

func (a *rowAssembler) ShiftDown(laneBytes int, x row, bits int) row {
	text := fmt.Sprintf("ushr v?.%s, v?.%[1]s, #%d", addOf(laneBytes).shape, bits)
	return a.unary(0x6f000400|uint32(16*laneBytes-bits)<<16, text, x)
}

func (a *rowAssembler) Gather(table, indexes *register, indexBytes, laneBytes int) []row {
	count := 16 / laneBytes
	columns := make([]row, count)
	for half := range 2 {
		var entries row
		for lane := half * count; len(entries) < count; lane++ {
			move, add := "MOVWU", "ADD %s, %s, %s"
			if indexBytes == 2 {
				move, add = "MOVHU", "ADD %s<<3, %s, %s"
			}
			index := a.result(fmt.Sprintf("%s %d(%%s), %%s", move, indexBytes*lane), indexes)
			entries = append(entries, a.loadOne(at(a.result(add, index, table), 0))...)
		}
		for c, column := range a.transpose(entries, laneBytes, count) {
			columns[c] = append(columns[c], column)
		}
	}
	return columns
}

func (a *rowAssembler) LookUp(table *register, indexes row) row {
	to := a.zeros(2)
	for lane := range 8 {
		index, half, element := a.newRegister(false), lane/4, uint32(lane%4)
		a.word(0x0e043c00|element<<19, fmt.Sprintf("mov w?, v?.s[%d]", element), operand{index, rd}, operand{indexes[half], rn})
		entry := a.result("MOVWU (%s)(%s<<2), %s", table, index)
		a.word(0x4e041c00|element<<19, fmt.Sprintf("mov v?.s[%d], w?", element), operand{to[half], rd}, operand{entry, rn})
	}
	return to
}
