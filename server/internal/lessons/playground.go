package lessons

import (
	"cmp"
	"fmt"
	"html/template"
	"strings"

	"earthmover/solve"
)

// PlaygroundLink opens the lesson's problem in the playground.
func (l *Lesson) PlaygroundLink() (template.URL, error) {
	run := l.Runs[l.Playground.Run]
	posed, err := l.Pose(run)
	link := "/playground?" + posed.state(run)
	if l.Playground.Against != "" {
		link += "&versus=" + l.Runs[l.Playground.Against].Method
	}
	if l.Playground.Mode != "" {
		link += "&mode=" + l.Playground.Mode
	}
	return template.URL(link), err
}

// state writes a run as the playground's address has it. Nothing in it needs escaping, which keeps it short.
func (p Posed) state(run Run) string {
	side := func(points []Point) string {
		written := make([]string, len(points))
		for i, point := range points {
			written[i] = fmt.Sprintf("%.4g,%.4g,%.4g", point[0], point[1], point[2])
		}
		return strings.Join(written, "_")
	}
	state := fmt.Sprintf("source=%s&target=%s&cost=%s&method=%s",
		side(p.Source), side(p.Target), cmp.Or(p.Cost.Kind, solve.SquaredEuclidean), cmp.Or(run.Method, "auto"))
	if run.Epsilon > 0 {
		state += fmt.Sprintf("&epsilon=%g", run.Epsilon)
	}
	return state
}
