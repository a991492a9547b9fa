package layout

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r2"
)

func even(dimensions int, coordinates ...float64) Points {
	return Points{coordinates, dimensions, slices.Repeat([]float64{1}, len(coordinates)/dimensions)}
}

func TestBundleKeepsSplitMassApart(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var moves []Move
	for range 5000 {
		from := r2.Vec{X: random.Float64(), Y: random.Float64()}
		for _, shift := range []float64{-3, 3} {
			moves = append(moves, Move{from, r2.Vec{X: from.X + shift, Y: from.Y}, 1e-4})
		}
	}
	arrows, _ := Bundle(moves, 200, 7)
	mass := 0.0
	for _, arrow := range arrows {
		if mass += arrow.Mass; math.Abs(arrow.Length()-3) > 1e-6 {
			t.Errorf("the arrow %v is not 3 long", arrow)
		}
	}
	if len(arrows) > 250 || mass < 0.98 {
		t.Errorf("%d arrows carry %v of the mass", len(arrows), mass)
	}
}

func TestBundleFansOutFromADepot(t *testing.T) {
	var moves []Move
	for k := range 1000 {
		sin, cos := math.Sincos(float64(k) / 1000 * 2 * math.Pi)
		moves = append(moves, Move{To: r2.Vec{X: cos, Y: sin}, Mass: 1e-3})
	}
	arrows, _ := Bundle(moves, 60, 2)
	for _, arrow := range arrows {
		if arrow.Length() < 0.98 {
			t.Errorf("the arrow %v ends inside the ring", arrow)
		}
	}
}

func TestSlicesShareOutAHeavyMove(t *testing.T) {
	got := Slices([]Move{{r2.Vec{X: 1}, r2.Vec{X: 8}, 0.375}, {r2.Vec{}, r2.Vec{X: 4}, 0.625}}, 4)
	var ends []float64
	for _, slice := range got {
		ends = append(ends, slice.To.X)
	}
	if !slices.Equal(ends, []float64{4, 4, 6, 8}) {
		t.Errorf("the slices end at %v", ends)
	}
}

func TestOrderKeepsNeighborsTogether(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var coordinates []float64
	for _, k := range random.Perm(1024) {
		coordinates = append(coordinates, float64(k%32), float64(k/32))
	}
	lattice := even(2, coordinates...)
	order := Order(lattice)[0]
	walked := 0.0
	for k := 1; k < len(order); k++ {
		walked += floats.Distance(lattice.at(order[k-1]), lattice.at(order[k]), 2)
	}
	if len(slices.Compact(slices.Sorted(slices.Values(order)))) != 1024 || walked > 1.5*1024 {
		t.Errorf("the order of %d points is %v long", len(order), walked)
	}
	line := Points{[]float64{3, 1, 9, 2, -4}, 1, []float64{1, 1, 0, 1, 1}}
	if got := Order(line)[0]; !slices.Equal(got, []int{4, 1, 3, 0}) {
		t.Errorf("a line is ordered %v", got)
	}
}

func TestProjectKeepsTheDistancesOfAFlatCloud(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var coordinates []float64
	for range 100 {
		u, v := 3*random.NormFloat64(), random.NormFloat64()
		coordinates = append(coordinates, 5e6+u, u+v, v, -u, 7)
	}
	flat := even(5, coordinates...)
	p := Project(2, flat)
	a, b := flat.at(0), flat.at(1)
	got := math.Hypot(p.Along(0, a)-p.Along(0, b), p.Along(1, a)-p.Along(1, b))
	if want := floats.Distance(a, b, 2); math.Abs(got-want) > 1e-6 || p.Kept < 0.999999 {
		t.Errorf("a distance of %v became %v, with %v of the variance kept", want, got, p.Kept)
	}
}

func TestGlobeCutsWhereThereAreNoPlaces(t *testing.T) {
	pacific := NewGlobe(even(2, 170, 0, -170, 0))
	if from, to := pacific.Place(170, 0), pacific.Place(-170, 0); math.Abs(to.X-from.X-20) > 1e-9 || len(pacific.Arc(from, to)) != 1 {
		t.Errorf("the places lie at %v and %v", from, to)
	}
	world := Globe{Squeeze: 1}
	lines := world.Arc(world.Place(170, 0), world.Place(-170, 0))
	if len(lines) != 2 || lines[0][len(lines[0])-1].X != 180 || lines[1][0].X != -180 {
		t.Errorf("the arc over the cut is %v", lines)
	}
}
