package main

import (
	"os"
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
make() { command make -C "$ROOT" --dry-run "$@" > /dev/null; }
`

func TestDocumentedCommandsRun(t *testing.T) {
	pages, _ := filepath.Glob("../../docs/*.md")
	root, err := filepath.Abs("../..")
	check(t, err)
	server := mirror(t)
	for _, page := range append(pages, "../../README.md") {
		script := strings.Join(blocks(t, page, "sh"), "")
		if script == "" {
			continue
		}
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			for _, tool := range []string{"bash", "make", "sqlite3", "parallel"} {
				if tool == "bash" || regexp.MustCompile(`(?m)^`+tool+` `).MatchString(script) {
					needTool(t, tool)
				}
			}
			f := newFolder(t)
			for name, content := range catalogueDumps() {
				f.write(name, string(content))
			}
			f.write("vrf/VFR10_5_1_Gap.txt", "3 5\n5 6 7 8 9\n9 8 7 6 5\n4 4 4 4 4\n")
			f.write("past-weeks/1.txt", "3 2\n5 6\n7 8\n4 4\n")
			f.write("past-weeks/2.txt", "3 2\n1 6\n7 2\n3 4\n")
			f.write("vrf-bounds.csv", "name,ub\nVFR10_5_1,60\n")
			for _, sheet := range blocks(t, page, "csv") {
				f.write("jobs.csv", sheet)
			}
			if shops := blocks(t, page, "json"); len(shops) > 0 {
				f.write("shop.json", shops[0])
			}
			if programs := blocks(t, page, "python"); strings.Contains(script, "mine.py") {
				needTool(t, "python3")
				f.write("mine.py", programs[0])
			}
			shell := f.command("bash", "-c", docsPrelude+script)
			shell.Env = append(shell.Env, "MIRROR="+server, "ROOT="+root)
			output(t, shell)
			if strings.Contains(script, "\nparallel ") || strings.HasPrefix(script, "parallel ") {
				if merged := f.rows("runs")[0]; merged["status"] != "complete" || merged["hits"] != "1" {
					t.Errorf("GNU parallel's shards merged to %v", merged)
				}
			}
		})
	}
}

// documentedQueriesFolder has the runs that docs/queries.md assumes.
func documentedQueriesFolder(t testing.TB, search ...string) folder {
	needTool(t, "sqlite3")
	f := newFolder(t)
	f.seqmine(append(search, "--run", "shift")...)
	f.seqmine(append(search, "--run", "mirror", "--scheme", "mirror")...)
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
