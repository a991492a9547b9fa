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

// Recent loads the last runs that one browser started, newest first.
func (s *Store) Recent(ctx context.Context, browserHash []byte, limit int) (runs []*Run, err error) {
	err = transact(ctx, s.reader, func(tx *sql.Tx) error {
		runs, err = selectRuns(ctx, tx, `browser_hash = $1 ORDER BY created_at DESC LIMIT $2`, browserHash, limit)
		return err
	})
	return runs, err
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
	runs, err := selectRuns(ctx, tx, `id = $1`, id)
	if err != nil {
		return nil, err
	}
	if len(runs) == 0 {
		return nil, ErrNotFound
	}
	return runs[0], nil
}

func selectRuns(ctx context.Context, tx *sql.Tx, where string, args ...any) (runs []*Run, err error) {
	collect := func(rows *sql.Rows) error {
		run, err := scanRun(rows)
		runs = append(runs, run)
		return err
	}
	err = eachRow(ctx, tx, collect,
		`SELECT id, format, status, error, created_at, token_hash, browser_hash, description FROM runs WHERE `+where, args...)
	if err != nil {
		return nil, err
	}
	for _, run := range runs {
		if run.Results, err = selectResults(ctx, tx, run.ID); err != nil {
			return nil, err
		}
	}
	return runs, nil
}

func scanRun(rows *sql.Rows) (*Run, error) {
	var (
		run         Run
		format      int
		created     int64
		description []byte
	)
	if err := rows.Scan(&run.ID, &format, &run.Status, &run.Error, &created, &run.TokenHash, &run.BrowserHash, &description); err != nil {
		return nil, err
	}
	if format != runFormat {
		return nil, newerFormat(format)
	}
	run.Created = time.UnixMicro(created).UTC()
	return &run, json.Unmarshal(description, &run.Description)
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
