package simplex

import (
	"math"
	"math/big"
	"slices"
)

// wide is the number high + low, of about 32 digits, with a bound on the rounding that it has gathered.
type wide struct{ high, low, noise float64 }

func twoSum(x, y float64) (sum, lost float64) {
	sum = x + y
	added := sum - x
	return sum, (x - (sum - added)) + (y - added)
}

// minus returns w - x.
func (w wide) minus(x wide) wide {
	high, lost := twoSum(w.high, -x.high)
	noise := w.noise + x.noise + 0x1p-51*(math.Abs(lost)+math.Abs(w.low)+math.Abs(x.low))
	high, low := twoSum(high, lost+(w.low-x.low))
	return wide{high, low, noise}
}

// exactly returns a number whose sums and products are never rounded. It takes only the bits that it needs.
func exactly(x float64) *big.Float { return new(big.Float).SetPrec(1 << 14).SetFloat64(x) }

// inWholeNumbers multiplies the weights by a power of two that makes them all whole, and adds them up.
func inWholeNumbers(weights []float64) (whole []*big.Int, total *big.Int) {
	_, least := math.Frexp(slices.Min(weights))
	total = new(big.Int)
	for _, weight := range weights {
		number, _ := new(big.Float).SetMantExp(big.NewFloat(weight), 53-least).Int(nil)
		whole = append(whole, number)
		total.Add(total, number)
	}
	return whole, total
}
