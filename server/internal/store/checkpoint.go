package store

import (
	"context"
	"database/sql"
	"sync/atomic"
	"time"
)

const checkpointEvery = time.Second

// A checkpointer moves SQLite's write-ahead log into the database. That waits for the disk twice,
// so it has a connection of its own, and no request pays for it.
type checkpointer struct {
	pool *sql.DB
	// written says that the log has grown, and erased that it may still hold a deleted run.
	written, erased atomic.Bool
	stop            context.CancelFunc
	stopped         chan struct{}
}

func startCheckpointer(path string) (*checkpointer, error) {
	pool, err := openPool(path, 1, "deferred", "busy_timeout(50)", "synchronous(NORMAL)")
	if err != nil {
		return nil, err
	}
	ctx, stop := context.WithCancel(context.Background())
	c := &checkpointer{pool: pool, stop: stop, stopped: make(chan struct{})}
	go func() {
		defer close(c.stopped)
		for {
			select {
			case <-time.After(checkpointEvery):
				c.settle(&c.written, "PASSIVE")
				c.settle(&c.erased, "TRUNCATE")
			case <-ctx.Done():
				return
			}
		}
	}()
	return c, nil
}

// settle checkpoints if that is due, and leaves it due if it could not finish.
func (c *checkpointer) settle(due *atomic.Bool, mode string) {
	if !due.Swap(false) {
		return
	}
	var busy, logged, moved int
	if err := c.pool.QueryRow(`PRAGMA wal_checkpoint(`+mode+`)`).Scan(&busy, &logged, &moved); err != nil || busy != 0 || moved < logged {
		due.Store(true)
	}
}

func (c *checkpointer) close() error {
	if c == nil {
		return nil
	}
	c.stop()
	<-c.stopped
	return c.pool.Close()
}
