package server

import (
	"context"
	"errors"
	"math"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"earthmover/server/internal/store"
	"earthmover/solve"

	"github.com/gorilla/websocket"
)

// socketMessage is any message of the websocket.
type socketMessage struct {
	Type, Method               string
	Status                     store.Status
	Position, Index, Iteration int
	Cost                       *float64
	Result                     store.Result
	Shipments                  [][3]float64
}

type socketClient struct {
	t testing.TB
	*websocket.Conn
}

func (a *apiClient) follow(run runBody, query string) socketClient {
	a.t.Helper()
	socket, response, err := websocket.DefaultDialer.Dial("ws"+strings.TrimPrefix(a.web.URL, "http")+run.api("/progress"+query), nil)
	if err != nil {
		a.t.Fatal(err)
	}
	response.Body.Close()
	a.t.Cleanup(func() { socket.Close() })
	return socketClient{a.t, socket}
}

// until returns the messages up to and including the next one of a type.
func (s socketClient) until(kind string) (messages []socketMessage) {
	s.t.Helper()
	for len(messages) == 0 || messages[len(messages)-1].Type != kind {
		var message socketMessage
		if err := errors.Join(s.SetReadDeadline(time.Now().Add(time.Minute)), s.ReadJSON(&message)); err != nil {
			s.t.Fatalf("no %s message after %+v: %v", kind, messages, err)
		}
		messages = append(messages, message)
	}
	return messages
}

func (s socketClient) next(kind string) socketMessage {
	s.t.Helper()
	messages := s.until(kind)
	return messages[len(messages)-1]
}

// outline lists the types of some messages, each stretch once.
func outline(messages []socketMessage) string {
	var types []string
	for _, message := range messages {
		types = append(types, message.Type)
	}
	return strings.Join(slices.Compact(types), " ")
}

// beforeSolving makes the solver call something first.
func beforeSolving(prelude func(context.Context, solve.Options)) func(*Config) {
	return func(c *Config) {
		c.solve = func(ctx context.Context, problem solve.Problem, options solve.Options) (*solve.Result, error) {
			prelude(ctx, options)
			return solve.Solve(ctx, problem, options)
		}
	}
}

// holding keeps sinkhorn from starting until it is let go, or its context ends.
func holding(letGo <-chan struct{}) func(*Config) {
	return beforeSolving(func(ctx context.Context, options solve.Options) {
		if options.Method != "sinkhorn" {
			return
		}
		options.OnProgress(solve.Progress{Cost: math.NaN(), LowerBound: math.Inf(-1), MarginalError: math.NaN()})
		options.OnSketch([]solve.Shipment{{Source: 0, Target: 0, Mass: 1}})
		options.OnSketch([]solve.Shipment{{Source: 1, Target: 2, Mass: 1}})
		select {
		case <-letGo:
		case <-ctx.Done():
		}
	})
}

// endlessRun is a run that the real solver does not finish.
var endlessRun = []string{"example=random", "size=300", "method=sinkhorn", "epsilon=1e-7", "tolerance=1e-100", "max_iterations=1e12"}

func TestALateJoinerGetsWhatItMissedEvenAfterARestart(t *testing.T) {
	api := startAPI(t)
	run := api.start("example=random", "size=50", "method=auto", "method=sinkhorn")
	live := api.follow(run, "").until("end")
	done, plan := api.get(run.api("")).body, api.get(run.api("/plan.csv?result=1")).body

	api = api.restart()
	socket := api.follow(run, "")
	late := socket.until("end")
	for _, messages := range [][]socketMessage{live, late} {
		if got := outline(messages); got != "status progress result progress result end" {
			t.Fatalf("the messages are: %s", got)
		}
		last, result, end := messages[len(messages)-3], messages[len(messages)-2], messages[len(messages)-1]
		if last.Index != 1 || last.Method != "sinkhorn" || last.Iteration != result.Result.Iterations || *last.Cost != float64(result.Result.Cost) || end.Status != store.Done {
			t.Errorf("the last messages are %+v, %+v and %+v", last, result, end)
		}
	}
	steps := len(api.table(run.api("/history.csv"))) + len(api.table(run.api("/history.csv?result=1")))
	if detailed := api.follow(run, "?history=true").until("end"); len(detailed) != steps+4 || len(late) >= len(detailed) {
		t.Errorf("of %d steps, the replay has %d messages, and %d with history=true", steps, len(late), len(detailed))
	}
	if _, _, err := socket.ReadMessage(); !websocket.IsCloseError(err, websocket.CloseNormalClosure) {
		t.Errorf("after the end: %v", err)
	}
	if !slices.Equal(done, api.get(run.api("")).body) || !slices.Equal(plan, api.get(run.api("/plan.csv?result=1")).body) {
		t.Error("the run or its plan changed in the restart")
	}
}

