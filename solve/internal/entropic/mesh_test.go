package entropic

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"earthmover/solve/internal/geom"
)

func TestAMeshKeepsPlanesAndGathersByItsTranspose(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	draw := func(count int, from float64) []float64 {
		values := make([]float64, count)
		for k := range values {
			values[k] = from + random.Float64()
		}
		return values
	}
	for round := range 120 {
		dimensions, count, origin := 1+round%3, 1+random.IntN(40), float64(round%4)*1e3
		items := geom.Points{Coordinates: draw(count*dimensions, origin), Dimensions: dimensions}
		low, high := items.Bounds()
		m, nodes := newMesh(items, low, high, 0.1+random.Float64())

		slope, atNodes, atItems := draw(dimensions, 0), make([]float64, nodes.Len()), make([]float64, count)
		for k := range atNodes {
			atNodes[k] = floats.Dot(slope, nodes.At(k))
		}
		m.interpolate(atItems, atNodes)
		for i, got := range atItems {
			if want := floats.Dot(slope, items.At(i)); !(math.Abs(got-want) < 1e-6) {
				t.Fatalf("round %d: the plane is %v at item %d, want %v", round, got, i, want)
			}
		}

		masses, heights := draw(count, 0), draw(nodes.Len(), 0)
		clear(atItems)
		m.interpolate(atItems, heights)
		m.gather(atNodes, masses)
		if onNodes, onItems := floats.Dot(atNodes, heights), floats.Dot(masses, atItems); !(math.Abs(onNodes-onItems) < 1e-12) {
			t.Fatalf("round %d: the product is %v on the nodes, and %v on the items", round, onNodes, onItems)
		}
	}
}
