package solve

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"earthmover/solve/internal/geom"
)

// earthRadius is the mean radius in kilometers.
const earthRadius = 6371.0088

// PairCost returns the cost of moving one unit of mass from a source to a target.
func (p Problem) PairCost(source, target int) float64 {
	kind := p.Cost.kind()
	if p.Cost.Routes != nil {
		return p.Cost.signed(p.Cost.routeCost(source, target))
	}
	if kind == Matrix {
		return p.Cost.signed(p.Cost.Matrix[source][target])
	}
	x, y := p.Source.Point(source), p.Target.Point(target)
	if kind == Spherical || kind == GreatCircle {
		var room [2][3]float64
		x, y = appendDirection(room[0][:0], x, kind), appendDirection(room[1][:0], y, kind)
	}
	return p.Cost.metric().Between(x, y)
}

func (c Cost) metric() geom.Metric {
	switch kind := c.kind(); {
	case kind == Euclidean, kind == Power && c.Exponent == 1:
		return geom.Metric{Shape: geom.Euclidean}
	case kind == Manhattan:
		return geom.Metric{Shape: geom.Manhattan}
	case kind == Power && c.Exponent != 2:
		return geom.Metric{Shape: geom.Power, Exponent: c.Exponent}
	case kind == Spherical:
		return geom.Metric{Shape: geom.Arc, Radius: 1}
	case kind == GreatCircle:
		return geom.Metric{Shape: geom.Arc, Radius: earthRadius}
	}
	return geom.Metric{Shape: geom.Squared}
}

// distance returns the Wasserstein distance that a total cost implies.
func (c Cost) distance(cost float64) float64 {
	switch kind := c.kind(); {
	case kind == Matrix:
		return math.NaN()
	case kind == SquaredEuclidean:
		return math.Sqrt(cost)
	case kind == Power && c.Exponent > 1: // below 1, the cost is itself a distance
		return math.Pow(cost, 1/c.Exponent)
	}
	return cost
}

// appendDirection appends the unit vector of a point on a sphere.
func appendDirection(dst, point []float64, kind CostKind) []float64 {
	if kind == GreatCircle {
		sinLongitude, cosLongitude := math.Sincos(point[0] * math.Pi / 180)
		sinLatitude, cosLatitude := math.Sincos(point[1] * math.Pi / 180)
		return append(dst, cosLatitude*cosLongitude, cosLatitude*sinLongitude, sinLatitude)
	}
	length := max(floats.Norm(point, 2), math.SmallestNonzeroFloat64)
	for _, x := range point {
		dst = append(dst, x/length)
	}
	return dst
}

// points returns a side's points in the space where its metric is measured.
func (c Cost) points(m Measure) geom.Points {
	kind := c.kind()
	if kind != Spherical && kind != GreatCircle {
		return geom.Points{Coordinates: m.Coordinates, Dimensions: m.Dimensions}
	}
	var directions []float64
	for i := range m.Len() {
		directions = appendDirection(directions, m.Point(i), kind)
	}
	return geom.Points{Coordinates: directions, Dimensions: len(directions) / m.Len()}
}

// geometry returns the geometry of some of the problem's points, in the order given.
func (p Problem) geometry(sources, targets []int32, highest float64) geom.Geometry {
	if p.Cost.Routes != nil {
		return p.routes(sources, targets)
	}
	if p.Cost.kind() == Matrix {
		return geom.NewMatrix(selectCosts(p.Cost.Matrix, sources, targets), highest)
	}
	cloud := geom.NewCloud(p.Cost.points(p.Source).Select(sources), p.Cost.points(p.Target).Select(targets), p.Cost.metric())
	if source, target, areGrids := p.lattices(sources, targets); areGrids {
		return &geom.Grid{Cloud: cloud, SourceLattice: source, TargetLattice: target}
	}
	return cloud
}

// lattices reports whether the cost splits by axis, and if so where some points of each side lie.
func (p Problem) lattices(sources, targets []int32) (source, target geom.Lattice, areGrids bool) {
	source, sourceIsGrid := p.Source.lattice(sources)
	target, targetIsGrid := p.Target.lattice(targets)
	return source, target, sourceIsGrid && targetIsGrid && p.Cost.metric().Shape == geom.Squared
}

func (m Measure) lattice(cells []int32) (geom.Lattice, bool) {
	if m.Dimensions != 2 || m.Width <= 0 || m.Width*m.Height != m.Len() {
		return geom.Lattice{}, false
	}
	return geom.NewLattice(geom.Points{Coordinates: m.Coordinates, Dimensions: 2}, m.Width, cells)
}

// selectCosts copies the rows only if their columns change.
func selectCosts(matrix [][]float64, sources, targets []int32) [][]float64 {
	whole := len(targets) == len(matrix[0]) && slices.IsSorted(targets)
	rows := make([][]float64, len(sources))
	for k, i := range sources {
		if rows[k] = matrix[i]; !whole {
			rows[k] = geom.Select(matrix[i], targets)
		}
	}
	return rows
}
