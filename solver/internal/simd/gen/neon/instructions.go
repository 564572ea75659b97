package main

import (
	"fmt"
	"strings"
)

// Go's assembler lacks many vector instructions, so all of them are written as words, each with its text
// in Arm's syntax. A test of package simd has that text assembled and disassembled by binutils.

// rowBytes is the size of a row: eight lanes of 32 bits, in two registers.
const rowBytes = 32

// row is vector registers that are treated alike. One alone stands for a value that all lanes share.
type row []*register

func (r *routine) newRow(length int) (vectors row) {
	for range length {
		vectors = append(vectors, r.newRegister(true))
	}
	return vectors
}

// Where an instruction has its registers' numbers.
const (
	rd  = 0
	rn  = 5
	rt2 = 10
	rm  = 16
)

type operand struct {
	*register
	at int
}

// word emits an instruction. Each ? in its text is the number of the next operand.
func (r *routine) word(bits uint32, text string, operands ...operand) {
	var uses []*register
	for _, o := range operands {
		uses = append(uses, o.register)
	}
	r.emit(func() string {
		for _, o := range operands {
			bits |= uint32(o.number) << o.at
			text = strings.Replace(text, "?", fmt.Sprint(o.number), 1)
		}
		return fmt.Sprintf("\tWORD $0x%08x // %s", bits, text)
	}, uses...)
}

// operation takes two vectors to a third.
type operation struct {
	name  string
	bits  uint32
	shape string
}

func sized(name string, bits uint32, size int) operation {
	return operation{
		name,
		bits | map[int]uint32{2: 1, 4: 2, 8: 3}[size]<<22,
		map[int]string{2: "8h", 4: "4s", 8: "2d"}[size],
	}
}

func addOf(size int) operation   { return sized("add", 0x4e208400, size) }
func umaxOf(size int) operation  { return sized("umax", 0x6e206400, size) }
func uminOf(size int) operation  { return sized("umin", 0x6e206c00, size) }
func equalOf(size int) operation { return sized("cmeq", 0x6e208c00, size) }

// zipOf interleaves the low or the high halves.
func zipOf(half, size int) operation {
	return sized(fmt.Sprint("zip", half+1), 0x4e003800|uint32(half)<<14, size)
}

var (
	add, sub, mul     = addOf(4), sized("sub", 0x6e208400, 4), sized("mul", 0x4e209c00, 4)
	smax, smin        = sized("smax", 0x4e206400, 4), sized("smin", 0x4e206c00, 4)
	greater, anyBits  = sized("cmgt", 0x4e203400, 4), sized("cmtst", 0x4e208c00, 4)
	shiftBy, distance = sized("ushl", 0x6e204400, 4), sized("sabd", 0x4e207400, 4)
	addUpTo, subDown  = sized("uqadd", 0x6e200c00, 2), sized("uqsub", 0x6e202c00, 2) // these stick at the ends
	lowHalves         = sized("uzp1", 0x4e001800, 2)
	and, or           = operation{"and", 0x4e201c00, "16b"}, operation{"orr", 0x4ea01c00, "16b"}
	xor               = operation{"eor", 0x6e201c00, "16b"}
	fadd, fsub        = operation{"fadd", 0x4e20d400, "4s"}, operation{"fsub", 0x4ea0d400, "4s"}
	fmul, fdiv        = operation{"fmul", 0x6e20dc00, "4s"}, operation{"fdiv", 0x6e20fc00, "4s"}
	fmax, fmin        = operation{"fmax", 0x4e20f400, "4s"}, operation{"fmin", 0x4ea0f400, "4s"}
	atLeast           = operation{"fcmge", 0x6e20e400, "4s"}
)

// into sets a row to a op b, and returns it.
func (r *routine) into(to row, op operation, a, b row) row {
	for k := range to {
		r.word(op.bits, fmt.Sprintf("%s v?.%s, v?.%[2]s, v?.%[2]s", op.name, op.shape),
			operand{to[k], rd}, operand{a[k%len(a)], rn}, operand{b[k%len(b)], rm})
	}
	return to
}

