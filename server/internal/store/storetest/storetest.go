// Package storetest gives tests a PostgreSQL database of their own.
package storetest

import (
	"context"
	"crypto/rand"
	"net/url"
	"os"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
)

// Variable names the database in which tests may make and drop schemas.
const Variable = "EARTHMOVER_TEST_DATABASE"

// Postgres returns the URL of an empty schema that lasts as long as the test, or skips the test.
func Postgres(t testing.TB) string {
	t.Helper()
	address, err := url.Parse(os.Getenv(Variable))
	if err != nil || address.Scheme == "" {
		t.Skipf("set %s to a postgres:// URL to test on PostgreSQL", Variable)
	}
	schema := "test_" + strings.ToLower(rand.Text())
	query := address.Query()
	query.Set("search_path", schema)
	address.RawQuery = query.Encode()
	Exec(t, address.String(), "CREATE SCHEMA "+schema)
	t.Cleanup(func() { Exec(t, address.String(), "DROP SCHEMA IF EXISTS "+schema+" CASCADE") })
	return address.String()
}

// Exec runs a statement on a connection of its own.
func Exec(t testing.TB, address, statement string) {
	t.Helper()
	ctx := context.Background() // a test's own ends before its cleanups
	session, err := pgx.Connect(ctx, address)
	if err != nil {
		t.Fatal(err)
	}
	defer session.Close(ctx)
	if _, err := session.Exec(ctx, statement); err != nil {
		t.Fatal(err)
	}
}
