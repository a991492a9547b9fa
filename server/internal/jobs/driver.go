package jobs

import (
	"context"
	"database/sql"

	"earthmover/server/internal/store"

	"github.com/riverqueue/river/riverdriver"
	"github.com/riverqueue/river/riverdriver/riverdatabasesql"
	"github.com/riverqueue/river/riverdriver/riversqlite"
)

// wakingDriver is River's driver for either database, told of new jobs by us. On SQLite, River's own
// way polls a table, which delays a job by as long as a small problem takes to solve. On PostgreSQL
// it drops a notification that closely follows another, and takes one more connection.
type wakingDriver struct {
	riverdriver.Driver[*sql.Tx]
	listener localListener
}

func newDriver(runs *store.Store) *wakingDriver {
	d := &wakingDriver{Driver: riversqlite.New(runs.DB()), listener: localListener{make(chan struct{}, 1), make(chan struct{}, 1)}}
	if runs.Shared() {
		d.Driver = riverdatabasesql.New(runs.DB())
	}
	return d
}

// wake makes the workers look for jobs in a queue now. Call it after the commit.
func (d *wakingDriver) wake(queue string) {
	inserted := d.listener.short
	if queue == longQueue {
		inserted = d.listener.long
	}
	select {
	case inserted <- struct{}{}:
	default: // they are about to look anyway
	}
}

func (d *wakingDriver) SupportsListener() bool     { return true }
func (d *wakingDriver) SupportsListenNotify() bool { return false }

func (d *wakingDriver) GetListener(*riverdriver.GetListenenerParams) riverdriver.Listener {
	return d.listener
}

// localListener has no connection to keep, and hears of nothing but new jobs.
type localListener struct{ short, long chan struct{} }

func (l localListener) WaitForNotification(ctx context.Context) (*riverdriver.Notification, error) {
	queue := shortQueue
	select {
	case <-l.short:
	case <-l.long:
		queue = longQueue
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	return &riverdriver.Notification{Topic: "river_insert", Payload: `{"queue": "` + queue + `"}`}, nil
}

func (localListener) Close(context.Context) error            { return nil }
func (localListener) Connect(context.Context) error          { return nil }
func (localListener) Listen(context.Context, string) error   { return nil }
func (localListener) Ping(context.Context) error             { return nil }
func (localListener) Schema() string                         { return "" }
func (localListener) SetAfterConnectExec(string)             {}
func (localListener) Unlisten(context.Context, string) error { return nil }
