package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"time"

	"earthmover/server/internal/await"
)

// lockPatience outlasts the transaction of a process that has vanished.
const lockPatience = 20 * time.Second

var errLocked = fmt.Errorf("%w: another process has locked the run", ErrUnavailable)

// writeRun does some work with a run's row locked. It holds no connection while it waits for the lock,
// so those who wait for one run hold up no other.
func (s *Store) writeRun(ctx context.Context, id string, patience time.Duration, work transaction) error {
	if !s.Shared() {
		return s.write(ctx, work)
	}
	locked := func(ctx context.Context, tx *sql.Tx) error {
		var taken bool
		err := tx.QueryRowContext(ctx, `
			SELECT EXISTS (SELECT FROM runs WHERE id = $1) AND NOT EXISTS (SELECT FROM runs WHERE id = $1 FOR UPDATE SKIP LOCKED)`, id).Scan(&taken)
		if err != nil {
			return err
		}
		if taken {
			return errLocked
		}
		return work(ctx, tx)
	}
	for began, pause := time.Now(), 2*time.Millisecond; ; pause = min(2*pause, time.Second) {
		err := s.write(ctx, locked)
		if !errors.Is(err, errLocked) || time.Since(began) >= patience || !await.Sleep(ctx, pause) {
			return err
		}
	}
}
