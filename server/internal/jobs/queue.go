// Package jobs solves runs. It queues them with River, works them, and tells followers how they go.
package jobs

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"earthmover/server/internal/store"
	"earthmover/solve"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivermigrate"
)

// Config sets up a [Queue].
type Config struct {
	Workers int
	// MaxTime is the most solving time that one run gets.
	MaxTime time.Duration
	Logger  *slog.Logger
	// Solve is [solve.Solve], or a test's stand-in for it.
	Solve func(context.Context, solve.Problem, solve.Options) (*solve.Result, error)
}

// Queue takes runs and solves them, oldest first.
type Queue struct {
	config Config
	store  *store.Store
	driver *localDriver
	river  *river.Client[*sql.Tx]
	hub    *hub
}

// solveArgs is the stored form of a job.
type solveArgs struct {
	Run string `json:"run"`
	// Unwatched spares the solver its sketches, when nobody knows the run's id before it ends.
	Unwatched bool `json:"unwatched,omitempty"`
}

func (solveArgs) Kind() string { return "solve" }

// Start takes up the runs that the last process left, and starts the workers.
func Start(ctx context.Context, runs *store.Store, config Config) (*Queue, error) {
	q := &Queue{config: config, store: runs, driver: newLocalDriver(runs.DB()), hub: newHub()}
	if err := q.prepareTables(ctx); err != nil {
		return nil, fmt.Errorf("cannot prepare the queue: %w", err)
	}
	settings := &river.Config{
		FetchCooldown: river.FetchCooldownMin,
		JobTimeout:    -1, // MaxTime bounds a run, and lets it keep its bounds
		Logger:        slog.New(warningsOnly{config.Logger.Handler()}),
		Workers:       river.NewWorkers(),
	}
	river.AddWorker(settings.Workers, river.WorkFunc(q.work))
	if config.Workers > 0 {
		settings.Queues = map[string]river.QueueConfig{river.QueueDefault: {MaxWorkers: config.Workers}}
	}
	var err error
	if q.river, err = river.NewClient(q.driver, settings); err != nil {
		return nil, err
	}
	if config.Workers > 0 {
		err = q.river.Start(context.WithoutCancel(ctx))
	}
	return q, err
}

func (q *Queue) prepareTables(ctx context.Context) error {
	migrator, err := rivermigrate.New(q.driver, &rivermigrate.Config{Logger: slog.New(slog.DiscardHandler)})
	if err != nil {
		return err
	}
	if _, err := migrator.Migrate(ctx, rivermigrate.DirectionUp, nil); err != nil {
		return err
	}
	// The store is this process's alone, so whatever is marked as running was interrupted.
	if _, err := q.store.DB().ExecContext(ctx, `UPDATE river_job SET state = 'available' WHERE state = 'running'`); err != nil {
		return err
	}
	return q.store.Recover(ctx)
}

// Submit stores a run together with its job. Watched says that someone may follow its progress.
func (q *Queue) Submit(ctx context.Context, run *store.Run, problem *store.Problem, uploads map[string][]byte, watched bool) error {
	err := q.store.Create(ctx, run, problem, uploads, func(tx *sql.Tx) error {
		_, err := q.river.InsertTx(ctx, tx, solveArgs{Run: run.ID, Unwatched: !watched}, nil)
		return err
	})
	if err == nil {
		q.driver.wake()
	}
	return err
}

// Cancel ends a queued run, or tells a running one to stop with the bounds that it has.
func (q *Queue) Cancel(ctx context.Context, id string) error {
	feed := q.hub.join(id)
	defer q.hub.leave(id)
	feed.cancel()
	// A running run is its worker's to end. Reading tells which it is without waiting behind a large write.
	ctx = context.WithoutCancel(ctx)
	if position, err := q.store.Position(ctx, id); err != nil || position == 0 {
		return err
	}
	run, from, err := q.store.CancelQueued(ctx, id)
	if errors.Is(err, store.ErrNotFound) {
		return nil
	}
	if err != nil {
		return err
	}
	feed.publishResults(run, from)
	q.hub.queueMoved.fire()
	return nil
}

// Delete stops a run and removes it. Its followers hear that it was cancelled.
func (q *Queue) Delete(ctx context.Context, id string) error {
	feed := q.hub.join(id)
	defer q.hub.leave(id)
	feed.cancel()
	if err := q.store.Delete(context.WithoutCancel(ctx), id); err != nil {
		return err
	}
	feed.publish(endMessage{Type: "end", Status: store.Cancelled})
	q.hub.queueMoved.fire()
	return nil
}

// Close hands the running runs back to the queue for the next process, and sends followers away.
func (q *Queue) Close(ctx context.Context) error {
	defer close(q.hub.closed)
	if q.config.Workers == 0 {
		return nil
	}
	return q.river.StopAndCancel(ctx)
}

// warningsOnly keeps River's chatter out of the log.
type warningsOnly struct{ slog.Handler }

func (h warningsOnly) Enabled(ctx context.Context, level slog.Level) bool {
	return level >= slog.LevelWarn && h.Handler.Enabled(ctx, level)
}
