package geom

import (
	"math"
	"math/rand/v2"
	"testing"
)

// randomSide returns a share of the cells of a grid, in the solver's order.
func randomSide(t *testing.T, random *rand.Rand, width, height int, share float64) (Points, Lattice) {
	t.Helper()
	all, left, step := Points{Dimensions: 2}, random.Float64(), 1/float64(max(width, height))
	var cells []int32
	for cell := range width * height {
		all.Coordinates = append(all.Coordinates, left+float64(cell%width)*step, 1-float64(cell/width)*step)
		if cell == width*height/2 || random.Float64() < share {
			cells = append(cells, int32(cell))
		}
	}
	Order(all, cells)
	lattice, regular := NewLattice(all, width, cells)
	if !regular {
		t.Fatalf("%d x %d is not taken for a grid", width, height)
	}
	return all.Select(cells), lattice
}

func TestAGridPricesAllPairs(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, c := range []struct {
		source, target [2]int
		share          float64
	}{{[2]int{32, 32}, [2]int{32, 32}, 1}, {[2]int{41, 17}, [2]int{9, 50}, 0.6}, {[2]int{1, 90}, [2]int{70, 1}, 1},
		{[2]int{1, 1}, [2]int{5, 3}, 1}, {[2]int{20, 20}, [2]int{20, 20}, 0.02}, {[2]int{200, 200}, [2]int{200, 200}, 0.002}} {
		sources, sourceLattice := randomSide(t, random, c.source[0], c.source[1], c.share)
		targets, targetLattice := randomSide(t, random, c.target[0], c.target[1], c.share)
		grid := &Grid{NewCloud(sources, targets, Metric{}), sourceLattice, targetLattice}
		for _, geometry := range []Geometry{grid, grid.Transposed()} {
			m, n := geometry.Size()
			g, limits, found := randomValues(random, n, -0.1, 0.1), make([]float64, m), make([]bool, m)
			for i, got := range Transform(t.Context(), geometry, g) {
				want := math.Inf(1)
				for j := range n {
					want = min(want, geometry.Cost(i, j)-g[j])
				}
				if math.Abs(got-want) > 1e-14 {
					t.Fatalf("%v: f[%d] is %v, want %v", c, i, got, want)
				}
				limits[i] = want + 1e-12*float64(1-2*(i%2))
			}
			geometry.Best(t.Context(), g, limits, 2, func(source int, _ []Partner) { found[source] = true })
			for i := range m {
				if found[i] != (i%2 == 0) {
					t.Fatalf("%v: source %d has a partner below its limit: got %v", c, i, found[i])
				}
			}
		}
	}
}

func randomValues(random *rand.Rand, count int, low, high float64) []float64 {
	values := make([]float64, count)
	for k := range values {
		values[k] = low + (high-low)*random.Float64()
	}
	return values
}
