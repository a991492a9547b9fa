package jobs

import (
	"context"
	"errors"
	"time"

	"earthmover/server/internal/await"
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
	go a.feed.Report(ctx, a.job.Args.Generation, func() { q.announce(ctx, changed, a.job.Args.Run) })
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
			a.feed.Cancel()
		}
	}
}

// beat looks for what no event has told of: runs that were deleted by hand, and processes that have died.
func (q *Queue) beat(ctx context.Context) {
	for reachable := time.Now(); await.Sleep(ctx, beatSeconds*q.config.Second); {
		if !q.store.Shared() {
			q.endDeleted(ctx)
			continue
		}
		q.catchUp()
		if err := q.boundedByBeat(ctx, "heartbeat failed", q.renew); err != nil {
			reachable = time.Now()
		}
		// After an outage every job looks abandoned, so the others get a lease's time to renew theirs.
		if time.Since(reachable) > leaseSeconds*q.config.Second {
			_ = q.boundedByBeat(ctx, "a run cannot be taken over yet", q.rescueAbandoned) // the next beat tries again
		}
	}
}

// boundedByBeat keeps a chore short enough that this process does not lose its own leases over it.
func (q *Queue) boundedByBeat(ctx context.Context, warning string, chore func(context.Context) error) error {
	bounded, cancel := context.WithTimeout(ctx, leaseSeconds*time.Second/2)
	defer cancel()
	err := chore(bounded)
	if err != nil && ctx.Err() == nil {
		q.config.Logger.Warn(warning, "error", err)
	}
	return err
}

func (q *Queue) rescueAbandoned(ctx context.Context) error {
	return q.rescue(ctx, `
		SELECT id FROM river_job WHERE state = 'running' AND attempted_at < now() - make_interval(secs => $1) AND id <> ALL($2)
		FOR UPDATE SKIP LOCKED`, (leaseSeconds * q.config.Second).Seconds(), jobsOf(q.attempts()))
}

// endDeleted stops the runs that are gone from the database, and tells their followers.
func (q *Queue) endDeleted(ctx context.Context) {
	for _, id := range q.Progress.Runs() {
		if exists, err := q.store.Exists(ctx, id); err == nil && !exists {
			q.hear(deleted, id)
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
		if errors.Is(err, store.ErrNotFound) || err == nil && (run.CancelWanted || run.Generation != a.job.Args.Generation) {
			a.feed.Cancel()
		}
	}
	return nil
}
