package server

import (
	"context"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"syscall"
	"testing"
	"time"

	"earthmover/server/internal/store"
	"earthmover/server/internal/store/storetest"
	"earthmover/solve"

	"github.com/jackc/pgx/v5"
)

const childVariable = "EARTHMOVER_TEST_CHILD"

// childTest runs the same test in another process, where childVariable has a value.
func childTest(t *testing.T, value string) *exec.Cmd {
	child := exec.Command(os.Args[0], "-test.v", "-test.timeout=5m", "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(), childVariable+"="+value)
	child.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	return child
}

// launch starts a process that ends with the test.
func launch(t *testing.T, process *exec.Cmd) {
	t.Helper()
	if err := process.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_ = process.Process.Kill()
		_ = process.Wait()
	})
}

// behindPgBouncer returns another URL of a database, through a PgBouncer with its default pool.
func behindPgBouncer(t *testing.T, database string) string {
	const program = "/usr/sbin/pgbouncer"
	if _, err := os.Stat(program); err != nil {
		t.Skip("PgBouncer is not installed")
	}
	far, err := pgx.ParseConfig(database)
	if err != nil {
		t.Fatal(err)
	}
	spot, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	spot.Close()
	target := fmt.Sprintf("host=%s port=%d dbname=%s user=%s connect_query='SET search_path = %s'",
		far.Host, far.Port, far.Database, far.User, far.RuntimeParams["search_path"])
	if far.Password != "" {
		target += " password=" + far.Password
	}
	// The reset is the default one, but for putting the test's schema back.
	settings := fmt.Sprintf("[databases]\npooled = %s\n[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = %d\nunix_socket_dir =\nauth_type = any\n"+
		"server_reset_query = RESET ALL; DEALLOCATE ALL; UNLISTEN *; SET search_path = %s\n",
		target, spot.Addr().(*net.TCPAddr).Port, far.RuntimeParams["search_path"])
	if os.Getuid() == 0 { // it refuses to run as root
		settings += "user = nobody\n"
	}
	file := filepath.Join(t.TempDir(), "pgbouncer.ini")
	if err := os.WriteFile(file, []byte(settings), 0o600); err != nil {
		t.Fatal(err)
	}
	launch(t, exec.Command(program, file))
	(&apiClient{t: t}).eventually("PgBouncer listens", func() bool {
		line, err := net.Dial("tcp", spot.Addr().String())
		return err == nil && line.Close() == nil
	})
	return "postgres://" + far.User + "@" + spot.Addr().String() + "/pooled?sslmode=disable"
}

func withSetting(database, name, value string) string {
	address, _ := url.Parse(database)
	query := address.Query()
	query.Set(name, value)
	address.RawQuery = query.Encode()
	return address.String()
}

// An operator looks at the database from outside.
type operator struct {
	t *testing.T
	*pgx.Conn
}

func newOperator(t *testing.T, database string) operator {
	session, err := pgx.Connect(t.Context(), database)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { session.Close(context.Background()) })
	return operator{t, session}
}

func (o operator) do(statement string) {
	o.t.Helper()
	if _, err := o.Exec(o.t.Context(), statement); err != nil {
		o.t.Fatal(err)
	}
}

func (o operator) count(from string, args ...any) (n int) {
	o.t.Helper()
	if err := o.QueryRow(o.t.Context(), `SELECT count(*) FROM `+from, args...).Scan(&n); err != nil {
		o.t.Fatal(err)
	}
	return n
}

// serveAsWorker is all that the child of a test of vanishing does. Its Sinkhorn never ends, nor writes.
func serveAsWorker(t *testing.T) {
	if database := os.Getenv(childVariable); database != "" {
		startAPI(t, onDatabase(database), brisk, withWorkers(4), beforeSolving(func(_ context.Context, options solve.Options) {
			if options.Method == "sinkhorn" {
				select {}
			}
		}))
		select {}
	}
}

