package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/types"
	"log"
	"slices"
	"strings"
)

// register is a virtual one. It is live from the first instruction that names it to the last.
type register struct {
	isVector    bool
	first, last int
	number      int // once it is assigned
}

// String is the name that Go's assembler gives a general register.
func (r *register) String() string { return fmt.Sprint("R", r.number) }

// routine is one function's instructions, whose text waits for their registers.
type routine struct {
	name, signature, doc string
	offsets              map[string]int
	sizes                map[string]int
	frame                int
	lines                []func() string
	registers            []*register
	loops                [][2]int
	labels               int
}

func newRoutine(name, signature, doc string) *routine {
	r := &routine{name: name + "NEON", signature: signature, doc: doc, offsets: map[string]int{}, sizes: map[string]int{}}
	parsed, err := parser.ParseExpr(signature)
	if err != nil {
		log.Fatal(err)
	}
	function := parsed.(*ast.FuncType)
	r.layOut(function.Params)
	if function.Results != nil {
		r.frame = (r.frame + 7) &^ 7
		r.layOut(function.Results)
	}
	return r
}

func (r *routine) layOut(fields *ast.FieldList) {
	for _, field := range fields.List {
		size := 8
		if kind := types.ExprString(field.Type); kind == "int32" || kind == "uint32" {
			size = 4
		}
		for _, name := range field.Names {
			r.offsets[name.Name] = (r.frame + size - 1) / size * size
			r.sizes[name.Name], r.frame = size, r.offsets[name.Name]+size
		}
	}
}

func (r *routine) newRegister(isVector bool) *register {
	r.registers = append(r.registers, &register{isVector: isVector, first: -1})
	return r.registers[len(r.registers)-1]
}

func (r *routine) emit(text func() string, uses ...*register) {
	for _, used := range uses {
		if used.first < 0 {
			used.first = len(r.lines)
		}
		used.last = len(r.lines)
	}
	r.lines = append(r.lines, text)
}

// scalar emits an instruction that Go's assembler has. Each %s is a general register.
func (r *routine) scalar(format string, operands ...*register) {
	r.emit(func() string {
		text := format
		for _, operand := range operands {
			text = strings.Replace(text, "%s", operand.String(), 1)
		}
		return "\t" + text
	}, operands...)
}

// result is [routine.scalar] with a new register as the last operand.
func (r *routine) result(format string, operands ...*register) *register {
	into := r.newRegister(false)
	r.scalar(format, append(operands, into)...)
	return into
}

func (r *routine) slot(name string) (move, address string) {
	return map[int]string{4: "MOVW", 8: "MOVD"}[r.sizes[name]], fmt.Sprintf("%s+%d(FP)", name, r.offsets[name])
}

func (r *routine) parameter(name string) *register {
	move, address := r.slot(name)
	return r.result(move + " " + address + ", %s")
}

func (r *routine) giveBack(name string, value *register) {
	move, address := r.slot(name)
	r.scalar(move+" %s, "+address, value)
}

func (r *routine) number(value int64) *register { return r.result(fmt.Sprintf("MOVD $%d, %%s", value)) }

// plus returns a new register, which is another's value plus a constant.
func (r *routine) plus(from *register, constant int) *register {
	return r.result(fmt.Sprintf("ADD $%d, %%s, %%s", constant), from)
}

func (r *routine) advance(pointer *register, constant int) {
	r.scalar(fmt.Sprintf("ADD $%d, %%s", constant), pointer)
}

func (r *routine) advanceBy(step *register, pointers ...*register) {
	for _, pointer := range pointers {
		r.scalar("ADD %s, %s", step, pointer)
	}
}

func (r *routine) newLabel() string {
	r.labels++
	return fmt.Sprint("label", r.labels)
}

func (r *routine) place(label string) { r.emit(func() string { return label + ":" }) }

// loop emits body, which must end with a branch back to the label that it is given.
func (r *routine) loop(body func(again string)) {
	start, again := len(r.lines), r.newLabel()
	r.place(again)
	body(again)
	r.loops = append(r.loops, [2]int{start, len(r.lines) - 1})
}

// repeat runs body as often as left says, and at least once. It counts left down.
func (r *routine) repeat(left *register, body func()) {
	r.loop(func(again string) {
		body()
		r.scalar("SUB $1, %s", left)
		r.scalar("CBNZ %s, "+again, left)
	})
}

// unlessZero runs body if a register is not zero.
func (r *routine) unlessZero(test *register, body func()) {
	after := r.newLabel()
	r.scalar("CBZ %s, "+after, test)
	body()
	r.place(after)
}

// assign keeps a register that enters a loop until that ends. Inner loops come first.
func (r *routine) assign() {
	for _, loop := range r.loops {
		for _, own := range r.registers {
			if own.first < loop[0] && own.last >= loop[0] {
				own.last = max(own.last, loop[1])
			}
		}
	}
	slices.SortStableFunc(r.registers, func(a, b *register) int { return a.first - b.first })
	const platform, reservedFrom = 18, 27 // Go keeps these general registers to itself
	var holders [2][32]*register
	for _, own := range r.registers {
		file := holders[0][:reservedFrom]
		if own.isVector {
			file = holders[1][:]
		}
		own.number = -1
		for k, holder := range file {
			if own.number < 0 && (own.isVector || k != platform) && (holder == nil || holder.last < own.first) {
				own.number, file[k] = k, own
			}
		}
		if own.number < 0 {
			log.Fatalf("%s needs too many registers", r.name)
		}
	}
}

func (r *routine) assembly() string {
	r.assign()
	text := fmt.Sprintf("TEXT ·%s(SB), NOSPLIT, $0-%d\n", r.name, r.frame)
	for _, line := range r.lines {
		text += line() + "\n"
	}
	return text + "\tRET\n"
}

func (r *routine) stub() string {
	return fmt.Sprintf(
		"// %s %s\n//\n//go:noescape\nfunc %[1]s%[3]s\n",
		r.name,
		r.doc,
		strings.TrimPrefix(r.signature, "func"),
	)
}
