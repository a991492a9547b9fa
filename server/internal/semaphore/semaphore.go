// Package semaphore bounds how many requests do one kind of work at once.
package semaphore

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"time"
)

// WaitSeconds is how long a request waits for its turn before it is refused.
const WaitSeconds = 60

// ErrBusy says that no turn came in time.
var ErrBusy = errors.New("the server has too much to do")

// A Semaphore lets in as many as its capacity.
type Semaphore chan struct{}

// PerCore returns a semaphore that lets in so many for each core, counting at least two cores.
func PerCore(each int) Semaphore { return make(Semaphore, each*max(2, runtime.GOMAXPROCS(0))) }

// Do waits for a turn, and does the work in it.
func (s Semaphore) Do(ctx context.Context, work func() error) error {
	select {
	case s <- struct{}{}:
		defer func() { <-s }()
		return Recovering(work)
	case <-time.After(WaitSeconds * time.Second):
		return ErrBusy
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Recovering turns a panic into an error, so that it fails one request alone.
func Recovering(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	return work()
}
