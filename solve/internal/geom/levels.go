package geom

import (
	"math/bits"
	"slices"
)

// Shifts names a level of coarsening: each side's points are merged in runs of 2^shift.
// Point i belongs to run i >> shift.
type Shifts struct{ Source, Target int }

// Minus returns the shifts that lead from a finer level to this one.
func (s Shifts) Minus(finer Shifts) Shifts {
	return Shifts{s.Source - finer.Source, s.Target - finer.Target}
}

// Levels lists the levels from one of about coarsest points a side down to the problem itself.
// Each has about four times the points of the last, and the smaller side stops once it is whole.
// Keeping it merged until the last level was no faster.
func Levels(sources, targets, coarsest int) []Shifts {
	sourceDepth, targetDepth := bits.Len(uint(sources-1)), bits.Len(uint(targets-1))
	var levels []Shifts
	for depth := max(sourceDepth, targetDepth); ; depth -= 2 {
		depth = max(depth, 0)
		// Even shifts keep the cells of a picture square, which takes fewer pivots than equal counts do.
		levels = append([]Shifts{{max(0, sourceDepth-depth) &^ 1, max(0, targetDepth-depth) &^ 1}}, levels...)
		if 1<<depth <= coarsest {
			return levels
		}
	}
}

// Merge adds up each run of 2^shift weights.
func Merge[T int64 | float64](weights []T, shift int) []T {
	if shift == 0 {
		return weights
	}
	totals := make([]T, (len(weights)-1)>>shift+1)
	for i, weight := range weights {
		totals[i>>shift] += weight
	}
	return totals
}

// Children returns the range of the finer level's count points that one run holds.
func Children(run int32, shift, count int) (from, to int32) {
	return run << shift, min((run+1)<<shift, int32(count))
}

// At returns the problem at a level of coarsening.
func (p Problem) At(shifts Shifts) Problem {
	if shifts != (Shifts{}) {
		p.Geometry = p.Coarsened(p.A, p.B, shifts)
		_, dummies := Unpadded(p.Geometry)
		p.A, p.B = MergePadded(p.A, shifts.Source, dummies.Source), MergePadded(p.B, shifts.Target, dummies.Target)
	}
	return p
}

// AtEach returns the problem at each of some [Levels]. It merges each from the next, not from all the points.
func (p Problem) AtEach(levels []Shifts) []Problem {
	problems, finer := make([]Problem, len(levels)), Shifts{}
	for k, shifts := range slices.Backward(levels) {
		p, finer = p.At(shifts.Minus(finer)), shifts
		problems[k] = p
	}
	return problems
}

// Inherit gives each of count points the value of its run.
func Inherit(values []float64, shift, count int) []float64 {
	inherited := make([]float64, count)
	for i := range inherited {
		inherited[i] = values[i>>shift]
	}
	return inherited
}
