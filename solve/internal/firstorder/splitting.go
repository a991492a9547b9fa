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

// Splitting puts penalties in place of all constraints (Hou, Jia and Li, Algorithm 2). With F the cost plus the
// squared misses of the marginals, and G the charge for negative mass, step t of a round is
//
//	ahead = P + (t - 1) / (t + 2) (P - the last P)
//	P     = prox of length G, at the prox of length F, at ahead
//
// It settles at a distance from the marginals that is proportional to its step. So unless the step is
// given, it shortens the step in rounds, each twice as long as the last.
type Splitting struct {
	*dense
	parameters  Parameters
	length      float64
	age, ripeAt int // steps taken in this round, and how many it gets

	plan, earlier                            [][]float64
	ofPlan, ofEarlier, ahead, solved, shifts sums
}

// NewSplitting starts from zero.
func NewSplitting(problem geom.Problem, parameters Parameters) *Splitting {
	d := newDense(problem)
	return newSplitting(d, parameters, d.newMatrix(), d.newMatrix(), 3)
}

// newSplitting starts from the plan in start, and takes spare as its second matrix. The first step
// is boldness / (m n), which leaves a marginal error of about boldness / 10. A round lasts about as long
// as momentum needs to settle at that step.
func newSplitting(d *dense, parameters Parameters, start, spare [][]float64, boldness float64) *Splitting {
	for i, row := range start {
		copy(spare[i], row)
	}
	return &Splitting{dense: d, parameters: parameters, length: cmp.Or(parameters.Step*d.unit, boldness/float64(len(d.A)*len(d.B))),
		ripeAt: int(15 * math.Sqrt(d.points()/boldness)),
		plan:   start, earlier: spare, ofPlan: d.sumsOf(start), ofEarlier: d.sumsOf(start), ahead: d.newSums(), solved: d.newSums(), shifts: d.newSums()}
}

func (s *Splitting) step() {
	if s.age == s.ripeAt && s.parameters.Step == 0 {
		s.length, s.age, s.ripeAt = s.length/4, 0, 2*s.ripeAt
	}
	momentum := max(0, float64(s.age-1)/float64(s.age+2))
	s.age++
	extrapolate := func(ahead, now, before []float64) {
		floats.AddScaledTo(ahead, now, momentum, floats.SubTo(ahead, now, before))
	}
	extrapolate(s.ahead.rows, s.ofPlan.rows, s.ofEarlier.rows)
	extrapolate(s.ahead.columns, s.ofPlan.columns, s.ofEarlier.columns)

	// By default the penalty is so strong that its proximal step is all but a projection.
	weight, shrink := cmp.Or(s.length*s.parameters.Penalty/s.unit, 1), cmp.Or(s.length*s.parameters.NegativePenalty/s.unit, math.Inf(1))
	floats.ScaleTo(s.shifts.rows, weight, s.A)
	floats.ScaleTo(s.shifts.columns, weight, s.B)
	s.penalized(s.solved, s.shifts, s.ahead, s.length, weight) // the prox of F
	s.eachRow(s.ofEarlier, func(i int, columns []float64) float64 {
		return vec.ProximalStep(s.earlier[i], s.plan[i], s.cost[i], s.shifts.columns, columns, s.shifts.rows[i], s.length, momentum, shrink) // and of G
	})
	s.plan, s.earlier, s.ofPlan, s.ofEarlier = s.earlier, s.plan, s.ofEarlier, s.ofPlan
}

// Advance implements [plan.Method].
func (s *Splitting) Advance(ctx context.Context, steps int) (taken int, done bool) {
	return repeat(ctx, steps, s.step)
}

// Known implements [plan.Method].
func (s *Splitting) Known() plan.Bounds { return plan.OnlyError(s.marginalError(s.ofPlan)) }

// Iterate implements [plan.Method]. The penalty's pull on a column is its potential.
func (s *Splitting) Iterate() plan.Iterate { return s.iterate(s.plan, 1, s.shifts.columns, 1/s.length) }
