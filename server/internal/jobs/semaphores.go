package jobs

import (
	"context"
	"sync/atomic"
	"time"

	"earthmover/server/internal/await"
	"earthmover/server/internal/store"

	"golang.org/x/sync/semaphore"
)

// How many seconds a run may take before it counts as long. A quick one is given time for a crowded machine.
const (
	quickSeconds = 15
	shortSeconds = 2
	// holdSeconds is how long a process keeps a job that it has no permit for from the other processes.
	holdSeconds = 5
)

// longestRest keeps a long run's progress flowing. It reports about every 50 ms, so it goes on at a tenth of its pace.
const longestRest = 450 * time.Millisecond

// semaphores decide what runs at once in this process. Long runs share the workers and the memory. Some
// spare permits are beyond their reach, so that a short run always finds one soon.
type semaphores struct {
	all, long, memory *semaphore.Weighted
	spare             int
	budget            int64
	second            time.Duration
	shared            bool
	// onTrial counts the runs that are going and still count as short.
	onTrial    atomic.Int64
	trialEnded await.Signal
}

func newSemaphores(config Config, shared bool) *semaphores {
	spare := config.Workers / 2
	return &semaphores{
		all: semaphore.NewWeighted(int64(config.Workers + spare)), long: semaphore.NewWeighted(int64(config.Workers)),
		memory: semaphore.NewWeighted(config.Memory), spare: spare, budget: config.Memory, second: config.Second, shared: shared,
	}
}

// asLong is what a long run needs beside a permit. One that needs more than all the memory gets it all.
func (s *semaphores) asLong(job solveArgs) []claim {
	return []claim{{s.long, 1}, {s.memory, min(job.Bytes, s.budget)}}
}

// acquire waits for the permits of a run.
func (s *semaphores) acquire(ctx context.Context, job solveArgs) (release func(), err error) {
	if s.shared {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, holdSeconds*s.second)
		defer cancel()
	}
	claims := []claim{{s.all, 1}}
	if job.Class == store.Long {
		claims = append(s.asLong(job), claims...)
	}
	if !acquireAll(claims, func(c claim) bool { return c.of.Acquire(ctx, c.amount) == nil }) {
		return nil, ctx.Err()
	}
	return func() { releaseAll(claims) }, nil
}

// A trial times a run that is taken for short.
type trial struct {
	*semaphores
	long atomic.Bool
	end  func()
}

// try starts a run's trial. If it proves long while there is no permit for another such, try calls evict.
func (s *semaphores) try(job solveArgs, evict func()) *trial {
	t := &trial{semaphores: s, end: func() {}}
	if job.Class == store.Long || s.spare == 0 {
		t.long.Store(true)
		return t
	}
	asLong, patience := s.asLong(job), shortSeconds*s.second
	if job.Class == store.Quick {
		patience = quickSeconds * s.second
	}
	s.onTrial.Add(1)
	over := func() {
		s.onTrial.Add(-1)
		s.trialEnded.Fire()
	}
	promoted := make(chan bool, 1)
	timer := time.AfterFunc(patience, func() {
		over()
		t.long.Store(true)
		fits := acquireAll(asLong, func(c claim) bool { return c.of.TryAcquire(c.amount) })
		if promoted <- fits; !fits {
			evict()
		}
	})
	t.end = func() {
		if timer.Stop() {
			over()
		} else if <-promoted {
			releaseAll(asLong)
		}
	}
	return t
}

// giveWay rests a long run for a moment, if there are short ones enough to use all the cores.
func (t *trial) giveWay(ctx context.Context) {
	for rested := time.After(longestRest); t.long.Load(); {
		ended := t.trialEnded.Next()
		if t.onTrial.Load() < int64(max(1, t.spare)) {
			return
		}
		select {
		case <-ended:
		case <-rested:
			return
		case <-ctx.Done():
			return
		}
	}
}

type claim struct {
	of     *semaphore.Weighted
	amount int64
}

// acquireAll gets all the claims in order, or none.
func acquireAll(claims []claim, get func(claim) bool) bool {
	for i, c := range claims {
		if !get(c) {
			releaseAll(claims[:i])
			return false
		}
	}
	return true
}

func releaseAll(claims []claim) {
	for _, c := range claims {
		c.of.Release(c.amount)
	}
}
