package vec

import "math"

// Lanes is the number of points in a block. A block holds their first coordinates, then their
// second ones, and so on. A tile holds the Lanes x Lanes costs between two blocks, row by row.
const Lanes = 16

// CellFields is the number of values that describe a cell along one axis: its center, half its
// width, and the slope of a plane that lies above the potentials of its points.
const CellFields = 3

// SquaredDistances writes the squared distances from each of the points to all points of the blocks.
func SquaredDistances(dst, points, blocks []float64, dimensions int) {
	active.squaredDistances(dst[:distanceCount(points, blocks, dimensions)], points, blocks, dimensions)
}

func squaredDistances(dst, points, blocks []float64, dimensions int) {
	eachAxis(dst, points, blocks, dimensions, func(sums, lanes *[Lanes]float64, x float64) {
		for lane, y := range lanes {
			sums[lane] += float64((x - y) * (x - y)) // never fused, so that every processor gets the same
		}
	})
}

// ManhattanDistances is [SquaredDistances] for the sum of absolute differences.
func ManhattanDistances(dst, points, blocks []float64, dimensions int) {
	active.manhattanDistances(dst[:distanceCount(points, blocks, dimensions)], points, blocks, dimensions)
}

func manhattanDistances(dst, points, blocks []float64, dimensions int) {
	eachAxis(dst, points, blocks, dimensions, func(sums, lanes *[Lanes]float64, x float64) {
		for lane, y := range lanes {
			sums[lane] += math.Abs(x - y)
		}
	})
}

func distanceCount(points, blocks []float64, dimensions int) int {
	if len(points) == 0 || len(blocks) == 0 || len(points)%dimensions != 0 || len(blocks)%(Lanes*dimensions) != 0 {
		panic("vec: distances need whole points and whole blocks")
	}
	return len(points) / dimensions * (len(blocks) / dimensions)
}

func eachAxis(dst, points, blocks []float64, dimensions int, add func(sums, lanes *[Lanes]float64, x float64)) {
	clear(dst)
	for ; len(points) > 0; points = points[dimensions:] {
		for rest := blocks; len(rest) > 0; dst = dst[Lanes:] {
			for _, x := range points[:dimensions] {
				add((*[Lanes]float64)(dst), (*[Lanes]float64)(rest), x)
				rest = rest[Lanes:]
			}
		}
	}
}

// KeepBest offers each row of a tile, less its potential, to a sorted list in every lane. Values and
// names hold the lists rank by rank, the least first, and row k is named first + k. It reports whether a list changed.
func KeepBest(tile, potentials, values, names []float64, first int) bool {
	_ = values[Lanes-1]
	values = values[:len(values)/Lanes*Lanes]
	return active.keepBest(tile[:Lanes*Lanes], potentials[:Lanes], values, names[:len(values)], float64(first)) != 0
}

func keepBest(tile, potentials, values, names []float64, first float64) (changed int) {
	last := len(values) - Lanes
	for row, potential := range potentials {
		for lane, cost := range tile[row*Lanes:][:Lanes] {
			value, place := cost-potential, last+lane
			if !(value < values[place]) {
				continue
			}
			for ; place >= Lanes && value < values[place-Lanes]; place -= Lanes {
				values[place], names[place] = values[place-Lanes], names[place-Lanes]
			}
			values[place], names[place], changed = value, first+float64(row), 1
		}
	}
	return changed
}

// SquaredBound bounds from below, for each point x of a block, the least |x - y|^2 - g(y) over a cell,
// where g(y) <= offset + slope . (y - center). It returns the least excess of a bound over that
// point's limit, and the sum of the bounds.
func SquaredBound(block, limits, cell []float64, offset float64) (slack, total float64) {
	return active.squaredBound(blockOf(block, cell), limits[:Lanes], cell, offset)
}

func squaredBound(block, limits, cell []float64, offset float64) (slack, total float64) {
	return boundByAxis(block, limits, cell, offset, func(x, half, slope float64) float64 {
		y := clamp(x+slope/2, half)
		return (y-x)*(y-x) - slope*y
	})
}

// ManhattanBound is [SquaredBound] for the sum of absolute differences.
func ManhattanBound(block, limits, cell []float64, offset float64) (slack, total float64) {
	return active.manhattanBound(blockOf(block, cell), limits[:Lanes], cell, offset)
}

func manhattanBound(block, limits, cell []float64, offset float64) (slack, total float64) {
	return boundByAxis(block, limits, cell, offset, func(x, half, slope float64) float64 {
		at := func(y float64) float64 { return math.Abs(y-x) - slope*y }
		return min(at(-half), at(clamp(x, half)), at(half))
	})
}

// ConeBound is [SquaredBound] for slope |x - y|, which it replaces by its tangent plane at the center.
func ConeBound(block, limits, cell []float64, offset, slope float64) (slack, total float64) {
	return active.coneBound(blockOf(block, cell), limits[:Lanes], cell, offset, slope)
}

func coneBound(block, limits, cell []float64, offset, slope float64) (slack, total float64) {
	slack = math.Inf(1)
	dimensions := len(cell) / CellFields
	for lane, limit := range limits {
		squared := 0.0
		for axis := range dimensions {
			toCenter := cell[axis*CellFields] - block[axis*Lanes+lane]
			squared += toCenter * toCenter
		}
		distance := math.Sqrt(squared)
		bound, tilt := slope*distance-offset, slope/max(distance, 1e-150)
		for axis := range dimensions {
			fields := cell[axis*CellFields:]
			bound -= math.Abs((fields[0]-block[axis*Lanes+lane])*tilt-fields[2]) * fields[1]
		}
		slack, total = min(slack, bound-limit), total+bound
	}
	return slack, total
}

func boundByAxis(block, limits, cell []float64, offset float64, least func(x, half, slope float64) float64) (slack, total float64) {
	slack = math.Inf(1)
	for lane, limit := range limits {
		bound := -offset
		for axis := range len(cell) / CellFields {
			fields := cell[axis*CellFields:]
			bound += least(block[axis*Lanes+lane]-fields[0], fields[1], fields[2])
		}
		slack, total = min(slack, bound-limit), total+bound
	}
	return slack, total
}

func blockOf(block, cell []float64) []float64 {
	_ = cell[CellFields-1]
	return block[:len(cell)/CellFields*Lanes]
}

func clamp(x, half float64) float64 {
	if x > half {
		return half
	}
	if x < -half {
		return -half
	}
	return x
}
