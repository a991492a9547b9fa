package plan

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"earthmover/solve/internal/geom"
)

// Duals are potentials with f[i] + g[j] <= cost(i, j) + Slack, but for the rounding of that one sum.
type Duals struct {
	F, G  []float64
	Slack float64
}

// NegligibleSlack is the share of a bound that a search's slack may take. It is half of what counts as optimal.
const NegligibleSlack = 5e-10

// Value returns a number that the optimum is not below, for the weights and the points as they were given.
func (d Duals) Value(problem geom.Problem) float64 {
	// Of these roundings, [Feasible] takes four, a share has up to nine, and a product and the sums have the rest.
	const roundings = 18
	ofSources, sourceSize := weightedSum(problem.A, d.F)
	ofTargets, targetSize := weightedSum(problem.B, d.G)
	return (1-geom.CostError(problem.Geometry))*(ofSources+ofTargets-d.Slack) - roundings*geom.Roundoff*(sourceSize+targetSize+d.Slack) - dummyError(problem, d.F, d.G)
}

// dummyError allows for a dummy's weight, which is a difference of totals and has their rounding.
func dummyError(problem geom.Problem, f, g []float64) float64 {
	_, dummies := geom.Unpadded(problem.Geometry)
	return 8 * geom.Roundoff * (float64(dummies.Source)*math.Abs(f[len(f)-1]) + float64(dummies.Target)*math.Abs(g[len(g)-1]))
}

// Feasible lowers the result of a c-transform so that it holds against the true costs, in exact arithmetic.
// Both sides' potentials must go through it, one of them with the slack.
func Feasible(potentials []float64, slack, costError float64) {
	for k, value := range potentials {
		value = (1 - costError) * (value - slack)
		potentials[k] = value - 4*geom.Roundoff*math.Abs(value)
	}
}

// compensatedSum adds products. Sum + lost is exact but for a few roundings of size, which is the sum without the signs.
type compensatedSum struct{ sum, lost, size float64 }

func (c *compensatedSum) add(weight, value float64) {
	term := float64(weight * value) // never fused
	next := c.sum + term
	added := next - c.sum
	c.sum, c.lost, c.size = next, c.lost+((c.sum-(next-added))+(term-added)), c.size+math.Abs(term)
}

func weightedSum(weights, values []float64) (sum, size float64) {
	var total compensatedSum
	for k, weight := range weights {
		total.add(weight, values[k])
	}
	return total.sum + total.lost, total.size
}

// tame keeps a wild guess from swamping the costs. Useful potentials differ by no more than the costs do.
func tame(g []float64, problem geom.Problem) {
	anchor, spread := g[floats.MaxIdx(problem.B)], 64*(problem.Highest-problem.Lowest+problem.Scale)
	for j, value := range g {
		g[j] = max(-spread, min(value-anchor, spread))
	}
}

// transformTwice takes the c-transform of g, and of that again.
func transformTwice(ctx context.Context, problem geom.Problem, g []float64) (d Duals) {
	// Only differences matter, and small values add up more precisely.
	floats.AddConst(-floats.Dot(problem.B, g), g)
	if total := floats.Sum(g); math.IsNaN(total) || math.IsInf(total, 0) {
		clear(g)
	}
	if d.F, d.G = geom.Transform(ctx, problem.Geometry, g), g; ctx.Err() == nil {
		floats.AddConst(-floats.Dot(problem.A, d.F), d.F)
		d.G, d.Slack = geom.TransformWithSlack(ctx, problem.Transposed(), d.F)
	}
	return d
}

// bound gives a certificate, whose cost is known, its potentials and their value. It uses the duals up.
func (c *Certificate) bound(ctx context.Context, problem geom.Problem, d Duals) {
	c.LowerBound = d.Value(problem)
	gap := c.Cost - c.LowerBound
	if d.Slack > max(NegligibleSlack*math.Abs(c.LowerBound), gap/1000) && c.Cost != 0 && c.LowerBound+d.Slack > 0 {
		geom.Tighten(ctx, problem.Transposed(), d.G, d.F)
		d.Slack = 0
		c.LowerBound = d.Value(problem)
	}
	c.F, c.G = d.F, d.G
	Feasible(c.F, d.Slack, geom.CostError(problem.Geometry))
	Feasible(c.G, 0, geom.CostError(problem.Geometry))
}
