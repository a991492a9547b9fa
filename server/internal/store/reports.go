package store

import (
	"context"
	"database/sql"
)

// A Report carries some progress of a running method to other processes. A notification could not:
// it holds 8,000 bytes, and is lost on whoever joins late or is reconnecting.
type Report struct {
	// Part counts the reports of one generation from 1, and Index is the method's place in the run.
	Part, Index int
	Steps       []byte
	// Sketch is nil in all but the latest report that had one.
	Sketch []byte
}

// AddReport stores a report, unless the generation is over.
func (s *Store) AddReport(ctx context.Context, id string, generation int, report Report) error {
	return s.writeRun(ctx, id, 0, func(ctx context.Context, tx *sql.Tx) error {
		// The row's lock keeps the run from ending, and its reports from being cleared, in between.
		err := tx.QueryRowContext(ctx, `SELECT id FROM runs WHERE id = $1 AND turn = $2 AND ended_at IS NULL`, id, generation).Scan(new(string))
		if err == nil && report.Sketch != nil {
			_, err = tx.ExecContext(ctx, `UPDATE reports SET sketch = NULL WHERE run_id = $1 AND sketch IS NOT NULL`, id)
		}
		if err == nil {
			_, err = tx.ExecContext(ctx, `INSERT INTO reports (run_id, turn, part, ordinal, steps, sketch) VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT DO NOTHING`,
				id, generation, report.Part, report.Index, report.Steps, report.Sketch)
		}
		return err
	})
}

// Reports returns those after a part, of the method that a run is at.
func (s *Store) Reports(ctx context.Context, run *Run, after int) ([]Report, error) {
	return readAll(ctx, s, func(r *Report) []any { return []any{&r.Part, &r.Index, &r.Steps, &r.Sketch} },
		`SELECT part, ordinal, steps, sketch FROM reports WHERE run_id = $1 AND turn = $2 AND ordinal = $3 AND part > $4 ORDER BY part`,
		run.ID, run.Generation, len(run.Results), after)
}
