package main

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/plots/table"
)

func TestEveryLaTeXTableCompilesAndFitsThePage(t *testing.T) {
	needTool(t, "pdflatex")
	t.Parallel()
	f := newFolder(t)
	f.seqmine("reproduce", "--out", "paper", "--figure-format", "svg")
	f.seqmine("compare", "--instances", "ta001-ta011", "--out", "paper/compare")
	awkward := table.New("näme_with_*[all]", "x")
	awkward.Add(table.Text(`Łódź 日本 ≤ "a|b" \end{tabular} 100% ^~#$&`), table.Text(strings.Repeat("W", 200)))
	check(t, new(app).writeTable(f.path("paper/awkward.tex"), awkward, table.LaTeX))
	top, _ := filepath.Glob(f.path("paper/*.tex"))
	below, _ := filepath.Glob(f.path("paper/*/*.tex"))
	document := `\documentclass{article}\begin{document}`
	for _, file := range append(top, below...) {
		document += `\input{` + file + "}\\clearpage\n"
	}
	f.write("all.tex", document+`\end{document}`)
	log := output(t, f.command("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "all.tex"))
	if faults := regexp.MustCompile(`Overfull.*\n.*`).FindAllString(log, -1); faults != nil || len(below) < 12 {
		t.Errorf("of %d tables: %s", len(below), strings.Join(faults, "\n"))
	}
}
