package jobs

import (
	"context"
	"time"

	"earthmover/server/internal/await"
)

const sweepSeconds = 10

// sweep removes the ended runs that are too old, or that newer ones have left no space for.
func (q *Queue) sweep(ctx context.Context) {
	for {
		if keep := q.config.Keep; keep > 0 {
			q.remove(ctx, "age", func() ([]string, error) { return q.store.OlderThan(ctx, time.Now().Add(-keep)) })
		}
		if bytes := q.config.MaxStorage; bytes > 0 {
			q.remove(ctx, "storage", func() ([]string, error) { return q.store.Beyond(ctx, bytes) })
		}
		if !await.Sleep(ctx, sweepSeconds*q.config.Second) {
			return
		}
	}
}

// remove deletes what find returns, until it returns nothing.
func (q *Queue) remove(ctx context.Context, reason string, find func() ([]string, error)) {
	for {
		ids, err := find()
		for i := 0; err == nil && i < len(ids); i++ {
			if err = ctx.Err(); err == nil {
				err = q.Delete(ctx, ids[i])
			}
		}
		if err != nil && ctx.Err() == nil {
			q.config.Logger.Warn("cannot remove old runs", "error", err)
		}
		if err != nil || len(ids) == 0 {
			return
		}
		q.config.Logger.Info("removed old runs", "count", len(ids), "reason", reason)
	}
}
