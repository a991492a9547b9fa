package server

import (
	"bytes"
	"context"
	"database/sql"
	"net/http"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"earthmover/server/internal/store"
	"earthmover/solve"
)

// hurried makes every long wait of the server forty times shorter.
func hurried(c *Config) { c.second = 25 * time.Millisecond }

// brisk makes them ten times shorter, for tests in which some must not run out.
func brisk(c *Config) { c.second = 100 * time.Millisecond }

func (a *apiClient) eventually(what string, holds func() bool) {
	a.t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			a.t.Fatalf("waited in vain until %s", what)
		}
	}
}

func (a *apiClient) expectEnd(run runBody, want store.Status) {
	a.t.Helper()
	if got := a.follow(run, "").next("end").Status; got != want {
		a.t.Errorf("the run ended as %s, want %s", got, want)
	}
}

// metric returns the value of one series, such as earthmover_queue_depth{lane="long"}.
func (a *apiClient) metric(series string) float64 {
	a.t.Helper()
	for line := range strings.Lines(string(a.get("/metrics").body)) {
		if text, ok := strings.CutPrefix(strings.TrimSpace(line), series+" "); ok {
			value, _ := strconv.ParseFloat(text, 64)
			return value
		}
	}
	a.t.Fatalf("there is no metric %s", series)
	return 0
}

// largeRun needs too much memory to count as short: its kernel alone has 72 MB.
var largeRun = []string{"example=random", "size=3000", "method=sinkhorn", "max_iterations=1"}

func TestTheQueueOnPostgreSQL(t *testing.T) {
	for _, test := range []func(*testing.T){
		TestALateJoinerGetsWhatItMissedEvenAfterARestart, TestSketchesGoOnlyToThoseWhoAsk, TestTheQueueTellsEachRunItsPlace,
		TestCancellingKeepsTheBounds, TestDeletingARunningRunFreesItsWorker, TestAPanicFailsOneMethodAlone,
		TestUnfinishedRunsGoOnAfterARestart, TestRunsThatACrashLeftRunningAreTakenUp, TestOnlyTheOwnerCancelsOrDeletes,
		TestShortRunsNeverWaitBehindLongOnes, TestLargeRunsTakeTurnsAtTheMemory, TestAFullQueueRefusesAtOnce,
		TestSendersTakeTurnsAndLeaveEachOtherRoom,
		TestOldRunsEndAsThePageSaid, TestTheOldestRunsMakeRoomAsThePageSaid,
		TestDeletingARunBySQLEndsItsWaitAndFreesItsWorker, TestANewerQueueIsRefused, TestHealthFailsWhileWritesAreStalled,
	} {
		_, name, _ := strings.Cut(runtime.FuncForPC(reflect.ValueOf(test).Pointer()).Name(), ".Test")
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t)
		})
	}
}

func TestShortRunsNeverWaitBehindLongOnes(t *testing.T) {
	letGo := make(chan struct{})
	api := startAPI(t, brisk, holding(letGo))
	var long []runBody
	for range 5 { // they look short, and are not
		long = append(long, api.start("example=random", "size=30", "method=network-simplex", "method=sinkhorn"))
	}
	last := api.follow(long[4], "")
	api.solve(smallPair()...)
	api.eventually("two long runs go and three wait", func() bool {
		return api.metric(`earthmover_queue_depth{lane="long"}`) == 3 && api.metric("earthmover_runs_running") == 2
	})
	api.solve(smallPair("method=network-simplex")...)

	close(letGo)
	results := slices.DeleteFunc(last.until("end"), func(m socketMessage) bool { return m.Type != "result" })
	if len(results) != 2 || results[0].Index != 0 || results[1].Result.Status == solve.Cancelled {
		t.Errorf("the follower of a run that made way got the results %+v", results)
	}
	for _, run := range long {
		api.expectEnd(run, store.Done)
	}
}

func TestLargeRunsTakeTurnsAtTheMemory(t *testing.T) {
	api := startAPI(t, withWorkers(4), holding(nil), func(c *Config) { c.Memory = 50 << 20 }) // less than one of them needs
	first := api.start(largeRun...)
	api.follow(first, "").next("progress")
	second, third := api.start(largeRun...), api.start(largeRun...)
	api.solve(smallPair()...)
	if running, waiting := api.metric("earthmover_runs_running"), api.metric(`earthmover_queue_depth{lane="long"}`); running > 2 || waiting != 2 {
		t.Errorf("%v runs go and %v wait", running, waiting)
	}
	api.expect(api.asOwner(http.MethodPost, second, "/cancel"), http.StatusOK)
	api.expectEnd(second, store.Cancelled)
	api.expect(api.asOwner(http.MethodDelete, first, ""), http.StatusNoContent)
	api.follow(third, "").next("progress")
}

