package store

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync/atomic"
	"time"

	"earthmover/server/internal/await"
)

const (
	checkpointEvery = time.Second
	// cacheBytes is how much of a transaction SQLite holds back from the log until it commits.
	cacheBytes = 2 << 20
)

var errLogInUse = fmt.Errorf("%w: its log is in use", ErrUnavailable)

// A disk looks after SQLite's files. It moves the write-ahead log into the database, gives the space
// of deleted runs back, and keeps both possible when the disk is full.
type disk struct {
	path string
	// A checkpoint waits for the disk twice, so it has a connection of its own, and no request pays for it.
	writer, checkpointer *sql.DB
	reserve              *reserve
	// written says that the log has grown, and erased that the files may still hold a deleted run.
	written, erased atomic.Bool
	stop            context.CancelFunc
	stopped         chan struct{}
}

func startDisk(path string, writer *sql.DB, reserve *reserve) (*disk, error) {
	checkpointer, err := openPool(path, 1, "deferred", "busy_timeout(50)", "synchronous(NORMAL)", "checkpoint_fullfsync(ON)")
	if err != nil {
		return nil, err
	}
	ctx, stop := context.WithCancel(context.Background())
	d := &disk{path: path, writer: writer, checkpointer: checkpointer, reserve: reserve, stop: stop, stopped: make(chan struct{})}
	d.erased.Store(true) // the last process may not have got to it
	go func() {
		defer close(d.stopped)
		for await.Sleep(ctx, checkpointEvery) {
			d.settle(ctx)
		}
	}()
	return d, nil
}

// settle does what is due, and leaves it due if it could not finish.
func (d *disk) settle(ctx context.Context) {
	var err error
	if d.written.Swap(false) {
		if err = d.checkpoint("PASSIVE"); err != nil {
			d.written.Store(true)
		}
	}
	if due := d.erased.Swap(false) || errors.Is(err, ErrFull); due && d.freeSpace(ctx) != nil {
		d.erased.Store(true)
	}
	d.reserve.refill()
}

func (d *disk) close() error {
	if d == nil {
		return nil
	}
	d.stop()
	<-d.stopped
	return d.checkpointer.Close()
}

// write does work that may add to the database.
func (d *disk) write(ctx context.Context, work transaction) error {
	defer d.written.Store(true)
	try := func() error {
		return d.reserve.spare(func(missing int64) error {
			return transact(ctx, d.writer, nil, func(ctx context.Context, tx *sql.Tx) error {
				if err := work(ctx, tx); err != nil {
					return err
				}
				return d.checkSpace(ctx, tx, missing)
			})
		})
	}
	err := try()
	if errors.Is(err, ErrFull) && d.freeSpace(ctx) == nil {
		if err = try(); errors.Is(err, ErrFull) {
			_ = d.emptyLog() // which has taken what was left; err says more
		}
	}
	return err
}

// checkSpace refuses a transaction that fits in the log but not also in the database. Such a log could
// never be emptied, and nothing could be deleted behind it.
func (d *disk) checkSpace(ctx context.Context, tx *sql.Tx, missing int64) error {
	needed, err := databaseBytes(ctx, tx)
	if err != nil {
		return err
	}
	file, err := os.Stat(d.path)
	if err != nil {
		return err
	}
	if growth := needed - file.Size(); growth > 0 {
		if free, _ := spaceAt(filepath.Dir(d.path)); free < growth+min(growth, cacheBytes)+missing {
			return ErrFull
		}
	}
	return nil
}

// erase does work that deletes. That too goes through the log, so on a full disk it spends the reserve.
func (d *disk) erase(ctx context.Context, work transaction) error {
	defer d.erased.Store(true)
	err := transact(ctx, d.writer, nil, work)
	if !errors.Is(err, ErrFull) {
		return err
	}
	return d.reserve.spend(func() error {
		for _, way := range []transaction{work, withoutOverwriting(work)} {
			_ = d.emptyLog() // there may be room enough without
			if err = transact(ctx, d.writer, nil, way); !errors.Is(err, ErrFull) {
				break
			}
		}
		_ = d.shrink(ctx) // it stays due
		return err
	})
}

// withoutOverwriting needs a 400th of a run's size in the log, where overwriting the run needs all of it.
func withoutOverwriting(work transaction) transaction {
	return func(ctx context.Context, tx *sql.Tx) error {
		if _, err := tx.ExecContext(ctx, `PRAGMA secure_delete = FAST`); err != nil {
			return err
		}
		err := work(ctx, tx)
		_, restored := tx.ExecContext(ctx, `PRAGMA secure_delete = ON`)
		return cmp.Or(err, restored)
	}
}

func (d *disk) freeSpace(ctx context.Context) error {
	err := d.shrink(ctx)
	if errors.Is(err, ErrFull) {
		return d.reserve.spend(func() error { return d.shrink(ctx) })
	}
	return err
}

// shrink cuts the free pages off the database, a few at a time, and then empties the log.
func (d *disk) shrink(ctx context.Context) error {
	for ctx.Err() == nil {
		more, err := d.cutPages()
		if errors.Is(err, ErrFull) && d.emptyLog() == nil {
			more, err = d.cutPages()
		}
		if err != nil || !more {
			return cmp.Or(err, d.emptyLog())
		}
	}
	return ctx.Err()
}

func (d *disk) cutPages() (more bool, err error) {
	err = transact(context.Background(), d.writer, nil, func(ctx context.Context, tx *sql.Tx) error {
		if _, err := tx.ExecContext(ctx, `PRAGMA incremental_vacuum(64)`); err != nil {
			return err
		}
		return tx.QueryRowContext(ctx, `SELECT freelist_count > 0 AND auto_vacuum > 0 FROM pragma_freelist_count, pragma_auto_vacuum`).Scan(&more)
	})
	return more, err
}

// emptyLog waits half a second at most for readers, and lets writers through meanwhile.
func (d *disk) emptyLog() (err error) {
	for range 5 {
		if err = d.checkpoint("TRUNCATE"); !errors.Is(err, errLogInUse) {
			break
		}
		time.Sleep(50 * time.Millisecond)
	}
	return err
}

func (d *disk) checkpoint(mode string) error {
	var busy, logged, moved int
	if err := d.checkpointer.QueryRow(`PRAGMA wal_checkpoint(`+mode+`)`).Scan(&busy, &logged, &moved); err != nil {
		return classify(err)
	}
	if busy != 0 || moved < logged {
		return errLogInUse
	}
	return nil
}

// sync makes all that was committed outlast a power cut. SQLite's own way, synchronous(FULL), would
// hold up the one writer at each of a run's five commits. Opening the log is safe: no lock is on it.
func (d *disk) sync() error {
	log, err := os.OpenFile(d.path+"-wal", os.O_WRONLY, 0)
	if err == nil {
		err = errors.Join(log.Sync(), log.Close())
	}
	if err != nil && !errors.Is(err, os.ErrNotExist) { // without a log, all is in the database
		return fmt.Errorf("%w: %w", ErrUnavailable, err)
	}
	return nil
}

func databaseBytes(ctx context.Context, tx *sql.Tx) (int64, error) {
	var pages, size int64
	err := errors.Join(tx.QueryRowContext(ctx, `PRAGMA page_count`).Scan(&pages), tx.QueryRowContext(ctx, `PRAGMA page_size`).Scan(&size))
	return pages * size, err
}
