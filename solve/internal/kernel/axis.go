package kernel

import (
	"math"

	"earthmover/solve/internal/geom"
	"earthmover/solve/internal/vec"
)

const (
	// negligible is the exponent below which a term cannot change a sum in double precision.
	negligible = 40
	// widestTilt bounds the exponents in an axis's table, so that no product leaves the range of a float.
	widestTilt = 300
	// widestBlock is where a wider block's longer window costs more than its fewer exponentials save.
	widestBlock = 4 * geom.Lanes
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
	tables    [][]float64 // one for every [geom.Lanes] outputs of a block
	constants []float64   // the part of each output that does not depend on y
}

func newAxis(x, y []float64, epsilon float64) *axis {
	a := &axis{x: x, y: y, epsilon: epsilon, blockSize: min(widestBlock, len(x))}
	step, middle := geom.Spacing(x), (y[0]+y[len(y)-1])/2
	for float64(a.blockSize-1)*step*(middle-y[0]) > widestTilt*epsilon {
		if a.blockSize--; a.blockSize > geom.Lanes {
			a.blockSize -= a.blockSize % geom.Lanes
		}
	}
	offset := func(lane int) float64 { return (float64(lane) - float64(a.blockSize-1)/2) * step }
	a.tables = geom.NewRows(geom.Blocks(a.blockSize), len(y)*geom.Lanes)
	for part, table := range a.tables {
		var zeros, offsets [geom.Lanes]float64
		for lane := range min(geom.Lanes, a.blockSize-part*geom.Lanes) {
			offsets[lane] = offset(part*geom.Lanes + lane)
		}
		for j := range y {
			vec.ExpDifference(table[j*geom.Lanes:][:geom.Lanes], zeros[:], offsets[:], 0, 2*(y[j]-middle)/epsilon)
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
	return &lineScratch{make([]float64, length), make([]float64, length+geom.Lanes), make([]float64, length)}
}

// apply returns the outputs for inputs h, in scratch. With costs, each term is multiplied by its cost.
func (a *axis) apply(h []float64, withCosts bool, scratch *lineScratch) []float64 {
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

		sums, weights := a.partOf(out, block), scratch.weights[:to-from]
		scratch.shifts[block] = vec.MinDifference(costs[from:to], h[from:])
		vec.ExpDifference(weights, costs[from:], h[from:], scratch.shifts[block], 1)
		if withCosts {
			a.combineWithCosts(sums, weights, block, from)
		} else {
			a.combine(sums, weights, from)
		}
	}
	vec.Log(out, out, 1)
	for block, shift := range scratch.shifts[:len(a.centers)] {
		logs := a.partOf(out, block)
		for lane, constant := range a.partOf(a.constants, block)[:len(logs)] {
			logs[lane] += constant - shift
		}
	}
	return out
}

// partOf returns a block's part of a list that has a value for each output.
func (a *axis) partOf(values []float64, block int) []float64 {
	return values[block*a.blockSize : min((block+1)*a.blockSize, len(a.x))]
}

// beyond returns a limit that is above least even when least is too large to add to.
func beyond(least float64) float64 { return least + negligible + 1e-15*math.Abs(least) }

// combine sums the weights, which start at input from, for each of a block's outputs.
func (a *axis) combine(sums, weights []float64, from int) {
	for part := range geom.Blocks(len(sums)) {
		vec.Combine(sums[part*geom.Lanes:], weights, a.tables[part][from*geom.Lanes:])
	}
}

// combineWithCosts sums each term times (x - y)^2, from its first three moments around the block's center.
func (a *axis) combineWithCosts(sums, weights []float64, block, from int) {
	var moments [3][widestBlock]float64
	for power := range moments {
		a.combine(moments[power][:len(sums)], weights, from)
		for k := range weights {
			weights[k] *= a.y[from+k] - a.centers[block]
		}
	}
	for lane := range sums {
		d := a.x[block*a.blockSize+lane] - a.centers[block]
		sums[lane] = moments[2][lane] - 2*d*moments[1][lane] + d*d*moments[0][lane]
	}
}
