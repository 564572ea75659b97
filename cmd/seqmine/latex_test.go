package main

import (
	"fmt"
	"os"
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

func TestFiguresGoIntoATwoColumnArticleAsTheyAre(t *testing.T) {
	needTool(t, "pdflatex")
	needTool(t, "pdftoppm")
	t.Parallel()
	f := newFolder(t)
	const print = " --size 85x60mm --bare --csv --out . --package 100x5"
	for _, command := range []string{
		"search", "plot --format pdf --mark A088661 --beside neh,cds" + print, "plot --format svg --mark 88661" + print,
		"compare --method neh,cds,palmer --instances ta061-ta070 --beside ra --mark cds --figure-format pdf" + print,
	} {
		f.seqmine(strings.Fields(command)...)
	}
	document := `\documentclass[twocolumn]{article}\usepackage{graphicx}
		\setlength{\textwidth}{178mm}\setlength{\columnsep}{6mm}\setlength{\oddsidemargin}{-9mm}\begin{document}`
	for _, name := range []string{"100x5", "distribution", "profile"} {
		document += fmt.Sprintf(`\begin{figure}[h]\includegraphics{%s.pdf}\caption{\protect\input{%[1]s.txt}}\end{figure}`, name)
	}
	f.write("article.tex", document+`\begin{table}[h]\input{arpd.tex}\end{table}\end{document}`)
	log := output(t, f.command("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "article.tex"))
	if strings.Contains(log, "Overfull") || !strings.Contains(log, "(1 page") {
		t.Error(log)
	}
	if folder := os.Getenv("SEQMINE_PICTURES"); folder != "" {
		output(t, f.command("pdftoppm", "-png", "-r", "110", "article.pdf", filepath.Join(folder, "colour")))
		output(t, f.command("pdftoppm", "-png", "-gray", "-r", "110", "article.pdf", filepath.Join(folder, "grey")))
	}
	for _, name := range []string{"100x5", "distribution", "overview"} {
		picture := f.content(name + ".svg")
		if !strings.Contains(picture, `width="240.94pt" height="170.08pt"`) || strings.Contains(picture, "run shift") ||
			!strings.Contains(picture, "A088661") || regexp.MustCompile(`font-size:[0-6]\b`).MatchString(picture) {
			t.Errorf("%s has another size, a title, no mark or small text:\n%.400s", name, picture)
		}
	}
	for file, want := range map[string]string{
		"100x5.txt": "100x5: 61 sequences, run shift", "100x5.csv": "100x5,sequences,A088661,88661,5556.7", "distribution.csv": "\nneh,0.52",
		"profile.txt": "one core", "profile.csv": "\n► cds,", "arpd-time.csv": "\nra,",
	} {
		if !strings.Contains(f.content(file), want) {
			t.Errorf("%s lacks %q:\n%.600s", file, want, f.content(file))
		}
	}
	if strings.Count(f.content("100x5.svg"), "mean bounds l = u = 5244.5") != 1 || fileExists(f.path("20x5.svg")) {
		t.Error("the equal bounds do not share a label, or another package is drawn")
	}
}
