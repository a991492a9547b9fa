package firstorder

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"earthmover/solve/internal/geom"
	"earthmover/solve/internal/plan"
	"earthmover/solve/internal/vec"
)

// almPenalty, for normalized costs, makes the step about that of [PrimalADMM].
const almPenalty = 8

// ALM is the approximate augmented Lagrangian method (Hou, Jia and Li, Algorithm 6): one projected gradient
// step on the plan for each update of the multipliers.
//
//	P = max(P - length (C - lambda - eta - rho (a - P 1) - rho (b - P'1)), 0)
//	lambda += alpha rho (a - P 1),   eta += alpha rho (b - P'1)
type ALM struct {
	*dense
	rho, alpha, length float64

	plan                       [][]float64
	ofPlan, potentials, shifts sums
}

// NewALM starts from zero.
func NewALM(problem geom.Problem, parameters Parameters) *ALM {
	d := newDense(problem)
	s := &ALM{dense: d, rho: cmp.Or(parameters.Penalty/d.unit, almPenalty), alpha: cmp.Or(parameters.MultiplierStep, 1),
		plan: d.newMatrix(), ofPlan: d.newSums(), potentials: d.newSums(), shifts: d.newSums()}
	s.length = cmp.Or(parameters.Step*d.unit, 1/(s.rho*d.points())) // one over the gradient's Lipschitz constant
	return s
}

func (s *ALM) step() {
	floats.ScaleTo(s.shifts.rows, s.length, s.potentials.rows)
	floats.ScaleTo(s.shifts.columns, s.length, s.potentials.columns)
	s.ascend(s.shifts, s.ofPlan, s.length*s.rho) // all of the gradient step but C
	s.eachRow(s.ofPlan, func(i int, columns []float64) float64 {
		return vec.ProximalStep(s.plan[i], s.plan[i], s.cost[i], s.shifts.columns, columns, s.shifts.rows[i], s.length, 0, math.Inf(1))
	})
	s.ascend(s.potentials, s.ofPlan, s.alpha*s.rho)
}

// Advance implements [plan.Method].
func (s *ALM) Advance(ctx context.Context, steps int) (taken int, done bool) {
	return repeat(ctx, steps, s.step)
}

// Known implements [plan.Method].
func (s *ALM) Known() plan.Bounds { return plan.OnlyError(s.marginalError(s.ofPlan)) }

// Iterate implements [plan.Method].
func (s *ALM) Iterate() plan.Iterate { return s.iterate(s.plan, 1, s.potentials.columns, 1) }
