package kernel

import (
	"math"
	"math/rand/v2"
	"testing"

	"earthmover/solve/internal/geom"
)

func wholeGrid(width, height int) (geom.Points, geom.Lattice) {
	points, cells := geom.Points{Dimensions: 2}, make([]int32, width*height)
	for cell := range cells {
		points.Coordinates, cells[cell] = append(points.Coordinates, float64(cell%width)/7, 1-float64(cell/width)/7), int32(cell)
	}
	lattice, _ := geom.NewLattice(points, width, cells)
	return points, lattice
}

func TestAGridsSumsAreThoseOfItsEntriesWhateverThePotentials(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	sources, sourceLattice := wholeGrid(6, 5)
	targets, targetLattice := wholeGrid(4, 7)
	grid := &geom.Grid{Cloud: geom.NewCloud(sources, targets, geom.Metric{}), SourceLattice: sourceLattice, TargetLattice: targetLattice}
	for _, stray := range []float64{0, 1e3, 1e8, 1e15} {
		p := Gibbs{Epsilon: 0.01, G: randomValues(random, 28, stray, stray+0.1), U: randomValues(random, 30, 0, 1), V: randomValues(random, 28, 0, 1)}
		p.F = geom.Transform(t.Context(), grid.Cloud, p.G)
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
