package kernel

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"earthmover/solve/internal/geom"
)

func randomValues(random *rand.Rand, count int, low, high float64) []float64 {
	values := make([]float64, count)
	for k := range values {
		values[k] = low + (high-low)*random.Float64()
	}
	return values
}

func orderedPoints(random *rand.Rand, count int) geom.Points {
	points, indices := geom.Points{Coordinates: randomValues(random, 2*count, 0, 1), Dimensions: 2}, make([]int32, count)
	for k := range indices {
		indices[k] = int32(k)
	}
	geom.Order(points, indices)
	return points.Select(indices)
}

func softMinimum(count int, epsilon float64, term func(k int) (weight, value float64)) float64 {
	least, sum := math.Inf(1), 0.0
	for k := range count {
		_, value := term(k)
		least = min(least, value)
	}
	for k := range count {
		weight, value := term(k)
		sum += weight * math.Exp((least-value)/epsilon)
	}
	return least - epsilon*math.Log(sum)
}

// Streamed is also how a cloud too large for a matrix is computed.
func TestEveryKernelSweepsByTheDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	const m, n = 701, 650
	problem := geom.Problem{Geometry: geom.NewCloud(orderedPoints(random, m), orderedPoints(random, n), geom.Metric{}), A: randomValues(random, m, 0, 2.0/m), B: randomValues(random, n, 0, 2.0/n)}
	for name, spec := range map[string]Spec{
		"stored":    {Epsilon: 0.01, Damping: 1},
		"underflow": {Epsilon: 1e-6, Damping: 1},
		"damped":    {Epsilon: 0.01, Damping: 0.6},
		"streamed":  {Epsilon: 0.01, Damping: 1, Streamed: true},
		"truncated": {Epsilon: 0.001, Damping: 1, Reach: 35},
	} {
		spec.Problem = problem
		kernel, f, fitted, g := New(spec), make([]float64, m), make([]float64, n), randomValues(random, n, 0, 0.002)
		// After a small drift a sweep uses what is stored. After a large one it absorbs, into more entries or fewer.
		for _, drift := range []float64{1, 20, 0, 500, 0} {
			kernel.Sweep(t.Context(), f, fitted, g)
			for i := range m {
				want := softMinimum(n, spec.Epsilon, func(j int) (float64, float64) { return spec.B[j], spec.Cost(i, j) - g[j] })
				if math.Abs(f[i]-spec.Damping*want) > 1e-12 {
					t.Fatalf("%s: f[%d] is %v, want %v", name, i, f[i], spec.Damping*want)
				}
			}
			for j := range n {
				want := softMinimum(m, spec.Epsilon, func(i int) (float64, float64) { return spec.A[i], spec.Cost(i, j) - f[i] })
				if math.Abs(fitted[j]-spec.Damping*want) > 1e-12 {
					t.Fatalf("%s: fitted[%d] is %v, want %v", name, j, fitted[j], spec.Damping*want)
				}
			}
			floats.AddConst(0.3, g)
			floats.Add(g, randomValues(random, n, 0, drift*spec.Epsilon))
		}
	}
}
