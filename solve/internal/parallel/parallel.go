// Package parallel spreads the solvers' loops over the cores. A panic in a worker is raised again
// on the caller's goroutine, where it can be recovered.
package parallel

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// worthAWorker is about the number of simple operations that pay for waking another core.
const worthAWorker = 100_000

// Workers returns how many workers a job of so many simple operations should get.
func Workers(operations int) int {
	return max(1, min(runtime.GOMAXPROCS(0), operations/worthAWorker))
}

// Run calls work once for each worker, all at the same time, and waits for them.
func Run(workers int, work func(worker int)) {
	if workers == 1 {
		work(0)
		return
	}
	var group sync.WaitGroup
	var failure atomic.Pointer[string]
	guarded := func(worker int) {
		if report := catch(func() { work(worker) }); report != nil {
			failure.Store(report)
		}
	}
	for worker := 1; worker < workers; worker++ {
		group.Go(func() { guarded(worker) })
	}
	guarded(0) // on the caller's core, whose cache holds its part from the last time
	group.Wait()
	if report := failure.Load(); report != nil {
		panic(*report)
	}
}

// Start runs work on another goroutine. The function that it sends gives the result.
func Start[T any](work func() T) <-chan func() T {
	outcome := make(chan func() T, 1)
	go func() {
		var result T
		report := catch(func() { result = work() })
		outcome <- func() T {
			if report != nil {
				panic(*report)
			}
			return result
		}
	}()
	return outcome
}

// catch returns the cause and the stack of a panic in work, or nil.
func catch(work func()) (report *string) {
	defer func() {
		if cause := recover(); cause != nil {
			report = new(fmt.Sprintf("%v\n%s", cause, debug.Stack()))
		}
	}()
	work()
	return nil
}

// Both runs two jobs of about so many operations each, side by side if that pays.
func Both(operations int, first, second func()) {
	if Workers(2*operations) == 1 {
		first()
		second()
		return
	}
	Run(2, func(worker int) { [2]func(){first, second}[worker]() })
}

// Split gives each worker one range of [0, count). The ranges are fixed, so sums come out the same every time.
func Split(workers, count int, work func(worker, from, to int)) {
	Run(workers, func(worker int) {
		work(worker, count*worker/workers, count*(worker+1)/workers)
	})
}

// Each hands out the items of [0, count) to whichever worker is free, for items of uneven cost.
func Each(workers, count int, work func(worker, item int)) {
	var next atomic.Int64
	batch := max(1, count/(workers*64))
	Run(workers, func(worker int) {
		for {
			to := int(next.Add(int64(batch)))
			if to-batch >= count {
				return
			}
			for item := to - batch; item < min(to, count); item++ {
				work(worker, item)
			}
		}
	})
}
