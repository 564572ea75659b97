package beam

import (
	"slices"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
)

func TestAGuideSurvivesItsFile(t *testing.T) {
	files, _ := guideFiles.ReadDir(".")
	for _, file := range files {
		want := builtIn(strings.TrimSuffix(file.Name(), ".guide"))
		got, err := ParseGuide(want.Text("two\rlines"), "f")
		if err != nil || got.Objective() != want.Objective() || got.IsForward() != want.IsForward() ||
			!slices.Equal(got.Coefficients(), want.Coefficients()) {
			t.Errorf("%s: %v", file.Name(), err)
		}
	}
	short, err := ParseGuide("guide flowtime\nterm ends constant # any order\nslack 2 -0.5\n", "f")
	if err != nil || !slices.Equal(short.table.row(termSlack)[:4], conditions{-0.5, 0, 2, 0}) ||
		short.Objective() != solver.Flowtime {
		t.Errorf("%v, %v", short.table, err)
	}
	if without, _ := short.Without("ends"); !slices.Equal(without.table.row(termSlack)[:3], conditions{-0.5, 0, 0}) {
		t.Error(without.table.row(termSlack))
	}
}

func TestOnlyTheMakespanOnManyMachinesIgnoresTheWidth(t *testing.T) {
	for _, objective := range Objectives {
		for _, machines := range []int{25, 26} {
			guide := tuned(newProfile(Generated(t, data.Uniform, 1, 200, machines)), objective)
			without, err := guide.Without("width")
			ignores := slices.Equal(guide.Coefficients(), without.Coefficients())
			if want := objective == solver.Makespan && machines == 26; err != nil || ignores != want {
				t.Errorf("%s on %d machines: ignores it: %t; %v", objective, machines, ignores, err)
			}
		}
	}
}

func TestBadGuidesGetFileLineAndCause(t *testing.T) {
	const head = "guide makespan\nterm constant progress\n"
	for text, want := range map[string]string{
		"":                                "f: the guide has no terms",
		"term constant\n":                 "f:1: a guide starts",
		"guide earliness\n":               "f:1: unknown objective",
		"guide makespan\nterm late\n":     `f:2: "late" is none of`,
		head + "slack 1\n":                "f:3: slack has 1 numbers",
		head + "slack 1 0,5\n":            `f:3: "0,5" is not a number`,
		head + "slack 1 NaN\n":            `f:3: "nan" is not a number`,
		head + "slack 1 1\n\nslack 2 2\n": "f:5: slack appears twice",
	} {
		if _, err := ParseGuide(text, "f"); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}
