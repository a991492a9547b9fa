package lessons

import (
	"fmt"
	"math"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"earthmover/solve"
)

// Run is a problem and a way to solve it.
type Run struct {
	Problem string
	// Method is one of the solvers, or one of the rules of thumb in fillOrders.
	Method             string
	Epsilon, Tolerance float64
	// Steps stops the method early.
	Steps int
	// Power replaces the problem's cost by the distance to this power.
	Power float64
	// Trace asks for both bounds along the way.
	Trace bool
	// Prices replaces the solver's target potentials.
	Prices []float64
	// Places moves the points: x and y of each source, then of each target.
	Places []float64
}

const (
	// mostMovable is the most points that a reader may move, so that dragging stays cheap.
	mostMovable = 24
	mostSteps   = 100_000
)

// With returns the run as a figure's controls have changed it.
func (r Run) With(query url.Values) (Run, error) {
	fields := []struct {
		name      string
		low, high float64
		most      int
		set       func(values []float64)
	}{
		{"epsilon", 1e-4, 1e3, 1, func(v []float64) { r.Epsilon = v[0] }},
		{"power", 0.1, 10, 1, func(v []float64) { r.Power = v[0] }},
		{"steps", 1, mostSteps, 1, func(v []float64) { r.Steps = int(v[0]) }},
		{"prices", -1e3, 1e3, mostMovable, func(v []float64) { r.Prices = v }},
		{"places", -1e3, 1e3, 2 * mostMovable, func(v []float64) { r.Places = v }},
	}
	for _, field := range fields {
		if !query.Has(field.name) {
			continue
		}
		var values []float64
		for text := range strings.SplitSeq(query.Get(field.name), ",") {
			value, err := strconv.ParseFloat(text, 64)
			if err != nil || math.IsNaN(value) || value < field.low || value > field.high {
				return r, refuse(field.name, "%s must hold numbers from %g to %g.", field.name, field.low, field.high)
			}
			if values = append(values, value); len(values) > field.most {
				return r, refuse(field.name, "%s has too many numbers: the limit is %d.", field.name, field.most)
			}
		}
		field.set(values)
	}
	return r, nil
}

func refuse(field, format string, args ...any) error {
	return &solve.InputError{Field: field, Message: fmt.Sprintf(format, args...)}
}

// Posed is a run's problem with its points in place.
type Posed struct {
	Source, Target []Point
	Cost           solve.Cost
}

// Pose lays out the problem of a run.
func (l *Lesson) Pose(run Run) (Posed, error) {
	problem := l.Problems[run.Problem]
	sources := problem.Source.points()
	points := slices.Concat(sources, problem.Target.points())
	posed := Posed{points[:len(sources)], points[len(sources):], solve.Cost{Kind: problem.Cost}}
	switch {
	case problem.Source.isPicture() || problem.Target.isPicture():
		return posed, refuse("", "Pictures are solved as a run of their own, with POST /api/v1/runs.")
	case run.Places != nil && len(run.Places) != 2*len(points):
		return posed, refuse("places", "places needs an x and a y for each of the %d points.", len(points))
	case run.Prices != nil && len(run.Prices) != len(posed.Target):
		return posed, refuse("prices", "prices needs a number for each of the %d targets.", len(posed.Target))
	}
	for k, value := range run.Places {
		points[k/2][k%2] = value
	}
	switch run.Power {
	case 0:
	case 1:
		posed.Cost = solve.Cost{Kind: solve.Euclidean}
	case 2:
		posed.Cost = solve.Cost{Kind: solve.SquaredEuclidean}
	default:
		posed.Cost = solve.Cost{Kind: solve.Power, Exponent: run.Power}
	}
	return posed, nil
}

// Small reports whether the problem is solved at once, by any method.
func (p Posed) Small() bool { return len(p.Source)+len(p.Target) <= 4*mostMovable }

func (p Posed) problem() solve.Problem {
	return solve.Problem{Source: measure(p.Source), Target: measure(p.Target), Cost: p.Cost}
}
