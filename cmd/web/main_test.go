package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"log/slog"
	"net"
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
	config := settings.config(&net.TCPAddr{IP: net.IPv6loopback})
	if settings.Addr != "127.0.0.1:9" || config.Workers != 0 || config.MaxTime != 90*time.Second || config.BaseURL != "https://transport.example" ||
		!strings.HasSuffix(config.DataFolder, "earthmover") || !config.LoopbackOnly || settings.config(&net.TCPAddr{IP: net.IPv4zero}).LoopbackOnly {
		t.Errorf("got %+v", config)
	}
}

func TestLimitsAreWrittenAsPeopleWriteThem(t *testing.T) {
	t.Setenv("EARTHMOVER_TRUSTED_PROXY", "::1,10.0.0.0/8")
	settings, parser := newParser()
	if _, err := parser.Parse(strings.Fields("--keep 90d --max-storage 20GB --memory 1GiB --log-level debug --database postgres://me:secret@db/runs")); err != nil {
		t.Fatal(err)
	}
	config := settings.config(new(net.TCPAddr))
	if config.Keep != 90*24*time.Hour || config.MaxStorage != 20e9 || config.Memory != 1<<30 ||
		fmt.Sprint(config.TrustedProxies) != "[::1/128 10.0.0.0/8]" || !config.Logger.Enabled(t.Context(), slog.LevelDebug) {
		t.Errorf("got %+v", config)
	}
	if place := settings.dataPlace(); place != "PostgreSQL, at db/runs" {
		t.Errorf("the data is said to be in %s", place)
	}
}

func TestBadFlagsAreRefusedByName(t *testing.T) {
	for flag, value := range map[string]string{
		"--database": "mysql://db/runs", "--max-time": "0s", "--workers": "many", "--keep": "30", "--max-storage": "20",
		"--memory": "lots", "--trusted-proxy": "nginx", "--rate": "0", "--max-queue": "0", "--log-format": "xml",
	} {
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
