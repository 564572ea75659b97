package main

import (
	"context"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// browser is Chromium on a report, driven by real input events.
type browser struct {
	testing.TB
	ctx context.Context
}

func openReport(f folder, name string, viewport chromedp.Action[chromedp.Void]) browser {
	needTool(f, "chromium")
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath("chromium"),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"), chromedp.Flag("disable-component-update", true))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // Chromium will not start as root without it
	}
	ctx, stop := context.WithTimeout(context.Background(), 3*time.Minute)
	f.Cleanup(stop)
	ctx, stop = chromedp.NewExecAllocator(ctx, options...)
	f.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	f.Cleanup(stop)
	b := browser{f, ctx}
	b.do(viewport, chromedp.Navigate("file://"+f.path(name)))
	_, err := chromedp.Run(ctx, chromedp.Poll[bool](`document.body.dataset.explorer === "ready"`))
	check(f, err)
	return b
}

func (b browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	check(b, chromedp.Do(b.ctx, steps...))
}

func (b browser) text(expression string) string {
	b.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[string]("String("+expression+")"))
	check(b, err)
	return value
}

// findColour scrolls to the first plot, and returns the middle of its pixels of a colour, in the window.
func (b browser) findColour(red, green, blue int) (x, y float64) {
	b.Helper()
	_, err := fmt.Sscan(b.text(fmt.Sprintf(`(() => {
		const canvas = document.querySelector("canvas");
		canvas.scrollIntoView({block: "center"});
		const box = canvas.getBoundingClientRect(), scale = canvas.width / box.width;
		const pixels = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
		let x = 0, y = 0, count = 0;
		for (let k = 0; k < pixels.length / 4; k++) {
			if (pixels[4*k] !== %d || pixels[4*k+1] !== %d || pixels[4*k+2] !== %d) continue;
			x += k %% canvas.width, y += Math.floor(k / canvas.width), count++;
		}
		return (box.left + x / count / scale) + " " + (box.top + y / count / scale);
	})()`, red, green, blue)), &x, &y)
	check(b, err)
	return x, y
}

func (b browser) tip() string { return b.text(`document.querySelector(".tip").innerText`) }

func (b browser) eachPlot(datum string) string {
	return b.text(`[...document.querySelectorAll("canvas")].map(c => c.dataset.` + datum + `).join(" ")`)
}

const hostileName = `<img src=x onerror="window.injected=1"></script> rabbits`

// exploredFolder has a report, and returns the two best rows of its first package.
func exploredFolder(t *testing.T) (folder, []map[string]string) {
	needTool(t, "chromium")
	f := newFolder(t)
	f.writeSynthetic("dump.gz", 300, 2)
	f.write("names", "A000045 "+hostileName+"\nA000046 More rabbits\n")
	f.seqmine("search", "--dump", "dump.gz", "--names", "names")
	f.seqmine("report", "--out", "report.html")
	return f, f.rows("query", "SELECT sequence, substr(terms, 1, 5) AS terms, printf('%,d', mean_makespan) AS mean "+
		"FROM package_results JOIN sequences USING (sequence) WHERE package = '20x5' ORDER BY mean_makespan, 1 LIMIT 2")
}

func TestScatterPlotsAnswerToMouseAndKeyboard(t *testing.T) {
	f, best := exploredFolder(t)
	b := openReport(f, "report.html", chromedp.EmulateViewport(1280, 900))
	x, y := b.findColour(213, 94, 0)
	b.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, x, y))
	terms := strings.ReplaceAll(best[0]["terms"], ",", ", ")
	for _, want := range []string{best[0]["sequence"], terms, best[0]["mean"]} {
		if !strings.Contains(b.tip(), want) {
			t.Errorf("over the best point, %q lacks %q", b.tip(), want)
		}
	}

	all := strings.TrimSpace(strings.Repeat("300 ", 12))
	b.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMousePressed, x-4, y+5, chromedp.ButtonLeft),
		chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, x+20, y-30, chromedp.ButtonLeft),
		chromedp.MouseEvent(input.DispatchMouseEventTypeMouseReleased, x+20, y-30, chromedp.ButtonLeft))
	var zoomed int
	fmt.Sscan(b.eachPlot("visible"), &zoomed)
	if zoomed < 1 || zoomed > 30 {
		t.Errorf("after a drag, the plots show %s", b.eachPlot("visible"))
	}

	b.do(chromedp.Focus(chromedp.CSS("canvas")), chromedp.KeyEvent(kb.Escape+kb.ArrowUp+kb.ArrowUp))
	if b.eachPlot("visible") != all || !strings.Contains(b.tip(), best[1]["sequence"]) {
		t.Errorf("by keyboard, the plots show %s, and the second best is %q", b.eachPlot("visible"), b.tip())
	}

	for _, search := range [][2]string{{"rabbits", "2"}, {"no such name", "0"}, {"https://oeis.org/A000046/b000046.txt", "1"}, {"a45", "1"}} {
		b.text(`document.querySelector(".finder input").select()`)
		b.do(chromedp.Focus(chromedp.CSS(".finder input")), chromedp.KeyEvent(search[0]))
		if want := strings.ReplaceAll(all, "300", search[1]); b.eachPlot("marked") != want {
			t.Errorf("%q marks %s", search[0], b.eachPlot("marked"))
		}
	}
	own := f.rows("query", "SELECT printf('ARPD %.2f; ARPD %.2f on all', p.arpd, r.arpd) AS text FROM package_results p "+
		"JOIN ranking r USING (sequence) WHERE package = '20x5' AND sequence = 'A000045'")
	if fmt.Sscan(b.eachPlot("visible"), &zoomed); zoomed > 70 || !strings.Contains(b.tip(), own[0]["text"]) {
		t.Errorf("a search leaves %d points in view, and the tip %q; want %q", zoomed, b.tip(), own[0]["text"])
	}
	b.do(chromedp.Focus(chromedp.CSS("canvas")), chromedp.KeyEvent(kb.Escape))
	x, y = b.findColour(230, 159, 0)
	b.do(chromedp.MouseClickXY(x+7, y+7))
	if !strings.Contains(b.tip(), "A000045 "+hostileName) || b.text("window.injected") != "undefined" {
		t.Errorf("the marked point is %q", b.tip())
	}
}

