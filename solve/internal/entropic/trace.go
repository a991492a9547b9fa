package entropic

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"earthmover/solve/internal/geom"
	"earthmover/solve/internal/kernel"
)

// Start returns the matrix that Sinkhorn and Greenkhorn rescale first: exp(-cost / epsilon), with mass 1.
func Start(ctx context.Context, spec Spec) *kernel.Gibbs {
	f, g := kernel.Logs(spec.A), kernel.Logs(spec.B)
	floats.Scale(-spec.Epsilon, f)
	floats.Scale(-spec.Epsilon, g)
	// Counting from the least cost keeps the largest entry from underflowing.
	floats.AddConst(floats.Min(geom.Transform(ctx, spec.Geometry, make([]float64, len(g)))), f)
	start := &kernel.Gibbs{Epsilon: spec.Epsilon, F: f, G: g, U: spec.A, V: spec.B}
	if rows, _, _ := start.Sums(ctx, spec.Geometry, false); ctx.Err() == nil {
		floats.AddConst(-spec.Epsilon*math.Log(floats.Sum(rows)), f)
	}
	return start
}
