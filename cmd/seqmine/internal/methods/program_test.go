package methods

import (
	"fmt"
	"testing"
	"time"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
)

func TestEveryPlaceholderIsFilledIn(t *testing.T) {
	in := data.Taillard(data.BestBounds)[0].WithFlow(solver.NoWait)
	options := heuristic.Options{Objective: solver.Flowtime, Seed: 7, Time: 2500 * time.Millisecond}
	p := Program{arguments: append([]string{"{seed}"}, placeholders...)}
	if got := fmt.Sprint(p.filledIn("f.json", in, options)); got != "[{seed} f.json 2.5 7 flowtime no-wait]" {
		t.Errorf("got %s", got)
	}
}

func TestACommandKeepsItsBackslashes(t *testing.T) {
	for command, want := range map[string]string{
		`printf 1\n2\n`:               `["printf" "1\\n2\\n"]`,
		` C:\bin\x  "\\a\b c" '\d\' `: `["C:\\bin\\x" "\\\\a\\b c" "\\d\\"]`,
		`py -c "print(\"it's\")" ''`:  `["py" "-c" "print(\"it's\")" ""]`,
		`my\ file a"b c"d end\`:       `["my file" "ab cd" "end\\"]`,
	} {
		if arguments, isClosed := splitCommand(command); fmt.Sprintf("%q", arguments) != want || !isClosed {
			t.Errorf("%s: got %q", command, arguments)
		}
	}
	if _, isClosed := splitCommand(`echo "a'`); isClosed {
		t.Error("an open quotation mark passed")
	}
}
