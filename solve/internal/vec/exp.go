package vec

import "math"

const (
	// Below lowestExponent the exponential is 0, which keeps slow subnormal numbers out.
	lowestExponent = -700
	// Above highestExponent it stops growing, so that sums stay finite.
	highestExponent = 600
	// Tiny is the least number whose logarithm is taken. Smaller ones count as Tiny.
	Tiny = 1e-305
)

// ExpDifference sets dst[i] = exp(scale (top - (x[i] - y[i]))) and returns the sum of dst.
// With top from [MinDifference] the largest exponent is exactly 0, however large the scale.
func ExpDifference(dst, x, y []float64, top, scale float64) float64 {
	return active.expDifference(dst, x[:len(dst)], y[:len(dst)], top, scale)
}

func expDifference(dst, x, y []float64, top, scale float64) (sum float64) {
	for i, value := range x {
		dst[i] = Exp(scale * (top - (value - y[i])))
		sum += dst[i]
	}
	return sum
}

// Exp is the exponential as the kernels compute it: 0 far below, and finite far above.
func Exp(x float64) float64 {
	if x < lowestExponent {
		return 0
	}
	return math.Exp(min(x, highestExponent))
}

// Log sets dst[i] = scale log(x[i]).
func Log(dst, x []float64, scale float64) { active.log(dst, x[:len(dst)], scale) }

func log(dst, x []float64, scale float64) {
	for i, value := range x {
		dst[i] = scale * math.Log(max(value, Tiny))
	}
}

// Sqrt replaces each element by its square root.
func Sqrt(x []float64) { active.sqrt(x) }

func sqrt(x []float64) {
	for i, value := range x {
		x[i] = math.Sqrt(value)
	}
}

// AddAndDiverge adds scale x to sums, sets divergence to the Kullback-Leibler divergence of each
// target from its sum, and returns the largest.
func AddAndDiverge(sums, x, targets, divergence []float64, scale float64) float64 {
	n := len(sums)
	return active.addAndDiverge(sums, x[:n], targets[:n], divergence[:n], scale)
}

func addAndDiverge(sums, x, targets, divergence []float64, scale float64) float64 {
	largest := math.Inf(-1)
	for i, target := range targets {
		sums[i] += scale * x[i]
		divergence[i] = Divergence(target, sums[i])
		largest = max(largest, divergence[i])
	}
	return largest
}

// Divergence returns sum - target + target log(target / sum).
func Divergence(target, sum float64) float64 {
	// Both terms come from one rounded ratio, so they cancel cleanly when it is near 1.
	ratio := max(sum/target, Tiny)
	return target * (ratio - 1 - math.Log(ratio))
}
