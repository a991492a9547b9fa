package server

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"net/netip"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"earthmover/server/internal/httpx"
	"earthmover/server/internal/store"
	"earthmover/solve"

	"golang.org/x/sync/errgroup"
)

// A logBook keeps all that a server logs.
type logBook struct {
	mutex sync.Mutex
	text  bytes.Buffer
}

func (l *logBook) keep(c *Config) {
	c.Logger = slog.New(slog.NewJSONHandler(l, &slog.HandlerOptions{Level: slog.LevelDebug}))
}

func (l *logBook) Write(line []byte) (int, error) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return l.text.Write(line)
}

func (l *logBook) has(words string) bool {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return strings.Contains(l.text.String(), words)
}

func behindProxy(c *Config) { c.TrustedProxies = []netip.Prefix{netip.MustParsePrefix("127.0.0.1/32")} }

func TestOtherSitesCannotStartCancelOrDelete(t *testing.T) {
	api := startAPI(t, func(c *Config) { c.BaseURL = "https://transport.example" })
	run := api.solve(smallPair()...)
	for _, from := range [][]string{
		{"Origin", "https://elsewhere.example"}, {"Origin", "null"}, {"Origin", "http://127.0.0.1:1"},
		{"Sec-Fetch-Site", "cross-site"}, {"Sec-Fetch-Site", "same-site"},
	} {
		api.refused(api.post("/api/v1/runs", smallPair(), from...), http.StatusForbidden, "", "another site")
		owner := append(from, "Authorization", "Bearer "+run.OwnerToken)
		for route, method := range map[string]string{"/cancel": http.MethodPost, "/delete": http.MethodPost, "": http.MethodDelete} {
			api.refused(api.send(method, run.api(route), nil, owner...), http.StatusForbidden, "", "another site")
		}
		api.expect(api.send(http.MethodGet, run.URL+"/embed", nil, from...), http.StatusOK)
	}
	for _, from := range [][]string{{"Origin", api.web.URL}, {"Origin", "https://transport.example"}, {"Sec-Fetch-Site", "same-origin"}} {
		api.expect(api.post("/api/v1/runs", smallPair(), from...), http.StatusCreated)
	}
}

func TestALoopbackServerAnswersToItsOwnNames(t *testing.T) {
	api := startAPI(t, func(c *Config) { c.LoopbackOnly, c.BaseURL = true, "https://transport.example" })
	for _, host := range []string{"localhost:8080", "LOCALHOST", "app.localhost", "127.0.0.1", "[::1]:8080", "transport.example"} {
		api.expect(api.send(http.MethodGet, "/healthz", nil, "Host", host), http.StatusOK)
	}
	for _, host := range []string{"elsewhere.example:8080", "localhost.elsewhere.example", "127.0.0.1.elsewhere.example", "192.0.2.1"} {
		api.refused(api.send(http.MethodGet, "/", nil, "Host", host, "X-Forwarded-Host", "localhost"), http.StatusForbidden, "", "--base-url")
	}
}

func TestForwardedHeadersCountOnlyFromANamedProxy(t *testing.T) {
	forwarded := []string{"X-Forwarded-Proto", "https", "X-Forwarded-Host", "transport.example"}
	for trusted, api := range map[bool]*apiClient{false: startAPI(t), true: startAPI(t, behindProxy)} {
		reply := api.post("/api/v1/runs", smallPair(), forwarded...)
		page := api.send(http.MethodGet, decodeReply[runBody](api, reply).URL, nil, forwarded...)
		secure, linked := strings.Contains(reply.header.Get("Set-Cookie"), "Secure"), bytes.Contains(page.body, []byte("https://transport.example/"))
		if secure != trusted || linked != trusted {
			t.Errorf("trusted is %v, the cookie's Secure is %v, and links to the forwarded host are %v", trusted, secure, linked)
		}
	}
}

func TestEachAddressHasItsRateAndLoopbackHasNone(t *testing.T) {
	slow := func(c *Config) { c.Rate = 1 }
	direct, proxied := startAPI(t, slow), startAPI(t, slow, behindProxy)
	read := func(api *apiClient, via string) apiReply {
		return api.post("/api/v1/readings", smallPair()[:1], "X-Forwarded-For", via)
	}
	for range 5 {
		direct.expect(read(direct, "192.0.2.1"), http.StatusOK)
	}
	for _, same := range [][]string{{"192.0.2.1", "192.0.2.1:99", "127.0.0.1, 192.0.2.1"}, {"2001:db8::1", "2001:db8::2", "2001:db8::3, 127.0.0.1"}} {
		proxied.expect(read(proxied, same[0]), http.StatusOK)
		proxied.expect(read(proxied, same[1]), http.StatusOK)
		if reply := proxied.expect(read(proxied, same[2]), http.StatusTooManyRequests); len(reply.header.Get("Retry-After")) != 2 {
			t.Errorf("at one a minute, Retry-After is %q", reply.header.Get("Retry-After"))
		}
		proxied.expect(proxied.send(http.MethodGet, "/", nil, "X-Forwarded-For", same[0]), http.StatusOK)
	}
}

