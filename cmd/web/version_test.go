package main

import (
	"runtime"
	"runtime/debug"
	"testing"
)

func TestTheVersionNamesTheReleaseAndTheCommit(t *testing.T) {
	expect := func(got, want string) {
		t.Helper()
		if want += ", " + runtime.Version(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	build := &debug.BuildInfo{
		Main:     debug.Module{Version: "v0.3.0"},
		Settings: []debug.BuildSetting{{Key: "vcs.revision", Value: "0a1b2c"}, {Key: "vcs.modified", Value: "true"}},
	}
	expect(versionLine(nil, false), "earthmover (devel), commit unknown")
	expect(versionLine(build, true), "earthmover v0.3.0, commit 0a1b2c with changes")
	version, build.Settings[1].Value = "1.2.0", "false"
	defer func() { version = "" }()
	expect(versionLine(build, true), "earthmover 1.2.0, commit 0a1b2c")
}
