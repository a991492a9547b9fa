package jobs

import (
	"context"
	"errors"
	"slices"
	"time"

	"earthmover/server/internal/store"
)

// ErrClosed says that the queue closed before the run ended.
var ErrClosed = errors.New("the queue is closed")

// Wait returns a run once it has ended, or as it stands when the context ends or the queue closes.
func (q *Queue) Wait(ctx context.Context, id string) (*store.Run, error) {
	feed := q.watch(id)
	defer q.hub.leave(id)
	lasting := context.WithoutCancel(ctx)
	if run, err := q.store.Run(lasting, id); err != nil || run.Status.Ended() {
		return run, err
	}
	select {
	case <-feed.ended:
	case <-q.hub.closed:
	case <-ctx.Done():
	}
	return q.store.Run(lasting, id)
}

// Extras are what a follower may ask for beyond the usual messages.
type Extras struct {
	// Sketches adds pictures of the plan so far.
	Sketches bool
	// History replays an ended run with every stored step, not only as many as were sent at the time.
	History bool
}

// Follow sends all that has happened to a run, then all that happens, and returns after the end.
// However long send takes, it holds up nobody else.
func (q *Queue) Follow(ctx context.Context, id string, extras Extras, send func(Message) error) error {
	// Joining comes first: a run that the store shows as unfinished will then end in this feed.
	f := follower{Queue: q, id: id, feed: q.watch(id), sketches: extras.Sketches, send: send}
	defer q.hub.leave(id)
	run, err := q.store.Run(ctx, id)
	if err != nil {
		return err
	}
	if run.Status.Ended() {
		past, err := q.replay(ctx, run, 0, extras.History)
		if err != nil {
			return err
		}
		if neverRan := run.Status == store.Cancelled && !isProgress(past[0]); !neverRan {
			past = slices.Insert(past, 0, Message(runningMessage))
		}
		return f.sendAll(past)
	}
	return f.relay(ctx)
}

// watch joins the feed that the followers of a run read.
func (q *Queue) watch(id string) *feed {
	f := q.hub.join(id)
	if q.store.Shared() {
		f.mirrored.Do(func() { go (&mirror{Queue: q, id: id, feed: f}).run() })
	}
	return f
}

// replay rebuilds the messages of a run's stored results from an index on, and of its end.
func (q *Queue) replay(ctx context.Context, run *store.Run, from int, everyStep bool) (messages []Message, err error) {
	for index := from; index < len(run.Results); index++ {
		result, err := q.store.History(ctx, run, index)
		if err != nil {
			return nil, err
		}
		if !everyStep {
			result.History = paced(result.History)
		}
		for _, step := range result.History {
			messages = append(messages, newProgressMessage(index, result.Method, step))
		}
		messages = append(messages, newResultMessage(run, index))
	}
	if run.Status.Ended() {
		messages = append(messages, newEndMessage(run))
	}
	return messages, nil
}

type follower struct {
	*Queue
	id       string
	feed     *feed
	sketches bool
	send     func(Message) error
}

func (f *follower) relay(ctx context.Context) error {
	var shown *sketchMessage
	for next := 0; ; {
		changed := f.feed.changed.next()
		messages, sketch, ended := f.feed.read(next)
		next += len(messages)
		if f.sketches && !ended && sketch != nil && sketch != shown {
			messages, shown = append(messages, sketch), sketch
		}
		err := f.sendAll(messages)
		if err != nil || ended {
			return err
		}
		if running, _ := f.feed.state(); running {
			_, err = f.await(ctx, changed, nil, nil)
		} else {
			err = f.waitInQueue(ctx, changed)
		}
		if err != nil {
			return err
		}
	}
}

// waitInQueue sends each new place in the queue, until the feed changes.
func (f *follower) waitInQueue(ctx context.Context, changed <-chan struct{}) error {
	// A long queue moves often and has many followers, so those far back look less often.
	const restForEachAhead, longestRest = 20 * time.Millisecond, 3 * time.Second
	for sent := 0; ; {
		moved := f.hub.queueMoved.next()
		position, err := f.store.Position(ctx, f.id)
		if err != nil && !errors.Is(err, store.ErrUnavailable) {
			return err
		}
		if position != sent && position > 0 {
			if err := f.send(statusMessage{Type: "status", Status: store.Queued, Position: position}); err != nil {
				return err
			}
			sent = position
		}
		rested := time.After(min(time.Duration(position)*restForEachAhead, longestRest))
		if news, err := f.await(ctx, changed, nil, rested); news || err != nil {
			return err
		}
		if news, err := f.await(ctx, changed, moved, nil); news || err != nil {
			return err
		}
	}
}

func (f *follower) sendAll(messages []Message) error {
	for _, message := range thin(messages) {
		if err := f.send(message); err != nil {
			return err
		}
	}
	return nil
}

// await waits for the first of three events, and reports whether it was the feed that changed.
func (f *follower) await(ctx context.Context, changed, moved <-chan struct{}, rested <-chan time.Time) (bool, error) {
	select {
	case <-changed:
		return true, nil
	case <-moved:
	case <-rested:
	case <-f.hub.closed:
		return false, ErrClosed
	case <-ctx.Done():
	}
	return false, ctx.Err()
}
