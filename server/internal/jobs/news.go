package jobs

import (
	"context"
	"strings"
	"time"
)

// News is a word and what it is about. It only says where to look: the facts are in the database,
// so news that is lost delays them until the next beat, and no more.
type news string

const (
	queued    news = "queued" // about a queue; the others are about a run
	moved     news = "moved"  // into the queue or out of it
	changed   news = "changed"
	cancelled news = "cancelled"
	deleted   news = "deleted"
)

// announce tells every process, this one included.
func (q *Queue) announce(ctx context.Context, word news, about string) {
	if !q.store.Shared() || q.store.Notify(context.WithoutCancel(ctx), string(word)+" "+about) != nil {
		q.hear(word, about)
	}
}

func (q *Queue) hear(word news, about string) {
	switch word {
	case queued:
		q.driver.wake(about)
		return
	case moved:
		q.hub.queueMoved.fire()
	case cancelled:
		q.stopHeld(about)
	case deleted:
		q.stopHeld(about)
		q.hub.queueMoved.fire()
		q.config.Forget(about)
	}
	q.hub.nudge(about)
}

// listen hears the other processes, and connects again whenever it has to.
func (q *Queue) listen(ctx context.Context) {
	const reconnectAfter = 500 * time.Millisecond
	for listening := false; ; listening = false {
		err := q.store.Listen(ctx, func() {
			listening = true
			q.hear(queued, shortQueue)
			q.hear(queued, longQueue)
			q.hear(moved, "")
		}, func(words string) {
			word, about, _ := strings.Cut(words, " ")
			q.hear(news(word), about)
		})
		if listening && ctx.Err() == nil {
			q.config.Logger.Warn("lost the database's notifications; reconnecting", "error", err)
		}
		if !sleep(ctx, reconnectAfter) {
			return
		}
	}
}
