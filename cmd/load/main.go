// Command load measures a class that uploads all at once. It builds the app and starts it on
// loopback, and can aim at no other server.
package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"sync"
	"time"

	"earthmover/cmd/internal/harness"

	"github.com/alecthomas/kong"
)

const mostStudents = 1000

type flags struct {
	Students []int `default:"60,600" help:"Sizes of the classes, up to 1,000 each."`
	Side     int   `default:"64" enum:"32,64,128" help:"Pixels along the side of each picture."`
	Long     int   `default:"1" enum:"0,1,2,3,4" help:"Long runs that are started first."`
}

// Validate is called by kong.
func (f *flags) Validate() error {
	if slices.ContainsFunc(f.Students, func(n int) bool { return n < 1 || n > mostStudents }) {
		return fmt.Errorf("a class has 1 to %d students", mostStudents)
	}
	return nil
}

func main() {
	var settings flags
	parser := kong.Parse(&settings, kong.Description("Each student uploads two pictures, follows the progress and fetches a figure."))
	parser.FatalIfErrorf(measure(settings))
}

func measure(settings flags) error {
	workshop, err := harness.NewWorkshop()
	if err != nil {
		return err
	}
	defer workshop.Close()
	if err := os.Unsetenv("EARTHMOVER_DATABASE"); err != nil { // never fill a real one
		return err
	}
	harness.Header(fmt.Sprintf("Pictures of %d x %[1]d, beside long runs: %d", settings.Side, settings.Long),
		"students", "failed", "slowest accepted (s)", "slowest solved (s)", "median done (s)", "slowest done (s)", "peak memory (MB)")
	for _, students := range settings.Students {
		if err := workshop.Serve(func(server *harness.Server) error { return teach(server, students, settings) }); err != nil {
			return err
		}
	}
	return nil
}

func teach(server *harness.Server, students int, settings flags) error {
	var long []string
	for range settings.Long {
		id, err := startLongRun(server.URL)
		if err != nil {
			return err
		}
		long = append(long, id)
	}
	class := make([]*student, students)
	for i := range class {
		class[i] = newStudent(server.URL, i, settings.Side)
	}
	var working sync.WaitGroup
	bell := time.Now()
	for _, s := range class {
		working.Go(func() { s.err = s.work(bell) })
	}
	working.Wait()
	if len(long) > 0 && statusOf(server.URL, long[0]) != "running" {
		return errors.New("the long run was not going at the end")
	}

	var accepted, solved, done []float64
	for _, s := range class {
		if s.err != nil {
			fmt.Fprintln(os.Stderr, s.err)
			continue
		}
		accepted, solved, done = append(accepted, s.accepted), append(solved, s.solved), append(done, s.done)
	}
	if len(done) == 0 {
		return errors.New("no student got an answer")
	}
	slices.Sort(done)
	harness.Row("%d|%d|%.1f|%.1f|%.1f|%.1f|%.0f", students, students-len(done),
		slices.Max(accepted), slices.Max(solved), done[len(done)/2], slices.Max(done), server.PeakMegabytes())
	return nil
}
