package beam

import (
	"sync"
	"sync/atomic"
	"time"
)

// pool lends goroutines to one short task after another. The caller can do all of a task alone, so it
// waits only for helpers that have begun. That keeps a busy machine no slower than one core.
type pool struct {
	helpers   []chan struct{} // each wakes one
	current   atomic.Pointer[task]
	soloUntil time.Time
	gone      sync.WaitGroup
}

// task is open to helpers until its caller has run out of work.
type task struct {
	work    func(worker int)
	workers int
	state   atomic.Int32  // the helpers at work, plus closed
	done    chan struct{} // closed by the last helper to leave a closed task
}

const closed = 1 << 30

const (
	// Waking a sleeping core takes about this long, so a shorter wait is spent spinning.
	spin = 150 * time.Microsecond
	// A helper that holds up the caller for longer has lost its core: a batch of nodes takes far less.
	stall = time.Millisecond
	// The caller then works alone for so many times the stall, which limits the loss to a few per cent.
	soloPerStall = 20
)

// run calls work with 0, and perhaps at the same time with 1 to workers−1. It returns when all calls have.
func (p *pool) run(workers int, work func(worker int)) {
	if workers == 1 || time.Now().Before(p.soloUntil) {
		work(0)
		return
	}
	for len(p.helpers) < workers-1 {
		wake := make(chan struct{}, 1)
		p.helpers = append(p.helpers, wake)
		number := len(p.helpers)
		p.gone.Go(func() { p.help(number, wake) })
	}
	t := &task{work: work, workers: workers, done: make(chan struct{})}
	p.current.Store(t)
	for _, wake := range p.helpers[:workers-1] {
		select {
		case wake <- struct{}{}:
		default:
		}
	}
	began := time.Now()
	work(0)
	if t.state.Or(closed) == 0 {
		return
	}
	finished := time.Now()
	spinUntil(func() bool { return t.state.Load() == closed })
	<-t.done
	if waited := time.Since(finished); waited > max(stall, finished.Sub(began)/2) {
		p.soloUntil = time.Now().Add(soloPerStall * waited)
	}
}

func (p *pool) help(number int, wake <-chan struct{}) {
	for range wake {
		if t := p.current.Load(); number < t.workers && t.join() {
			t.work(number)
			if t.state.Add(-1) == closed {
				close(t.done)
			}
		}
		spinUntil(func() bool { return len(wake) > 0 })
	}
}

func (t *task) join() bool {
	for state := t.state.Load(); state&closed == 0; state = t.state.Load() {
		if t.state.CompareAndSwap(state, state+1) {
			return true
		}
	}
	return false
}

func spinUntil(happened func() bool) {
	for since := time.Now(); !happened() && time.Since(since) < spin; {
	}
}

func (p *pool) Close() {
	for _, wake := range p.helpers {
		close(wake)
	}
	p.gone.Wait()
}
