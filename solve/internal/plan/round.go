package plan

import (
	"context"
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

// remainder ships what the sums leave of the marginals.
func remainder(problem geom.Problem, rows, columns []float64) (entries []Entry) {
	left := func(weights, sums []float64) []float64 {
		rest := make([]float64, len(weights))
		for i, weight := range weights {
			// What rounding alone leaves is not shipped: it could land on a huge cost.
			if weight-sums[i] > 1e-14*weight {
				rest[i] = weight - sums[i]
			}
		}
		return rest
	}
	entries = make([]Entry, 0, len(rows)+len(columns))
	NorthwestCorner(left(problem.A, rows), left(problem.B, columns), func(i, j int32, mass float64) {
		entries = append(entries, Entry{i, j, mass})
	})
	return entries
}

// NorthwestCorner ships the masses in their order, and uses them up: each source fills the first
// targets that still have room.
func NorthwestCorner[T int64 | float64](supply, demand []T, ship func(source, target int32, amount T)) {
	for i, j := 0, 0; i < len(supply) && j < len(demand); {
		amount := min(supply[i], demand[j])
		if amount > 0 {
			ship(int32(i), int32(j), amount)
		}
		if supply[i], demand[j] = supply[i]-amount, demand[j]-amount; supply[i] > 0 {
			j++
		} else {
			i++
		}
	}
}

// Round moves a sparse plan onto the marginals. It uses the entries up.
func Round(problem geom.Problem, entries []Entry) []Entry {
	rounded, _ := roundEntries(problem, entries)
	return rounded
}

// Lift carries an iterate from a coarse level down to the problem: each entry is shared among its
// children by their weights, and each child takes its parent's potential.
func Lift(problem geom.Problem, shifts geom.Shifts, coarse Iterate) Iterate {
	fine := Iterate{Potentials: geom.Inherit(coarse.Potentials, shifts.Target, len(problem.B))}
	shares := func(weights []float64, run int32, shift int, mass float64) (first int32, parts []float64) {
		first, last := geom.Children(run, shift, len(weights))
		return first, floats.ScaleTo(make([]float64, last-first), mass/floats.Sum(weights[first:last]), weights[first:last])
	}
	for _, entry := range coarse.Entries {
		source, supply := shares(problem.A, entry.Source, shifts.Source, entry.Mass)
		target, demand := shares(problem.B, entry.Target, shifts.Target, entry.Mass)
		NorthwestCorner(supply, demand, func(i, j int32, mass float64) {
			fine.Entries = append(fine.Entries, Entry{source + i, target + j, mass})
		})
	}
	return fine
}
