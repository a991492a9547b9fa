package simplex

import (
	"math"
	"math/big"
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
	low, first := twoSum(w.low, -x.low)
	low, second := twoSum(lost, low)
	high, low = twoSum(high, low)
	return wide{high, low, w.noise + x.noise + math.Abs(first) + math.Abs(second)}
}

func (w wide) exactly() *big.Float {
	sum := Exactly(w.high)
	return sum.Add(sum, Exactly(w.low))
}

// Exactly returns a number whose sums and products are never rounded. It takes only the bits that it needs.
func Exactly(x float64) *big.Float { return new(big.Float).SetPrec(1 << 14).SetFloat64(x) }

// inWholeNumbers multiplies the weights by a power of two that makes them all whole, and adds them up.
func inWholeNumbers(weights []*big.Float) (whole []*big.Int, total *big.Int) {
	shift := math.MinInt
	for _, weight := range weights {
		shift = max(shift, int(weight.MinPrec())-weight.MantExp(nil))
	}
	total = new(big.Int)
	for _, weight := range weights {
		number, _ := new(big.Float).SetMantExp(weight, shift).Int(nil)
		whole = append(whole, number)
		total.Add(total, number)
	}
	return whole, total
}
