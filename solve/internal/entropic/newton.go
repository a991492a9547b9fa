package entropic

import (
	"cmp"
	"context"
	"slices"

	"earthmover/solve/internal/geom"
	"earthmover/solve/internal/kernel"
)

// mostCGSteps is the default for one Newton step.
const mostCGSteps = 300

// Newton is the Sinkhorn-Newton method of Brauer, Clason, Lorenz and Wirth. Each step solves
//
//	[diag(P 1)  P         ] [df]             [a - P 1 ]
//	[P'         diag(P' 1)] [dg] = epsilon * [b - P' 1]
//
// by conjugate gradients with the diagonal as preconditioner, and adds df and dg to the potentials. The paper's
// method converges only from a good start, so a [newtonPoint] has safeguards: a Sinkhorn sweep when a marginal
// is far off, a ridge on the diagonal that fades with the error, and a line search. If it stalls even so, it takes
// its further steps as a [continuation] in epsilon.
type Newton struct {
	iterate
	form   newtonForm
	at     *newtonPoint
	watch  watch
	rescue *continuation // nil until it stalls
}

// newtonForm is what a run of Newton steps keeps from one epsilon to the next.
type newtonForm struct {
	// hold returns the plan, and the kernel for Sinkhorn sweeps.
	hold func(Spec) (newtonPlan, kernel.Kernel)
	cg   *conjugateGradient
	// forcing is the relative residual at which CG stops. If it is 0, it tightens as the error falls.
	forcing float64
	penalty *penalty // nil if the marginals are constraints
}

// NewNewtonPrimal keeps the plan as a matrix, and rescales it in every step (Algorithm 1).
func NewNewtonPrimal(spec Spec, cgIterations int, cgTolerance float64) *Newton {
	rows := geom.NewRows(spec.Size())
	return newNewton(spec, cgIterations, cgTolerance, func(spec Spec) (newtonPlan, kernel.Kernel) {
		wanted := spec.kernel()
		wanted.Streamed = true
		return newPrimalPlan(spec, rows), kernel.New(wanted)
	})
}

// NewNewtonDual keeps only the potentials, and multiplies by the kernel (Algorithm 2).
func NewNewtonDual(spec Spec, cgIterations int, cgTolerance float64) *Newton {
	return newNewton(spec, cgIterations, cgTolerance, func(spec Spec) (newtonPlan, kernel.Kernel) {
		k := kernel.New(spec.kernel())
		return newDualPlan(spec, k), k
	})
}

func newNewton(spec Spec, cgIterations int, cgTolerance float64, hold func(Spec) (newtonPlan, kernel.Kernel)) *Newton {
	start := newIterate(spec)
	form := newtonForm{hold: hold, cg: newConjugateGradient(len(spec.A)+len(spec.B), cmp.Or(cgIterations, mostCGSteps)), forcing: cgTolerance}
	return &Newton{iterate: start, form: form, at: form.at(spec, slices.Concat(make([]float64, len(spec.A)), start.g)), watch: watch{patience: newtonPatience}}
}

// InnerIterations counts the conjugate gradient steps.
func (s *Newton) InnerIterations() int { return s.form.cg.total }

// Advance implements [plan.Method]. A step is a Newton step.
func (s *Newton) Advance(ctx context.Context, steps int) (taken int, done bool) {
	for ; taken < steps && !done && s.step(ctx); taken++ {
		done = s.rescue == nil && s.converged() || s.rescue.converged()
	}
	return taken, done
}

func (s *Newton) step(ctx context.Context) bool {
	// A step after convergence means that the certificate disagreed: the potentials have lost their digits.
	if s.rescue == nil && (s.watch.stalled() || s.converged()) {
		s.at, s.rescue = nil, newContinuation(s.Spec, s.form, s.iterate)
	}
	if s.rescue != nil {
		whole := s.rescue.step(ctx)
		s.iterate = s.rescue.latest
		return whole
	}
	s.at.step(ctx, false)
	if ctx.Err() != nil {
		return false
	}
	s.accept(s.at.asSweep())
	s.watch.see(s.marginalError)
	return true
}
