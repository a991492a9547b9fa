package jobs

import (
	"context"
	"database/sql"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver"
	"github.com/riverqueue/river/riverdriver/riversqlite"
)

// localDriver is River's SQLite driver with its notifications kept in memory. River's own writes
// them to a table and polls that, which delays a job by as long as a small problem takes to solve.
type localDriver struct {
	*riversqlite.Driver
	inserted chan struct{}
}

func newLocalDriver(db *sql.DB) *localDriver {
	return &localDriver{Driver: riversqlite.New(db), inserted: make(chan struct{}, 1)}
}

// wake makes the workers look for jobs now. Call it after the commit.
func (d *localDriver) wake() {
	select {
	case d.inserted <- struct{}{}:
	default: // they are about to look anyway
	}
}

func (d *localDriver) SupportsListenNotify() bool { return false }

func (d *localDriver) GetListener(*riverdriver.GetListenenerParams) riverdriver.Listener {
	return localListener{d.inserted}
}

// localListener has no connection to keep, and hears of nothing but new jobs.
type localListener struct{ inserted <-chan struct{} }

func (l localListener) WaitForNotification(ctx context.Context) (*riverdriver.Notification, error) {
	select {
	case <-l.inserted:
		return &riverdriver.Notification{Topic: "river_insert", Payload: `{"queue": "` + river.QueueDefault + `"}`}, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func (localListener) Close(context.Context) error            { return nil }
func (localListener) Connect(context.Context) error          { return nil }
func (localListener) Listen(context.Context, string) error   { return nil }
func (localListener) Ping(context.Context) error             { return nil }
func (localListener) Schema() string                         { return "" }
func (localListener) SetAfterConnectExec(string)             {}
func (localListener) Unlisten(context.Context, string) error { return nil }
