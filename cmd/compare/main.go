// Command compare measures Earthmover beside its peers, and prints the tables of docs/performance.md.
// Run it from the repository, on a quiet machine.
package main

import (
	"errors"
	"regexp"

	"github.com/alecthomas/kong"

	"earthmover/cmd/internal/harness"
)

type bench struct {
	Tables    []string `arg:"" default:"targets" enum:"targets,growth,cores,kernels,slowest" help:"Which tables to print: ${enum}."`
	Corpus    string   `env:"EARTHMOVER_CORPUS" help:"A folder with dotmark/<class>/data<side>_1001.csv and _1002.csv. Without it, the pictures are generated."`
	Yardstick string   `help:"The Go module of a reference solver that takes two CSV grids and prints 'cost C total Ts'. Without it, those rows have no peer."`
	Python    string   `default:"/usr/bin/python3" help:"A Python that has POT."`
	Only      string   `help:"Print only the rows of the targets table that match this regular expression."`
	Verbose   bool     `help:"Print each input's times too."`

	*harness.Workshop `kong:"-"`
	only              *regexp.Regexp
	yardstick         string
}

func main() {
	var b bench
	parser := kong.Parse(&b)
	parser.FatalIfErrorf(b.run())
}

func (b *bench) run() (err error) {
	if b.only, err = regexp.Compile(b.Only); err != nil {
		return err
	}
	if b.Workshop, err = harness.NewWorkshop(); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, b.Close()) }()
	if b.Yardstick != "" {
		if b.yardstick, err = b.Build("yardstick", b.Yardstick, "."); err != nil {
			return err
		}
	}
	tables := map[string]func() error{"targets": b.targets, "growth": b.growth, "cores": b.cores, "kernels": b.kernels, "slowest": b.slowest}
	for _, name := range b.Tables {
		if err := tables[name](); err != nil {
			return err
		}
	}
	return nil
}