func TestOpenWebsocketsAreBounded(t *testing.T) {
	api := startAPI(t, withWorkers(0))
	api.app.clients.Most.Sockets = 2
	class := netip.MustParseAddr("192.0.2.1")
	if _, err := api.app.clients.Enter(class, httpx.Usage{Requests: 1, Sockets: 1}, false); err != nil {
		t.Fatal(err)
	}
	if _, err := api.app.clients.Enter(class, httpx.Usage{Requests: 1, Sockets: 1}, false); httpx.Explain(err, nil).Status != http.StatusTooManyRequests {
		t.Errorf("past its half, an address gets %v", err)
	}
	run := api.start(smallPair()...)
	socket := api.follow(run, "")
	api.refused(api.send(http.MethodGet, run.api("/progress"), nil, "Connection", "Upgrade", "Upgrade", "websocket"), http.StatusServiceUnavailable, "", "connections")
	api.reload(run)
	socket.Close()
	api.eventually("the socket is free", func() bool { return api.metric("earthmover_open_websockets") == 1 })
	api.follow(run, "").next("status")
}

func TestSecretsStayOutOfPagesLogsAndMetrics(t *testing.T) {
	logs := new(logBook)
	api := startAPI(t, logs.keep)
	run := api.solve(smallPair()...)
	for _, reply := range []apiReply{
		api.asOwner(http.MethodPost, run, "/cancel"), api.asOwner(http.MethodGet, run, ""), api.get(run.api("/plan.csv")),
		api.send(http.MethodGet, run.URL, nil, "Authorization", "Bearer "+run.OwnerToken), api.get(run.URL + "/embed"),
	} {
		if bytes.Contains(reply.body, []byte(run.OwnerToken)) || reply.header.Get("X-Robots-Tag") != "noindex" {
			t.Errorf("this has the token, or may be indexed: %v %.100s", reply.header, reply.body)
		}
	}
	api.send(http.MethodGet, "/no/such/"+run.ID, nil)
	api.eventually("the run is logged", func() bool { return logs.has(`"msg":"run ended"`) && logs.has(`"route":"/runs/:id"`) })
	if logs.has(run.OwnerToken) || logs.has(run.ID) || bytes.Contains(api.get("/metrics").body, []byte(run.ID)) {
		t.Error("the log or the metrics give away a run")
	}
	for _, series := range []string{`earthmover_runs_ended_total{status="done"}`, `earthmover_run_waiting_seconds_count{lane="short"}`, "earthmover_run_solving_seconds_count"} {
		if got := api.metric(series); got != 1 {
			t.Errorf("%s is %v", series, got)
		}
	}
}

// beginUpload sends the head of a request whose body is yet to come.
func (a *apiClient) beginUpload(path string) net.Conn {
	a.t.Helper()
	connection, err := net.Dial("tcp", a.web.Listener.Addr().String())
	if err != nil {
		a.t.Fatal(err)
	}
	a.t.Cleanup(func() { connection.Close() })
	_ = connection.SetDeadline(time.Now().Add(time.Minute))
	fmt.Fprintf(connection, "POST %s HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/x-www-form-urlencoded\r\nContent-Length: 9000\r\n\r\n", path)
	return connection
}

func TestSlowClientsAreTimedOutAndPatientOnesAreNot(t *testing.T) {
	letGo := make(chan struct{})
	api := startAPI(t, hurried, beforeSolving(func(context.Context, solve.Options) { <-letGo }))
	body, contentType := encodeParts(smallPair("wait=true"))
	var patient errgroup.Group
	patient.Go(func() error {
		response, err := http.Post(api.web.URL+"/api/v1/runs", contentType, body)
		if err != nil {
			return err
		}
		defer response.Body.Close()
		if answer, _ := io.ReadAll(response.Body); !bytes.Contains(answer, []byte(store.Done)) {
			return fmt.Errorf("a client that waited for its run got %s", answer)
		}
		return nil
	})
	stalled, dripping, unread := api.beginUpload("/api/v1/runs"), api.beginUpload("/api/v1/runs"), api.beginUpload("/nowhere")
	go func() {
		for err := error(nil); err == nil; time.Sleep(50 * time.Millisecond) {
			_, err = dripping.Write([]byte("a"))
		}
	}()
	if line, err := bufio.NewReader(stalled).ReadString('\n'); !strings.Contains(line, "408") {
		t.Errorf("a stalled upload gets %q (%v)", line, err)
	}
	for _, connection := range []net.Conn{dripping, unread} {
		if _, err := io.ReadAll(connection); errors.Is(err, os.ErrDeadlineExceeded) {
			t.Error("a slow client kept its connection")
		}
	}
	time.Sleep(100 * time.Millisecond)
	close(letGo)
	if err := patient.Wait(); err != nil {
		t.Error(err)
	}
}

func TestAStalledDownloadGivesUpItsPlace(t *testing.T) {
	t.Parallel() // it sits out the 500 seconds that the sockets' buffers earn
	logs := new(logBook)
	api := startAPI(t, logs.keep, func(c *Config) { c.second = 10 * time.Millisecond })
	run := api.solve("example=random", "size=600", "method=sinkhorn", "epsilon=10")
	response, err := http.Get(api.web.URL + run.api("/plan.csv")) // over 20 MB, and never read
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	api.eventually("the download is dropped", func() bool { return logs.has(`"route":"/api/v1/runs/:id/plan.csv"`) })
	if _, err := io.Copy(io.Discard, response.Body); err == nil {
		t.Error("a download that was cut off looks whole")
	}
}
