package pipeline

import (
	"sync"
	"time"
)

// cpuMeter shares this process's CPU time among the tasks that run, equally at each moment.
// Go cannot tell which goroutines a task has started, so this is exact only for a task that runs alone.
type cpuMeter struct {
	mutex   sync.Mutex
	running int
	last    time.Duration // the process's CPU time
	each    time.Duration // what a task that had always run would have got
}

// Start returns the function that ends a task, and gives its share.
func (m *cpuMeter) Start() (stop func() time.Duration) {
	before := m.change(+1)
	return func() time.Duration { return m.change(-1) - before }
}

func (m *cpuMeter) change(tasks int) time.Duration {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	now := cpuTime()
	if m.running > 0 {
		m.each += (now - m.last) / time.Duration(m.running)
	}
	m.last, m.running = now, m.running+tasks
	return m.each
}
