package main

import (
	"bufio"
	"encoding/json"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"
)

const asServer = "EARTHMOVER_TEST_AS_SERVER"

// TestMain lets a test start this binary as the real program.
func TestMain(m *testing.M) {
	if os.Getenv(asServer) != "" {
		main()
		return
	}
	m.Run()
}

type process struct {
	*exec.Cmd
	t    *testing.T
	site string
}

func startProcess(t *testing.T, data string) *process {
	t.Helper()
	p := &process{Cmd: exec.CommandContext(t.Context(), os.Args[0], "--addr", "127.0.0.1:0", "--data", data), t: t}
	p.Env = []string{asServer + "=1"}
	output, err := p.StdoutPipe()
	if err == nil {
		err = p.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = p.Wait() })
	greeting, err := bufio.NewReader(output).ReadString('\n')
	if err != nil {
		t.Fatal(err)
	}
	p.site = strings.TrimSpace(greeting[strings.Index(greeting, "http://"):])
	return p
}

type runState struct{ ID, Status, Error string }

func (p *process) decode(response *http.Response, err error) (run runState) {
	p.t.Helper()
	if err == nil {
		defer response.Body.Close()
		err = json.NewDecoder(response.Body).Decode(&run)
	}
	if err != nil {
		p.t.Fatal(err)
	}
	return run
}

func (p *process) await(run runState, status string) runState {
	p.t.Helper()
	for deadline := time.Now().Add(30 * time.Second); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		if run = p.decode(http.Get(p.site + "/api/v1/runs/" + run.ID)); run.Status == status {
			return run
		}
	}
	p.t.Fatalf("the run is %s, not %s", run.Status, status)
	return run
}

func TestARunOutlivesItsProcessUntilItHasDiedThreeTimes(t *testing.T) {
	data := t.TempDir()
	p := startProcess(t, data)
	endless, _ := url.ParseQuery("example=random&size=300&method=sinkhorn&epsilon=1e-7&tolerance=1e-100&max_iterations=1e12")
	run := p.decode(http.PostForm(p.site+"/api/v1/runs", endless))
	signals := []os.Signal{os.Kill, syscall.SIGTERM, os.Kill, os.Kill}
	if runtime.GOOS == "windows" { // which cannot send SIGTERM
		signals = []os.Signal{os.Kill, os.Kill, os.Kill}
	}
	for _, signal := range signals {
		p.await(run, "running")
		if err := p.Process.Signal(signal); err != nil {
			t.Fatal(err)
		}
		if err := p.Wait(); signal == syscall.SIGTERM && err != nil {
			t.Errorf("after SIGTERM: %v", err)
		}
		p = startProcess(t, data)
	}
	if failed := p.await(run, "failed"); !strings.Contains(failed.Error, "3 times") {
		t.Errorf("the reason is %q", failed.Error)
	}
}
