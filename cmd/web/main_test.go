package main

import (
	"bufio"
	"context"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"
)

func TestFlagsOverrideTheEnvironment(t *testing.T) {
	t.Setenv("EARTHMOVER_ADDR", "127.0.0.1:9")
	t.Setenv("EARTHMOVER_MAX_TIME", "90s")
	t.Setenv("EARTHMOVER_BASE_URL", "https://transport.example")
	t.Setenv("EARTHMOVER_WORKERS", "7")
	settings, parser := newParser()
	if _, err := parser.Parse([]string{"--workers", "0"}); err != nil {
		t.Fatal(err)
	}
	want := flags{Addr: "127.0.0.1:9", Data: settings.Data, MaxTime: 90 * time.Second, BaseURL: "https://transport.example"}
	if *settings != want || !strings.HasSuffix(settings.Data, "earthmover") {
		t.Errorf("got %+v", *settings)
	}
}

func TestBadFlagsAreRefusedByName(t *testing.T) {
	for flag, value := range map[string]string{"--database": "postgres://db/runs", "--max-time": "0s", "--workers": "many"} {
		_, parser := newParser()
		if _, err := parser.Parse([]string{flag, value}); err == nil || !strings.Contains(err.Error(), flag) {
			t.Errorf("%s %s: %v", flag, value, err)
		}
	}
}

func TestServeAnswersAtThePrintedAddressAndStops(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	settings := &flags{Addr: "127.0.0.1:0", Data: t.TempDir(), Workers: 1}
	printed, out := io.Pipe()
	stopped := make(chan error)
	go func() {
		err := serve(ctx, settings, out)
		out.CloseWithError(err)
		stopped <- err
	}()
	line, err := bufio.NewReader(printed).ReadString('\n')
	if err != nil {
		t.Fatal(err)
	}
	response, err := http.Get(strings.TrimSpace(line[strings.Index(line, "http://"):]) + "/healthz")
	if err != nil {
		t.Fatal(err)
	}
	if response.Body.Close(); response.StatusCode != http.StatusOK {
		t.Errorf("healthz answers %s", response.Status)
	}
	if err := serve(ctx, settings, io.Discard); err == nil || !strings.Contains(err.Error(), "another Earthmover") {
		t.Errorf("a second server on the same data: %v", err)
	}
	stop()
	if err := <-stopped; err != nil {
		t.Error(err)
	}
}
