package store

import (
	"context"
	"database/sql"
	"encoding/json"
	"time"

	"earthmover/solve"
)

// Begin marks a run as running, and counts the attempt. It returns [ErrNotFound] if the run has
// ended or is gone.
func (s *Store) Begin(ctx context.Context, id string) (attempts int, err error) {
	err = s.writer.QueryRowContext(ctx, `
		UPDATE runs SET status = 'running', attempts = attempts + 1, started_at = $2
		WHERE id = $1 AND ended_at IS NULL RETURNING attempts`, id, time.Now().UnixMicro()).Scan(&attempts)
	return attempts, orNotFound(err)
}

// HandBack puts a running run back in the queue, without counting the attempt against it.
func (s *Store) HandBack(ctx context.Context, id string) error {
	_, err := s.writer.ExecContext(ctx, `UPDATE runs SET status = 'queued', attempts = attempts - 1 WHERE id = $1 AND status = 'running'`, id)
	return err
}

// Recover puts back in the queue the runs that a crash left running.
func (s *Store) Recover(ctx context.Context) error {
	_, err := s.writer.ExecContext(ctx, `UPDATE runs SET status = 'queued' WHERE ended_at IS NULL AND status = 'running'`)
	return err
}

// Advance stores the status of a running run and its results from an index on, all or nothing.
// The solution, if there is one, belongs to the first of them.
func (s *Store) Advance(ctx context.Context, run *Run, from int, solution *solve.Result) error {
	return transact(ctx, s.writer, func(tx *sql.Tx) error { return advance(ctx, tx, run, Running, from, solution) })
}

// CancelQueued ends a run that no worker has taken, and returns it with the index of the first result
// that this added. It returns [ErrNotFound] if the run is not in the queue.
func (s *Store) CancelQueued(ctx context.Context, id string) (run *Run, from int, err error) {
	err = transact(ctx, s.writer, func(tx *sql.Tx) error {
		if run, err = selectRun(ctx, tx, id); err != nil {
			return err
		}
		from = len(run.Results)
		run.Abandon(Cancelled, "")
		return advance(ctx, tx, run, Queued, from, nil)
	})
	return run, from, err
}

// Abandon ends a run as [Cancelled] or [Failed], and with it each method that has no result yet.
func (r *Run) Abandon(status Status, reason string) {
	r.Status, r.Error = status, reason
	for index := len(r.Results); index < len(r.Methods); index++ {
		r.Results = append(r.Results, r.Unanswered(index, solve.Status(status), reason))
	}
}

// advance changes a run only if it still has the status was.
func advance(ctx context.Context, tx *sql.Tx, run *Run, was Status, from int, solution *solve.Result) error {
	ended := sql.NullInt64{Int64: time.Now().UnixMicro(), Valid: run.Status.Ended()}
	err := tx.QueryRowContext(ctx, `UPDATE runs SET status = $3, error = $4, ended_at = $5 WHERE id = $1 AND status = $2 RETURNING id`,
		run.ID, was, run.Status, run.Error, ended).Scan(new(string))
	for index := from; err == nil && index < len(run.Results); index++ {
		err = insertResult(ctx, tx, run, index, solution)
		solution = nil
	}
	return orNotFound(err)
}

func insertResult(ctx context.Context, tx *sql.Tx, run *Run, index int, solution *solve.Result) error {
	summary, err := json.Marshal(run.Results[index])
	if err != nil {
		return err
	}
	var history []solve.Progress
	var blobs map[string][]byte
	if solution != nil {
		history = solution.History
		if blobs, err = solutionBlobs(index, solution); err != nil {
			return err
		}
	}
	_, err = tx.ExecContext(ctx, `INSERT INTO results (run_id, ordinal, summary, history) VALUES ($1, $2, $3, $4)`,
		run.ID, index, string(summary), encodeHistory(history))
	if err != nil {
		return err
	}
	return putBlobs(ctx, tx, run.ID, blobs)
}
