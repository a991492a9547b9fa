package store

import (
	"context"
	"database/sql"
	"math"
)

// The lowest priority number is taken first, and among equals the oldest. A sender's first run gets that
// of the queue's head, and each further one a higher. So senders take turns, however many runs one has sent.

// Long runs have a queue of their own. The others share one, where a step of priority is worth about a quick run.
var (
	// priorityStep is how far a run in each class puts back its sender's next.
	priorityStep = [...]int64{Quick: 1, Unsure: 8, Demanding: 8, Long: 1}
	// priorityOffset lets quick runs pass those that may prove long, but not an endless stream of them.
	priorityOffset = [...]int64{Quick: 0, Unsure: 100, Demanding: 200, Long: 0}
)

// nextPriority returns the priority for one more run in a class. One that was interrupted goes to the front.
func nextPriority(ctx context.Context, tx *sql.Tx, sender Sender, class Class, interrupted bool) (int64, error) {
	head, own := int64(math.MaxInt64), int64(math.MinInt64)
	err := eachRow(ctx, tx, func(rows *sql.Rows) error {
		var other Class
		var first int64
		var last sql.NullInt64
		err := rows.Scan(&other, &first, &last)
		if (other == Long) == (class == Long) {
			head = min(head, first-priorityOffset[other])
		}
		if other == class && last.Valid {
			own = last.Int64 + priorityStep[class]
		}
		return err
	}, `SELECT lane, min(ticket), max(ticket) FILTER (WHERE sender = $1)
		FROM runs WHERE ended_at IS NULL AND status = 'queued' GROUP BY lane`, sender)
	if head == math.MaxInt64 {
		head = 0
	}
	if interrupted {
		return head - 1, err
	}
	return max(head+priorityOffset[class], own), err
}

// Position returns the 1-based place of a run in the queue, or 0 if it is not queued.
func (s *Store) Position(ctx context.Context, id string) (position int, err error) {
	err = s.scan(ctx, `
		SELECT count(*) FROM runs AS this, runs AS ahead
		WHERE this.id = $1 AND this.status = 'queued' AND ahead.ended_at IS NULL AND ahead.status = 'queued'
		  AND (ahead.lane = $2, ahead.ticket, ahead.created_at) <= (this.lane = $2, this.ticket, this.created_at)`, []any{id, Long}, &position)
	return position, err
}
