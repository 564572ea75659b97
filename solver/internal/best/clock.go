package best

import (
	"context"
	"time"
)

// clocked is a context whose Err reads the clock. While every core is busy,
// a context's timer waits for one, and fires some 20 ms late.
type clocked struct {
	context.Context
	deadline time.Time
}

// WithTimeout is [context.WithTimeout], for work that asks Err and does not wait on Done.
func WithTimeout(parent context.Context, timeout time.Duration) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithTimeout(parent, timeout)
	deadline, _ := ctx.Deadline()
	return clocked{ctx, deadline}, cancel
}

func (c clocked) Err() error {
	if err := c.Context.Err(); err != nil || time.Until(c.deadline) > 0 {
		return err
	}
	return context.DeadlineExceeded
}
