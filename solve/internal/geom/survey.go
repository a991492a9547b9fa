package geom

import (
	"math"

	"earthmover/solve/internal/parallel"
)

// Survey is what one pass tells of a cost matrix.
type Survey struct {
	// Lowest and Highest enclose the costs that are not huge.
	Lowest, Highest float64
	// Dearest is the highest cost of all.
	Dearest   float64
	Forbidden bool
	// Invalid says that some entry is NaN, -Inf, or too large to add up.
	Invalid bool
}

// LargestCost is the size beyond which sums of finite costs could overflow.
const LargestCost = 1e280

// SurveyMatrix finds the range of the costs. People write 1e30 or the like for "never", so a cost
// counts as huge when it is above 1e8 and a million times the size of any smaller one.
func SurveyMatrix(rows [][]float64) Survey {
	parts := make([]magnitudes, parallel.Workers(len(rows)*len(rows[0])))
	parallel.Split(len(parts), len(rows), func(worker, from, to int) {
		for _, row := range rows[from:to] {
			parts[worker].add(row)
		}
	})
	// Keys run from 0 to +Inf and NaN, then from -0 to -Inf and NaN.
	const negative, notFinite = 1 << 11, 1<<11 - 1
	survey := Survey{Lowest: math.Inf(1), Highest: math.Inf(-1)}
	include := func(low, high float64) {
		survey.Lowest, survey.Highest = min(survey.Lowest, low), max(survey.Highest, high)
	}
	size, huge := 0.0, false
	for exponent := range notFinite + 1 {
		low, high := math.Ldexp(1, exponent-1023), math.Ldexp(1, exponent-1022)
		if exponent == 0 {
			low, high = 0, 0
		}
		if largestOf(parts, negative+exponent) != 0 {
			survey.Invalid = survey.Invalid || low > LargestCost
			include(-high, -low)
			size = high
		}
		switch largest := largestOf(parts, exponent); {
		case largest == 0:
		case exponent == notFinite:
			survey.Forbidden, survey.Dearest = true, math.Inf(1)
			survey.Invalid = survey.Invalid || math.IsNaN(math.Float64frombits(largest-1))
		default:
			survey.Invalid = survey.Invalid || low > LargestCost
			survey.Dearest = math.Float64frombits(largest - 1)
			huge = huge || size > 0 && low > 1e8 && low > 1e6*size
			if size = high; !huge {
				include(low, math.Float64frombits(largest-1))
			}
		}
	}
	if survey.Lowest > survey.Highest { // every pair is forbidden
		survey.Lowest, survey.Highest = 0, 0
	}
	return survey
}

// magnitudes holds, for each sign and exponent, one more than the largest bit pattern seen, or 0.
type magnitudes [1 << 12]uint64

func (m *magnitudes) add(row []float64) {
	for _, cost := range row {
		if pattern := math.Float64bits(cost); pattern >= m[pattern>>52] {
			m[pattern>>52] = max(pattern, pattern+1)
		}
	}
}

func largestOf(parts []magnitudes, key int) (largest uint64) {
	for k := range parts {
		largest = max(largest, parts[k][key])
	}
	return largest
}

// TypicalCost returns the mean excess of a cost over the lowest, on a fixed sample of the pairs
// that are not huge. It is positive even if all costs are equal.
func TypicalCost(geometry Geometry, highest float64) float64 {
	const samples = 2048
	sources, targets := geometry.Size()
	var sum, count float64
	lowest := math.Inf(1)
	for k := range min(samples, sources*targets) {
		i, j := k/targets, k%targets
		if sources*targets > samples {
			_, turn := math.Modf(float64(k) * math.Phi)
			i, j = k*sources/samples, int(turn*float64(targets))
		}
		if cost := geometry.Cost(i, j); cost <= highest*(1+math.Copysign(1e-9, highest)) {
			sum, count, lowest = sum+cost, count+1, min(lowest, cost)
		}
	}
	if excess := sum/count - lowest; excess > 1e-9*math.Abs(lowest) {
		return excess
	}
	if highest != 0 {
		return math.Abs(highest)
	}
	return 1
}

// CheapestAbove returns the least cost above a level, or +Inf.
func CheapestAbove(geometry Geometry, level float64) float64 {
	geometry, _ = Unpadded(geometry)
	sources, _ := geometry.Size()
	cheapest := math.Inf(1)
	for i := range sources {
		for _, cost := range Permitted(geometry, i) {
			if cost > level && cost < cheapest {
				cheapest = cost
			}
		}
	}
	return cheapest
}
