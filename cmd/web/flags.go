package main

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strconv"
	"time"

	"github.com/alecthomas/kong"
)

type flags struct {
	Addr     string           `default:"127.0.0.1:8080" help:"Where to listen. Default: ${default}."  placeholder:"HOST:PORT"`
	Data     string           `default:"${data}" type:"path" help:"Folder of the embedded SQLite database. Default: ${default}." placeholder:"FOLDER"`
	Database string           `help:"A postgres:// URL. Not supported yet." placeholder:"URL"`
	Workers  int              `default:"${workers}" help:"Runs solved at once; 0 serves pages and solves nothing. Default: ${default}." placeholder:"N"`
	MaxTime  time.Duration    `default:"10m" help:"The most solving time that one run gets. Default: ${default}." placeholder:"DURATION"`
	BaseURL  string           `name:"base-url" help:"The public address, for links and previews behind a proxy." placeholder:"URL"`
	Version  kong.VersionFlag `env:"-" help:"Print the version and exit."`
}

func newParser() (*flags, *kong.Kong) {
	settings := new(flags)
	return settings, kong.Must(settings,
		kong.Name("earthmover"),
		kong.Description("Finds the cheapest way to move one picture or point cloud onto another, with its proof."),
		kong.DefaultEnvars("EARTHMOVER"),
		kong.Vars{"data": defaultDataFolder(), "workers": strconv.Itoa(max(2, runtime.GOMAXPROCS(0))), "version": version()},
	)
}

// Validate is called by kong.
func (f *flags) Validate() error {
	switch {
	case f.Database != "":
		return errors.New("--database is not supported yet: this release keeps its runs in SQLite. Leave it out, and choose a folder with --data")
	case f.MaxTime <= 0:
		return errors.New("--max-time must be positive, like 90s or 10m")
	}
	return nil
}

// defaultDataFolder follows each system's custom for a program's own data.
func defaultDataFolder() string {
	home, _ := os.UserHomeDir() // without one, the folder is under the working directory
	parent := cmp.Or(os.Getenv("XDG_DATA_HOME"), filepath.Join(home, ".local", "share"))
	switch runtime.GOOS {
	case "darwin":
		parent = filepath.Join(home, "Library", "Application Support")
	case "windows":
		parent = cmp.Or(os.Getenv("LocalAppData"), home)
	}
	return filepath.Join(parent, "earthmover")
}

func version() string {
	release := "(devel)"
	if build, ok := debug.ReadBuildInfo(); ok {
		release = cmp.Or(build.Main.Version, release)
	}
	return "earthmover " + release + ", " + runtime.Version()
}
