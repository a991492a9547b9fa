package entropic

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"earthmover/solve/internal/kernel"
)

// FISTA is accelerated gradient ascent on the smoothed Kantorovich dual (An, Lei, Xu and Gu, Algorithm 1).
// Their psi is g, and P is the plan whose rows are fitted to it:
//
//	z      = psi + eta (b - P'1)
//	theta' = (1 + sqrt(1 + 4 theta^2)) / 2
//	psi    = z + (theta - 1) / theta' (z - the last z)
type FISTA struct {
	iterate
	kernel kernel.Kernel
	next   *sweep    // at the extrapolated point
	z      []float64 // the point after the last gradient step
	theta  float64
	step   float64
}

// NewFISTA takes steps of step times epsilon. If step is 0, it follows the curvature.
func NewFISTA(spec Spec, step float64) *FISTA {
	start := newIterate(spec)
	return &FISTA{iterate: start, kernel: kernel.New(spec.kernel()), next: newSweep(spec, start.g), z: slices.Clone(start.g), theta: 1, step: step}
}

// Advance implements [plan.Method]. A step takes one gradient.
func (s *FISTA) Advance(ctx context.Context, steps int) (taken int, done bool) {
	for ; taken < steps && !done && s.next.run(ctx, s.Spec, s.kernel); taken++ {
		s.accept(s.next)
		s.ascend(s.next.g, s.next.columns)
		done = s.converged()
	}
	return taken, done
}

func (s *FISTA) ascend(psi, columns []float64) {
	eta := s.step * s.Epsilon
	if s.step == 0 {
		// The Hessian is at most the largest column sum over epsilon, far below the paper's 1 / epsilon.
		eta = s.Epsilon / max(floats.Max(columns), floats.Max(s.B))
	}
	// The gradient sums to zero, so psi keeps its mean without the paper's projection.
	uphill := 0.0
	for j, sum := range columns {
		psi[j] += eta * (s.B[j] - sum)
		uphill += (s.B[j] - sum) * (psi[j] - s.z[j])
	}
	if uphill < 0 { // the momentum has overshot: start it again
		s.theta = 1
	}
	theta := (1 + math.Sqrt(1+4*s.theta*s.theta)) / 2
	momentum := (s.theta - 1) / theta
	for j, z := range psi {
		psi[j], s.z[j] = z+momentum*(z-s.z[j]), z
	}
	s.theta = theta
}
