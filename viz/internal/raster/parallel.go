package raster

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// InParallel does count pieces of work on all cores. Each core calls newWorker once, which lets it
// keep buffers of its own. A panic in a worker is passed on to the caller, who can recover from it.
func InParallel(count int, newWorker func() func(piece int)) {
	var (
		next    atomic.Int64
		group   sync.WaitGroup
		failure atomic.Pointer[any]
	)
	for range min(count, runtime.GOMAXPROCS(0)) {
		group.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					failure.Store(&cause)
				}
			}()
			work := newWorker()
			for piece := next.Add(1) - 1; piece < int64(count); piece = next.Add(1) - 1 {
				work(int(piece))
			}
		})
	}
	group.Wait()
	if cause := failure.Load(); cause != nil {
		panic(*cause)
	}
}
