package main

import (
	"fmt"
	"html"
	"os"
	"regexp"
	"strings"
	"testing"
)

// probe uses the page as a reader would, and leaves what it saw in the title.
const probe = `<script>addEventListener("load", () => {
  const block = [...document.querySelectorAll("section")].find(s => s.querySelector("h2").textContent === "Best sequences");
  const shown = () => [...block.querySelectorAll("tbody tr")].filter(row => row.offsetParent);
  const arpds = () => shown().map(row => Number(row.cells[2].textContent));
  const sort = () => block.querySelectorAll("th button")[2].click();
  const seen = [];
  sort(); sort();
  seen.push("falling=" + (arpds()[0] > arpds().at(-1) && arpds().every((x, i, all) => i === 0 || x <= all[i - 1])));
  const filter = block.querySelector("input");
  filter.value = "SCRIPT";
  filter.dispatchEvent(new Event("input"));
  seen.push(...shown().map(row => row.cells[3].textContent + " " + row.querySelector("a").href));
  seen.push("injected=" + ("injected" in window), "images=" + [...document.images].filter(i => i.naturalWidth > 0).length);
  seen.push("requests=" + performance.getEntriesByType("resource").length);
  seen.push("overflows=" + (document.documentElement.scrollWidth > innerWidth));
  document.title = seen.join("|");
})</script>`

func TestReportInABrowser(t *testing.T) {
	needTool(t, "chromium")
	f := newFolder(t)
	const name = "<script>window.injected=1</script>"
	f.write("names", "A000045 "+name+"\n")
	f.seqmine("search", "--names", "names")
	f.seqmine("control", "--repeats", "2")
	f.seqmine("validate", "--top", "4", "--count", "1")
	f.seqmine("tune", "--count", "8", "--generations", "1", "--db", "results.db")
	f.seqmine("report", "--out", "report.html")
	page, err := os.ReadFile(f.path("report.html"))
	check(t, err)
	if fetches := regexp.MustCompile(`src="[^d]|<link[^>]*href="[^d]|url\(|@import`).Find(page); fetches != nil {
		t.Fatalf("the page would load something: %s", fetches)
	}
	f.write("probed.html", strings.Replace(string(page), "</body>", probe+"</body>", 1))
	for _, window := range []string{"1280,900", "390,800"} {
		args := []string{"--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
			"--disable-background-networking", "--disable-component-update",
			"--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND", "--user-data-dir=" + f.path("profile"),
			"--window-size=" + window, "--dump-dom"}
		if os.Geteuid() == 0 {
			args = append(args, "--no-sandbox") // Chromium will not start as root without it
		}
		dom := output(t, f.command("chromium", append(args, "file://"+f.path("probed.html"))...))
		got := html.UnescapeString(regexp.MustCompile(`<title>(.*)</title>`).FindStringSubmatch(dom)[1])
		// Twelve packages, the spread, the control, the validation and the rule.
		if want := "falling=true|" + name +
			" https://oeis.org/A000045|injected=false|images=16|requests=0|overflows=false"; got != want {
			t.Errorf("at %s:\n got %s\nwant %s", window, got, want)
		}
	}
}

func TestAReportAnswersWhoWinsAndWhatIsProven(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	var dump string
	for k := 1; k <= 30; k++ {
		dump += fmt.Sprintf("A%06d ,%d,%[2]d,%d,%d,\n", k, 8*k, 7*k, 6*k)
	}
	f.write("dump", dump)
	f.seqmine("search", "--dump", "dump", "--instances", "ta061")
	f.seqmine("report", "--out", "search.html")
	f.seqmine("compare", "--db", "results.db", "--run", "many", "--method", "cds,neh,file-order", "--instances", "ta001-ta020")
	f.seqmine("report", "--run", "many", "--out", "many.html")
	f.seqmine("compare", "--db", "results.db", "--run", "few", "--method", "cds,neh", "--instances", "ta001-ta003")
	f.seqmine("report", "--run", "few", "--out", "few.html")
	for file, pattern := range map[string]string{
		"search.html": `30 sequences tie for the best.*data-all="[^"]*A000030.*\(29 in all\).*proven by others`,
		"many.html":   `The winner is neh, .* the next, cds\. The difference is significant.*>neh<.*>cds<.*>file-order<.*By package.*max-width: 34rem\)" srcset`,
		"few.html":    `That lead is not significant at 5%: Wilcoxon&#39;s test gives p = 0\.25`,
	} {
		if !regexp.MustCompile("(?s)" + pattern).MatchString(f.content(file)) {
			t.Errorf("%s does not match %s", file, pattern)
		}
	}
}
