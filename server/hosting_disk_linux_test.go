package server

import (
	"context"
	"errors"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"earthmover/server/internal/store"
	"earthmover/solve"
)

// withOwnMounts runs a test in a process whose mounts nobody else sees, and which vanish with it.
// Anyone but root gets there through a user namespace.
func withOwnMounts(t *testing.T, test func()) {
	if os.Getenv(childVariable) != "" {
		test()
		return
	}
	t.Parallel()
	child := childTest(t, "with its own mounts")
	child.SysProcAttr.Unshareflags = syscall.CLONE_NEWNS
	if os.Getuid() != 0 {
		child.SysProcAttr.Cloneflags = syscall.CLONE_NEWUSER
		child.SysProcAttr.UidMappings = []syscall.SysProcIDMap{{HostID: os.Getuid(), Size: 1}}
		child.SysProcAttr.GidMappings = []syscall.SysProcIDMap{{HostID: os.Getgid(), Size: 1}}
	}
	output, err := child.CombinedOutput()
	_, failed := errors.AsType[*exec.ExitError](err)
	switch {
	case failed:
		t.Fatalf("%v\n%s", err, output)
	case err != nil:
		t.Skipf("this system allows no mount namespace: %v", err)
	case strings.Contains(string(output), "--- SKIP"):
		t.Skipf("%s", output)
	}
}

// mount returns a new folder with a file system on it.
func mount(t *testing.T, arguments ...string) string {
	folder := t.TempDir()
	if output, err := exec.Command("mount", append(arguments, folder)...).CombinedOutput(); err != nil {
		t.Skipf("cannot mount: %v\n%s", err, output)
	}
	t.Cleanup(func() { _ = syscall.Unmount(folder, syscall.MNT_DETACH) })
	return folder
}

func inFolder(folder string) func(*Config) { return func(c *Config) { c.DataFolder = folder } }

func bytesLeftOn(t *testing.T, folder string) int64 {
	var disk syscall.Statfs_t
	if err := syscall.Statfs(folder, &disk); err != nil {
		t.Fatal(err)
	}
	return int64(disk.Bavail) * disk.Frsize
}

// fillUp takes every byte that is left, as another program might.
func fillUp(t *testing.T, folder string) (filler string) {
	file, err := os.CreateTemp(folder, "filler")
	for err == nil {
		_, err = file.Write(make([]byte, 1<<16))
	}
	if file.Close(); !errors.Is(err, syscall.ENOSPC) {
		t.Fatal(err)
	}
	return file.Name()
}

// heavyPair is quick to solve, and takes so many kB to store.
func heavyPair(kB int, more ...string) []string {
	return append([]string{onLine("source", "0") + strings.Repeat("\n", 1000*kB), onLine("target", "1")}, more...)
}

func (a *apiClient) expectWhole() {
	a.t.Helper()
	var verdict string
	if err := a.app.store.DB().QueryRow(`PRAGMA integrity_check`).Scan(&verdict); verdict != "ok" {
		a.t.Errorf("the database is %q (%v)", verdict, err)
	}
}

func TestADiskThatRunsHaveFilledCanBeEmptied(t *testing.T) {
	withOwnMounts(t, func() {
		disk := mount(t, "-t", "tmpfs", "-o", "size=4m", "tmpfs")
		api := startAPI(t, inFolder(disk), withWorkers(0))
		var runs []runBody
		for _, kB := range []int{800, 100, 20} {
			reply := api.post("/api/v1/runs", heavyPair(kB))
			for ; reply.status == http.StatusCreated; reply = api.post("/api/v1/runs", heavyPair(kB)) {
				runs = append(runs, decodeReply[runBody](api, reply))
			}
			api.refused(reply, http.StatusServiceUnavailable, "", "disk is full")
		}
		api.get("/healthz")
		api.expect(api.asOwner(http.MethodDelete, runs[0], ""), http.StatusNoContent)

		api = api.restart()
		for _, run := range runs[1:] {
			api.expectEnd(run, store.Done)
		}
		api = api.restart(hurried, func(c *Config) { c.MaxStorage = 300_000 })
		api.eventually("the cap has freed the disk", func() bool { return bytesLeftOn(t, disk) > 3_000_000 })
		api.get(runs[len(runs)-1].api("/plan.csv"))
		api = api.restart()
		api.solve(heavyPair(800)...)
		api.expectWhole()
	})
}

