package store

import (
	"context"
	"database/sql"
	"fmt"
	"path/filepath"

	sqlite3 "modernc.org/sqlite/lib"
)

// lockFolder keeps a second process out, which would take this one's running jobs for interrupted
// ones. The lock is that of an empty database: it works on every system, and dies with the process.
func lockFolder(ctx context.Context, folder string) (*sql.DB, error) {
	lock, err := openPool(filepath.Join(folder, "earthmover.lock"), 1, "deferred", "busy_timeout(1000)", "journal_mode(OFF)", "locking_mode(EXCLUSIVE)")
	if err != nil {
		return nil, err
	}
	if _, err = lock.ExecContext(ctx, `PRAGMA user_version = 1`); err == nil {
		return lock, nil
	}
	_ = lock.Close() // err says more
	if sqliteCode(err)&0xff == sqlite3.SQLITE_BUSY {
		return nil, fmt.Errorf("another Earthmover is using %s. Stop it, or choose another folder with --data", folder)
	}
	return nil, fmt.Errorf("cannot write in %s: %w", folder, err)
}
