package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
)

const (
	// poolSize connections read, as many write, and one more listens.
	poolSize = 6

	migrationLock = 0x45617274 // "Eart"
)

// sessionLimits make PostgreSQL itself end what a vanished process left, well within the lease of its runs.
var sessionLimits = map[string]string{
	"idle_in_transaction_session_timeout": "15s",
	"lock_timeout":                        "5s",
	// These find a peer that has stopped reading, or is gone in the middle of a statement.
	"tcp_user_timeout":        "30s",
	"tcp_keepalives_idle":     "15",
	"tcp_keepalives_interval": "5",
}

// sessions opens connections to PostgreSQL that have the limits.
type sessions struct {
	config        *pgx.ConnConfig
	names, values []string
	// pooled says that a pooler stands before the database, where others may be waiting for a connection.
	pooled bool
}

// newSessions prefers the limits that the URL gives. None goes in the opening message, where PgBouncer refuses them.
func newSessions(ctx context.Context, config *pgx.ConnConfig) (*sessions, error) {
	s := &sessions{config: config}
	for name, value := range sessionLimits {
		if given, ok := config.RuntimeParams[name]; ok {
			value = given
			delete(config.RuntimeParams, name)
		}
		s.names, s.values = append(s.names, name), append(s.values, value)
	}
	session, err := s.open(ctx)
	if err != nil {
		return nil, err
	}
	defer session.Close(ctx)
	// A pooler greets its clients with a process id of its own making.
	return s, session.QueryRow(ctx, `SELECT pg_backend_pid() <> $1::bigint`, session.PgConn().PID()).Scan(&s.pooled)
}

func (s *sessions) limit(ctx context.Context, session *pgx.Conn) error {
	return within(ctx, readPatience, func(ctx context.Context) error { // a pooler makes the first statement wait
		_, err := session.Exec(ctx, `SELECT set_config(name, value, false) FROM unnest($1::text[], $2::text[]) AS limits (name, value)
			WHERE current_setting(name, true) IS NOT NULL`, s.names, s.values)
		if err != nil {
			return errors.Join(err, session.Close(ctx))
		}
		return nil
	})
}

func (s *sessions) open(ctx context.Context) (*pgx.Conn, error) {
	session, err := pgx.ConnectConfig(ctx, s.config)
	if err != nil {
		return nil, err
	}
	return session, s.limit(ctx, session)
}

func (s *sessions) pool() *sql.DB {
	pool := stdlib.OpenDB(*s.config, stdlib.OptionAfterConnect(s.limit))
	pool.SetMaxOpenConns(poolSize)
	pool.SetMaxIdleConns(poolSize)
	pool.SetConnMaxIdleTime(10 * time.Second)
	if s.pooled { // even a connection that is never idle takes turns
		pool.SetMaxIdleConns(1)
		pool.SetConnMaxIdleTime(time.Second)
		pool.SetConnMaxLifetime(3 * time.Second)
	}
	return pool
}

// Alone runs a migration while no other process runs one. The lock is that of a transaction which is
// kept from being idle, so that a process that vanishes loses it.
func (s *Store) Alone(ctx context.Context, migrate func() error) error {
	if !s.Shared() {
		return migrate()
	}
	session, err := s.postgres.open(ctx)
	if err != nil {
		return err
	}
	defer session.Close(ctx) // which frees the lock
	lock := fmt.Sprintf(`BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL lock_timeout = 0; SELECT pg_advisory_xact_lock(%d, hashtext(current_schema()))`, migrationLock)
	if _, err := session.Exec(ctx, lock); err != nil {
		return err
	}
	migrated := make(chan error, 1)
	go func() { migrated <- migrate() }()
	for {
		select {
		case err := <-migrated:
			return err
		case <-time.After(250 * time.Millisecond):
			if err := session.Ping(ctx); err != nil {
				return errors.Join(err, <-migrated)
			}
		}
	}
}
