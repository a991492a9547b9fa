package store

import (
	"database/sql"
	"fmt"
	"path/filepath"
	"slices"
	"testing"
)

// numbers is one connection to a table that holds 1, 2 and 3.
func numbers(t *testing.T) *sql.Conn {
	pool := must(openPool(filepath.Join(t.TempDir(), "numbers.db"), 1, "deferred"))
	connection := must(pool.Conn(t.Context()))
	t.Cleanup(func() {
		check(t, connection.Close())
		check(t, pool.Close())
	})
	must(connection.ExecContext(t.Context(), `CREATE TABLE numbers (n INTEGER PRIMARY KEY); INSERT INTO numbers VALUES (1), (2), (3)`))
	return connection
}

func TestAKeptQueryRunsWhileItsRowsAreRead(t *testing.T) {
	connection := numbers(t)
	var seen []int
	var above func(least int)
	above = func(least int) {
		rows := must(connection.QueryContext(t.Context(), `SELECT n FROM numbers WHERE n > $1 ORDER BY n`, least))
		defer rows.Close()
		for n := 0; rows.Next(); above(n) {
			check(t, rows.Scan(&n))
			seen = append(seen, n)
		}
		check(t, rows.Err())
	}
	above(0)
	if want := []int{1, 2, 3, 3, 2, 3, 3}; !slices.Equal(seen, want) {
		t.Errorf("read %v, want %v", seen, want)
	}
}

func TestAKeptStatementWorksAfterItFailed(t *testing.T) {
	connection := numbers(t)
	for _, n := range []int{4, 1, 5, 2, 6} {
		if _, err := connection.ExecContext(t.Context(), `INSERT INTO numbers VALUES ($1)`, n); (err != nil) != (n <= 3) {
			t.Errorf("inserting %d: %v", n, err)
		}
	}
}

func TestAConnectionKeepsOnlySoManyStatements(t *testing.T) {
	connection := numbers(t)
	for k := range 3 * mostKept {
		added, sum := k%(2*mostKept), 0
		check(t, connection.QueryRowContext(t.Context(), fmt.Sprintf(`SELECT n + %d FROM numbers WHERE n >= $1 ORDER BY n`, added), 2).Scan(&sum))
		if sum != 2+added {
			t.Fatalf("2 + %d gave %d", added, sum)
		}
	}
	check(t, connection.Raw(func(raw any) error {
		if kept := len(raw.(*keepingConnection).idle); kept == 0 || kept > mostKept {
			return fmt.Errorf("%d statements are kept", kept)
		}
		return nil
	}))
}
