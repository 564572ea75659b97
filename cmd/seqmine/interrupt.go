package main

import (
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// terminated is a signal other than Ctrl-C that ends a command.
type terminated struct{ signal syscall.Signal }

func (terminated) Error() string { return "terminated" }

// exitCode is the one that a shell would report.
func (t terminated) exitCode() int { return 128 + int(t.signal) }

// signalContext ends at any signal that asks for that, so that no program or temporary
// file is left behind. A second signal ends the process at once.
func signalContext() context.Context {
	// A closed pipe then fails the write, where it would kill the process with its files unwritten.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM, syscall.SIGQUIT)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	go func() {
		received := <-signals
		signal.Stop(signals)
		if received == syscall.SIGHUP {
			signal.Ignore(received) // a closed terminal and its shell each send one
		}
		if number, _ := received.(syscall.Signal); received != os.Interrupt {
			cancel(terminated{number})
		}
		cancel(nil)
	}()
	return ctx
}

// untilInterrupted leaves work behind that does not return soon after ctx ends.
// The work must change no database, and after an error its results must not be read.
func untilInterrupted(ctx context.Context, work func() error) error {
	const timeToTidyUp = 500 * time.Millisecond
	done := make(chan error, 1)
	go func() { done <- work() }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return err
	case <-time.After(timeToTidyUp):
		return ctx.Err()
	}
}

// failedOutputs picks, from among joined errors, the writes that failed for another cause than an interruption.
func failedOutputs(err error) (failures []error) {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, part := range joined.Unwrap() {
			failures = append(failures, failedOutputs(part)...)
		}
	} else if errors.As(err, new(outputError)) && !errors.Is(err, context.Canceled) {
		failures = append(failures, err)
	}
	return failures
}

// interruptibleStdin can be closed while a Read waits, and is when ctx ends.
func (a *app) interruptibleStdin(ctx context.Context) io.ReadCloser {
	a.noteInputs("-")
	r, w := io.Pipe()
	context.AfterFunc(ctx, func() { w.CloseWithError(ctx.Err()) })
	go func() {
		_, err := io.Copy(w, a.stdin)
		w.CloseWithError(err)
	}()
	return r
}
