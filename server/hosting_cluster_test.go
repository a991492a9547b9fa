package server

import (
	"context"
	"io"
	"log/slog"
	"net"
	"net/http"
	"net/url"
	"os/exec"
	"strings"
	"sync"
	"testing"
	"time"

	"earthmover/server/internal/store"
	"earthmover/server/internal/store/storetest"
	"earthmover/solve"

	"golang.org/x/sync/errgroup"
)

func onDatabase(address string) func(*Config) { return func(c *Config) { c.Database = address } }

// A cable leads to the database, and can be pulled.
type cable struct {
	address string
	mutex   sync.Mutex
	pulled  bool
	open    []net.Conn
}

func layCable(t *testing.T, database string) *cable {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { listener.Close() })
	far, _ := url.Parse(database)
	near := *far
	near.Host = listener.Addr().String()
	c := &cable{address: near.String()}
	go func() {
		for client, err := listener.Accept(); err == nil; client, err = listener.Accept() {
			c.connect(client, far.Host)
		}
	}()
	return c
}

func (c *cable) connect(client net.Conn, host string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.pulled {
		client.Close()
		return
	}
	server, err := net.Dial("tcp", host)
	if err != nil {
		client.Close()
		return
	}
	c.open = append(c.open, client, server)
	for from, to := range map[net.Conn]net.Conn{client: server, server: client} {
		go func() {
			_, _ = io.Copy(to, from)
			to.Close()
		}()
	}
}

func (c *cable) pull(pulled bool) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.pulled = pulled
	for _, connection := range c.open {
		connection.Close()
	}
}

func TestSeveralServersStartAndMigrateAtOnce(t *testing.T) {
	t.Parallel()
	config := Config{Database: storetest.Postgres(t), Workers: 1, Logger: slog.New(slog.DiscardHandler)}
	var servers errgroup.Group
	for range 4 {
		servers.Go(func() error {
			app, err := New(t.Context(), config)
			if err != nil {
				return err
			}
			return app.Close()
		})
	}
	if err := servers.Wait(); err != nil {
		t.Error(err)
	}
}

func TestProgressAndCancellationCrossProcesses(t *testing.T) {
	t.Parallel()
	shared := onDatabase(storetest.Postgres(t))
	front, other := startAPI(t, shared, withWorkers(0)), startAPI(t, shared, withWorkers(0))
	run := front.start(endlessRun...)
	socket := front.follow(run, "?sketches=true")
	socket.next("status")
	worker := startAPI(t, shared)
	first, second := socket.next("progress"), socket.next("progress")
	if sketch := socket.next("sketch"); len(sketch.Shipments) < 300 || second.Iteration <= first.Iteration {
		t.Errorf("a sketch of %d shipments, after the steps %d and %d", len(sketch.Shipments), first.Iteration, second.Iteration)
	}
	if late := other.follow(run, "").next("progress"); late.Iteration != first.Iteration {
		t.Errorf("a late joiner starts at step %d, not %d", late.Iteration, first.Iteration)
	}
	other.expect(other.asOwner(http.MethodPost, run, "/cancel"), http.StatusOK)
	if result := socket.next("result").Result; result.Status != solve.Cancelled || !result.Cost.Known() || front.countRows("reports") != 0 {
		t.Errorf("cancelled elsewhere: %+v, leaving %d reports", result, front.countRows("reports"))
	}

	expectSameRun(front, worker, run)
	other.expect(other.asOwner(http.MethodDelete, run, ""), http.StatusNoContent)
	front.eventually("the other processes drop their figures", func() bool {
		return front.app.results.Cached() == 0
	})
}

func TestALostDatabaseGives503AndLosesNoRun(t *testing.T) {
	t.Parallel()
	line, letGo, logs := layCable(t, storetest.Postgres(t)), make(chan struct{}), new(logBook)
	api := startAPI(t, onDatabase(line.address), holding(letGo), logs.keep)
	run := api.start(smallPair("method=sinkhorn")...)
	socket := api.follow(run, "")
	socket.next("progress")

	line.pull(true)
	for _, reply := range []apiReply{api.send(http.MethodGet, "/healthz", nil), api.send(http.MethodGet, run.api(""), nil), api.post("/api/v1/runs", smallPair())} {
		api.refused(reply, http.StatusServiceUnavailable, "", "database")
	}
	api.get("/metrics")
	close(letGo)
	api.eventually("the result waits", func() bool { return logs.has("run waits for the database") })

	line.pull(false)
	if end := socket.next("end"); end.Status != store.Done {
		t.Errorf("the run ended as %s", end.Status)
	}
	api.get("/healthz")
	api.solve(smallPair()...)
}

func TestASilentWorkerLosesItsRunAndALiveOneDoesNot(t *testing.T) {
	t.Parallel()
	database, letGo := storetest.Postgres(t), make(chan struct{})
	line := layCable(t, database)
	silent := startAPI(t, onDatabase(line.address), brisk, holding(nil))
	run := silent.start(smallPair("method=sinkhorn")...)
	silent.follow(run, "").next("progress")
	other := startAPI(t, onDatabase(database), brisk, beforeSolving(func(context.Context, solve.Options) { <-letGo }))
	socket := other.follow(run, "")
	time.Sleep(2400 * time.Millisecond) // longer than a lease
	if rescued := other.metric("earthmover_runs_rescued_total"); rescued != 0 {
		t.Error("a live worker lost its run")
	}

	line.pull(true)
	other.eventually("the run is taken over", func() bool { return other.metric("earthmover_runs_running") == 1 })
	line.pull(false)
	silent.eventually("the first worker gives up", func() bool { return silent.metric("earthmover_runs_running") == 0 })
	close(letGo)
	if result := socket.next("result").Result; result.Status == solve.Cancelled || socket.next("end").Status != store.Done {
		t.Errorf("the result is %+v", result)
	}
}

func TestADumpOfPostgreSQLRestores(t *testing.T) {
	t.Parallel()
	database := storetest.Postgres(t)
	if _, err := exec.LookPath("pg_dump"); err != nil {
		t.Skip("pg_dump is not installed")
	}
	api := startAPI(t, onDatabase(database), holding(nil))
	done, running := api.solve(smallPair()...), api.start(smallPair("method=sinkhorn")...)
	api.follow(running, "").next("progress")
	plan := string(api.get(done.api("/plan.csv")).body)

	address, _ := url.Parse(database)
	query, file := address.Query(), t.TempDir()+"/dump"
	schema := query.Get("search_path")
	query.Del("search_path")
	address.RawQuery = query.Encode()
	tool := func(command string) {
		words := append(strings.Fields(command), file, "--dbname", address.String())
		if output, err := exec.Command(words[0], words[1:]...).CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", command, err, output)
		}
	}
	tool("pg_dump --format custom --schema " + schema + " --file")
	api.stop()
	storetest.Exec(t, database, "DROP SCHEMA "+schema+" CASCADE")
	tool("pg_restore --no-owner")

	restored := startAPI(t, onDatabase(database), hurried)
	restored.expectText(done.api("/plan.csv"), plan)
	restored.expectEnd(running, store.Done)
}
