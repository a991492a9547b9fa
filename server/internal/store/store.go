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
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/pressly/goose/v3"
	_ "modernc.org/sqlite" // registers the driver
)

// ErrNotFound says that there is no such run, or no such part of it.
var ErrNotFound = errors.New("not found")

//go:embed migrations/*.sql
var migrations embed.FS

const (
	databaseFile = "earthmover.db"
	readers      = 4
)

// Store is a database of runs.
type Store struct {
	// SQLite takes one writer at a time. Readers have connections of their own, and never wait for it.
	writer, reader *sql.DB
	lock           *sql.DB
}

// Open opens the SQLite database in a folder, making both if need be, and migrates it.
func Open(ctx context.Context, folder string) (*Store, error) {
	folder, err := filepath.Abs(folder)
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return nil, fmt.Errorf("cannot make the data folder: %w", err)
	}
	s := new(Store)
	if s.lock, err = lockFolder(ctx, folder); err != nil {
		return nil, err
	}
	path := filepath.Join(folder, databaseFile)
	if err := s.connect(ctx, path); err != nil {
		return nil, errors.Join(fmt.Errorf("cannot open %s: %w", path, err), s.Close())
	}
	return s, nil
}

func (s *Store) connect(ctx context.Context, path string) (err error) {
	// With a write-ahead log, NORMAL survives any crash of the process and never corrupts the file.
	s.writer, err = openPool(path, 1, "busy_timeout(10000)", "journal_mode(WAL)", "synchronous(NORMAL)",
		"foreign_keys(ON)", "secure_delete(ON)", "journal_size_limit(67108864)")
	if err != nil {
		return err
	}
	if s.reader, err = openPool(path, readers, "busy_timeout(10000)", "query_only(ON)"); err != nil {
		return err
	}
	return s.migrate(ctx)
}

func openPool(path string, connections int, pragmas ...string) (*sql.DB, error) {
	query := url.Values{"_pragma": pragmas}
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), RawQuery: query.Encode()}
	pool, err := sql.Open("sqlite", address.String())
	if err != nil {
		return nil, err
	}
	pool.SetMaxOpenConns(connections)
	pool.SetMaxIdleConns(connections)
	return pool, nil
}

func (s *Store) migrate(ctx context.Context) error {
	files, err := fs.Sub(migrations, "migrations")
	if err != nil {
		return err
	}
	provider, err := goose.NewProvider(goose.DialectSQLite3, s.writer, files)
	if err != nil {
		return err
	}
	stored, known, err := provider.GetVersions(ctx)
	if err != nil {
		return err
	}
	if stored > known {
		return fmt.Errorf("a newer Earthmover wrote it (schema %d; this release knows %d). Upgrade, or use another folder", stored, known)
	}
	_, err = provider.Up(ctx)
	return err
}

// DB returns the pool that writes, for the queue to share.
func (s *Store) DB() *sql.DB { return s.writer }

// Ping checks that the database answers.
func (s *Store) Ping(ctx context.Context) error { return s.reader.PingContext(ctx) }

// Close closes the database.
func (s *Store) Close() (err error) {
	for _, pool := range []*sql.DB{s.reader, s.writer, s.lock} {
		if pool != nil {
			err = errors.Join(err, pool.Close())
		}
	}
	return err
}

// transact commits what work does on a pool, or none of it.
func transact(ctx context.Context, pool *sql.DB, work func(*sql.Tx) error) error {
	tx, err := pool.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	if err := work(tx); err != nil {
		_ = tx.Rollback() // err says more
		return err
	}
	return tx.Commit()
}

func orNotFound(err error) error {
	if errors.Is(err, sql.ErrNoRows) {
		return ErrNotFound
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
