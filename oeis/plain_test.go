package oeis

import (
	"math/rand/v2"
	"regexp"
	"testing"
)

func TestPlainTermsAreThoseOfTheGrammar(t *testing.T) {
	grammar := regexp.MustCompile(`^(?:-?\d+(?:,-?\d+)*)?$`)
	random := rand.New(rand.NewPCG(1, 2))
	accepted := 0
	const trials = 50_000
	for range trials {
		line := make([]byte, random.IntN(28))
		for i := range line {
			line[i] = "0123456789,"[random.IntN(11)]
			if random.IntN(30) == 0 {
				line[i] = "-,+./: \xb0\xac\xff"[random.IntN(10)]
			}
		}
		got := plainTerms(line)
		if got != grammar.Match(line) {
			t.Fatalf("plainTerms(%q) = %v", line, got)
		}
		if got {
			accepted++
		}
	}
	if accepted < trials/4 || accepted > 3*trials/4 {
		t.Errorf("%d of %d lines were plain, which tests one side too little", accepted, trials)
	}
}