func TestAFullQueueRefusesAtOnce(t *testing.T) {
	api := startAPI(t, withWorkers(0), func(c *Config) { c.MaxQueue = 2 })
	api.start(largeRun...)
	api.refused(api.post("/api/v1/runs", largeRun), http.StatusServiceUnavailable, "", "waiting")
	first, _ := api.start(smallPair()...), api.start(smallPair()...)
	if reply := api.expect(api.post("/api/v1/runs", smallPair()), http.StatusServiceUnavailable); reply.header.Get("Retry-After") == "" {
		t.Error("the refusal has no Retry-After")
	}
	if refused, waiting := api.metric(`earthmover_refusals_total{reason="queue"}`), api.metric(`earthmover_queue_depth{lane="short"}`); refused != 2 || waiting != 2 {
		t.Errorf("the metrics have %v refusals and %v waiting", refused, waiting)
	}
	api.asOwner(http.MethodPost, first, "/cancel")
	api.start(smallPair()...)
}

func TestSendersTakeTurnsAndLeaveEachOtherRoom(t *testing.T) {
	api := startAPI(t, withWorkers(0), behindProxy, func(c *Config) { c.MaxQueue = 8 })
	send := func(address string, steps int) apiReply {
		return api.post("/api/v1/runs", smallPair("max_iterations="+strconv.Itoa(steps)), "X-Forwarded-For", address)
	}
	var last runBody
	for steps := 1; steps <= 6; steps++ {
		last = decodeReply[runBody](api, api.expect(send("192.0.2.1", steps), http.StatusCreated))
	}
	api.refused(send("192.0.2.1", 7), http.StatusTooManyRequests, "", "Your network")
	api.expect(send("192.0.2.2", 21), http.StatusCreated)
	api.expect(send("192.0.2.2", 22), http.StatusCreated)
	api.expect(send("192.0.2.3", 31), http.StatusServiceUnavailable)

	var order []int
	api = api.restart(withWorkers(1), beforeSolving(func(_ context.Context, o solve.Options) { order = append(order, o.MaxIterations) }))
	api.expectEnd(last, store.Done)
	var remembered int
	if err := api.app.store.DB().QueryRow(`SELECT count(*) FROM runs WHERE sender <> 0`).Scan(&remembered); err != nil || remembered > 0 {
		t.Errorf("%d ended runs still have a sender (%v)", remembered, err)
	}
	api.stop()
	if want := []int{1, 21, 2, 22, 3, 4, 5, 6}; !slices.Equal(order, want) {
		t.Errorf("the runs went in the order %v, want %v", order, want)
	}
}

func (a *apiClient) expectText(path, text string) {
	a.t.Helper()
	if !bytes.Contains(a.get(path).body, []byte(text)) {
		a.t.Errorf("%s does not say %q", path, text)
	}
}

func (a *apiClient) isGone(run runBody) bool {
	return a.send(http.MethodGet, run.api(""), nil).status == http.StatusNotFound
}

func TestOldRunsEndAsThePageSaid(t *testing.T) {
	api := startAPI(t, hurried, func(c *Config) { c.Keep = 48 * time.Hour })
	old, recent := api.solve(smallPair()...), api.solve(smallPair()...)
	api.expectText("/", "for 2 days")
	api.expectText(old.URL, "This link ends on "+old.Created.AddDate(0, 0, 2).Format("2 January 2006 at 15:04"))
	if old.Expires.Sub(old.Created) != 48*time.Hour {
		t.Errorf("a run of %s expires at %s", old.Created, old.Expires)
	}
	if _, err := api.app.store.DB().Exec(`UPDATE runs SET created_at = $1 WHERE id = $2`, time.Now().Add(-49*time.Hour).UnixMicro(), old.ID); err != nil {
		t.Fatal(err)
	}
	api.eventually("the old run is gone", func() bool { return api.isGone(old) })
	api.reload(recent)
}

