package main

import (
	"cmp"
	"runtime"
	"runtime/debug"
)

// version is set by a release, with -ldflags "-X main.version=1.2.0".
var version string

// versionLine names the release and the commit. Go records the commit in `go build`, but not in `go run`.
func versionLine(build *debug.BuildInfo, known bool) string {
	if !known {
		build = new(debug.BuildInfo)
	}
	commit, changes := "unknown", ""
	for _, setting := range build.Settings {
		switch {
		case setting.Key == "vcs.revision":
			commit = setting.Value
		case setting.Key == "vcs.modified" && setting.Value == "true":
			changes = " with changes"
		}
	}
	return "earthmover " + cmp.Or(version, build.Main.Version, "(devel)") + ", commit " + commit + changes + ", " + runtime.Version()
}
