package jobs

import (
	"context"
	"errors"

	"earthmover/server/internal/store"
)

// ErrClosed says that the queue closed before the run ended.
var ErrClosed = errors.New("the queue is closed")

// Wait returns a run once it has ended, or as it stands when the context ends or the queue closes.
func (q *Queue) Wait(ctx context.Context, id string) (*store.Run, error) {
	feed := q.hub.join(id)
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
	f := follower{Queue: q, id: id, feed: q.hub.join(id), sketches: extras.Sketches, send: send}
	defer q.hub.leave(id)
	run, err := q.store.Run(ctx, id)
	if err != nil {
		return err
	}
	if run.Status.Ended() {
		past, err := q.replay(ctx, run, extras.History)
		if err != nil {
			return err
		}
		return f.sendAll(past)
	}
	if err := f.waitInQueue(ctx); err != nil {
		return err
	}
	return f.relay(ctx)
}

// replay rebuilds the messages of a run that is past the queue from what is stored of it.
func (q *Queue) replay(ctx context.Context, run *store.Run, everyStep bool) ([]Message, error) {
	messages := []Message{statusMessage{Type: "status", Status: store.Running}}
	for index := range run.Results {
		result, err := q.store.History(ctx, run, index)
		if err != nil {
			return nil, err
		}
		if index == 0 && run.Status == store.Cancelled && len(result.History) == 0 {
			messages = nil // it never ran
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

// waitInQueue sends each new place in the queue, until the run has left it.
func (f *follower) waitInQueue(ctx context.Context) error {
	sent := 0
	for {
		moved := f.hub.queueMoved.next()
		position, err := f.store.Position(ctx, f.id)
		if err != nil || position == 0 {
			return err
		}
		if position != sent {
			if err := f.send(statusMessage{Type: "status", Status: store.Queued, Position: position}); err != nil {
				return err
			}
			sent = position
		}
		if err := f.await(ctx, moved); err != nil {
			return err
		}
	}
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
		if err := f.sendAll(messages); err != nil || ended {
			return err
		}
		if err := f.await(ctx, changed); err != nil {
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

func (f *follower) await(ctx context.Context, event <-chan struct{}) error {
	select {
	case <-event:
		return nil
	case <-f.hub.closed:
		return ErrClosed
	case <-ctx.Done():
		return ctx.Err()
	}
}
