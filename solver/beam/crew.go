package beam

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// crew runs one short task after another on several goroutines. Between tasks
// they stay awake for a moment, since waking a core takes longer than many a depth.
type crew struct {
	helpers []chan func(int)
	busy    atomic.Int32
	gone    sync.WaitGroup
}

// run calls task with 0 to workers−1, all at once, and waits for them.
func (c *crew) run(workers int, task func(worker int)) {
	for len(c.helpers) < workers-1 {
		tasks := make(chan func(int), 1)
		c.helpers = append(c.helpers, tasks)
		number := len(c.helpers)
		c.gone.Go(func() { c.help(number, tasks) })
	}
	c.busy.Store(int32(workers - 1))
	for _, tasks := range c.helpers[:workers-1] {
		tasks <- task
	}
	task(0)
	for c.busy.Load() > 0 {
		runtime.Gosched()
	}
}

func (c *crew) help(number int, tasks <-chan func(int)) {
	const awake = 2 * time.Millisecond
	for {
		for since := time.Now(); len(tasks) == 0 && time.Since(since) < awake; {
			runtime.Gosched()
		}
		task := <-tasks
		if task == nil {
			return
		}
		task(number)
		c.busy.Add(-1)
	}
}

func (c *crew) dismiss() {
	for _, tasks := range c.helpers {
		tasks <- nil
	}
	c.gone.Wait()
}
