// Package layout decides where things go in a figure: it projects points onto a plane, orders them
// so that neighbors stay together, and merges shipments into arrows. It draws nothing.
package layout

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

// Points is a weighted cloud: Dimensions coordinates for each entry of Mass.
type Points struct {
	Coordinates []float64
	Dimensions  int
	Mass        []float64
}

func (p Points) at(i int) []float64 {
	return p.Coordinates[i*p.Dimensions : (i+1)*p.Dimensions]
}

// used lists the points that have mass.
func (p Points) used() []int {
	indices := make([]int, 0, len(p.Mass))
	for i, mass := range p.Mass {
		if mass > 0 {
			indices = append(indices, i)
		}
	}
	return indices
}

// Projection maps points onto a few perpendicular unit directions through Origin.
type Projection struct {
	Origin     []float64
	Directions [][]float64
	// Kept is the share of the variance that lies along the directions.
	Kept float64
}

// Along returns the coordinate of a point along direction k.
func (p Projection) Along(k int, point []float64) float64 {
	sum := 0.0
	for d, weight := range p.Directions[k] {
		sum += weight * (point[d] - p.Origin[d])
	}
	return sum
}

// Project finds the count directions along which the clouds, taken together, spread the most.
// The clouds need at least count dimensions.
func Project(count int, clouds ...Points) Projection {
	rows, origin := centeredSample(clouds)
	projection := Projection{Origin: origin, Kept: 1}
	total, kept := 0.0, 0.0
	for _, row := range rows {
		total += floats.Dot(row, row)
	}
	random := rand.New(rand.NewPCG(1, 1))
	for range count {
		start := make([]float64, len(origin))
		for d := range start {
			start[d] = random.NormFloat64()
		}
		direction := widestDirection(rows, start, projection.Directions)
		for _, row := range rows {
			along := floats.Dot(row, direction)
			kept += along * along
			floats.AddScaled(row, -along, direction)
		}
		projection.Directions = append(projection.Directions, direction)
	}
	if total > 0 {
		projection.Kept = min(1, kept/total)
	}
	return projection
}

// widestDirection runs the power iteration, which unlike a full decomposition stays cheap in
// thousands of dimensions.
func widestDirection(rows [][]float64, direction []float64, earlier [][]float64) []float64 {
	orthonormalize(direction, earlier)
	for range 40 {
		next := make([]float64, len(direction))
		for _, row := range rows {
			floats.AddScaled(next, floats.Dot(row, direction), row)
		}
		if !orthonormalize(next, earlier) {
			break
		}
		direction = next
	}
	if -floats.Min(direction) > floats.Max(direction) {
		floats.Scale(-1, direction)
	}
	return direction
}

// orthonormalize reports false if nothing but rounding is left of v.
func orthonormalize(v []float64, earlier [][]float64) bool {
	for _, other := range earlier {
		floats.AddScaled(v, -floats.Dot(v, other), other)
	}
	length := floats.Norm(v, 2)
	if length < 1e-18 {
		return false
	}
	floats.Scale(1/length, v)
	return true
}

// Spreads returns the standard deviation of the clouds along each axis, up to a common factor.
func Spreads(clouds ...Points) []float64 {
	rows, origin := centeredSample(clouds)
	spreads := make([]float64, len(origin))
	for _, row := range rows {
		for d, x := range row {
			spreads[d] += x * x
		}
	}
	for d := range spreads {
		spreads[d] = math.Sqrt(spreads[d])
	}
	return spreads
}

// centeredSample returns some points of each cloud, less their mean and scaled to at most 1, with
// each cloud counting equally.
func centeredSample(clouds []Points) (rows [][]float64, mean []float64) {
	dimensions := clouds[0].Dimensions
	mean = make([]float64, dimensions)
	count := max(64, min(2000, 200_000/dimensions))
	random := rand.New(rand.NewPCG(2, 2))
	for _, cloud := range clouds {
		used := cloud.used()
		if len(used) == 0 {
			continue
		}
		for k := range count {
			// The jitter keeps the stride from falling in step with the rows of a grid.
			pick := (float64(k) + random.Float64()) / float64(count) * float64(len(used))
			rows = append(rows, append([]float64(nil), cloud.at(used[min(int(pick), len(used)-1)])...))
		}
	}
	for k, row := range rows {
		for d, x := range row {
			mean[d] += (x - mean[d]) / float64(k+1)
		}
	}
	largest := 0.0
	for _, row := range rows {
		floats.Sub(row, mean)
		largest = max(largest, floats.Norm(row, math.Inf(1)))
	}
	for _, row := range rows {
		for d := range row {
			if largest > 0 {
				row[d] /= largest
			}
		}
	}
	return rows, mean
}
