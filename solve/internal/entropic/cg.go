package entropic

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"earthmover/solve/internal/geom"
	"earthmover/solve/internal/vec"
)

// conjugateGradient solves positive definite systems.
type conjugateGradient struct {
	most, total                         int
	residual, scaled, direction, mapped []float64
}

// operator sets product to a matrix times x.
type operator func(product, x []float64)

func newConjugateGradient(size, most int) *conjugateGradient {
	room := geom.NewRows(4, size)
	return &conjugateGradient{most: most, residual: room[0], scaled: room[1], direction: room[2], mapped: room[3]}
}

// solve sets x so that apply(x) is near rhs: within the relative tolerance, or after the most steps.
func (c *conjugateGradient) solve(ctx context.Context, x, rhs []float64, tolerance float64, apply, precondition operator) {
	clear(x)
	copy(c.residual, rhs)
	precondition(c.direction, rhs)
	size := vec.Dot(rhs, c.direction)
	enough := tolerance * tolerance * size
	for step := 0; step < c.most && size > enough && ctx.Err() == nil; step++ {
		c.total++
		apply(c.mapped, c.direction)
		curvature := vec.Dot(c.direction, c.mapped)
		if !(curvature > 0) {
			return
		}
		vec.AddScaled(x, c.direction, size/curvature)
		vec.AddScaled(c.residual, c.mapped, -size/curvature)
		precondition(c.scaled, c.residual)
		previous := size
		size = vec.Dot(c.residual, c.scaled)
		floats.AddScaledTo(c.direction, c.scaled, size/previous, c.direction)
	}
}
