package vec

import "math"

// Two rows of a matrix fit in the room of one if each entry keeps only the upper half of its bits.
// Unlike a float32, that keeps the whole range, with six digits.

const upperHalf = 0xffffffff << 32

// Pack writes two rows of nonnegative numbers to dst.
func Pack(dst, first, second []float64) { active.pack(dst, first[:len(dst)], second[:len(dst)]) }

func pack(dst, first, second []float64) {
	for j := range dst {
		dst[j] = math.Float64frombits(math.Float64bits(first[j])&upperHalf | math.Float64bits(second[j])>>32)
	}
}

// DotAndAddPacked is [DotAndAdd] on rows that come two to a slice.
func DotAndAddPacked(v []float64, rows *[2][]float64, sums []float64, earlier *[2][]float64, u [4]float64) (dots [4]float64) {
	n := len(v)
	dots[0], dots[1], dots[2], dots[3] = active.dotAndAddPacked(v, rows[0][:n], rows[1][:n], sums[:n], earlier[0][:n], earlier[1][:n], u[0], u[1], u[2], u[3])
	return dots
}

func dotAndAddPacked(v, r0, r1, sums, p0, p1 []float64, u0, u1, u2, u3 float64) (d0, d1, d2, d3 float64) {
	first := func(x float64) float64 { return math.Float64frombits(math.Float64bits(x) & upperHalf) }
	second := func(x float64) float64 { return math.Float64frombits(math.Float64bits(x) << 32) }
	for j, value := range v {
		d0 += value * first(r0[j])
		d1 += value * second(r0[j])
		d2 += value * first(r1[j])
		d3 += value * second(r1[j])
		sums[j] += u0*first(p0[j]) + u1*second(p0[j]) + u2*first(p1[j]) + u3*second(p1[j])
	}
	return d0, d1, d2, d3
}
