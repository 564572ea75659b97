package methods

import (
	"context"
	"io"
	"os"
	"os/exec"
	"time"
)

// outcome is how a program ended.
type outcome struct {
	Stdout, Stderr string // their ends
	Elapsed, CPU   time.Duration
	Err            error // if it did not exit with 0
}

// runProcess starts a program with no shell, and ends it along with its children once it exits or ctx is done.
func runProcess(ctx context.Context, arguments []string, stdin *os.File) (outcome, error) {
	command := exec.CommandContext(ctx, arguments[0], arguments[1:]...)
	command.Stdin = stdin
	inOwnGroup(command)
	command.Cancel = func() error { return killGroup(command.Process) }
	// With pipes of our own, Wait returns when the program does, and not when its children close them.
	const mostOutput, mostErrors = 4 << 20, 2 << 10 // an order of 100,000 jobs takes 0.7 MB
	stdout, err := newTail(mostOutput)
	if err != nil {
		return outcome{}, err
	}
	stderr, err := newTail(mostErrors)
	if err != nil {
		stdout.end()
		return outcome{}, err
	}
	command.Stdout, command.Stderr = stdout.writer, stderr.writer
	var o outcome
	start := time.Now()
	if o.Err = command.Start(); o.Err == nil {
		o.Err = command.Wait()
		o.Elapsed = time.Since(start)
		killGroup(command.Process) // which fails if nothing is left
	}
	if state := command.ProcessState; state != nil {
		o.CPU = state.UserTime() + state.SystemTime()
	}
	o.Stdout, o.Stderr = stdout.end(), stderr.end()
	return o, nil
}

// tail keeps the last bytes that come through a pipe.
type tail struct {
	reader, writer *os.File
	kept           []byte
	most           int
	done           chan struct{}
}

func newTail(most int) (t *tail, err error) {
	t = &tail{most: most, done: make(chan struct{})}
	if t.reader, t.writer, err = os.Pipe(); err != nil {
		return nil, err
	}
	go func() {
		defer close(t.done)
		io.Copy(t, t.reader) // until the pipe is closed
	}()
	return t, nil
}

func (t *tail) Write(p []byte) (int, error) {
	if t.kept = append(t.kept, p...); len(t.kept) > 2*t.most {
		t.kept = append(t.kept[:0], t.kept[len(t.kept)-t.most:]...)
	}
	return len(p), nil
}

// end does not wait long for a child that has left its group, and still holds the pipe.
func (t *tail) end() string {
	t.writer.Close()
	timer := time.AfterFunc(2*time.Second, func() { t.reader.Close() })
	defer timer.Stop()
	<-t.done
	t.reader.Close()
	return string(t.kept)
}
