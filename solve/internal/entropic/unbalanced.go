package entropic

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"earthmover/solve/internal/geom"
	"earthmover/solve/internal/vec"
)

// Unbalanced is Sinkhorn with a penalty rho KL on each marginal in place of the constraint (Chen and
// Zhang, 3.7). The proximal map of that penalty damps each update by rho / (rho + epsilon).
type Unbalanced struct {
	iterate
	rho          float64
	kernel       geom.Kernel
	next         *sweep
	terms, zeros []float64
}

// NewUnbalanced stops when no potential changes by more than the tolerance, in epsilons.
func NewUnbalanced(spec Spec, rho float64) *Unbalanced {
	kernel, start := spec.kernel(), newIterate(spec)
	kernel.Damping = rho / (rho + spec.Epsilon)
	clear(start.g)
	longer := max(spec.Size())
	return &Unbalanced{start, rho, geom.NewKernel(kernel), newSweep(spec, start.g), make([]float64, longer), make([]float64, longer)}
}

// Advance implements [plan.Method]. A step is a sweep over the rows and the columns.
func (s *Unbalanced) Advance(ctx context.Context, steps int) (taken int, done bool) {
	for next := s.next; taken < steps && !done; taken++ {
		if s.kernel.Sweep(ctx, next.f, next.fitted, next.g); ctx.Err() != nil {
			break
		}
		next.marginalError = math.NaN()
		s.accept(next)
		// Raising f and lowering g by a constant leaves the plan alone, and the updates find the best
		// constant only at the rate epsilon / rho. It has a closed form.
		floats.AddConst((s.softMinimum(s.A, next.f)-s.softMinimum(s.B, next.fitted))/2, next.fitted)
		done = floats.Distance(next.fitted, next.g, math.Inf(1)) <= s.Tolerance*s.Epsilon
		next.g, next.fitted = next.fitted, next.g
	}
	return taken, done
}

// softMinimum returns -rho log sum weights exp(-potentials / rho).
func (s *Unbalanced) softMinimum(weights, potentials []float64) float64 {
	terms := s.terms[:len(weights)]
	least := vec.MinDifference(potentials, s.zeros)
	vec.ExpDifference(terms, potentials, s.zeros, least, 1/s.rho)
	return least - s.rho*math.Log(vec.Dot(terms, weights))
}
