// Command papers reruns the comparisons of the five papers on the built-in examples, and prints the
// tables of docs/methods.md. Run it from the repository, on a quiet machine.
package main

import (
	"errors"

	"github.com/alecthomas/kong"

	"earthmover/cmd/internal/harness"
)

type experiments struct {
	Tables []string `arg:"" optional:"" enum:"hou,chen,brauer,an,block" help:"Whose experiments to run: ${enum}. The default is all."`
	Corpus string   `env:"EARTHMOVER_CORPUS" help:"A folder with dotmark/<class>/data32_1001.csv and _1002.csv, for Chen and Zhang's table."`

	server *harness.Server
}

func main() {
	var e experiments
	parser := kong.Parse(&e)
	parser.FatalIfErrorf(e.run())
}

func (e *experiments) run() (err error) {
	workshop, err := harness.NewWorkshop()
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, workshop.Close()) }()
	tables := map[string]func() error{"hou": e.houJiaLi, "chen": e.chenZhang, "brauer": e.brauer, "an": e.an, "block": e.blockGerber}
	if len(e.Tables) == 0 {
		e.Tables = []string{"hou", "chen", "brauer", "an", "block"}
	}
	return workshop.Serve(func(server *harness.Server) error {
		e.server = server
		for _, name := range e.Tables {
			if err := tables[name](); err != nil {
				return err
			}
		}
		return nil
	})
}

// race runs some methods on one problem.
func (e *experiments) race(methods []string, fields ...string) (harness.Run, error) {
	for _, method := range methods {
		fields = append(fields, "method="+method)
	}
	return e.server.Solve(fields...)
}
