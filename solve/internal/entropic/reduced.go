package entropic

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"earthmover/solve/internal/geom"
	"earthmover/solve/internal/plan"
)

// mostReduced is the number of pairs up to which the costs are copied to be reduced.
const mostReduced = 2048 * 2048

// reduced is a problem with some potentials taken out of its costs, which leaves its best plan as it was.
// Where a plan must use a cost of 1e12, no float holds its potentials to a millionth of an epsilon of 0.01.
// What remains of them after the reduction is small, and has all its digits.
type reduced struct {
	Spec
	base []float64 // what was taken out, for the sources and then the targets; nil if nothing was
}

func (r reduced) canReduce() bool { return len(r.A)*len(r.B) <= mostReduced }

// less takes some more potentials out.
func (r reduced) less(potentials []float64) reduced {
	f, g := potentials[:len(r.A)], potentials[len(r.A):]
	costs, scratch := geom.NewRows(r.Size()), geom.Scratch(len(g))
	for i, row := range costs {
		for j, cost := range r.Row(i, geom.Span{To: len(g)}, scratch) {
			row[j] = lessBoth(cost, f[i], g[j])
		}
	}
	base := slices.Clone(potentials)
	if r.base != nil {
		floats.Add(base, r.base)
	}
	r.Geometry, r.base = geom.NewMatrix(costs, math.Inf(1)), base
	return r
}

// lessBoth returns cost - f - g. The two terms that are largest go first, so that they cancel exactly.
func lessBoth(cost, f, g float64) float64 {
	if math.Abs(f) < math.Abs(g) {
		f, g = g, f
	}
	if math.Abs(cost) < math.Abs(g) {
		return cost - (f + g)
	}
	return cost - f - g
}

// tightPotentials returns each row's least cost, then each column's least of what remains.
func (r reduced) tightPotentials(ctx context.Context) []float64 {
	f := geom.Transform(ctx, r.Geometry, make([]float64, len(r.B)))
	return slices.Concat(f, geom.Transform(ctx, r.Transposed(), f))
}

// restore makes an iterate one of the original problem. No potentials there can stand for its plan, so that is listed.
func (r reduced) restore(it plan.Iterate) plan.Iterate {
	if r.base == nil {
		return it
	}
	rows := make([][]plan.Entry, len(r.A))
	lightest := 1e-17 * min(floats.Min(r.A), floats.Min(r.B))
	it.Gibbs.Above(r.Geometry, lightest, func(source, target int, mass float64) {
		rows[source] = append(rows[source], plan.Entry{Source: int32(source), Target: int32(target), Mass: mass})
	})
	floats.Add(it.Potentials, r.base[len(r.A):])
	return plan.Iterate{Plan: plan.Plan{Entries: slices.Concat(rows...)}, Potentials: it.Potentials, Tame: true}
}
