package plan

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"earthmover/solve/internal/geom"
	"earthmover/solve/internal/parallel"
	"earthmover/solve/internal/vec"
)

// Certificate is a plan with its cost, and potentials with their value. An unknown figure is NaN.
type Certificate struct {
	Plan
	Figures
	F, G []float64
	// Rows and Columns are the sums of the plan.
	Rows, Columns []float64
	Objective     float64
	// MovedMass is 1, unless the plan is unbalanced.
	MovedMass float64
}

// Certify rounds an iterate onto the marginals and makes its potentials feasible. It uses the
// iterate up. The objective is computed if epsilon is positive. If the context ends, the
// certificate means nothing.
func Certify(ctx context.Context, problem geom.Problem, iterate Iterate, epsilon float64) Certificate {
	if !iterate.Feasible {
		tame(iterate.Potentials, problem)
	}
	var c Certificate
	f, g := iterate.SourcePotentials, iterate.Potentials
	parallel.Both(100*len(problem.A), func() { c = Price(ctx, problem, iterate, epsilon) }, func() {
		if f == nil {
			f, g = feasiblePotentials(ctx, problem, g)
		}
	})
	c.F, c.G = f, g
	if c.LowerBound = weightedSum(problem.A, c.F) + weightedSum(problem.B, c.G); c.LowerBound < 0 && problem.Lowest >= 0 {
		c.F, c.G, c.LowerBound = make([]float64, len(c.F)), make([]float64, len(c.G)), 0 // no potentials at all do better
	}
	return c
}

// Price is the half of [Certify] that concerns the plan.
func Price(ctx context.Context, problem geom.Problem, iterate Iterate, epsilon float64) Certificate {
	c := Certificate{Plan: iterate.Plan, Rows: problem.A, Columns: problem.B, Objective: math.NaN(), MovedMass: 1}
	var dense roundedGibbs
	switch {
	case iterate.Gibbs != nil:
		dense, c.MarginalError = roundGibbs(ctx, problem, *iterate.Gibbs)
		c.Plan = Plan{remainder(problem, dense.rows, dense.columns), &dense.Gibbs}
	case !iterate.Feasible:
		c.Entries, c.MarginalError = roundEntries(problem, iterate.Entries)
	}
	c.Cost = dense.cost + price(problem, c.Entries)
	if epsilon > 0 {
		c.Objective = c.Cost + epsilon*divergence(problem, c.Entries, dense)
	}
	return c
}

// Unknown returns the certificate of no plan at all.
func Unknown(problem geom.Problem) Certificate {
	return Certificate{Figures: OnlyError(math.NaN()), F: make([]float64, len(problem.A)), G: make([]float64, len(problem.B)), Objective: math.NaN()}
}

// Trivial returns the certificate that needs no search: the northwest corner plan, and the lowest cost.
func Trivial(problem geom.Problem) Certificate {
	c := Unknown(problem)
	vec.Fill(c.F, problem.Lowest)
	c.Rows, c.Columns, c.MovedMass = problem.A, problem.B, 1
	c.Entries, c.MarginalError = roundEntries(problem, nil)
	c.Cost, c.LowerBound = price(problem, c.Entries), problem.Lowest
	return c
}

// tame keeps a wild guess from swamping the costs. Useful potentials differ by no more than the costs do.
func tame(g []float64, problem geom.Problem) {
	highest, spread := floats.Max(g), 64*(problem.Highest-problem.Lowest+problem.Scale)
	for j, value := range g {
		g[j] = max(value-highest, -spread)
	}
}

// feasiblePotentials takes the c-transform of g, and of that again.
func feasiblePotentials(ctx context.Context, problem geom.Problem, g []float64) (f, feasibleG []float64) {
	// Only differences matter, and small values add up more precisely.
	floats.AddConst(-floats.Dot(problem.B, g), g)
	if total := floats.Sum(g); math.IsNaN(total) || math.IsInf(total, 0) {
		clear(g)
	}
	f = geom.Transform(ctx, problem.Geometry, g)
	if ctx.Err() != nil {
		return f, g
	}
	floats.AddConst(-floats.Dot(problem.A, f), f)
	return f, geom.Transform(ctx, problem.Transposed(), f)
}

// price is NaN if the entries use a forbidden pair.
func price(geometry geom.Geometry, entries []Entry) float64 {
	terms := make([]float64, len(entries))
	for k, entry := range entries {
		if terms[k] = entry.Mass * geometry.Cost(int(entry.Source), int(entry.Target)); math.IsInf(terms[k], 1) {
			return math.NaN()
		}
	}
	return floats.SumCompensated(terms)
}

func weightedSum(weights, values []float64) float64 {
	return floats.SumCompensated(floats.MulTo(make([]float64, len(values)), weights, values))
}
