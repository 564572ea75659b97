package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/solver/batch"
)

func TestEveryKernelDoesTheSameWork(t *testing.T) {
	for _, l := range loads {
		var answers []int64
		for _, kernel := range batch.Kernels() {
			work, err := l.prepare(kernel)
			if err != nil {
				t.Fatal(err)
			}
			answer, err := work(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			answers = append(answers, answer)
		}
		if len(slices.Compact(answers)) != 1 || answers[0] <= 0 {
			t.Errorf("%s has the answers %v", l.name, answers)
		}
	}
}

func TestATraceCountsEachRunOfABlockFromTheMark(t *testing.T) {
	code := parseListing("0000000000000010 <main.traced>:\n  10: \tnop\n" +
		"0000000000000020 <simd.keysNEON>:\n  20: \tsubs\tx0, x0, #1 // =1\n  24: \tb.ne\t0x20 <simd.keysNEON>\n")
	const loop, mark = "Trace 0: 0x7f00 [0/0000000000000020/0/0] \n", "Trace 0: 0x7f80 [0/0000000000000010/0/0] \n"
	executed, err := code.follow(strings.NewReader(
		"IN: \n0x00000020:  f1  subs\n0x00000024:  54  b.ne\n\n" + loop + "IN: \n0x00000010:  d5  nop\n\n" + mark + loop + loop,
	))
	inner := executed.within("NEON")
	if err != nil || len(executed) != 5 || len(inner) != 4 || inner[0].text != "subs\tx0, x0, #1" {
		t.Errorf("%d instructions, %d of them in the loop; error: %v", len(executed), len(inner), err)
	}
}
