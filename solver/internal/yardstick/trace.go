package main

import (
	"bufio"
	"cmp"
	"io"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
)

type instruction struct{ function, text string }

// program is a binary's instructions, by address.
type program map[uint64]*instruction

func hexadecimal(text string) uint64 {
	value, _ := strconv.ParseUint(strings.TrimSpace(text), 16, 64) // 0 is no address
	return value
}

// parseListing reads what llvm-objdump prints.
func parseListing(listing string) program {
	code := program{}
	function := ""
	for line := range strings.Lines(listing) {
		line = strings.TrimSuffix(line, "\n")
		if _, name, isHeading := strings.Cut(line, " <"); isHeading && strings.HasSuffix(name, ">:") {
			function = strings.TrimSuffix(name, ">:")
		} else if address, text, found := strings.Cut(line, ":"); found && hexadecimal(address) != 0 {
			text, _, _ = strings.Cut(text, "//")
			code[hexadecimal(address)] = &instruction{function, strings.TrimSpace(text)}
		}
	}
	return code
}

// trace is the instructions that were executed, in order.
type trace []*instruction

func (code program) trace(binary, load, kernel string) (trace, error) {
	run := exec.Command("qemu-aarch64", "-d", "in_asm,exec,nochain", binary, "-once", load, "-kernel", kernel)
	run.Env = append(os.Environ(), "GOGC=off", "GODEBUG=asyncpreemptoff=1") // which would add their own instructions
	log, err := run.StderrPipe()
	if err != nil {
		return nil, err
	}
	if err := run.Start(); err != nil {
		return nil, err
	}
	executed, err := code.follow(log)
	return executed, cmp.Or(err, run.Wait())
}

// follow reads QEMU's log, which lists a block's instructions once, and then its address each time that it runs.
func (code program) follow(log io.Reader) (executed trace, err error) {
	blocks := map[uint64]trace{}
	var listed uint64 // the start of the block that is being listed
	hasBegun := false
	lines := bufio.NewScanner(log)
	for lines.Scan() {
		switch line := lines.Text(); {
		case strings.HasPrefix(line, "IN:"):
			listed = 0
		case strings.HasPrefix(line, "0x"):
			address, _, _ := strings.Cut(line[len("0x"):], ":")
			if listed == 0 {
				listed = hexadecimal(address)
				blocks[listed] = nil
			}
			if step := code[hexadecimal(address)]; step != nil {
				blocks[listed] = append(blocks[listed], step)
			}
		case strings.HasPrefix(line, "Trace"):
			_, fields, _ := strings.Cut(line, "/")
			address, _, _ := strings.Cut(fields, "/")
			block := blocks[hexadecimal(address)]
			hasBegun = hasBegun || len(block) > 0 && block[0].function == "main.traced"
			if hasBegun {
				executed = append(executed, block...)
			}
		}
	}
	return executed, lines.Err()
}

// within returns the part that lies in the functions whose names match.
func (t trace) within(pattern string) (part trace) {
	name := regexp.MustCompile(pattern)
	matches := map[string]bool{}
	for _, step := range t {
		if _, isKnown := matches[step.function]; !isKnown {
			matches[step.function] = name.MatchString(step.function)
		}
		if matches[step.function] {
			part = append(part, step)
		}
	}
	return part
}
