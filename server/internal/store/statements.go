package store

import (
	"context"
	"database/sql/driver"
	"errors"
	"fmt"
)

// SQLite takes longer to compile most of our statements than to run them, and a small run needs about
// twenty. So each connection keeps them compiled. That happens below database/sql, where the queue's pass too.

// mostKept bounds a connection's statements, since the queue writes lists into the text of some.
const mostKept = 128

type sqliteConnection interface {
	driver.Conn
	driver.ConnBeginTx
	driver.ConnPrepareContext
	driver.ExecerContext
	driver.QueryerContext
	driver.Pinger
	driver.SessionResetter
	driver.Validator
}

type sqliteStatement interface {
	driver.Stmt
	driver.StmtExecContext
	driver.StmtQueryContext
}

// keepingConnector makes connections that keep their statements.
type keepingConnector struct{ driver.Connector }

func (k keepingConnector) Connect(ctx context.Context) (driver.Conn, error) {
	plain, err := offering[sqliteConnection](k.Connector.Connect(ctx))
	if err != nil {
		return nil, err
	}
	return &keepingConnection{plain, map[string]sqliteStatement{}}, nil
}

// offering checks that what the driver opened has the methods of a T.
func offering[T any](opened interface{ Close() error }, err error) (full T, _ error) {
	if err != nil {
		return full, err
	}
	full, ok := opened.(T)
	if !ok {
		return full, errors.Join(fmt.Errorf("the SQLite driver's %T lacks a method", opened), opened.Close())
	}
	return full, nil
}

// A keepingConnection keeps only statements with arguments. The others are migrations, or pragmas,
// which act while they are compiled.
type keepingConnection struct {
	sqliteConnection
	// idle lacks a statement while its rows are being read, so that the same query can run meanwhile.
	idle map[string]sqliteStatement
}

func (c *keepingConnection) ExecContext(ctx context.Context, query string, args []driver.NamedValue) (driver.Result, error) {
	if len(args) == 0 {
		return c.sqliteConnection.ExecContext(ctx, query, args)
	}
	statement, err := c.take(ctx, query)
	if err != nil {
		return nil, err
	}
	result, err := statement.ExecContext(ctx, args)
	c.putBack(query, statement, err)
	return result, err
}

func (c *keepingConnection) QueryContext(ctx context.Context, query string, args []driver.NamedValue) (driver.Rows, error) {
	if len(args) == 0 {
		return c.sqliteConnection.QueryContext(ctx, query, args)
	}
	statement, err := c.take(ctx, query)
	if err != nil {
		return nil, err
	}
	rows, err := statement.QueryContext(ctx, args)
	if err != nil {
		c.putBack(query, statement, err)
		return nil, err
	}
	return &keptRows{rows, c, query, statement}, nil
}

func (c *keepingConnection) take(ctx context.Context, query string) (sqliteStatement, error) {
	if statement, kept := c.idle[query]; kept {
		delete(c.idle, query)
		return statement, nil
	}
	return offering[sqliteStatement](c.PrepareContext(ctx, query))
}

// putBack does not trust a statement that has failed. Closing it could only repeat that error.
func (c *keepingConnection) putBack(query string, statement sqliteStatement, failure error) {
	if failure != nil || c.idle[query] != nil {
		_ = statement.Close()
		return
	}
	if len(c.idle) == mostKept {
		c.forget()
	}
	c.idle[query] = statement
}

func (c *keepingConnection) forget() {
	for _, statement := range c.idle {
		_ = statement.Close()
	}
	clear(c.idle)
}

func (c *keepingConnection) Close() error {
	c.forget()
	return c.sqliteConnection.Close()
}

// keptRows give their statement back when they are closed.
type keptRows struct {
	driver.Rows
	connection *keepingConnection
	query      string
	statement  sqliteStatement
}

func (r *keptRows) Close() error {
	err := r.Rows.Close()
	r.connection.putBack(r.query, r.statement, err)
	return err
}
