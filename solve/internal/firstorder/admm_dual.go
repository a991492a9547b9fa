package firstorder

import (
	"cmp"
	"context"

	"gonum.org/v1/gonum/floats"

	"earthmover/solve/internal/geom"
	"earthmover/solve/internal/plan"
	"earthmover/solve/internal/vec"
)

// DualADMM works on the potentials, with a slack E for every pair (Chen and Zhang, Algorithm 2):
//
//	lambda[i] = (a[i] / rho + sum over j of (D / rho + C - eta - E)) / n,   and then eta likewise
//	E = max(C + D / rho - lambda - eta, 0)
//	D += alpha rho (C - lambda - eta - E)
//
// The multiplier D is minus the plan, and is kept divided by rho. Of E only the sums are kept.
type DualADMM struct {
	*dense
	rho, alpha float64

	multiplier [][]float64
	potentials sums // lambda and eta
	rest       sums // of D / rho + C - E
}

// NewDualADMM starts from zero.
func NewDualADMM(problem geom.Problem, parameters Parameters) *DualADMM {
	d := newDense(problem)
	return &DualADMM{dense: d, rho: cmp.Or(parameters.Penalty*d.unit, 1/(primalPenalty*d.points())), alpha: cmp.Or(parameters.MultiplierStep, overRelaxation),
		multiplier: d.newMatrix(), potentials: d.newSums(), rest: d.sumsOf(d.cost)}
}

func (s *DualADMM) step() {
	lambda, eta := s.potentials.rows, s.potentials.columns
	s.minimize(lambda, s.A, s.rest.rows, eta)
	s.minimize(eta, s.B, s.rest.columns, lambda)
	s.eachRow(s.rest, func(i int, columns []float64) float64 {
		return vec.DualStep(s.multiplier[i], s.cost[i], eta, columns, lambda[i], s.alpha) // E and D
	})
}

// minimize sets one side's potentials to the best for the other's.
func (s *DualADMM) minimize(potentials, weights, rest, others []float64) {
	total := floats.Sum(others)
	for k := range potentials {
		potentials[k] = (weights[k]/s.rho + rest[k] - total) / float64(len(others))
	}
}

// Advance implements [plan.Method].
func (s *DualADMM) Advance(ctx context.Context, steps int) (taken int, done bool) {
	return repeat(ctx, steps, s.step)
}

// Iterate implements [plan.Method].
func (s *DualADMM) Iterate() plan.Iterate {
	return s.iterate(s.multiplier, -s.rho, s.potentials.columns, 1)
}
