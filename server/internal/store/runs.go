package store

import (
	"context"
	"database/sql"
	"encoding/json"
	"time"
)

// runFormat is the version of the JSON of [Description] and [Result].
const runFormat = 1

// Create stores a new run as queued, with its problem and its uploads by field. It calls enqueue in
// the same transaction, so that there is never a run without its job.
func (s *Store) Create(ctx context.Context, run *Run, problem *Problem, uploads map[string][]byte, enqueue func(*sql.Tx) error) error {
	description, err := json.Marshal(run.Description)
	if err != nil {
		return err
	}
	blobs := map[string][]byte{problemName: encodeProblem(problem)}
	for field, data := range uploads {
		blobs[uploadName(field)] = data
	}
	return transact(ctx, s.writer, func(tx *sql.Tx) error {
		run.Status, run.Created = Queued, time.UnixMicro(time.Now().UnixMicro()).UTC()
		_, err := tx.ExecContext(ctx, `
			INSERT INTO runs (id, format, status, created_at, token_hash, browser_hash, description)
			VALUES ($1, $2, $3, $4, $5, $6, $7)`,
			run.ID, runFormat, run.Status, run.Created.UnixMicro(), run.TokenHash, run.BrowserHash, string(description))
		if err != nil {
			return err
		}
		if err := putBlobs(ctx, tx, run.ID, blobs); err != nil {
			return err
		}
		return enqueue(tx)
	})
}

// Run loads a run with the figures of its results.
func (s *Store) Run(ctx context.Context, id string) (run *Run, err error) {
	err = transact(ctx, s.reader, func(tx *sql.Tx) error {
		run, err = selectRun(ctx, tx, id)
		return err
	})
	return run, err
}

// Position returns the 1-based place of a run in the queue, or 0 if it is not queued.
func (s *Store) Position(ctx context.Context, id string) (position int, err error) {
	err = s.reader.QueryRowContext(ctx, `
		SELECT count(*) FROM runs AS this, runs AS ahead
		WHERE this.id = $1 AND this.status = 'queued'
		  AND ahead.ended_at IS NULL AND ahead.status = 'queued' AND ahead.created_at <= this.created_at`, id).Scan(&position)
	return position, err
}

// Delete removes a run and all that belongs to it.
func (s *Store) Delete(ctx context.Context, id string) error {
	_, err := s.writer.ExecContext(ctx, `DELETE FROM runs WHERE id = $1`, id)
	return err
}

func selectRun(ctx context.Context, tx *sql.Tx, id string) (*Run, error) {
	var (
		run         = &Run{ID: id}
		format      int
		created     int64
		description []byte
	)
	err := tx.QueryRowContext(ctx, `SELECT format, status, error, created_at, token_hash, browser_hash, description FROM runs WHERE id = $1`, id).
		Scan(&format, &run.Status, &run.Error, &created, &run.TokenHash, &run.BrowserHash, &description)
	if err != nil {
		return nil, orNotFound(err)
	}
	if format != runFormat {
		return nil, newerFormat(format)
	}
	if err := json.Unmarshal(description, &run.Description); err != nil {
		return nil, err
	}
	run.Created = time.UnixMicro(created).UTC()
	run.Results, err = selectResults(ctx, tx, id)
	return run, err
}

func selectResults(ctx context.Context, tx *sql.Tx, id string) ([]Result, error) {
	results := []Result{}
	err := eachRow(ctx, tx, func(rows *sql.Rows) error {
		var summary []byte
		if err := rows.Scan(&summary); err != nil {
			return err
		}
		results = append(results, Result{})
		return json.Unmarshal(summary, &results[len(results)-1])
	}, `SELECT summary FROM results WHERE run_id = $1 ORDER BY ordinal`, id)
	return results, err
}
