package main

import (
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"time"

	"earthmover/cmd/internal/harness"
	"earthmover/solve"
)

// timing is one solve.
type timing struct {
	Seconds, Cost float64
	Steps         int
}

// contender solves an input and says how long that took.
type contender func(*harness.Server, input) (timing, error)

var errNoYardstick = errors.New("no yardstick was given")

// uploaded times the app from upload to answer. It insists on the status, and fetches the routes afterwards.
func uploaded(status string, fields []string, routes ...string) contender {
	return func(server *harness.Server, in input) (timing, error) {
		run, err := server.Solve(append(in.fields(), fields...)...)
		if err != nil {
			return timing{}, err
		}
		result := run.Results[0]
		if result.Status != status {
			return timing{}, fmt.Errorf("%s ended %s, not %s", in.name, result.Status, status)
		}
		for _, route := range routes {
			if _, err := server.Get(run, route); err != nil {
				return timing{}, err
			}
		}
		return timing{run.Seconds, result.Cost, result.Iterations}, nil
	}
}

// alone times the library.
func alone(options solve.Options) contender {
	return func(_ *harness.Server, in input) (timing, error) {
		began := time.Now()
		result, err := solve.Solve(context.Background(), in.problem, options)
		if err != nil {
			return timing{}, err
		}
		if result.Method == "multiscale" && result.Status != solve.Optimal {
			return timing{}, fmt.Errorf("%s ended %s", in.name, result.Status)
		}
		return timing{time.Since(began).Seconds(), result.Cost, result.Iterations}, nil
	}
}

//go:embed peer.py
var peerScript string

func (b *bench) pot(method string, epsilon, tolerance float64, sweeps int) contender {
	return func(_ *harness.Server, in input) (t timing, err error) {
		request, err := json.Marshal(map[string]any{"kind": in.kind(), "source": in.source, "target": in.target,
			"cost": in.problem.Cost.Kind, "method": method, "epsilon": epsilon, "tolerance": tolerance, "sweeps": sweeps})
		if err != nil {
			return t, err
		}
		python := exec.Command(b.Python, "-c", peerScript, string(request))
		python.Stderr = os.Stderr
		output, err := python.Output()
		if err != nil {
			return t, fmt.Errorf("%s could not run POT (on Debian, install python3-pot): %w", b.Python, err)
		}
		return t, json.Unmarshal(output, &t)
	}
}

// reference takes the yardstick's own clock, which leaves out its reading.
func (b *bench) reference(_ *harness.Server, in input) (t timing, err error) {
	if b.yardstick == "" {
		return t, errNoYardstick
	}
	output, err := exec.Command(b.yardstick, in.source, in.target).Output()
	if err != nil {
		return t, err
	}
	_, err = fmt.Sscanf(strings.Join(strings.Fields(string(output)), " "), "cost %g total %gs", &t.Cost, &t.Seconds)
	return t, err
}

// typical repeats a quick solve, and takes the median of three.
func typical(solver contender, server *harness.Server, in input) (timing, error) {
	first, err := solver(server, in)
	if err != nil || first.Seconds > 1.5 {
		return first, err
	}
	second, secondErr := solver(server, in)
	third, thirdErr := solver(server, in)
	first.Seconds = max(min(first.Seconds, second.Seconds), min(max(first.Seconds, second.Seconds), third.Seconds))
	return first, errors.Join(secondErr, thirdErr)
}
