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

const (
	// A plan has about m + n entries, so the penalty that weighs them against normalized costs grows
	// with m + n. This factor was the best on random points, and 3 or 12 do nearly as well.
	primalPenalty = 5
	// ADMM converges for multiplier steps up to the golden ratio, and faster near it.
	overRelaxation = 1.5
)

// PrimalADMM splits the plan into a free copy P, penalized for missing the marginals, and a nonnegative
// copy Q, and minimizes over each in turn (Chen and Zhang, Algorithm 1):
//
//	P + its row sum + its column sum = Q + (lambda + eta - E - C) / rho + a + b    for each pair
//	Q = max(P + E / rho, 0)
//	E += alpha rho (P - Q),   lambda += alpha rho (a - P 1),   eta += alpha rho (b - P'1)
//
// The multipliers are kept divided by rho. P is never stored: it is Q - (E + C) / rho and a shift for each row and column.
type PrimalADMM struct {
	*dense
	rho, alpha float64

	plan, multiplier [][]float64 // Q and E
	potentials       sums        // lambda and eta
	difference       sums        // of Q - E
	free, shifts     sums        // of P
	// project updates one row of Q and of E.
	project func(i int, columns []float64) float64
}

// NewPrimalADMM starts from zero.
func NewPrimalADMM(problem geom.Problem, parameters Parameters) *PrimalADMM {
	s := newPrimalADMM(newDense(problem), parameters)
	unbounded := vec.Fill(make([]float64, len(problem.B)), math.Inf(1))
	s.clipTo(func(int) []float64 { return unbounded })
	return s
}

func newPrimalADMM(d *dense, parameters Parameters) *PrimalADMM {
	return &PrimalADMM{dense: d, rho: cmp.Or(parameters.Penalty/d.unit, primalPenalty*d.points()), alpha: cmp.Or(parameters.MultiplierStep, overRelaxation),
		plan: d.newMatrix(), multiplier: d.newMatrix(), potentials: d.newSums(), difference: d.newSums(), free: d.newSums(), shifts: d.newSums()}
}

// clipTo keeps each row of the plan between 0 and its capacities.
func (s *PrimalADMM) clipTo(capacities func(row int) []float64) {
	s.project = func(i int, columns []float64) float64 {
		return vec.PrimalStep(s.plan[i], s.multiplier[i], s.cost[i], capacities(i), s.shifts.columns, columns, s.shifts.rows[i], 1/s.rho, s.alpha)
	}
}

func (s *PrimalADMM) step() {
	floats.AddTo(s.shifts.rows, s.potentials.rows, s.A)
	floats.AddTo(s.shifts.columns, s.potentials.columns, s.B)
	s.penalized(s.free, s.shifts, s.difference, 1/s.rho, 1) // P
	s.eachRow(s.difference, s.project)                      // Q and E
	s.ascend(s.potentials, s.free, s.alpha)                 // lambda and eta
}

// ascend moves the potentials by so much of what a plan's sums miss of the marginals.
func (d *dense) ascend(potentials, ofPlan sums, step float64) {
	for i, sum := range ofPlan.rows {
		potentials.rows[i] += step * (d.A[i] - sum)
	}
	for j, sum := range ofPlan.columns {
		potentials.columns[j] += step * (d.B[j] - sum)
	}
}

// Advance implements [plan.Method].
func (s *PrimalADMM) Advance(ctx context.Context, steps int) (taken int, done bool) {
	return repeat(ctx, steps, s.step)
}

func (s *PrimalADMM) planError() float64 { return s.marginalError(s.sumsOf(s.plan)) }

// Iterate implements [plan.Method].
func (s *PrimalADMM) Iterate() plan.Iterate { return s.iterate(s.plan, 1, s.potentials.columns, s.rho) }