func TestSketchesGoOnlyToThoseWhoAsk(t *testing.T) {
	letGo := make(chan struct{})
	api := startAPI(t, holding(letGo))
	run := api.start(smallPair("method=sinkhorn")...)
	plain, early := api.follow(run, ""), api.follow(run, "?sketches=true")
	for early.next("sketch").Shipments[0] != [3]float64{1, 2, 1} {
	}
	late := api.follow(run, "?sketches=true").until("sketch")
	if outline(late) != "status progress sketch" || late[1].Cost != nil || late[2].Shipments[0] != [3]float64{1, 2, 1} {
		t.Errorf("a late joiner got %+v", late)
	}
	close(letGo)
	if got := outline(plain.until("end")); strings.Contains(got, "sketch") {
		t.Errorf("a client that did not ask got: %s", got)
	}
}

func TestAClientThatNeverReadsHoldsUpNobody(t *testing.T) {
	const flood = 300_000 // far more than the buffers of a socket hold
	joined := make(chan struct{})
	api := startAPI(t, beforeSolving(func(_ context.Context, options solve.Options) {
		<-joined
		for step := range flood {
			options.OnProgress(solve.Progress{Iteration: step})
		}
	}))
	run := api.start(smallPair()...)
	stalled, reader := api.follow(run, ""), api.follow(run, "")
	close(joined)
	if end := reader.next("end"); end.Status != store.Done {
		t.Errorf("the run ended as %s", end.Status)
	}
	if caughtUp := stalled.until("end"); len(caughtUp) >= flood || !strings.HasSuffix(outline(caughtUp), "progress result end") {
		t.Errorf("the slow client got %d messages: %s", len(caughtUp), outline(caughtUp))
	}
}

func TestTheQueueTellsEachRunItsPlace(t *testing.T) {
	letGo := make(chan struct{})
	api := startAPI(t, withWorkers(1), holding(letGo))
	api.follow(api.start(smallPair("method=sinkhorn")...), "").next("progress")
	second, third := api.start(smallPair("method=auto", "method=sinkhorn")...), api.start(smallPair("method=network-simplex")...)
	watcher, socket := api.follow(second, ""), api.follow(third, "")
	if status := socket.next("status"); third.Status != store.Queued || status.Status != store.Queued || status.Position != 2 {
		t.Fatalf("the third run is %s, and hears %+v", third.Status, status)
	}
	api.refused(api.send(http.MethodGet, third.api("/plan.csv"), nil), http.StatusConflict, "", "queued")

	cancelled := decodeReply[runBody](api, api.expect(api.asOwner(http.MethodPost, second, "/cancel"), http.StatusOK))
	if cancelled.Status != store.Cancelled || len(cancelled.Results) != 2 || cancelled.Results[1].Status != solve.Cancelled || cancelled.Results[0].Cost.Known() {
		t.Errorf("cancelled in the queue: %+v", cancelled)
	}
	api.refused(api.send(http.MethodGet, second.api("/figures/arrows.png"), nil), http.StatusConflict, "", "no plan")
	if end, status := watcher.next("end"), socket.next("status"); end.Status != store.Cancelled || status.Position != 1 {
		t.Errorf("the followers hear %+v and %+v", end, status)
	}
	close(letGo)
	if end := socket.next("end"); end.Status != store.Done || api.reload(second).Status != store.Cancelled {
		t.Errorf("the third run ended as %s, and the second is %s", end.Status, api.reload(second).Status)
	}
}

func TestCancellingKeepsTheBounds(t *testing.T) {
	api := startAPI(t)
	optimum := float64(api.solve(endlessRun[:2]...).Results[0].Cost)
	run := api.start(slices.Concat(endlessRun, []string{"method=multiscale"})...)
	socket := api.follow(run, "")
	socket.next("progress")
	api.expect(api.asOwner(http.MethodPost, run, "/cancel"), http.StatusOK)
	socket.next("end")
	got := api.reload(run)
	if got.Status != store.Cancelled || got.Results[0].Status != solve.Cancelled || got.Results[1].Status != solve.Cancelled {
		t.Fatalf("after cancelling: %+v", got)
	}
	expectBounds(t, got.Results[0], optimum)
	api.get(run.api("/plan.csv"))
}

func TestDeletingARunningRunFreesItsWorker(t *testing.T) {
	api := startAPI(t, withWorkers(1))
	run := api.start(endlessRun...)
	socket := api.follow(run, "")
	socket.next("progress")
	api.expect(api.asOwner(http.MethodDelete, run, ""), http.StatusNoContent)
	socket.next("end")
	api.solve(smallPair()...)
	api.refused(api.send(http.MethodGet, run.api(""), nil), http.StatusNotFound, "")
}

