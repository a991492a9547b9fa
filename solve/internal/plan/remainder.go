package plan

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"earthmover/solve/internal/geom"
)

// What a point still lacks is not shipped if it is this small a share of its weight: it could land on a huge cost.
const (
	// sumRounding is what adding up a row can be off by.
	sumRounding = 1e-14
	// unitRounding is what the simplex's whole units, or many points' sumRounding together, can be off by.
	unitRounding = 1e-11
)

// lacking returns what the sums leave of the weights, where that is more than a share of the weight.
func lacking(weights, sums []float64, share float64) []float64 {
	rest := make([]float64, len(weights))
	for i, weight := range weights {
		if weight-sums[i] > share*weight {
			rest[i] = weight - sums[i]
		}
	}
	return rest
}

// remainder ships what the sums leave of the marginals by the northwest corner rule.
func remainder(problem geom.Problem, rows, columns []float64, share float64) []Entry {
	supply, demand := lacking(problem.A, rows, share), lacking(problem.B, columns, share)
	entries := make([]Entry, 0, len(rows)+len(columns))
	NorthwestCorner(supply, demand, func(i, j int32, mass float64) { entries = append(entries, Entry{i, j, mass}) })
	// A light point's part can vanish in the rounding of the other side's sums. The heaviest point there takes it.
	heaviestSource, heaviestTarget := int32(floats.MaxIdx(problem.A)), int32(floats.MaxIdx(problem.B))
	for i, mass := range supply {
		if mass > unitRounding*problem.A[i] {
			entries = append(entries, Entry{int32(i), heaviestTarget, mass})
		}
	}
	for j, mass := range demand {
		if mass > unitRounding*problem.B[j] {
			entries = append(entries, Entry{heaviestSource, int32(j), mass})
		}
	}
	return entries
}

// complete ships what a plan within the marginals leaves of them. The northwest corner rule is blind to costs,
// so a trace of mass on a huge one can outweigh the whole plan. Then the rest is shipped the cheapest way, and
// if that is dear too, some of the plan is given up to make room for detours.
func (p Certifier) complete(ctx context.Context, partial rounding) rounding {
	const (
		dear      = 1000 // times the plan's own cost for a unit of mass
		trace     = 1e-3 // more mass than this is the method's to place
		mostPairs = 4096 * 4096
	)
	rows, columns := partial.sums(p.Problem)
	rest, mass := listed(p.Geometry, remainder(p.Problem, rows, columns, sumRounding)), 0.0
	for _, entry := range rest.entries {
		mass += entry.Mass
	}
	if p.Ship == nil || mass == 0 || mass > trace || len(p.A)*len(p.B) > mostPairs {
		return partial.plus(rest, len(p.A))
	}
	kept := partial
	for _, room := range []float64{0, min(30*mass, trace*10), min(1000*mass, trace*10)} {
		if kept.cost-partial.cost+rest.cost <= max(dear*mass, 1e-11)*partial.gross || ctx.Err() != nil {
			break
		}
		scaled := partial.scaled(1 - room)
		if other := p.cheapestRest(ctx, scaled); scaled.cost+other.cost < kept.cost+rest.cost {
			kept, rest = scaled, other
		}
	}
	return kept.plus(rest, len(p.A))
}

// cheapestRest solves the transport problem between what the two sides still lack.
func (p Certifier) cheapestRest(ctx context.Context, partial rounding) rounding {
	rows, columns := partial.sums(p.Problem)
	rest := p.Problem
	rest.A, rest.B = lacking(p.A, rows, 0), lacking(p.B, columns, 0)
	mass := max(floats.Sum(rest.A), floats.Sum(rest.B))
	for _, weights := range [][]float64{rest.A, rest.B} {
		for k, weight := range weights {
			weights[k] = max(weight/mass, 1e-120)
		}
	}
	entries := p.Ship(ctx, rest)
	scaleEntries(rest, entries, unitRounding)
	for k := range entries {
		entries[k].Mass *= mass
	}
	// Parts that weigh the same still trade the rounding of their sums.
	entries = slices.DeleteFunc(entries, func(e Entry) bool {
		return e.Mass <= min(sumRounding, unitRounding/4*min(p.A[e.Source], p.B[e.Target]))
	})
	for _, entry := range entries {
		rows[entry.Source] += entry.Mass
		columns[entry.Target] += entry.Mass
	}
	return listed(p.Geometry, append(entries, remainder(p.Problem, rows, columns, unitRounding)...))
}

// mendLightPoints rounds a plan in whole units only if what it gets wrong of very light points could show in its cost.
func mendLightPoints(problem geom.Problem, r rounding) rounding {
	rows, columns := r.sums(problem)
	missed := 0.0
	for _, side := range [][2][]float64{{problem.A, rows}, {problem.B, columns}} {
		for k, weight := range side[0] {
			if miss := math.Abs(weight - side[1][k]); miss > unitRounding*weight {
				missed += miss
			}
		}
	}
	if missed == 0 || missed*(problem.Dearest-problem.Lowest) <= NegligibleSlack*math.Abs(r.cost) {
		return r
	}
	entries := slices.Clone(r.entries)
	scaleEntries(problem, entries, unitRounding)
	rows, columns = Sums(entries, len(problem.A), len(problem.B))
	mended := listed(problem.Geometry, Sorted(append(entries, remainder(problem, rows, columns, unitRounding)...), len(problem.A)))
	if mended.cost-r.cost <= NegligibleSlack*math.Abs(r.cost) { // it does not show, so the plan stays a vertex
		return r
	}
	return mended
}