// do returns a op b in new registers.
func (r *routine) do(op operation, a, b row) row {
	return r.into(r.newRow(max(len(a), len(b))), op, a, b)
}

// update sets a row to itself op b.
func (r *routine) update(a row, op operation, b row) row { return r.into(a, op, a, b) }

// copies returns so many new registers with a row's values.
func (r *routine) copies(length int, of row) row { return r.into(r.newRow(length), or, of, of) }

func (r *routine) unary(bits uint32, text string, a row) row {
	to := r.newRow(len(a))
	for k := range to {
		r.word(bits, text, operand{to[k], rd}, operand{a[k], rn})
	}
	return to
}

func (r *routine) toInteger(a row) row { return r.unary(0x4ea1b800, "fcvtzs v?.4s, v?.4s", a) }
func (r *routine) toFloat(a row) row   { return r.unary(0x4e21d800, "scvtf v?.4s, v?.4s", a) }
func (r *routine) highBytes(a row) row { return r.unary(0x6f180400, "ushr v?.8h, v?.8h, #8", a) }

// nibbles turns each byte of a mask into four bits of a general register.
func (r *routine) nibbles(mask row) *register {
	to := r.newRegister(false)
	r.word(0x9e660000, "fmov x?, d?", operand{to, rd}, operand{r.unary(0x0f0c8400, "shrn v?.8b, v?.8h, #4", mask)[0], rn})
	return to
}

// total adds up the lanes of one register.
func (r *routine) total(size int, a row) *register {
	op, to := sized("addv", 0x4e31b800, size), r.newRegister(false)
	sum := r.unary(op.bits, fmt.Sprintf("addv %c?, v?.%s", op.shape[1], op.shape), a)
	r.word(0x1e260000, "fmov w?, s?", operand{to, rd}, operand{sum[0], rn})
	return to
}

// least puts the least lane of one register in all of them.
func (r *routine) least(size int, a row) row {
	op := sized("uminv", 0x6e31a800, size)
	return r.spread(size, r.unary(op.bits, fmt.Sprintf("uminv %c?, v?.%s", op.shape[1], op.shape), a), 0)
}

// spread puts one lane of a register in all of them.
func (r *routine) spread(size int, a row, lane int) row {
	return r.spreadInto(r.newRow(1), size, a, lane)
}

func (r *routine) spreadInto(to row, size int, a row, lane int) row {
	shape := addOf(size).shape
	r.word(0x4e000400|uint32((2*lane+1)*size)<<16, fmt.Sprintf("dup v?.%s, v?.%c[%d]", shape, shape[1], lane),
		operand{to[0], rd}, operand{a[0], rn})
	return to
}

// splat fills every 32-bit lane with a general register's value.
func (r *routine) splat(value *register) row { return r.splatOf(4, value) }

func (r *routine) splatOf(size int, value *register) row {
	to := r.newRow(1)
	text := fmt.Sprintf("dup v?.%s, %c?", addOf(size).shape, "wx"[size/8])
	r.word(0x4e000c00|uint32(size)<<16, text, operand{to[0], rd}, operand{value, rn})
	return to
}

func (r *routine) zeros(length int) row {
	to := r.newRow(length)
	for _, v := range to {
		r.word(0x6f00e400, "movi v?.2d, #0", operand{v, rd})
	}
	return to
}

// constant returns registers whose lanes are given by their numbers.
func (r *routine) constant(length, size int, value func(lane int) int64) row {
	to := r.newRow(length)
	for half := range 2 * length {
		var bits int64
		for k := range 8 / size {
			bits |= value(half*8/size+k) << (8 * size * k)
		}
		r.word(0x4e081c00|uint32(half%2)<<20, fmt.Sprintf("mov v?.d[%d], x?", half%2),
			operand{to[half/2], rd}, operand{r.number(bits), rn})
	}
	return to
}

