package plan

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"earthmover/solve/internal/geom"
)

// Rounding follows Altschuler, Weed and Rigollet: scale down the rows that carry too much, then the
// columns, and add what is still missing. They add it as a product of the two remainders. Any plan
// between the remainders will do, and the northwest corner rule gives one that is sparse.

// roundEntries moves a sparse plan onto the marginals, and returns how far off it was.
func roundEntries(problem geom.Problem, entries []Entry) (rounded []Entry, marginalError float64) {
	sources, targets := problem.Size()
	rows, columns := Sums(entries, sources, targets)
	marginalError = MarginalError(problem, rows, columns)
	for k, entry := range entries {
		entries[k].Mass *= excess(problem.A[entry.Source], rows[entry.Source])
	}
	_, columns = Sums(entries, sources, targets)
	for k, entry := range entries {
		entries[k].Mass *= excess(problem.B[entry.Target], columns[entry.Target])
	}
	rows, columns = Sums(entries, sources, targets)
	return Sorted(append(entries, remainder(problem, rows, columns)...), sources), marginalError
}

// roundedGibbs is a dense plan scaled to stay within the marginals, with its sums.
type roundedGibbs struct {
	geom.Gibbs
	rows, columns []float64
	cost          float64
}

func roundGibbs(ctx context.Context, problem geom.Problem, dense geom.Gibbs) (rounded roundedGibbs, marginalError float64) {
	dense.U, dense.V = slices.Clone(dense.U), slices.Clone(dense.V)
	rows, columns, _ := dense.Sums(ctx, problem.Geometry, false)
	marginalError = MarginalError(problem, rows, columns)
	// Most methods have just fitted the rows, which saves a pass.
	if removed := scaleDown(dense.U, problem.A, rows); removed > 1e-13 {
		_, columns, _ = dense.Sums(ctx, problem.Geometry, false)
	}
	scaleDown(dense.V, problem.B, columns)
	rounded.Gibbs = dense
	rounded.rows, rounded.columns, rounded.cost = dense.Sums(ctx, problem.Geometry, true)
	return rounded, marginalError
}

func scaleDown(scalings, wanted, sums []float64) (removed float64) {
	for i, sum := range sums {
		scalings[i] *= excess(wanted[i], sum)
		removed += max(0, sum-wanted[i])
	}
	return removed
}

// excess returns the factor that takes a sum down to what is wanted, if it is above.
func excess(wanted, sum float64) float64 {
	if sum > wanted {
		return wanted / sum
	}
	return 1
}

// MarginalError returns the L1 error of both marginals, added.
func MarginalError(problem geom.Problem, rows, columns []float64) float64 {
	return floats.Distance(rows, problem.A, 1) + floats.Distance(columns, problem.B, 1)
}

// remainder ships what the sums leave of the marginals, by the northwest corner rule.
func remainder(problem geom.Problem, rows, columns []float64) (entries []Entry) {
	// What rounding alone leaves is not shipped: it could land on a huge cost.
	const noise = 1e-14
	i, j, supply, demand := -1, -1, 0.0, 0.0
	for {
		for i < 0 || supply <= noise*problem.A[i] {
			if i++; i == len(rows) {
				return entries
			}
			supply = problem.A[i] - rows[i]
		}
		for j < 0 || demand <= noise*problem.B[j] {
			if j++; j == len(columns) {
				return entries
			}
			demand = problem.B[j] - columns[j]
		}
		mass := math.Min(supply, demand)
		entries = append(entries, Entry{int32(i), int32(j), mass})
		supply, demand = supply-mass, demand-mass
	}
}
