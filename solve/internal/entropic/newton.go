package entropic

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"earthmover/solve/internal/geom"
	"earthmover/solve/internal/vec"
)

// Newton is the Sinkhorn-Newton method of Brauer, Clason, Lorenz and Wirth. Each step solves
//
//	[diag(P 1)  P         ] [df]             [a - P 1 ]
//	[P'         diag(P' 1)] [dg] = epsilon * [b - P' 1]
//
// by conjugate gradients with the diagonal as preconditioner. The paper's method converges only from
// a good start, so this one has three safeguards: a Sinkhorn sweep when a marginal is far off, a
// ridge on the diagonal that fades with the error, and a line search.
//
// Vectors hold the sources' values, then the targets'.
type Newton struct {
	iterate
	plan   newtonPlan
	kernel geom.Kernel
	cg     conjugateGradient
	// forcing is the relative residual at which CG stops. If it is 0, it tightens as the error falls.
	forcing float64

	weights, potentials, sums, residual, direction, scalings, product, zeros []float64
	stalled                                                                  bool
}

// newtonPlan is the plan as the primal or the dual form holds it.
type newtonPlan interface {
	// moveTo makes it the plan of the potentials, and writes its sums. If scalings is not nil, the
	// new plan is the old one with its rows and columns multiplied by them.
	moveTo(ctx context.Context, sums, potentials, scalings []float64)
	// multiply sets the sources' part of product to P times the targets' part of x, and the reverse.
	multiply(ctx context.Context, product, x []float64)
}

// NewNewtonPrimal keeps the plan as a matrix, and rescales it in every step (Algorithm 1).
func NewNewtonPrimal(spec Spec, cgIterations int, cgTolerance float64) *Newton {
	kernel := spec.kernel()
	kernel.Streamed = true
	return newNewton(spec, newPrimalPlan(spec), geom.NewKernel(kernel), cgIterations, cgTolerance)
}

// NewNewtonDual keeps only the potentials, and multiplies by the kernel (Algorithm 2).
func NewNewtonDual(spec Spec, cgIterations int, cgTolerance float64) *Newton {
	kernel := geom.NewKernel(spec.kernel())
	return newNewton(spec, newDualPlan(spec, kernel), kernel, cgIterations, cgTolerance)
}

func newNewton(spec Spec, plan newtonPlan, kernel geom.Kernel, cgIterations int, cgTolerance float64) *Newton {
	weights := slices.Concat(spec.A, spec.B)
	room := geom.NewRows(7, len(weights))
	s := &Newton{newIterate(spec), plan, kernel, newConjugateGradient(len(weights), cmp.Or(cgIterations, 300)), cgTolerance,
		weights, room[0], room[1], room[2], room[3], room[4], room[5], room[6], true}
	copy(s.potentials[len(spec.A):], s.g)
	return s
}

// InnerIterations counts the conjugate gradient steps.
func (s *Newton) InnerIterations() int { return s.cg.total }

// Advance implements [plan.Method]. A step is a Newton step.
func (s *Newton) Advance(ctx context.Context, steps int) (taken int, done bool) {
	for ; taken < steps && !done; taken++ {
		if s.stalled || s.farOff() {
			s.sinkhornSweep(ctx)
		}
		s.findDirection(ctx)
		if s.stalled = !s.searchLine(ctx); !s.stalled {
			s.plan.moveTo(ctx, s.sums, s.potentials, s.scalings)
		}
		if ctx.Err() != nil {
			break
		}
		s.accept(&sweep{f: s.potentials[:len(s.A)], g: s.potentials[len(s.A):], marginalError: floats.Distance(s.sums, s.weights, 1)})
		done = s.converged()
	}
	return taken, done
}

// farOff reports whether some marginal is where the exponential is nothing like its tangent.
func (s *Newton) farOff() bool {
	const factor = 8
	for k, sum := range s.sums {
		if !(sum < factor*s.weights[k] && s.weights[k] < factor*sum) {
			return true
		}
	}
	return false
}

func (s *Newton) sinkhornSweep(ctx context.Context) {
	f, g := s.potentials[:len(s.A)], s.potentials[len(s.A):]
	fitted := s.product[:len(g)]
	s.kernel.Sweep(ctx, f, fitted, g)
	s.kernel.Sweep(ctx, f, g, fitted)
	copy(g, fitted)
	s.plan.moveTo(ctx, s.sums, s.potentials, nil)
}

// findDirection sets s.direction to Newton's step, in epsilons.
func (s *Newton) findDirection(ctx context.Context) {
	floats.SubTo(s.residual, s.weights, s.sums)
	miss := floats.Norm(s.residual, 1)
	diagonal := s.scalings
	for k, sum := range s.sums {
		diagonal[k] = max(sum, 1e-3*s.weights[k]) * (1 + min(miss, 1)/100 + 1e-12)
	}
	s.cg.solve(ctx, s.direction, s.residual, diagonal, cmp.Or(s.forcing, min(0.1, max(math.Sqrt(miss), 0.1*s.Tolerance/miss))), func(product, x []float64) {
		s.plan.multiply(ctx, product, x)
		for k, value := range x {
			product[k] += diagonal[k] * value
		}
	})
}

// searchLine halves the step until the dual objective rises, then takes it and leaves its scalings.
// Near the solution that rise is lost in rounding, so halving the marginal error will also do.
func (s *Newton) searchLine(ctx context.Context) bool {
	const longestStep, tries = 12, 12
	sources := len(s.A)
	slope, linear := vec.Dot(s.direction, s.residual), vec.Dot(s.direction, s.weights)
	mass, miss := floats.Sum(s.sums[:sources]), floats.Norm(s.residual, 1)
	length := min(1, longestStep/floats.Norm(s.direction, math.Inf(1)))
	for try := 0; try < tries && slope > 0 && ctx.Err() == nil; try, length = try+1, length/2 {
		vec.ExpDifference(s.scalings, s.zeros, s.direction, 0, length)
		s.plan.multiply(ctx, s.product, s.scalings)
		vec.Multiply(s.product, s.product, s.scalings, 1)
		rise := length*linear - (floats.Sum(s.product[:sources]) - mass)
		if rise > 1e-4*length*slope+1e-14 || floats.Distance(s.product, s.weights, 1) < (1-length/2)*miss {
			vec.AddScaled(s.potentials, s.direction, length*s.Epsilon)
			return true
		}
	}
	return false
}
