package store

import (
	"cmp"
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"io"
	"net"
	"slices"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/pressly/goose/v3"
)

const (
	connectPatience = 5 * time.Second
	readPatience    = 15 * time.Second
	writePatience   = time.Minute

	channel = "earthmover"
)

// Connect opens the PostgreSQL database at a URL, and migrates it. Several processes may do so at once.
func Connect(ctx context.Context, address string) (*Store, error) {
	config, err := pgx.ParseConfig(address)
	if err != nil { // its text may repeat the password
		return nil, errors.New("the database URL is malformed; it must be like postgres://user:password@host/name")
	}
	config.ConnectTimeout = cmp.Or(config.ConnectTimeout, connectPatience)
	s := new(Store)
	if s.postgres, err = newSessions(ctx, config); err == nil {
		s.writer, s.reader = s.postgres.pool(), s.postgres.pool()
		err = s.Alone(ctx, func() error { return migrate(ctx, s.writer, goose.DialectPostgres) })
	}
	if err != nil {
		return nil, errors.Join(fmt.Errorf("cannot open the database %s on %s: %w", config.Database, config.Host, err), s.Close())
	}
	return s, nil
}

// Notify sends a few words to every process that is listening, this one included.
func (s *Store) Notify(ctx context.Context, words string) error {
	ctx, cancel := context.WithTimeout(ctx, connectPatience)
	defer cancel()
	_, err := s.writer.ExecContext(ctx, `SELECT pg_notify($1, $2)`, channel, words)
	return err
}

// Listen calls ready once it listens, and then hear with each notification, until the connection
// is lost or the context ends.
func (s *Store) Listen(ctx context.Context, ready func(), hear func(words string)) error {
	session, err := s.postgres.open(ctx)
	if err != nil {
		return err
	}
	defer session.Close(ctx)
	if _, err := session.Exec(ctx, `LISTEN `+channel); err != nil {
		return err
	}
	for ready(); err == nil; {
		err = within(ctx, readPatience, func(ctx context.Context) error {
			notification, err := session.WaitForNotification(ctx)
			if err == nil {
				hear(notification.Payload)
			}
			return err
		})
		if errors.Is(err, context.DeadlineExceeded) { // a cut network is as silent as an idle one
			err = within(ctx, connectPatience, session.Ping)
		}
	}
	return err
}

func within(ctx context.Context, patience time.Duration, work func(context.Context) error) error {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	return work(ctx)
}

// transactWithin gives up on a database that neither answers nor hangs up.
func transactWithin(ctx context.Context, patience time.Duration, pool *sql.DB, options *sql.TxOptions, work transaction) error {
	return within(ctx, patience, func(ctx context.Context) error {
		err := transact(ctx, pool, options, work)
		if err != nil && errors.Is(ctx.Err(), context.DeadlineExceeded) {
			return fmt.Errorf("%w: %w", ErrUnavailable, err)
		}
		return err
	})
}

func postgresFault(err error) error {
	if _, ok := errors.AsType[*pgconn.ConnectError](err); ok {
		return ErrUnavailable
	}
	if refused, ok := errors.AsType[*pgconn.PgError](err); ok {
		const diskFull = "53100"
		passing := []string{
			"08", "40", "53", "57", "58", // the classes: connection, deadlock, resources, shutdown, system
			"25006", "25P03", "25P04", "55P03", // read-only, and the timeouts of a transaction and of a lock
		}
		switch {
		case refused.Code == diskFull:
			return ErrFull
		case slices.ContainsFunc(passing, func(code string) bool { return strings.HasPrefix(refused.Code, code) }):
			return ErrUnavailable
		}
		return nil
	}
	_, network := errors.AsType[*net.OpError](err)
	hangUps := []error{driver.ErrBadConn, pgconn.ErrConnClosed, io.ErrUnexpectedEOF, io.EOF}
	if network || pgconn.SafeToRetry(err) || slices.ContainsFunc(hangUps, func(kind error) bool { return errors.Is(err, kind) }) {
		return ErrUnavailable
	}
	return nil
}
