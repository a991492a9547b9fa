package jobs

import (
	"context"
	"errors"
	"time"

	"earthmover/server/internal/store"
)

// With a shared database, a process renews its jobs at each beat. One that is not renewed for a
// whole lease is taken over. River's own rescuer would wait for the longest that a run may take.
const (
	beatSeconds  = 3
	leaseSeconds = 20
)

// hold renews an attempt's job and reports its progress, until the function that it returns is called.
func (q *Queue) hold(a *attempt) (drop func()) {
	q.held.Store(a, nil)
	ctx, stop := context.WithCancel(context.Background())
	go a.report(ctx)
	return func() {
		stop()
		q.held.Delete(a)
	}
}

func (q *Queue) attempts() (held []*attempt) {
	for a := range q.held.Range {
		held = append(held, a.(*attempt))
	}
	return held
}

func jobsOf(attempts []*attempt) []int64 {
	jobs := []int64{} // nil would be NULL
	for _, a := range attempts {
		jobs = append(jobs, a.job.ID)
	}
	return jobs
}

func (q *Queue) stopHeld(id string) {
	for _, a := range q.attempts() {
		if a.job.Args.Run == id {
			a.feed.cancel()
		}
	}
}

func (q *Queue) beat(ctx context.Context) {
	lease := leaseSeconds * q.config.Second
	for reachable := time.Now(); sleep(ctx, beatSeconds*q.config.Second); {
		q.hear(moved, "") // for news that was lost
		bounded, cancel := context.WithTimeout(ctx, leaseSeconds*time.Second/2)
		err := q.renew(bounded)
		// After an outage every job looks abandoned, so the others get a lease's time to renew theirs.
		if err == nil && time.Since(reachable) > lease {
			err = q.rescue(bounded, `
				SELECT id FROM river_job WHERE state = 'running' AND attempted_at < now() - make_interval(secs => $1) AND id <> ALL($2)`,
				lease.Seconds(), jobsOf(q.attempts()))
		}
		cancel()
		if err != nil && ctx.Err() == nil {
			reachable = time.Now()
			q.config.Logger.Warn("heartbeat failed", "error", err)
		}
	}
}

// renew keeps this process's jobs its own, and stops the attempts that are no longer wanted.
func (q *Queue) renew(ctx context.Context) error {
	held := q.attempts()
	if _, err := q.store.DB().ExecContext(ctx, `UPDATE river_job SET attempted_at = now() WHERE id = ANY($1)`, jobsOf(held)); err != nil {
		return err
	}
	for _, a := range held {
		run, err := q.store.Run(ctx, a.job.Args.Run)
		if errors.Is(err, store.ErrNotFound) || err == nil && (run.CancelWanted || run.Turn != a.job.Args.Turn) {
			a.feed.cancel()
		}
	}
	return nil
}
