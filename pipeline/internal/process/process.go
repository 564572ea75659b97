// Package process measures CPU time, and runs a user's program so that none of its children outlives it.
package process

import (
	"context"
	"io"
	"os"
	"os/exec"
	"sync"
	"time"
)

// Meter shares this process's CPU time among the tasks that run, equally at each moment.
// Go cannot tell which goroutines a task has started, so this is exact only for a task that runs alone.
type Meter struct {
	mutex   sync.Mutex
	running int
	last    time.Duration // the process's CPU time
	each    time.Duration // what a task that had always run would have got
}

// Start returns the function that ends a task, and gives its share.
func (m *Meter) Start() (stop func() time.Duration) {
	before := m.change(+1)
	return func() time.Duration { return m.change(-1) - before }
}

func (m *Meter) change(tasks int) time.Duration {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	now := cpuTime()
	if m.running > 0 {
		m.each += (now - m.last) / time.Duration(m.running)
	}
	m.last, m.running = now, m.running+tasks
	return m.each
}

// Outcome is how a program ended.
type Outcome struct {
	Stdout, Stderr string // their ends
	Elapsed, CPU   time.Duration
	Err            error // if it did not exit with 0
}

// Run starts a program with no shell, and ends it along with its children once it exits or ctx is done.
func Run(ctx context.Context, arguments []string, stdin *os.File) (Outcome, error) {
	command := exec.CommandContext(ctx, arguments[0], arguments[1:]...)
	command.Stdin = stdin
	inOwnGroup(command)
	command.Cancel = func() error { return killGroup(command.Process) }
	// With pipes of our own, Wait returns when the program does, and not when its children close them.
	const mostOutput, mostErrors = 4 << 20, 2 << 10 // an order of 100,000 jobs takes 0.7 MB
	stdout, err := newTail(mostOutput)
	if err != nil {
		return Outcome{}, err
	}
	stderr, err := newTail(mostErrors)
	if err != nil {
		stdout.end()
		return Outcome{}, err
	}
	command.Stdout, command.Stderr = stdout.writer, stderr.writer
	var o Outcome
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
