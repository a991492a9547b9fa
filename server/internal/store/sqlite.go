package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/pressly/goose/v3"
	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

const (
	databaseFile = "earthmover.db"
	readers      = 4
)

// Open opens the SQLite database in a folder, making both if need be, and migrates it.
func Open(ctx context.Context, folder string) (*Store, error) {
	folder, err := filepath.Abs(folder)
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return nil, fmt.Errorf("cannot make the data folder: %w", err)
	}
	s, reserve := new(Store), newReserve(folder)
	if s.lock, err = lockFolder(ctx, folder); err != nil {
		return nil, err
	}
	path := filepath.Join(folder, databaseFile)
	err = s.openFile(ctx, path)
	if errors.Is(classify(err), ErrFull) {
		err = reserve.spend(func() error { return s.openFile(ctx, path) })
	}
	if err == nil {
		reserve.refill()
		s.disk, err = startDisk(path, s.writer, reserve)
	}
	if err != nil {
		return nil, errors.Join(fmt.Errorf("cannot open %s: %w", path, classify(err)), s.Close())
	}
	return s, nil
}

// openFile may be called again after it has failed.
func (s *Store) openFile(ctx context.Context, path string) (err error) {
	// With a write-ahead log, NORMAL survives any crash of the process and never corrupts the file.
	// The writer checkpoints only if the log reaches 64 MB, when the checkpointer finds no pause.
	writer, err := openPool(path, 1, "immediate", "busy_timeout(10000)", "journal_mode(WAL)", "synchronous(NORMAL)", "checkpoint_fullfsync(ON)",
		"foreign_keys(ON)", "secure_delete(ON)", "journal_size_limit(67108864)", "wal_autocheckpoint(16384)")
	if err != nil {
		return err
	}
	if err := migrate(ctx, writer, goose.DialectSQLite3); err != nil {
		return errors.Join(err, writer.Close())
	}
	s.writer = writer
	letShrink(ctx, writer, filepath.Dir(path))
	s.reader, err = openPool(path, readers, "deferred", "busy_timeout(10000)", "query_only(ON)")
	return err
}

// letShrink rewrites a database so that it can give space back, if that is quick and there is room.
// One that stays as it is still reuses the space of deleted runs.
func letShrink(ctx context.Context, writer *sql.DB, folder string) {
	const largest = 256 << 20
	var bytes int64
	err := writer.QueryRowContext(ctx, `
		SELECT page_count * page_size FROM pragma_page_count, pragma_page_size, pragma_auto_vacuum WHERE auto_vacuum = 0`).Scan(&bytes)
	if free, _ := spaceAt(folder); err == nil && bytes <= largest && 3*bytes < free {
		_, _ = writer.ExecContext(ctx, `PRAGMA auto_vacuum = INCREMENTAL; VACUUM`) // all or nothing, and tried again at the next start
	}
}

// openPool opens a file, whose transactions then begin in the given way.
func openPool(path string, connections int, begin string, pragmas ...string) (*sql.DB, error) {
	query := url.Values{"_pragma": pragmas, "_txlock": {begin}}
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), RawQuery: query.Encode()}
	connector, err := sqlite.NewConnector(address.String())
	if err != nil {
		return nil, err
	}
	pool := sql.OpenDB(keepingConnector{connector})
	pool.SetMaxOpenConns(connections)
	pool.SetMaxIdleConns(connections)
	return pool, nil
}

// Backup writes a consistent copy of a folder's database to a new file, whether or not a server is using it.
func Backup(ctx context.Context, folder, file string) (err error) {
	path, err := filepath.Abs(filepath.Join(folder, databaseFile))
	if err != nil {
		return err
	}
	if _, err := os.Stat(path); err != nil {
		return fmt.Errorf("there is no database to back up: %w", err)
	}
	source, err := openPool(path, 1, "deferred", "busy_timeout(10000)")
	if err != nil {
		return err
	}
	defer source.Close()
	copied, err := os.OpenFile(file, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o600)
	if err != nil {
		return fmt.Errorf("a backup needs a new file: %w", err)
	}
	_, err = source.ExecContext(ctx, `VACUUM INTO $1`, file)
	if err = errors.Join(err, copied.Sync(), copied.Close()); err != nil {
		return errors.Join(fmt.Errorf("cannot write %s: %w", file, err), os.Remove(file))
	}
	return nil
}

// sqliteCode returns the extended result code in an error, or 0. Its low byte is the primary one.
func sqliteCode(err error) int {
	if cause, ok := errors.AsType[*sqlite.Error](err); ok {
		return cause.Code()
	}
	return 0
}

func sqliteFault(err error) error {
	if sqliteCode(err) == sqlite3.SQLITE_IOERR_SHMSIZE { // the log's index could not grow
		return ErrFull
	}
	switch sqliteCode(err) & 0xff {
	case sqlite3.SQLITE_FULL:
		return ErrFull
	case sqlite3.SQLITE_IOERR, sqlite3.SQLITE_BUSY, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY:
		return ErrUnavailable
	}
	return nil
}
