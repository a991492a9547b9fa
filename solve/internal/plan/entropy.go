package plan

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"earthmover/solve/internal/geom"
	"earthmover/solve/internal/vec"
)

// divergence returns KL(P | a x b) for a plan of mass 1 that is a dense part, if any, plus entries.
func divergence(problem geom.Problem, entries []Entry, dense roundedGibbs) (total float64) {
	denseMass := func(_, _ int32) float64 { return 0 }
	if dense.rows != nil {
		total, denseMass = dense.entropy(problem), dense.Reader(problem.Geometry)
	}
	lists := geom.NewRows(3, len(entries))
	before, after, products := lists[0], lists[1], lists[2]
	for k, entry := range entries {
		before[k], products[k] = denseMass(entry.Source, entry.Target), problem.A[entry.Source]*problem.B[entry.Target]
		after[k] = before[k] + entry.Mass
	}
	return max(total+weightedLogs(after, after, products)-weightedLogs(before, before, products), 0)
}

// entropy returns the sum of P log(P / (a x b)), which the sums and the cost of a Gibbs plan determine.
func (p roundedGibbs) entropy(problem geom.Problem) float64 {
	total := (floats.Dot(p.rows, p.F) + floats.Dot(p.columns, p.G) - p.cost) / p.Epsilon
	return total + weightedLogs(p.rows, p.U, problem.A) + weightedLogs(p.columns, p.V, problem.B)
}

// weightedLogs returns the sum of weights log(x / references). Where x is 0, the weight must be too.
func weightedLogs(weights, x, references []float64) float64 {
	logs := floats.DivTo(make([]float64, len(x)), x, references)
	vec.Log(logs, logs, 1)
	return vec.Dot(weights, logs)
}

// Unbalanced measures a plan that need not meet the marginals. It has no lower bound. Its objective
// is <C,P> + epsilon KL(P | a x b) + rho KL(rows | a) + rho KL(columns | b).
func Unbalanced(ctx context.Context, problem geom.Problem, iterate Iterate, rho float64) Certificate {
	if iterate.Gibbs == nil {
		return Unknown(problem)
	}
	dense := roundedGibbs{Gibbs: *iterate.Gibbs}
	dense.rows, dense.columns, dense.cost = dense.Sums(ctx, problem.Geometry, true)
	moved, supply, demand := floats.Sum(dense.rows), floats.Sum(problem.A), floats.Sum(problem.B)
	penalty := supply + demand - 2*moved + weightedLogs(dense.rows, dense.rows, problem.A) + weightedLogs(dense.columns, dense.columns, problem.B)
	return Certificate{
		Plan: iterate.Plan, F: dense.F, G: dense.G, Rows: dense.rows, Columns: dense.columns, MovedMass: moved,
		Objective: dense.cost + dense.Epsilon*(dense.entropy(problem)-moved+supply*demand) + rho*penalty,
		Figures:   Figures{dense.cost, math.NaN(), MarginalError(problem, dense.rows, dense.columns)},
	}
}
