package main

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

// openTerminal returns the two ends of a pseudo-terminal.
func openTerminal(t *testing.T) (person, program *os.File) {
	t.Helper()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	person, err := os.OpenFile("/dev/ptmx", os.O_RDWR, 0)
	check(err)
	t.Cleanup(func() { person.Close() })
	check(unix.IoctlSetPointerInt(int(person.Fd()), unix.TIOCSPTLCK, 0))
	number, err := unix.IoctlGetInt(int(person.Fd()), unix.TIOCGPTN)
	check(err)
	program, err = os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|unix.O_NOCTTY, 0)
	check(err)
	return person, program
}

func TestCtrlCOnATerminalGivesTheBoundsSoFar(t *testing.T) {
	person, program := openTerminal(t)
	ctx, giveUp := context.WithTimeout(t.Context(), time.Minute)
	defer giveUp()
	endless := "solve --json --example random --size 300 --method sinkhorn --epsilon 1e-7 --tolerance 1e-100 --max-iterations 1e12"
	command := exec.CommandContext(ctx, os.Args[0], strings.Fields(endless)...)
	var printed bytes.Buffer
	command.Env, command.Stdin, command.Stdout, command.Stderr = []string{asServer + "=1"}, program, &printed, program
	command.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	if err := errors.Join(command.Start(), program.Close()); err != nil {
		t.Fatal(err)
	}
	screen := bufio.NewReader(person)
	for line, err := "", error(nil); !strings.Contains(line, " gap "); line, err = screen.ReadString('\r') {
		if err != nil {
			t.Fatalf("no bar came: %v", err)
		}
	}
	if _, err := person.WriteString("\x03"); err != nil {
		t.Fatal(err)
	}
	_, _ = io.Copy(io.Discard, screen) // it ends with an error when the program has gone
	var run struct {
		Status  string
		Results []struct {
			Cost       float64
			LowerBound *float64 `json:"lower_bound"`
		}
	}
	if err := errors.Join(command.Wait(), json.Unmarshal(printed.Bytes(), &run)); err != nil {
		t.Fatal(err)
	}
	if best := run.Results[0]; run.Status != "cancelled" || best.LowerBound == nil || !(*best.LowerBound < best.Cost) {
		t.Errorf("it printed %s", &printed)
	}
}
