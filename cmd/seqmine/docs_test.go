package main

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// blocks returns a page's fenced code of one language.
func blocks(t testing.TB, page, language string) (all []string) {
	text, err := os.ReadFile(page)
	check(t, err)
	for _, match := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(string(text), -1) {
		all = append(all, match[1])
	}
	return all
}

// docsPrelude sends fetch to the test's mirror, and gives the slow commands small
// budgets by flags that come last. TestShipping runs the make targets.
const docsPrelude = `set -eu
seqmine() {
  case $1 in
  fetch) set -- "$@" --url "$MIRROR" ;;
  solve | compare) [[ $* == *--time-per-cell* ]] && set -- "$@" --time-per-cell 1ns || set -- "$@" --time 1ms ;;
  control) set -- "$@" --repeats 2 ;;
  validate) set -- "$@" --count 1 ;;
  tune) [[ $* == *--instances* ]] || set -- "$@" --count 8 --jobs 10; set -- "$@" --generations 1 ;;
  reproduce) set -- "$@" baskar-xavior ;;
  esac
  command seqmine "$@"
}
python3() {
  for python in /usr/bin/python3 python3; do
    if command $python -c 'import pandas' 2> /dev/null; then command $python "$@"; return; fi
  done
  echo "not run, as it may need pandas: $*" >&2
}
make() { command make -C "$ROOT" --dry-run "$@" > /dev/null; }
`

// pagesInTurn lists the README, and then the pages as its table does.
func pagesInTurn(t *testing.T) []string {
	readme, err := os.ReadFile("../../README.md")
	check(t, err)
	_, contents, _ := strings.Cut(string(readme), "\n## The manual")
	pages := []string{"../../README.md"}
	for _, link := range regexp.MustCompile(`\]\((docs/[a-z-]+\.md)\)`).FindAllStringSubmatch(contents, -1) {
		pages = append(pages, "../../"+link[1])
	}
	if all, _ := filepath.Glob("../../docs/*.md"); len(all) != len(pages)-1 {
		t.Fatalf("the README lists %d of %d pages", len(pages)-1, len(all))
	}
	return pages
}

// readersFolder has the files that the pages take for granted.
func readersFolder(t *testing.T) folder {
	f := newFolder(t)
	for name, content := range catalogueDumps() {
		f.write(name, string(content))
	}
	f.write("vrf/VFR10_5_1_Gap.txt", "3 5\n0 5 1 6 2 7 3 8 4 9\n0 9 1 8 2 7 3 6 4 5\n0 4 1 4 2 4 3 4 4 4\n")
	f.write("past-weeks/1.txt", "3 2\n5 6\n7 8\n4 4\n")
	f.write("past-weeks/2.txt", "3 2\n1 6\n7 2\n3 4\n")
	f.write("vrf-bounds.csv", "name,ub\nVFR10_5_1,60\n")
	return f
}

// fileToSave is a block whose paragraph names a file.
var fileToSave = regexp.MustCompile("(?:this|this as) `([a-z-]+\\.(?:csv|json|py))`(?:[^\n]|\n[^\n])*\n\n```[a-z]+\n((?s).*?)```")

// follow saves a page's files under the names that it gives, and runs its commands.
func (f folder) follow(page, mirror string) {
	text, err := os.ReadFile(page)
	check(f, err)
	for _, file := range fileToSave.FindAllStringSubmatch(string(text), -1) {
		if fileExists(f.path(file[1])) {
			f.Errorf("%s overwrites %s", page, file[1])
		}
		f.write(file[1], file[2])
	}
	script := strings.Join(blocks(f, page, "sh"), "")
	for _, tool := range []string{"bash", "make", "sqlite3", "parallel", "python3"} {
		if tool == "bash" || regexp.MustCompile(`(?m)(?:^|=)`+tool+` `).MatchString(script) {
			needTool(f, tool)
		}
	}

	root, err := filepath.Abs("../..")
	check(f, err)
	shell := f.command("bash", "-c", docsPrelude+script)
	shell.Env = append(shell.Env, "MIRROR="+mirror, "ROOT="+root)
	output(f, shell)
}

func TestEachPageWorksAlone(t *testing.T) {
	server := mirror(t)
	for _, page := range pagesInTurn(t) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			readersFolder(t).follow(page, server)
		})
	}
}

