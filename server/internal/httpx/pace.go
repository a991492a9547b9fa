package httpx

import (
	"context"
	"io"
	"net/http"
	"slices"
	"sync"
	"time"

	"earthmover/server/internal/semaphore"

	"github.com/labstack/echo/v4"
)

const (
	// A client is dropped once it is stallSeconds behind slowestRate, which is in bytes a second.
	stallSeconds = 20
	slowestRate  = 4 << 10
	// A write waits until the client has read a good part of the sockets' buffers, which takes a slow
	// one minutes. So what was written earns time, up to bufferedBytes of it.
	bufferedBytes = 2 << 20
	// pieceBytes is the most that one write takes. At the slowest rate it goes within stallSeconds.
	pieceBytes = 64 << 10

	// uploadBytes is what the bodies of all requests may hold together, beyond freeBytes each.
	uploadBytes = 192 << 20
	freeBytes   = 128 << 10
)

// PaceBodies times out slow clients, and bounds the memory that uploads hold. A fixed timeout for
// the whole request would also end wait=true, and a large file on a thin line.
func PaceBodies(second time.Duration) echo.MiddlewareFunc {
	uploads := newByteSemaphore(uploadBytes)
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			r, response := c.Request(), c.Response()
			control := http.NewResponseController(response.Writer)
			response.Writer = &pacedWriter{response.Writer, pace{second: second, mostAhead: bufferedBytes, limit: control.SetWriteDeadline}}
			if r.ContentLength == 0 {
				return next(c)
			}
			body := &pacedBody{body: r.Body, ctx: r.Context(), memory: uploads, pace: pace{second: second, limit: control.SetReadDeadline}}
			defer body.Close()
			body.pace.arm() // net/http reads what a handler leaves unread
			r = r.WithContext(r.Context())
			r.Body = body // in a copy, because net/http looks at the original's
			c.SetRequest(r)
			return next(c)
		}
	}
}

// A pace counts only the time spent waiting for the client.
type pace struct {
	second time.Duration
	// behind is how far the client lags the slowest rate. A fast start counts for mostAhead bytes at most.
	behind    time.Duration
	mostAhead int
	bytes     int
	limit     func(time.Time) error
}

func (p *pace) arm() {
	_ = p.limit(time.Now().Add(stallSeconds*p.second - p.behind)) // a writer without deadlines has no network behind it
}

func (p *pace) move(transfer func([]byte) (int, error), data []byte) (int, error) {
	p.arm()
	began := time.Now()
	n, err := transfer(data)
	p.bytes += n
	p.behind = max(-p.timeFor(p.mostAhead), p.behind+time.Since(began)-p.timeFor(n))
	return n, err
}

func (p *pace) timeFor(bytes int) time.Duration { return time.Duration(bytes) * p.second / slowestRate }

type pacedWriter struct {
	http.ResponseWriter
	pace pace
}

func (w *pacedWriter) Write(data []byte) (written int, _ error) {
	for piece := range slices.Chunk(data, pieceBytes) {
		n, err := w.pace.move(w.ResponseWriter.Write, piece)
		if written += n; err != nil {
			return written, err
		}
	}
	return written, nil
}

// Unwrap lets a websocket reach the connection.
func (w *pacedWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }

// A pacedBody holds memory for what was read from it, until it is closed.
type pacedBody struct {
	body   io.Reader
	ctx    context.Context
	memory *byteSemaphore
	pace   pace
	taken  int
	err    error
}

func (b *pacedBody) Read(data []byte) (n int, _ error) {
	if b.err != nil {
		return 0, b.err
	}
	if n, b.err = b.pace.move(b.body.Read, data); b.err == io.EOF { //nolint:errorlint // a reader's EOF is never wrapped
		_ = b.pace.limit(time.Time{})
	}
	if more := b.pace.bytes - freeBytes - b.taken; more > 0 && b.err == nil {
		b.err = b.memory.take(b, more, semaphore.WaitSeconds*b.pace.second)
	}
	return n, b.err
}

func (b *pacedBody) Close() error {
	b.memory.giveBack(b)
	return nil
}

// A byteSemaphore is charged for bytes as they arrive, since a declared length costs a client nothing.
// When it is full, one body at a time may overdraw, so that uploads cannot all wait for each other.
type byteSemaphore struct {
	mutex     sync.Mutex
	free      int
	overdrawn *pacedBody
	freed     chan struct{}
}

func newByteSemaphore(bytes int) *byteSemaphore {
	return &byteSemaphore{free: bytes, freed: make(chan struct{})}
}

func (u *byteSemaphore) take(b *pacedBody, bytes int, patience time.Duration) error {
	for deadline := time.Now().Add(patience); ; {
		freed := u.tryTake(b, bytes)
		if freed == nil {
			return nil
		}
		select {
		case <-freed:
		case <-time.After(time.Until(deadline)):
			return Busy("uploads", "The server is receiving too many large files. Try again in a moment.")
		case <-b.ctx.Done():
			return b.ctx.Err()
		}
	}
}

// tryTake returns nil, or else a channel that closes when there may be enough.
func (u *byteSemaphore) tryTake(b *pacedBody, bytes int) <-chan struct{} {
	u.mutex.Lock()
	defer u.mutex.Unlock()
	if u.free < bytes {
		if u.overdrawn != nil && u.overdrawn != b {
			return u.freed
		}
		u.overdrawn = b
	}
	u.free, b.taken = u.free-bytes, b.taken+bytes
	return nil
}

func (u *byteSemaphore) giveBack(b *pacedBody) {
	if b.taken == 0 {
		return
	}
	u.mutex.Lock()
	defer u.mutex.Unlock()
	if u.free, b.taken = u.free+b.taken, 0; u.overdrawn == b {
		u.overdrawn = nil
	}
	close(u.freed)
	u.freed = make(chan struct{})
}
