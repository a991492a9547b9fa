package plan

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"earthmover/solve/internal/geom"
	"earthmover/solve/internal/kernel"
)

// objectiveBound returns a number that the entropic optimum is not below: the dual
//
//	a.h(f) + b.h(g) - epsilon <a x b, exp((f + g - C) / epsilon) - 1>,   h(x) = rho (1 - exp(-x / rho)), or x if balanced,
//
// at the plan's g and the best f for it, which the plan's row sums give. It is NaN if they are out of range.
func (p Certifier) objectiveBound(dense kernel.Gibbs, rows []float64) float64 {
	// The computed exponents are at least the true ones of potentials that are lower by this much.
	relative, absolute := dense.ExponentError(p.Geometry)
	sumError := geom.Roundoff * float64(len(p.B)+1000)
	supply, demand, damping := 1.0, 1.0, 1.0
	h := func(x float64) float64 { return x }
	if p.Rho > 0 {
		supply, demand, damping = floats.SumCompensated(p.A), floats.SumCompensated(p.B), p.Rho/(p.Rho+p.Epsilon)
		h = func(x float64) float64 { return -p.Rho * math.Expm1(-x/p.Rho) }
	}
	lists := geom.NewRows(2, len(rows))
	ofSources, moved, ofTargets := lists[0], lists[1], make([]float64, len(p.B))
	for i, sum := range rows {
		ratio := sum/p.A[i]*(1+sumError) + kernel.LeftOut*demand
		if !(ratio < 1e100) { // the exponential may have stopped growing
			return math.NaN()
		}
		softMinimum := dense.F[i] - relative*math.Abs(dense.F[i]) - absolute - p.Epsilon*math.Log(ratio)
		ofSources[i], moved[i] = h(damping*softMinimum), 1
		if p.Rho > 0 {
			moved[i] = math.Exp(-softMinimum / (p.Rho + p.Epsilon))
		}
	}
	for j, g := range dense.G {
		ofTargets[j] = h(g - relative*math.Abs(g))
	}
	first, firstSize := weightedSum(p.A, ofSources)
	second, secondSize := weightedSum(p.B, ofTargets)
	bound, size := first+second, firstSize+secondSize
	if p.Rho > 0 {
		mass, _ := weightedSum(p.A, moved)
		bound, size = bound-p.Epsilon*(mass-supply*demand), size+p.Epsilon*(mass+supply*demand)
	}
	if bound -= 32 * geom.Roundoff * size; math.IsInf(bound, 0) {
		return math.NaN()
	}
	return bound
}

// objectiveBoundAt is for a guess that comes without a dense plan at the problem's epsilon. It takes a pass of
// its own, so it is NaN for a large problem, where such a guess is an early one and its other bounds are quick.
func (p Certifier) objectiveBoundAt(ctx context.Context, g []float64) float64 {
	if len(p.A)*len(p.B) > 2048*2048 {
		return math.NaN()
	}
	dense := kernel.Gibbs{Epsilon: p.Epsilon, F: geom.Transform(ctx, p.Geometry, g), G: g, U: p.A, V: p.B}
	if total := floats.Sum(dense.F) + floats.Sum(g); math.IsNaN(total) || math.IsInf(total, 0) {
		return math.NaN()
	}
	rows, _, _ := dense.Sums(ctx, p.Geometry, false)
	return p.objectiveBound(dense, rows)
}