func TestScatterPlotsAnswerToATapOnAPhone(t *testing.T) {
	f, best := exploredFolder(t)
	b := openReport(f, "report.html", chromedp.EmulateViewport(360, 740, chromedp.EmulateMobile, chromedp.EmulateTouch))
	b.do(chromedp.TapXY(b.findColour(213, 94, 0)))
	if !strings.Contains(b.tip(), best[0]["sequence"]) {
		t.Errorf("after a tap: %q", b.tip())
	}
	if width := b.text("document.documentElement.scrollWidth"); width != "360" {
		t.Errorf("the page is %s wide", width)
	}
	const brokenTerms = `[...document.querySelectorAll("td.long")].flatMap(cell => [...cell.childNodes]).filter(node => {
		const range = document.createRange();
		range.selectNode(node);
		return /^-?\d+,?$/.test(node.data) && range.getClientRects().length > 1;
	}).length`
	if b.text(brokenTerms) != "0" || !strings.Contains(b.text("document.body.innerText"), " of 36,000.") {
		t.Errorf("%s numbers are broken, or a count lacks its separator", b.text(brokenTerms))
	}
}

func TestAReportFitsAPhone(t *testing.T) {
	f, _ := exploredFolder(t)
	b := openReport(f, "report.html", chromedp.EmulateViewport(390, 740, chromedp.EmulateMobile, chromedp.EmulateTouch))
	b.do(chromedp.TapXY(b.findColour(213, 94, 0)))
	for fault, holds := range map[string]string{
		"the first table is cut off": `(s => s.scrollWidth > s.clientWidth)(document.querySelector(".scroll"))`,
		"the histogram is shrunk":    `(i => i.naturalWidth > 3 * i.width)(document.querySelector("source + img"))`,
		"the tip hides the plot": `document.querySelector(".tip").getBoundingClientRect().top <
			document.querySelector("canvas").getBoundingClientRect().bottom - 1`,
	} {
		if b.text(holds) != "false" {
			t.Error(fault)
		}
	}
}

func TestAGanttPageAnswersToHoverZoomAndSearch(t *testing.T) {
	needTool(t, "chromium")
	f := newFolder(t)
	f.write("jobs.csv", "Job,Saw,Sand,Due\n\""+strings.ReplaceAll(hostileName, `"`, `""`)+"\",300,200,2027-01-08\n"+
		"椅子,100,400,2027-01-12\n")
	f.seqmine("solve", "jobs.csv", "--order", "1,2", "--unit", "minutes", "--start", "2027-01-08 06:00", "--shifts", "Mon-Fri 06:00-14:00",
		"--gantt", "plan.html")
	b := openReport(f, "plan.html", chromedp.EmulateViewport(1200, 800))
	var x, y float64
	fmt.Sscan(b.text(`(r => (r.left + toX(400)) + " " + (r.top + 100))(canvas.getBoundingClientRect())`), &x, &y)
	b.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, x, y))
	tip := b.text(`document.querySelector("#tip").innerText`)
	want := hostileName + " on Sand\nFri 08 Jan 11:00 to Mon 11 Jan 06:20 (200 minutes)\ndue Fri 8 Jan 2027\nlate by 20 min"
	if tip != want || b.text("window.injected") != "undefined" {
		t.Errorf("the tip is %q", tip)
	}
	b.do(chromedp.Focus(chromedp.CSS("canvas")), chromedp.KeyEvent("+"))
	if view := b.eachPlot("view"); view != "225 675" {
		t.Errorf("zoomed in, the view is %s", view)
	}
	if got := b.text(`document.querySelector("#tip").innerText + canvas.dataset.rows + document.querySelector("#late").innerText`); got != "2"+hostileName+", by 20 min" {
		t.Errorf("the tip, the jobs' rows and the late orders are %q", got)
	}
	b.do(chromedp.Focus(chromedp.CSS("input")), chromedp.KeyEvent("椅"+kb.Enter))
	if got := b.text(`document.querySelector("#found").innerText`); !strings.HasPrefix(got, "椅子 on Saw; Fri 08 Jan 11:00") || strings.Count(got, "\n") != 1 {
		t.Errorf("the job's operations are %q", got)
	}
	if !strings.Contains(f.content("plan.html"), `<img src="data:image/svg`) {
		t.Error("there is no picture for a browser without JavaScript")
	}
	if got := b.text(`document.querySelector("output").value`) + ", " + b.eachPlot("view"); got != "1 of 2 jobs, 60 900" {
		t.Errorf("after a search: %s", got)
	}
}