// vanishInATransaction starts a worker process, gives it three runs, and stops it while it stores the
// result of the first. The other two it only holds.
func vanishInATransaction(t *testing.T, front *apiClient, database, workersDatabase string) (worker *os.Process, runs []runBody) {
	watcher, blocker := newOperator(t, database), newOperator(t, database)
	runs = []runBody{front.start(smallPair()...), front.start(smallPair("method=sinkhorn")...), front.start(smallPair("method=sinkhorn")...)}
	blocker.do(`BEGIN; LOCK results IN EXCLUSIVE MODE`)
	child := childTest(t, withSetting(workersDatabase, "lock_timeout", "0"))
	launch(t, child)
	front.eventually("the worker waits inside its transaction", func() bool {
		return watcher.count(`runs WHERE status = 'running'`) == 3 && watcher.count(`pg_locks WHERE relation = 'results'::regclass AND NOT granted`) == 1
	})
	var status syscall.WaitStatus
	if err := child.Process.Signal(syscall.SIGSTOP); err != nil {
		t.Fatal(err)
	}
	if _, err := syscall.Wait4(child.Process.Pid, &status, syscall.WUNTRACED, nil); err != nil {
		t.Fatal(err)
	}
	blocker.do(`ROLLBACK`)
	return child.Process, runs
}

func TestAWorkerThatVanishesInATransactionLosesItsRuns(t *testing.T) {
	serveAsWorker(t)
	t.Parallel()
	database := storetest.Postgres(t)
	pooled := behindPgBouncer(t, database)
	front := startAPI(t, onDatabase(pooled), withWorkers(0))
	worker, runs := vanishInATransaction(t, front, database, withSetting(pooled, "idle_in_transaction_session_timeout", "3s"))

	other := startAPI(t, onDatabase(pooled), brisk)
	for _, run := range runs {
		front.expectEnd(run, store.Done)
	}
	var seconds float64
	err := other.app.store.DB().QueryRow(`SELECT extract(epoch FROM current_setting('idle_in_transaction_session_timeout')::interval)`).Scan(&seconds)
	if rescued := other.metric("earthmover_runs_rescued_total"); rescued < 3 || err != nil || seconds != 15 {
		t.Errorf("%v runs were rescued, and by default a transaction may be idle for %v s (%v)", rescued, seconds, err)
	}
	if err := worker.Signal(syscall.SIGCONT); err != nil {
		t.Fatal(err)
	}
	other.solve(smallPair()...)
	if results := front.countRows("results"); results != 4 {
		t.Errorf("four runs have %d results", results)
	}
}

func TestAStuckRunHoldsUpNothingElse(t *testing.T) {
	serveAsWorker(t)
	t.Parallel()
	database := storetest.Postgres(t)
	front := startAPI(t, onDatabase(database), withWorkers(0))
	worker, runs := vanishInATransaction(t, front, database, withSetting(database, "idle_in_transaction_session_timeout", "0"))

	startAPI(t, onDatabase(database), brisk)
	front.expectEnd(runs[1], store.Done)
	front.expectEnd(runs[2], store.Done)

	var cancels sync.WaitGroup
	for range 20 {
		cancels.Go(func() {
			if reply := front.asOwner(http.MethodPost, runs[0], "/cancel"); reply.status != http.StatusOK {
				t.Errorf("a cancel gets %d: %s", reply.status, reply.body)
			}
		})
	}
	time.Sleep(300 * time.Millisecond)
	front.solve(smallPair()...)
	front.get("/healthz")
	if stuck := front.reload(runs[0]); stuck.Status != store.Running {
		t.Errorf("the stuck run is %s", stuck.Status)
	}
	if err := worker.Kill(); err != nil {
		t.Fatal(err)
	}
	cancels.Wait()
	front.follow(runs[0], "").next("end")
}

func TestThreeBusyServersShareThePoolOfPgBouncer(t *testing.T) {
	t.Parallel()
	pooled := behindPgBouncer(t, storetest.Postgres(t))
	var servers []*apiClient
	for range 3 {
		servers = append(servers, startAPI(t, onDatabase(pooled)))
	}
	var class sync.WaitGroup
	for _, api := range servers {
		for range 16 {
			class.Go(func() {
				if reply := api.post("/api/v1/runs", smallPair("wait=true")); reply.status != http.StatusCreated {
					t.Errorf("a run gets %d: %s", reply.status, reply.body)
				}
			})
		}
	}
	class.Wait()
	for _, api := range servers {
		api.eventually("the idle connections are freed", func() bool { return api.app.store.DB().Stats().OpenConnections <= 1 })
	}
}
