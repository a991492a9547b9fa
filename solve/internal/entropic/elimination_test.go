package entropic

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestEliminationIsExactOnACycleWithBranches(t *testing.T) {
	const cycle, nodes = 20, 50
	random := rand.New(rand.NewPCG(1, 2))
	g, want, x := newGraph(nodes), make([]float64, nodes), make([]float64, nodes)
	for node := range want {
		want[node], g.ground[node] = random.NormFloat64(), 1e-3*random.Float64()
		x[node] = g.ground[node] * want[node]
	}
	for node := range nodes {
		other, weight := (node+1)%cycle, math.Pow(10, 3*random.Float64())
		if node >= cycle {
			other = random.IntN(cycle)
		}
		g.join(int32(node), int32(other), weight)
		x[node] += weight * (want[node] - want[other])
		x[other] -= weight * (want[node] - want[other])
	}
	g.eliminate().solve(x)
	for node, got := range x {
		if math.Abs(got-want[node]) > 1e-8 {
			t.Errorf("node %d is at %v, want %v", node, got, want[node])
		}
	}
}
