package server

import (
	"context"
	"fmt"
	"runtime/debug"
	"time"
)

// waitSeconds is how long a request waits for its turn before it is refused.
const waitSeconds = 60

// slots bounds how many do one kind of work at once: as many as its capacity.
type slots chan struct{}

// do waits for a free slot, and does the work in it.
func (s slots) do(ctx context.Context, work func() error) error {
	select {
	case s <- struct{}{}:
		defer func() { <-s }()
		return guarded(work)
	case <-time.After(waitSeconds * time.Second):
		return busy("busy", "The server has too much to do. Try again in a moment.")
	case <-ctx.Done():
		return ctx.Err()
	}
}

// guarded turns a panic into an error, so that it fails one request alone.
func guarded(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	return work()
}
