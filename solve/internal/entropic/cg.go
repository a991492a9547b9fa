package entropic

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"earthmover/solve/internal/geom"
	"earthmover/solve/internal/vec"
)

// conjugateGradient solves positive definite systems, with a diagonal preconditioner.
type conjugateGradient struct {
	most, total                         int
	residual, scaled, direction, mapped []float64
}

func newConjugateGradient(size, most int) conjugateGradient {
	room := geom.NewRows(4, size)
	return conjugateGradient{most, 0, room[0], room[1], room[2], room[3]}
}

// solve sets x so that apply(x) is near rhs: within the relative tolerance, or after the most steps.
func (c *conjugateGradient) solve(ctx context.Context, x, rhs, diagonal []float64, tolerance float64, apply func(product, x []float64)) {
	clear(x)
	copy(c.residual, rhs)
	floats.DivTo(c.direction, rhs, diagonal)
	size := vec.Dot(rhs, c.direction)
	enough := tolerance * tolerance * size
	for step := 0; step < c.most && size > enough && ctx.Err() == nil; step++ {
		apply(c.mapped, c.direction)
		curvature := vec.Dot(c.direction, c.mapped)
		if c.total++; !(curvature > 0) {
			return
		}
		vec.AddScaled(x, c.direction, size/curvature)
		vec.AddScaled(c.residual, c.mapped, -size/curvature)
		floats.DivTo(c.scaled, c.residual, diagonal)
		previous := size
		size = vec.Dot(c.residual, c.scaled)
		floats.AddScaledTo(c.direction, c.scaled, size/previous, c.direction)
	}
}
