package jobs

import (
	"context"
	"errors"

	"earthmover/server/internal/store"
)

var (
	// ErrBusy says that too many runs are waiting already.
	ErrBusy = errors.New("the queue is full")
	// ErrGreedy says that too many of them are from the same sender.
	ErrGreedy = errors.New("the sender's share of the queue is full")
)

// admit refuses a run that the queue has no room for. Short and long runs have a limit each, so
// that long ones cannot keep short ones out. One sender, who may be a whole school, gets three quarters of each.
func (q *Queue) admit(ctx context.Context, run *store.Run) error {
	backlogs, err := q.store.Waiting(ctx)
	if err != nil {
		return err
	}
	mostShort, mostLong := q.config.MaxQueue, (q.config.MaxQueue+4)/5
	shareShort, shareLong := mostShort-mostShort/4, mostLong-mostLong/4
	var short, long int
	for _, b := range backlogs {
		if b.Sender != store.Operator {
			// Any run but a quick one may end up among the long, and that way a sender can pass its share.
			if b.Sender == run.Sender && (run.Class != store.Long && b.Short >= shareShort || run.Class != store.Quick && b.Long >= shareLong) {
				return ErrGreedy
			}
			b.Long = min(b.Long, shareLong)
		}
		short, long = short+b.Short, long+b.Long
	}
	if run.Class == store.Long && long >= mostLong || run.Class != store.Long && short >= mostShort {
		return ErrBusy
	}
	return nil
}
