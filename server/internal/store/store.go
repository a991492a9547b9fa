// Package store keeps runs in SQL: what was asked, the problem as it was read, and every answer.
// The queries run unchanged on SQLite and on PostgreSQL.
package store

import (
	"context"
	"database/sql"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"sync/atomic"

	"github.com/pressly/goose/v3"
)

var (
	// ErrNotFound says that there is no such run, or no such part of it.
	ErrNotFound = errors.New("not found")
	// ErrUnavailable marks a fault that may pass: the same call can be made again later.
	ErrUnavailable = errors.New("the database is unavailable")
	// ErrFull is an [ErrUnavailable] for lack of space.
	ErrFull = fmt.Errorf("%w: its disk is full", ErrUnavailable)
)

//go:embed migrations/*.sql
var migrations embed.FS

// Store is a database of runs.
type Store struct {
	// Readers have connections of their own, and never wait for a writer.
	writer, reader *sql.DB
	commits        atomic.Int64

	// With SQLite.
	lock *sql.DB
	disk *disk
	// With PostgreSQL.
	postgres *sessions
}

// Shared reports whether other processes may use the same database.
func (s *Store) Shared() bool { return s.postgres != nil }

func migrate(ctx context.Context, writer *sql.DB, dialect goose.Dialect) error {
	files, err := fs.Sub(migrations, "migrations")
	if err != nil {
		return err
	}
	provider, err := goose.NewProvider(dialect, writer, files)
	if err != nil {
		return err
	}
	stored, known, err := provider.GetVersions(ctx)
	if err != nil {
		return err
	}
	if stored > known {
		return NewerSchema(stored, known)
	}
	_, err = provider.Up(ctx)
	return err
}

// NewerSchema refuses a database that a later release has migrated.
func NewerSchema(stored, known int64) error {
	return fmt.Errorf("a newer Earthmover wrote it (schema %d; this release knows %d). Upgrade, or use another database", stored, known)
}

// DB returns the pool that writes, for the queue to share.
func (s *Store) DB() *sql.DB { return s.writer }

// Ping checks, before the context ends, that runs can be read and that writes are not stalled.
// It writes nothing, so it passes on a full disk.
func (s *Store) Ping(ctx context.Context) error {
	commits := s.commits.Load()
	if err := s.scan(ctx, `SELECT count(*) FROM runs WHERE id = ''`, nil, new(int)); err != nil {
		return err
	}
	tried := make(chan error, 1)
	go func() { // SQLite's wait for a lock heeds no context
		tried <- transact(ctx, s.writer, nil, statement(`UPDATE runs SET status = status WHERE id = ''`))
	}()
	var err error
	select {
	case err = <-tried:
	case <-ctx.Done():
		err = ctx.Err()
	}
	if s.commits.Load() > commits { // the line may be long, but it moves
		return nil
	}
	return err
}

// Sync returns once all that was written would outlast a power cut. PostgreSQL sees to that at each commit.
func (s *Store) Sync() error {
	if s.Shared() {
		return nil
	}
	return s.disk.sync()
}

// Close closes the database.
func (s *Store) Close() error {
	err := s.disk.close()
	for _, pool := range []*sql.DB{s.reader, s.writer, s.lock} {
		if pool != nil {
			err = errors.Join(err, pool.Close())
		}
	}
	return err
}

// A transaction is some work that is done whole or not at all.
type transaction func(context.Context, *sql.Tx) error

// read does some work on one snapshot of the database.
func (s *Store) read(ctx context.Context, work transaction) error {
	if s.Shared() {
		return transactWithin(ctx, readPatience, s.reader, &sql.TxOptions{Isolation: sql.LevelRepeatableRead, ReadOnly: true}, work)
	}
	return transact(ctx, s.reader, nil, work)
}

func (s *Store) write(ctx context.Context, work transaction) (err error) {
	if s.Shared() {
		err = transactWithin(ctx, writePatience, s.writer, nil, work)
	} else {
		err = s.disk.write(ctx, work)
	}
	if err == nil {
		s.commits.Add(1)
	}
	return err
}

// scan reads the one row of a query.
func (s *Store) scan(ctx context.Context, query string, args []any, into ...any) error {
	return s.read(ctx, func(ctx context.Context, tx *sql.Tx) error {
		return tx.QueryRowContext(ctx, query, args...).Scan(into...)
	})
}

// statement is a transaction of one statement.
func statement(text string, args ...any) transaction {
	return func(ctx context.Context, tx *sql.Tx) error {
		_, err := tx.ExecContext(ctx, text, args...)
		return err
	}
}

func transact(ctx context.Context, pool *sql.DB, options *sql.TxOptions, work transaction) error {
	tx, err := pool.BeginTx(ctx, options)
	if err != nil {
		return fmt.Errorf("%w: %w", ErrUnavailable, err)
	}
	if err := work(ctx, tx); err != nil {
		_ = tx.Rollback() // err says more
		return classify(err)
	}
	return classify(tx.Commit())
}

// Passing reports whether an error that came from [Store.DB] is of a fault that may pass.
func Passing(err error) bool { return errors.Is(classify(err), ErrUnavailable) }

// classify marks an error of either database with what it means to callers.
func classify(err error) error {
	if err == nil {
		return nil
	}
	if errors.Is(err, sql.ErrNoRows) {
		return ErrNotFound
	}
	for _, kind := range []error{sqliteFault(err), postgresFault(err)} {
		if kind != nil {
			return fmt.Errorf("%w: %w", kind, err)
		}
	}
	return err
}

// eachRow calls visit on each row of a query.
func eachRow(ctx context.Context, tx *sql.Tx, visit func(*sql.Rows) error, query string, args ...any) error {
	rows, err := tx.QueryContext(ctx, query, args...)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		if err := visit(rows); err != nil {
			return err
		}
	}
	return rows.Err()
}

// readAll returns the rows of a query. Columns says where in a T each column goes.
func readAll[T any](ctx context.Context, s *Store, columns func(*T) []any, query string, args ...any) (all []T, err error) {
	err = s.read(ctx, func(ctx context.Context, tx *sql.Tx) error {
		return eachRow(ctx, tx, func(rows *sql.Rows) error {
			all = append(all, *new(T))
			return rows.Scan(columns(&all[len(all)-1])...)
		}, query, args...)
	})
	return all, err
}