// joined returns 16 bytes from so far into low, going on into high.
func (r *routine) joined(low, high row, bytes int) row {
	to := r.newRow(1)
	r.word(0x6e000000|uint32(bytes)<<11, fmt.Sprintf("ext v?.16b, v?.16b, v?.16b, #%d", bytes),
		operand{to[0], rd}, operand{low[0], rn}, operand{high[0], rm})
	return to
}

// addProducts adds to sums the factors times one lane of by, with one rounding.
func (r *routine) addProducts(sums, factors, by row, lane int) {
	for k := range sums {
		r.word(0x4f801000|uint32(lane&1)<<21|uint32(lane>>1)<<11, fmt.Sprintf("fmla v?.4s, v?.4s, v?.s[%d]", lane),
			operand{sums[k], rd}, operand{factors[k], rn}, operand{by[0], rm})
	}
}

// address is a pointer with an offset or, if step is set, one that moves on by so much after the access.
type address struct {
	base         *register
	offset, step int
}

func at(base *register, offset int) address { return address{base: base, offset: offset} }
func next(base *register, step int) address { return address{base: base, step: step} }

// transfer loads or stores one register, or two.
func (r *routine) transfer(isLoad bool, vectors row, a address) row {
	name, load := "st", uint32(0)
	if isLoad {
		name, load = "ld", 1<<22
	}
	where := fmt.Sprintf("[x?, #%d]", a.offset)
	if a.step != 0 {
		where = fmt.Sprintf("[x?], #%d", a.step)
	}
	first, base := operand{vectors[0], rd}, operand{a.base, rn}
	switch {
	case len(vectors) == 2 && a.step != 0:
		r.word(0xac800000|load|uint32(a.step/16)&0x7f<<15, name+"p q?, q?, "+where, first, operand{vectors[1], rt2}, base)
	case len(vectors) == 2:
		r.word(0xad000000|load|uint32(a.offset/16)&0x7f<<15, name+"p q?, q?, "+where, first, operand{vectors[1], rt2}, base)
	case a.step != 0:
		r.word(0x3c800400|load|uint32(a.step)&0x1ff<<12, name+"r q?, "+where, first, base)
	default:
		r.word(0x3d800000|load|uint32(a.offset/16)<<10, name+"r q?, "+where, first, base)
	}
	return vectors
}

func (r *routine) load(a address) row           { return r.transfer(true, r.newRow(2), a) }
func (r *routine) loadOne(a address) row        { return r.transfer(true, r.newRow(1), a) }
func (r *routine) store(vectors row, a address) { r.transfer(false, vectors, a) }

// loadEntry loads one of a table's entries of 16 bytes.
func (r *routine) loadEntry(table, index *register) *register {
	to := r.newRegister(true)
	r.word(0x3ce07800, "ldr q?, [x?, x?, lsl #4]", operand{to, rd}, operand{table, rn}, operand{index, rm})
	return to
}

// broadcast loads one value into every lane, and moves the pointer past it.
func (r *routine) broadcast(size int, pointer *register) row {
	to := r.newRow(1)
	r.word(0x4ddfc000|uint32(size/2)<<10, fmt.Sprintf("ld1r {v?.%s}, [x?], #%d", addOf(size).shape, size),
		operand{to[0], rd}, operand{pointer, rn})
	return to
}

// field loads one of a structure's 32-bit fields into every lane.
func (r *routine) field(structure *register, index int) row {
	return r.broadcast(4, r.plus(structure, 4*index))
}

// masker turns a row of masks into a bit for each lane. x86 has an instruction for that.
type masker struct {
	*routine
	bits row
}

func (r *routine) newMasker() masker {
	return masker{r, r.constant(1, 2, func(lane int) int64 { return 1 << lane })}
}

func (m masker) lanes(mask row) *register {
	return m.total(2, m.update(m.do(lowHalves, mask[:1], mask[1:]), and, m.bits))
}