func TestAServerStartsOnAFullDiskAndMakesRoom(t *testing.T) {
	withOwnMounts(t, func() {
		for _, way := range []string{"a delete", "the cap"} {
			disk, logs := mount(t, "-t", "tmpfs", "-o", "size=6m", "tmpfs"), new(logBook)
			api := startAPI(t, inFolder(disk), withWorkers(0))
			large, unfinished := api.start(heavyPair(1200)...), api.start(smallPair("method=sinkhorn")...) // larger than the reserve
			api = api.restart(holding(nil))
			api.expectEnd(large, store.Done)
			kept := api.solve(smallPair()...)
			plan := string(api.get(kept.api("/plan.csv")).body)
			api = api.restart(withWorkers(0))
			if _, err := api.app.store.DB().Exec(`UPDATE river_job SET state = 'running' WHERE state = 'available'`); err != nil { // as a crash leaves it
				t.Fatal(err)
			}
			api.stop()

			fillUp(t, disk)
			api = api.restart(logs.keep)
			api.expectText(kept.api("/plan.csv"), plan)
			api.get(unfinished.URL)
			api.get("/healthz")
			api.refused(api.post("/api/v1/runs", heavyPair(200)), http.StatusServiceUnavailable, "", "disk is full")
			if !logs.has("the workers wait") {
				t.Error("the log does not say that the workers wait")
			}
			if fillUp(t, disk); way == "the cap" {
				api = api.restart(hurried, func(c *Config) { c.MaxStorage = 600_000 })
			} else {
				api.expect(api.asOwner(http.MethodDelete, large, ""), http.StatusNoContent)
			}
			api.expectEnd(unfinished, store.Done)
			api.solve(heavyPair(200)...)
			api.expectText(kept.api("/plan.csv"), plan)
			api.expectWhole()
			api.stop()
		}
	})
}

func TestAResultWaitsForRoomOnTheDisk(t *testing.T) {
	withOwnMounts(t, func() {
		disk, letGo, logs := mount(t, "-t", "tmpfs", "-o", "size=8m", "tmpfs"), make(chan struct{}), new(logBook)
		solving := make(chan struct{})
		api := startAPI(t, inFolder(disk), logs.keep, beforeSolving(func(context.Context, solve.Options) {
			close(solving)
			<-letGo
		}))
		accepted := api.start("example=random", "size=3000")
		<-solving
		api.eventually("the log is empty", func() bool {
			var busy int
			return api.app.store.DB().QueryRow(`PRAGMA wal_checkpoint(TRUNCATE)`).Scan(&busy, new(int), new(int)) == nil && busy == 0
		})
		filler := fillUp(t, disk)
		close(letGo)
		api.eventually("the result waits", func() bool { return logs.has("run waits for the database") })
		api.get(accepted.URL)
		if err := os.Remove(filler); err != nil {
			t.Fatal(err)
		}
		api.expectEnd(accepted, store.Done)
		api.expectWhole()
	})
}

// A copy of a mounted image has only what the file system has sent to its device, as after a power cut.
func TestWhatWasAnsweredOutlastsAPowerCut(t *testing.T) {
	withOwnMounts(t, func() {
		image := filepath.Join(t.TempDir(), "image")
		if output, err := exec.Command("/sbin/mkfs.ext4", "-q", image, "16M").CombinedOutput(); err != nil {
			t.Skipf("cannot make a file system: %v\n%s", err, output)
		}
		api := startAPI(t, inFolder(mount(t, "-o", "loop", image)), withWorkers(0))
		afterPowerCut := func() *apiClient {
			cut := filepath.Join(t.TempDir(), "image")
			if output, err := exec.Command("cp", image, cut).CombinedOutput(); err != nil {
				t.Fatalf("%v\n%s", err, output)
			}
			return startAPI(t, inFolder(mount(t, "-o", "loop", cut)))
		}
		run := api.start(smallPair()...)
		afterPowerCut().expectEnd(run, store.Done)
		api.expect(api.asOwner(http.MethodDelete, run, ""), http.StatusNoContent)
		if !afterPowerCut().isGone(run) {
			t.Error("a deleted run is back")
		}
	})
}
