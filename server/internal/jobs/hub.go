package jobs

import (
	"context"
	"maps"
	"sync"

	"earthmover/server/internal/store"
)

// The hub holds a feed for each run that someone works on or follows. Within one process, all that passes
// between workers and followers goes through it: messages one way, and the wish to cancel the other.
type hub struct {
	mutex sync.Mutex
	feeds map[string]*feed
	// queueMoved fires when a run leaves the queue.
	queueMoved signal
	closed     chan struct{}
}

func newHub() *hub { return &hub{feeds: map[string]*feed{}, closed: make(chan struct{})} }

// join returns the feed of a run, which lives until all who joined have left.
func (h *hub) join(id string) *feed {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	f := h.feeds[id]
	if f == nil {
		f = newFeed()
		h.feeds[id] = f
	}
	f.members++
	return f
}

func (h *hub) leave(id string) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	f := h.feeds[id]
	if f.members--; f.members == 0 {
		delete(h.feeds, id)
		f.cancel()
	}
}

func (h *hub) all() map[string]*feed {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	return maps.Clone(h.feeds)
}

// nudge tells the feed of a run, if it has one, that the database has news. The id "" nudges all.
func (h *hub) nudge(id string) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	if f := h.feeds[id]; f != nil {
		f.nudged.fire()
	}
	if id == "" {
		for _, f := range h.feeds {
			f.nudged.fire()
		}
	}
}

// A feed is a log that only grows. Each follower reads it at its own pace, so a writer never waits.
type feed struct {
	members   int // guarded by the hub's mutex
	cancelled context.Context
	cancel    context.CancelFunc
	changed   signal
	ended     chan struct{}
	// With a shared database, a mirror fills the feed whenever it is nudged.
	mirrored sync.Once
	nudged   signal

	mutex  sync.Mutex
	log    []Message
	sketch *sketchMessage // of the method that is running; only the latest is worth sending
	// running says that a worker has the run, and results counts those in the log.
	running bool
	results int
}

func newFeed() *feed {
	f := &feed{ended: make(chan struct{})}
	f.cancelled, f.cancel = context.WithCancel(context.Background())
	return f
}

// setRunning notes whether a worker has the run. Each follower announces a wait itself, with its place.
func (f *feed) setRunning(running bool) {
	defer f.changed.fire()
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if running && !f.running && !f.hasEnded() {
		f.log = append(f.log, runningMessage)
	}
	if f.running = running; !running {
		f.sketch = nil
	}
}

func (f *feed) state() (running bool, results int) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	return f.running, f.results
}

func (f *feed) publish(messages ...Message) {
	defer f.changed.fire()
	f.mutex.Lock()
	defer f.mutex.Unlock()
	for _, message := range messages {
		if f.hasEnded() {
			return
		}
		f.log = append(f.log, message)
		switch message.(type) {
		case resultMessage:
			f.sketch = nil
			f.results++
		case endMessage:
			close(f.ended)
		}
	}
}

// publishResults publishes the results from an index on, and the end if the run has reached it.
func (f *feed) publishResults(run *store.Run, from int) {
	for index := from; index < len(run.Results); index++ {
		f.publish(newResultMessage(run, index))
	}
	if run.Status.Ended() {
		f.publish(newEndMessage(run))
	}
}

func (f *feed) publishSketch(sketch *sketchMessage) {
	defer f.changed.fire()
	f.mutex.Lock()
	defer f.mutex.Unlock()
	f.sketch = sketch
}

// read returns the messages from an index on, the latest sketch, and whether no more will come.
func (f *feed) read(from int) (messages []Message, sketch *sketchMessage, ended bool) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	return f.log[from:len(f.log):len(f.log)], f.sketch, f.hasEnded()
}

func (f *feed) hasEnded() bool {
	select {
	case <-f.ended:
		return true
	default:
		return false
	}
}

// A signal wakes any number of waiters, any number of times.
type signal struct {
	mutex sync.Mutex
	fired chan struct{}
}

// next returns a channel that the next fire closes. Take it before looking at what may change.
func (s *signal) next() <-chan struct{} {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.fired == nil {
		s.fired = make(chan struct{})
	}
	return s.fired
}

func (s *signal) fire() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.fired != nil {
		close(s.fired)
		s.fired = nil
	}
}
