// Package geom gives the costs of pairs of points on grids, clouds and matrices. It finds a point's best partners
// without visiting every pair, so that a method is written once.
//
// A function that takes a context returns early when it ends. Its outputs then mean nothing, and
// the caller must check.
package geom

import (
	"context"
	"math"

	"earthmover/solve/internal/vec"
)

// Lanes is the number of consecutive points that are searched together, as a block.
const Lanes = vec.Lanes

// Geometry gives the cost of every pair of a source and a target.
type Geometry interface {
	Size() (sources, targets int)
	Cost(source, target int) float64
	// Row returns the costs from one source to a span of targets. It may write them to scratch,
	// which must hold the span rounded up to whole blocks. The caller must not change them.
	Row(source int, span Span, scratch []float64) []float64
	// Transposed swaps the sources and the targets.
	Transposed() Geometry
	// Best finds for each source up to count targets with the least cost - g, among those where it is
	// below the source's limit. Nil limits are infinite. It calls found for each source that has
	// any, with the best first. Different blocks of sources may be reported at the same time.
	// Rounding may hide a target that is better by less than the slack.
	Best(ctx context.Context, g, limits []float64, count int, found func(source int, partners []Partner)) (slack float64)
	// Near returns, for each block of sources, spans that hold every target with cost - g below
	// the limit of one of its sources.
	Near(ctx context.Context, g, limits []float64) [][]Span
	// Coarsened merges each run of 2^shift points, whose weights are a and b, into one.
	Coarsened(a, b []float64, shifts Shifts) Geometry
	// Places returns coordinates in which nearby points have similar costs.
	Places() (sources, targets Points)
}

// Problem is a geometry with a positive weight on every point.
type Problem struct {
	Geometry
	A, B []float64
	// Scale is the size of a typical difference between costs. It is positive, and ignores huge ones.
	Scale float64
	// Lowest and Highest enclose the costs that are not huge.
	Lowest, Highest float64
	// Dearest is at least the highest cost, huge or forbidden.
	Dearest float64
}

// Span is the targets from From up to To. From is the start of a block.
type Span struct{ From, To int }

// Partner is a target with its cost less its potential.
type Partner struct {
	Target int32
	Value  float64
}

// Blocks returns how many blocks hold so many points.
func Blocks(points int) int { return (points + Lanes - 1) / Lanes }

// Scratch returns room for a row of so many costs.
func Scratch(targets int) []float64 { return make([]float64, Blocks(targets)*Lanes) }

func limitOf(limits []float64, source int) float64 {
	if limits == nil {
		return math.Inf(1)
	}
	return limits[source]
}
