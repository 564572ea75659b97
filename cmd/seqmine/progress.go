package main

import (
	"io"
	"time"

	"github.com/schollz/progressbar/v3"
)

// progress is a bar with rate and time left that shows only on a terminal.
type progress struct{ *progressbar.ProgressBar }

// newProgress takes a total of −1 if it is unknown.
func (a *app) newProgress(description, unit string, total int64) progress {
	out := io.Discard
	if a.onTerminal() {
		out = a.stderr
	}
	options := []progressbar.Option{
		progressbar.OptionSetWriter(out),
		progressbar.OptionSetDescription(description),
		progressbar.OptionThrottle(100 * time.Millisecond),
		progressbar.OptionShowCount(),
		progressbar.OptionSetPredictTime(true),
		progressbar.OptionSetWidth(15),
		progressbar.OptionSetSpinnerChangeInterval(0),
		progressbar.OptionClearOnFinish(),
	}
	if unit == "bytes" {
		options = append(options, progressbar.OptionShowBytes(true))
	} else {
		options = append(options, progressbar.OptionSetItsString(unit), progressbar.OptionShowIts())
	}
	return progress{progressbar.NewOptions64(total, options...)}
}

// newSpinner shows a description and the time gone by.
func (a *app) newSpinner(description string) progress {
	if !a.onTerminal() {
		return a.newProgress(description, "", -1)
	}
	const interval = 200 * time.Millisecond
	return progress{progressbar.NewOptions64(-1,
		progressbar.OptionSetWriter(a.stderr),
		progressbar.OptionSetDescription(description),
		progressbar.OptionThrottle(interval/2),
		progressbar.OptionSetSpinnerChangeInterval(interval),
		progressbar.OptionSetRenderBlankState(true),
		progressbar.OptionClearOnFinish())}
}

// A bar's errors are those of writing to the terminal, and not worth failing for.
func (p progress) step()  { _ = p.Add(1) }
func (p progress) close() { _, _ = p.Clear(), p.Exit() }
