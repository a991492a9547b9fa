package store

import "context"

// A Lane says how soon a queued run is taken: the lower first, and within a lane the older.
// The numbers are stored.
type Lane int

// The lanes. All but the last are for runs that need little memory.
const (
	// Quick runs use a method whose time follows from their size.
	Quick Lane = iota
	// Unsure runs use a method that may take any time.
	Unsure
	// Demanding runs also set their own limits, which is mostly done to go on for longer.
	Demanding
	// Long runs are large, or were tried and did not end soon.
	Long
)

// Position returns the 1-based place of a run in the queue, or 0 if it is not queued.
func (s *Store) Position(ctx context.Context, id string) (position int, err error) {
	err = s.scan(ctx, `
		SELECT count(*) FROM runs AS this, runs AS ahead
		WHERE this.id = $1 AND this.status = 'queued' AND ahead.ended_at IS NULL AND ahead.status = 'queued'
		  AND (ahead.lane, ahead.created_at) <= (this.lane, this.created_at)`, []any{id}, &position)
	return position, err
}

// Waiting counts the queued runs: those in the [Long] lane, and the others.
func (s *Store) Waiting(ctx context.Context) (short, long int, err error) {
	err = s.scan(ctx, `
		SELECT count(*) FILTER (WHERE lane < $1), count(*) FILTER (WHERE lane = $1)
		FROM runs WHERE ended_at IS NULL AND status = 'queued'`, []any{Long}, &short, &long)
	return short, long, err
}
