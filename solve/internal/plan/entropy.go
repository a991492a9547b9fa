package plan

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"earthmover/solve/internal/geom"
)

// divergence returns KL(P | a x b) for a plan of mass 1 that is a dense part, if any, plus entries.
func divergence(problem geom.Problem, entries []Entry, dense roundedGibbs) (total float64) {
	denseMass := func(_, _ int32) float64 { return 0 }
	if dense.rows != nil {
		total, denseMass = dense.entropy(problem), dense.Reader(problem.Geometry)
	}
	for _, entry := range entries {
		before, product := denseMass(entry.Source, entry.Target), problem.A[entry.Source]*problem.B[entry.Target]
		total += relativeEntropy(before+entry.Mass, product) - relativeEntropy(before, product)
	}
	return max(total, 0)
}

// entropy returns the sum of P log(P / (a x b)), which the sums and the cost of a Gibbs plan determine.
func (p roundedGibbs) entropy(problem geom.Problem) float64 {
	total := (floats.Dot(p.rows, p.F) + floats.Dot(p.columns, p.G) - p.cost) / p.Epsilon
	for i, sum := range p.rows {
		total += weightedLog(sum, p.U[i]/problem.A[i])
	}
	for j, sum := range p.columns {
		total += weightedLog(sum, p.V[j]/problem.B[j])
	}
	return total
}

func weightedLog(weight, x float64) float64 {
	if weight == 0 || x == 0 {
		return 0
	}
	return weight * math.Log(x)
}

func relativeEntropy(mass, reference float64) float64 { return weightedLog(mass, mass/reference) }

// Unbalanced measures a plan that need not meet the marginals. It has no lower bound. Its objective
// is <C,P> + epsilon KL(P | a x b) + rho KL(rows | a) + rho KL(columns | b).
func Unbalanced(ctx context.Context, problem geom.Problem, iterate Iterate, rho float64) Certificate {
	if iterate.Gibbs == nil {
		return Unknown(problem)
	}
	dense := roundedGibbs{Gibbs: *iterate.Gibbs}
	dense.rows, dense.columns, dense.cost = dense.Sums(ctx, problem.Geometry, true)
	moved, supply, demand := floats.Sum(dense.rows), floats.Sum(problem.A), floats.Sum(problem.B)
	penalty := supply + demand - 2*moved
	for i, sum := range dense.rows {
		penalty += relativeEntropy(sum, problem.A[i])
	}
	for j, sum := range dense.columns {
		penalty += relativeEntropy(sum, problem.B[j])
	}
	return Certificate{
		Plan: iterate.Plan, F: dense.F, G: dense.G, Rows: dense.rows, Columns: dense.columns, MovedMass: moved,
		Objective: dense.cost + dense.Epsilon*(dense.entropy(problem)-moved+supply*demand) + rho*penalty,
		Figures:   Figures{dense.cost, math.NaN(), MarginalError(problem, dense.rows, dense.columns)},
	}
}
