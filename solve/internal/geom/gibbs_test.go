package geom

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestAGridsSumsAreThoseOfItsEntriesWhateverThePotentials(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	sources, sourceLattice := randomSide(t, random, 6, 5, 1)
	targets, targetLattice := randomSide(t, random, 4, 7, 1)
	grid := &Grid{NewCloud(sources, targets, Metric{}), sourceLattice, targetLattice}
	for _, stray := range []float64{0, 1e3, 1e8, 1e15} {
		p := Gibbs{Epsilon: 0.01, G: randomValues(random, 28, stray, stray+0.1), U: randomValues(random, 30, 0, 1), V: randomValues(random, 28, 0, 1)}
		p.F = Transform(t.Context(), grid.Cloud, p.G)
		rows, _, _ := p.Sums(t.Context(), grid, false)
		entry := p.Reader(grid)
		for i, got := range rows {
			want := 0.0
			for j := range p.G {
				want += entry(int32(i), int32(j))
			}
			if !(math.Abs(got-want) <= 1e-12*want) {
				t.Fatalf("with potentials near %g, row %d sums to %v, and its entries to %v", stray, i, got, want)
			}
		}
	}
}
