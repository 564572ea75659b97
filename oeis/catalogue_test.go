package oeis_test

import (
	"strings"
	"testing"

	"github.com/seqmine/seqmine/oeis"
)

// This is a sample. With a dump at hand, the command's tests check them all.
func TestTheCatalogueBeginsAsItsDefinitionsSay(t *testing.T) {
	terms := map[oeis.ID]string{}
	for _, sequence := range oeis.Catalogue() {
		terms[sequence.ID] = sequence.Terms
	}
	for id, want := range map[oeis.ID]string{
		2:     "1,2,2,1,1,2,1,2,2,1,",
		5:     "1,2,2,3,2,4,2,4,3,4,",
		10:    "1,1,2,2,4,2,6,4,6,4,",
		40:    "2,3,5,7,11,13,17,19,23,29,",
		41:    "1,1,2,3,5,7,11,15,22,30,",
		108:   "1,1,2,5,14,42,132,429,",
		129:   "0,1,2,5,12,29,70,169,",
		203:   "1,3,4,7,6,12,8,15,13,18,",
		1057:  "0,1,-1,2,-2,3,",
		2321:  "1,0,-1,-1,-2,-1,-2,-2,-2,-1,",
		6577:  "0,1,7,2,5,8,16,3,19,6,",
		56594: "1,0,-1,0,1,0,",
	} {
		if !strings.HasPrefix(terms[id], want) {
			t.Errorf("%s begins %.40s, want %s", id, terms[id], want)
		}
	}
}
