package geom

import (
	"math"

	"earthmover/solve/internal/vec"
)

const (
	// negligible is the exponent below which a term cannot change a sum in double precision.
	negligible = 40
	// widestTilt bounds the exponents in an axis's table, so that no product leaves the range of a float.
	widestTilt = 300
)

// axis computes out[i] = log sum_j exp(h[j] - (x[i] - y[j])^2 / epsilon) along one line of a grid.
//
// Doing that term by term would take an exponential for every pair. Instead the outputs go in
// blocks: with x = X + d around the block's center, a term is the term at X times exp(2 d y / epsilon),
// which is the same table for every block. So a block takes one exponential for each input, and a
// small matrix product. That is as stable as the log domain and as fast as a plain kernel.
type axis struct {
	x, y      []float64
	epsilon   float64
	blockSize int
	centers   []float64   // of each block
	atCenter  [][]float64 // (X - y)^2 / epsilon for each block
	atEdge    [][]float64 // the same at each block's first output, and at the very last
	table     []float64
	constants []float64 // the part of each output that does not depend on y
}

func newAxis(x, y []float64, epsilon float64) *axis {
	a := &axis{x: x, y: y, epsilon: epsilon, blockSize: Lanes}
	step, middle := spacing(x), (y[0]+y[len(y)-1])/2
	for float64(a.blockSize-1)*step*(middle-y[0]) > widestTilt*epsilon {
		a.blockSize--
	}
	offset := func(lane int) float64 { return (float64(lane) - float64(a.blockSize-1)/2) * step }
	a.table = make([]float64, len(y)*Lanes)
	for j := range y {
		for lane := range a.blockSize {
			a.table[j*Lanes+lane] = math.Exp(2 * offset(lane) * (y[j] - middle) / epsilon)
		}
	}
	for first := 0; first < len(x); first += a.blockSize {
		center := x[first] - offset(0)
		a.centers, a.atCenter, a.atEdge = append(a.centers, center), append(a.atCenter, a.costsFrom(center)), append(a.atEdge, a.costsFrom(x[first]))
		for lane := range min(a.blockSize, len(x)-first) {
			a.constants = append(a.constants, offset(lane)*(2*(middle-center)-offset(lane))/epsilon)
		}
	}
	a.atEdge = append(a.atEdge, a.costsFrom(x[len(x)-1]))
	return a
}

func (a *axis) costsFrom(x float64) []float64 {
	costs := make([]float64, len(a.y))
	for j, y := range a.y {
		costs[j] = (x - y) * (x - y) / a.epsilon
	}
	return costs
}

// lineScratch is one worker's room for a line.
type lineScratch struct{ weights, sums, shifts []float64 }

func newLineScratch(length int) *lineScratch {
	return &lineScratch{make([]float64, length), make([]float64, length+Lanes), make([]float64, length)}
}

// apply returns the outputs for inputs h, in scratch. If priced, each term is multiplied by its cost.
func (a *axis) apply(h []float64, priced bool, scratch *lineScratch) []float64 {
	out := scratch.sums[:len(a.x)]
	least := vec.MinDifference(a.atEdge[0], h)
	if math.IsInf(least, 1) {
		return vec.Fill(out, math.Inf(-1))
	}
	// The inputs that matter move right as x does, so a block's window runs from the first that
	// matters at its own edge to the last that matters at the next block's.
	from := 0
	for block, costs := range a.atCenter {
		from += vec.FirstBelow(a.atEdge[block][from:], h[from:], beyond(least))
		next := a.atEdge[block+1][from:]
		least = vec.MinDifference(next, h[from:])
		to := from + vec.LastBelow(next, h[from:], beyond(least)) + 1

		first, weights := block*a.blockSize, scratch.weights[:to-from]
		scratch.shifts[block] = vec.MinDifference(costs[from:to], h[from:])
		vec.ExpDifference(weights, costs[from:], h[from:], scratch.shifts[block], 1)
		if priced {
			a.price(scratch.sums[first:], weights, block, from)
		} else {
			vec.Combine(scratch.sums[first:], weights, a.table[from*Lanes:])
		}
	}
	vec.Log(out, out, 1)
	for block, shift := range scratch.shifts[:len(a.centers)] {
		for i := block * a.blockSize; i < min((block+1)*a.blockSize, len(out)); i++ {
			out[i] += a.constants[i] - shift
		}
	}
	return out
}

// beyond returns a limit that is above least even when least is too large to add to.
func beyond(least float64) float64 { return least + negligible + 1e-15*math.Abs(least) }

// price sums each term times (x - y)^2, from its first three moments around the block's center.
func (a *axis) price(sums, weights []float64, block, from int) {
	var moments [3][Lanes]float64
	for power := range moments {
		vec.Combine(moments[power][:], weights, a.table[from*Lanes:])
		for k := range weights {
			weights[k] *= a.y[from+k] - a.centers[block]
		}
	}
	for lane, x := range a.x[block*a.blockSize : min((block+1)*a.blockSize, len(a.x))] {
		d := x - a.centers[block]
		sums[lane] = moments[2][lane] - 2*d*moments[1][lane] + d*d*moments[0][lane]
	}
}