func TestThePagesWorkOneAfterAnotherInOneFolder(t *testing.T) {
	t.Parallel()
	f, server := readersFolder(t), mirror(t)
	for _, page := range pagesInTurn(t) {
		f.follow(page, server)
	}
	for _, query := range blocks(t, "../../docs/queries.md", "sql") {
		if len(f.rows("query", query)) == 0 {
			t.Errorf("nothing answers %s", query)
		}
	}
	for file, want := range map[string]string{
		"paper/summary.csv": "verdict", "mine/report.html": "Methods side by side", "mine/ranks.pdf": "PDF",
	} {
		if !strings.Contains(f.content(file), want) {
			t.Errorf("%s lacks %q", file, want)
		}
	}
	if merged := f.rows("query", "SELECT * FROM runs JOIN hits USING (run) WHERE run = 'whole' AND complete"); len(merged) != 1 {
		t.Errorf("GNU parallel's shards merged to %v", merged)
	}
}

func TestMakePaperRunsTheSearchThatThePagesQuery(t *testing.T) {
	needTool(t, "make")
	const settings = "--range A000001-A100000 --bounds 2005 --run paper\n"
	for _, commands := range []string{
		output(t, exec.Command("make", "-C", "../..", "--dry-run", "paper")),
		blocks(t, "../../README.md", "sh")[1], blocks(t, "../../docs/queries.md", "sh")[0],
	} {
		if !strings.Contains(commands, settings) {
			t.Errorf("these have other settings:\n%s", commands)
		}
	}
}

// documentedQueriesFolder has the runs that docs/queries.md assumes.
func documentedQueriesFolder(t testing.TB, search ...string) folder {
	needTool(t, "sqlite3")
	f := newFolder(t)
	f.seqmine(append(search, "--run", "paper")...)
	f.seqmine(append(search, "--run", "mirror-2005", "--scheme", "mirror")...)
	return f
}

func TestDocumentedQueriesAnswerAlikeInTheStockShell(t *testing.T) {
	f := documentedQueriesFolder(t, "search")
	queries := blocks(t, "../../docs/queries.md", "sql")
	for _, query := range queries {
		ours := f.rows("query", query)
		theirs := parseCSV(t,
			strings.NewReader("\n"+output(t, f.command("sqlite3", "-csv", "-header", "results.db", query))), ',')
		if len(ours) == 0 || len(ours) != len(theirs) || ours[0]["sequence"] != theirs[0]["sequence"] {
			t.Errorf("%s\nseqmine: %v\nsqlite3: %v", query, ours, theirs)
		}
	}
	if len(queries) < 10 {
		t.Errorf("only %d queries", len(queries))
	}
}

func TestTheReferenceHasEveryFieldThatIsPrinted(t *testing.T) {
	page, err := os.ReadFile("../../docs/output.md")
	check(t, err)
	f := newFolder(t)
	f.seqmine("search", "--instances", "ta001")
	for heading, command := range map[string]string{
		"`solve`":                  "solve ta001",
		"`compare`":                "compare --instances ta001",
		"`compare --per-instance`": "compare --instances ta001 --per-instance",
		"`search`":                 "search --instances ta001",
		"`top`":                    "top",
		"`show`":                   "show A000045",
		"`runs`":                   "runs",
		"`inspect`":                "inspect ta001",
	} {
		_, section, _ := strings.Cut(string(page), "## "+heading+"\n")
		section, _, _ = strings.Cut(section, "\n## ")
		for field := range f.rows(strings.Fields(command)...)[0] {
			if !strings.Contains(section, "`"+field+"`") {
				t.Errorf("%s prints %s, which its section does not explain", command, field)
			}
		}
	}
}

func TestEveryLinkLeadsSomewhere(t *testing.T) {
	read := func(path string) string {
		text, err := os.ReadFile(path)
		check(t, err)
		return string(text)
	}
	for _, page := range append(pagesInTurn(t), "../../CHANGELOG.md") {
		for _, link := range regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`).FindAllStringSubmatch(read(page), -1) {
			target := filepath.Join(filepath.Dir(page), cmp.Or(link[1], filepath.Base(page)))
			if !fileExists(target) {
				t.Errorf("%s: %s leads to no file", page, link[0])
				continue
			} else if link[2] == "" {
				continue
			}
			found := 0
			for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)`).FindAllStringSubmatch(read(target), -1) {
				if regexp.MustCompile(`[^\w-]`).ReplaceAllString(strings.ReplaceAll(strings.ToLower(heading[1]), " ", "-"), "") == link[2] {
					found++
				}
			}
			if found != 1 {
				t.Errorf("%s: %s leads to %d headings", page, link[0], found)
			}
		}
	}
}