func TestTimeLimits(t *testing.T) {
	var limits []time.Duration
	api := startAPI(t, func(c *Config) { c.MaxTime = 200 * time.Millisecond }, beforeSolving(func(_ context.Context, options solve.Options) {
		limits = append(limits, options.TimeLimit)
	}))
	race := api.solve(slices.Concat(endlessRun, []string{"method=sinkhorn", "time_limit=1e300"})...)
	api.solve(smallPair("time_limit=0.05")...)
	if limits[0] != 100*time.Millisecond || limits[1] > limits[0] || limits[2] != 50*time.Millisecond {
		t.Errorf("the solver was given %v", limits)
	}
	for _, result := range race.Results {
		if result.Status != solve.Limit || !result.Cost.Known() || !result.LowerBound.Known() {
			t.Errorf("out of time: %+v", result)
		}
	}
}

func TestAPanicFailsOneMethodAlone(t *testing.T) {
	api := startAPI(t, withWorkers(1), beforeSolving(func(_ context.Context, options solve.Options) {
		if options.Method == "sinkhorn" {
			panic("index out of range")
		}
	}))
	alone := api.start(smallPair("method=sinkhorn", "wait=true")...)
	if alone.Status != store.Failed || alone.Results[0].Status != store.MethodFailed || !strings.Contains(alone.Results[0].Error, "sinkhorn") {
		t.Errorf("a lone panic gives %+v", alone)
	}
	race := api.solve(smallPair("method=sinkhorn", "method=auto")...)
	if race.Results[0].Status != store.MethodFailed || race.Results[1].Status != solve.Optimal || race.Results[1].Requested != "auto" {
		t.Errorf("a panic in a race gives %+v", race.Results)
	}
	api.get(race.api("/figures/curves.svg"))
	api.get(race.api("/points.csv"))
}

func TestUnfinishedRunsGoOnAfterARestart(t *testing.T) {
	api := startAPI(t, withWorkers(1), holding(nil))
	race := api.start("example=random", "size=30", "method=auto", "method=sinkhorn")
	queued := api.start(smallPair()...)
	socket := api.follow(race, "")
	first := socket.next("result").Result
	socket.next("progress")

	api = api.restart(withWorkers(0))
	if got := api.reload(race); got.Status != store.Queued || len(got.Results) != 1 {
		t.Fatalf("the interrupted race is %s with %d results", got.Status, len(got.Results))
	}
	api = api.restart()
	if got := outline(api.follow(race, "").until("end")); !strings.HasSuffix(got, "progress result progress result end") {
		t.Errorf("the messages are: %s", got)
	}
	if got := api.reload(race); got.Status != store.Done || got.Results[0].Seconds != first.Seconds || got.Results[1].Status == solve.Cancelled {
		t.Errorf("the race ended as %+v", got)
	}
	if end := api.follow(queued, "").next("end"); end.Status != store.Done {
		t.Errorf("the queued run ended as %s", end.Status)
	}
}

func TestRunsThatACrashLeftRunningAreTakenUp(t *testing.T) {
	api := startAPI(t, withWorkers(0))
	once, always := api.start(smallPair()...), api.start(smallPair()...)
	for _, statement := range []string{
		`UPDATE river_job SET state = 'running', attempt = 1, attempted_at = '2001-01-01 00:00:00'`,
		`UPDATE runs SET status = 'running', attempts = CASE id WHEN '` + always.ID + `' THEN 3 ELSE 1 END`,
	} {
		if _, err := api.app.store.DB().Exec(statement); err != nil {
			t.Fatal(err)
		}
	}
	api = api.restart(hurried)
	if end := api.follow(once, "").next("end"); end.Status != store.Done {
		t.Errorf("a run that was interrupted once ended as %s", end.Status)
	}
	if end := api.follow(always, "").next("end"); end.Status != store.Failed || !strings.Contains(api.reload(always).Error, "3 times") {
		t.Errorf("a run that keeps crashing ended as %s: %s", end.Status, api.reload(always).Error)
	}
}

func TestTheWebsocketRefusesPlainRequestsAndOtherSites(t *testing.T) {
	api := startAPI(t)
	run := api.solve(smallPair()...)
	api.refused(api.send(http.MethodGet, run.api("/progress"), nil), http.StatusBadRequest, "", "websocket")
	api.refused(api.send(http.MethodGet, run.api("/progress"), nil, "Connection", "Upgrade", "Upgrade", "websocket",
		"Sec-WebSocket-Version", "13", "Origin", "https://elsewhere.example"), http.StatusForbidden, "")
}
