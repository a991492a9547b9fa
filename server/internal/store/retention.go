package store

import (
	"context"
	"time"
)

// sweepSize is the most runs that one look for old ones returns.
const sweepSize = 500

func idColumn(id *string) []any { return []any{id} }

// OlderThan returns some of the ended runs that were started before a time, the oldest first.
func (s *Store) OlderThan(ctx context.Context, limit time.Time) ([]string, error) {
	return readAll(ctx, s, idColumn, `SELECT id FROM runs WHERE created_at < $1 AND ended_at IS NOT NULL ORDER BY created_at LIMIT $2`, limit.UnixMicro(), sweepSize)
}

// BytesSince returns the space that the runs started at or after a time take.
func (s *Store) BytesSince(ctx context.Context, limit time.Time) (bytes int64, err error) {
	err = s.scan(ctx, `SELECT CAST(coalesce(sum(stored_bytes), 0) AS BIGINT) FROM runs WHERE created_at >= $1`, []any{limit.UnixMicro()}, &bytes)
	return bytes, err
}

// Beyond returns some of the ended runs that do not fit in so many bytes beside the newer ones.
func (s *Store) Beyond(ctx context.Context, bytes int64) (ids []string, err error) {
	total, err := s.BytesSince(ctx, time.UnixMicro(0))
	if err != nil || total <= bytes {
		return nil, err
	}
	type sized struct {
		id    string
		bytes int64
		ended bool
	}
	oldest, err := readAll(ctx, s, func(r *sized) []any { return []any{&r.id, &r.bytes, &r.ended} },
		`SELECT id, stored_bytes, ended_at IS NOT NULL FROM runs ORDER BY created_at LIMIT $1`, sweepSize)
	for _, run := range oldest {
		if total > bytes && run.ended {
			ids = append(ids, run.id)
		}
		total -= run.bytes
	}
	return ids, err
}
