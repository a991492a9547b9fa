package kernel

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// The sizes and epsilons give blocks of every width, from one output to several rows of lanes.
func TestAnAxisSumsByTheDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, outputs := range []int{2, 15, 17, 40, 64, 65, 150} {
		for _, epsilon := range []float64{1, 3e-3, 1e-3, 4e-4, 1e-4, 1e-6} {
			x, y := floats.Span(make([]float64, outputs), 0, 1), floats.Span(make([]float64, 70), 0.1, 0.95)
			h := randomValues(random, len(y), -5, 5)
			for j := range h {
				if h[j] += 0.2 * math.Sin(5*y[j]) / epsilon; j%9 == 0 {
					h[j] = math.Inf(-1)
				}
			}
			a, scratch := newAxis(x, y, epsilon), newLineScratch(150)
			for _, withCosts := range []bool{false, true} {
				for i, got := range a.apply(h, withCosts, scratch) {
					terms := make([]float64, len(y))
					for j := range y {
						terms[j] = h[j] - (x[i]-y[j])*(x[i]-y[j])/epsilon
					}
					logSum, meanCost := floats.LogSumExp(terms), 0.0
					for j, term := range terms {
						meanCost += math.Exp(term-logSum) * (x[i] - y[j]) * (x[i] - y[j])
					}
					want := 1.0
					if withCosts {
						want = meanCost
					}
					if ratio := math.Exp(got - logSum); !(math.Abs(ratio-want) < 1e-14*(1+1/epsilon)) {
						t.Fatalf("%d outputs, epsilon %v, withCosts %v: output %d is %v times the plain sum, want %v", outputs, epsilon, withCosts, i, ratio, want)
					}
				}
			}
		}
	}
}