func TestTheOldestRunsMakeRoomAsThePageSaid(t *testing.T) {
	api := startAPI(t, hurried, func(c *Config) { c.MaxStorage = 250_000 })
	padded := []string{onLine("source", "0") + strings.Repeat("\n", 100_000), onLine("target", "1")}
	old := api.solve(padded...)
	api.expectText(old.URL, "when newer runs have taken another 149 kB")
	middle, _ := api.solve(padded...), api.solve(padded...)
	api.eventually("the oldest run is gone", func() bool { return api.isGone(old) })
	api.reload(middle)
}

func TestDeletingARunBySQLEndsItsWaitAndFreesItsWorker(t *testing.T) {
	api := startAPI(t, withWorkers(1), brisk)
	waited := make(chan int, 2)
	var sockets []socketClient
	for _, status := range []store.Status{store.Running, store.Queued} {
		go func() {
			waited <- api.post("/api/v1/runs", slices.Concat(endlessRun, []string{"wait=true"})).status
		}()
		var run runBody
		api.eventually("a run is "+string(status), func() bool {
			return api.app.store.DB().QueryRow(`SELECT id FROM runs WHERE status = $1`, status).Scan(&run.ID) == nil
		})
		sockets = append(sockets, api.follow(run, ""))
	}
	if _, err := api.app.store.DB().Exec(`DELETE FROM runs`); err != nil {
		t.Fatal(err)
	}
	for _, socket := range sockets {
		if end, status := socket.next("end"), <-waited; end.Status != store.Cancelled || status != http.StatusNotFound {
			t.Errorf("a follower hears %s, and wait=true gets %d", end.Status, status)
		}
	}
	api.solve(smallPair()...)
}

func TestANewerQueueIsRefused(t *testing.T) {
	api := startAPI(t)
	if _, err := api.app.store.DB().Exec(`INSERT INTO river_migration (line, version) VALUES ('main', 9999)`); err != nil {
		t.Fatal(err)
	}
	api.stop()
	if _, err := New(t.Context(), api.app.config); err == nil || !strings.Contains(err.Error(), "newer Earthmover") {
		t.Errorf("starting gives %v", err)
	}
}

func TestHealthFailsWhileWritesAreStalled(t *testing.T) {
	api := startAPI(t)
	run := api.solve(smallPair()...)
	driver, address, lock := "pgx", api.app.config.Database, `BEGIN; LOCK runs IN EXCLUSIVE MODE`
	if address == "" {
		driver, address, lock = "sqlite", filepath.Join(api.app.config.DataFolder, "earthmover.db"), `PRAGMA busy_timeout = 10000; BEGIN IMMEDIATE`
	}
	operator, err := sql.Open(driver, address)
	if err != nil {
		t.Fatal(err)
	}
	defer operator.Close()
	session, err := operator.Conn(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	defer session.Close()
	for _, step := range []struct {
		statement string
		status    int
	}{{lock, http.StatusServiceUnavailable}, {`ROLLBACK`, http.StatusOK}} {
		if _, err := session.ExecContext(t.Context(), step.statement); err != nil {
			t.Fatal(err)
		}
		api.eventually("the health is "+strconv.Itoa(step.status), func() bool { return api.send(http.MethodGet, "/healthz", nil).status == step.status })
		api.reload(run)
	}
}

func TestABackupOfARunningServerRestores(t *testing.T) {
	api := startAPI(t, holding(nil))
	done, running := api.solve(smallPair()...), api.start(smallPair("method=sinkhorn")...)
	api.follow(running, "").next("progress")
	folder := t.TempDir()
	file := filepath.Join(folder, "earthmover.db")
	if err := Backup(t.Context(), api.app.config.DataFolder, file); err != nil {
		t.Fatal(err)
	}
	if Backup(t.Context(), api.app.config.DataFolder, file) == nil || Backup(t.Context(), t.TempDir(), file+"2") == nil {
		t.Error("a backup replaced a file, or came from an empty folder")
	}
	if files, _ := os.ReadDir(folder); len(files) != 1 {
		t.Errorf("the backup is %d files", len(files))
	}
	restored := startAPI(t, func(c *Config) { c.DataFolder = folder })
	expectSameRun(api, restored, done)
	restored.expectEnd(running, store.Done)
	restored.expect(restored.asOwner(http.MethodDelete, done, ""), http.StatusNoContent)
}

func expectSameRun(one, other *apiClient, run runBody) {
	one.t.Helper()
	for _, route := range []string{"", "/plan.csv", "/points.csv", "/history.csv", "/figures/arrows.svg"} {
		if !bytes.Equal(one.get(run.api(route)).body, other.get(run.api(route)).body) {
			one.t.Errorf("%s differs", run.api(route))
		}
	}
}
