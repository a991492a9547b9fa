package firstorder

import (
	"math"
	"sort"

	"earthmover/solve/internal/geom"
	"earthmover/solve/internal/simplex"
)

// harmlessCeiling returns a cap on the reduced costs that changes no best plan, or +Inf if none would help.
// Without one, a cost of 1e30 that the plan avoids leaves no digits for the costs that it uses.
//
// Say that some plan uses no cost above c. Any other plan differs from it by cycles, each of which adds mass to at
// most min(m, n) of its pairs. So a best plan uses no cost above min(m, n) c, whether capped there or not.
func (d *dense) harmlessCeiling() float64 {
	const leastGain = 10 // in binary digits
	least, largest := math.Inf(1), 0.0
	// The bases count too: if a plan costs nothing beyond them, it is their digits that matter.
	for _, row := range append([][]float64{d.rowBase, d.columnBase}, d.cost...) {
		for _, cost := range row {
			if size := math.Abs(cost); size > 0 {
				least, largest = min(least, size), max(largest, size)
			}
		}
	}
	longestCycle := float64(min(d.Size()))
	low, high := math.Ilogb(least), math.Ilogb(largest/longestCycle)-leastGain
	if high < low || !d.hasPlanBelow(high) {
		return math.Inf(1)
	}
	exponent := low + sort.Search(high-low, func(k int) bool { return d.hasPlanBelow(low + k) })
	return math.Ldexp(2*longestCycle, exponent)
}

// hasPlanBelow reports whether some plan uses no cost above 2^exponent.
func (d *dense) hasPlanBelow(exponent int) bool {
	permitted, level := d.newMatrix(), math.Ldexp(1, exponent)
	for i, row := range d.cost {
		for j, cost := range row {
			if cost > level {
				permitted[i][j] = math.Inf(1)
			}
		}
	}
	return simplex.FindBottleneck(geom.NewMatrix(permitted, level), d.A, d.B, 1) == nil
}
