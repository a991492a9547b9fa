package solve

import "gonum.org/v1/gonum/floats"

// Measure is mass spread over points: one side of a problem. [Cloud] and [Grid] build one.
// With a cost matrix, Weights alone is enough.
type Measure struct {
	// Weights holds the mass of each point, in any unit. Nil gives every point the same mass.
	Weights []float64
	// Coordinates holds the points one after another, Dimensions numbers each.
	Coordinates []float64
	Dimensions  int
	// Width and Height are set when the points are the cells of a grid, row by row from the top.
	// The solvers use this to work on one axis at a time. A grid may be moved and scaled.
	Width, Height int
	// Labels, if there are any, name the points in a refusal.
	Labels []string
}

// Cloud returns the measure with the given points and weights. Nil weights are equal.
// Points of different lengths give a measure that [Solve] refuses.
func Cloud(points [][]float64, weights []float64) Measure {
	m := Measure{Weights: weights}
	for i, point := range points {
		if i > 0 && len(point) != m.Dimensions {
			return Measure{Weights: weights, Dimensions: raggedDimensions}
		}
		m.Dimensions = len(point)
		m.Coordinates = append(m.Coordinates, point...)
	}
	return m
}

// raggedDimensions marks a cloud whose points differ in length.
const raggedDimensions = -1

// Grid returns the measure of a picture whose cells are given row by row from the top.
// Each cell sits at its center, the longer side has length 1, the grid is centered on (0.5, 0.5),
// and y points up.
func Grid(width, height int, cells []float64) Measure {
	m := Measure{Weights: cells, Dimensions: 2, Width: width, Height: height}
	if width <= 0 || height <= 0 {
		return m
	}
	m.Coordinates = make([]float64, 0, 2*width*height)
	side := float64(max(width, height))
	for row := range height {
		y := 0.5 - (float64(row)-float64(height-1)/2)/side
		for column := range width {
			m.Coordinates = append(m.Coordinates, 0.5+(float64(column)-float64(width-1)/2)/side, y)
		}
	}
	return m
}

// Len returns the number of points, those without mass included.
func (m Measure) Len() int {
	if m.Dimensions > 0 {
		return len(m.Coordinates) / m.Dimensions
	}
	return len(m.Weights)
}

// Point returns the coordinates of point i. They share memory with the measure.
func (m Measure) Point(i int) []float64 {
	return m.Coordinates[i*m.Dimensions : (i+1)*m.Dimensions : (i+1)*m.Dimensions]
}

// Shares returns the weights divided by their total: the marginal that a balanced plan meets.
func (m Measure) Shares() []float64 {
	shares := make([]float64, m.Len())
	if m.Weights == nil {
		floats.AddConst(1/float64(len(shares)), shares)
		return shares
	}
	// Dividing by the largest weight first keeps the total finite.
	largest := 0.0
	for _, weight := range m.Weights {
		largest = max(largest, weight)
	}
	for i, weight := range m.Weights {
		shares[i] = weight / largest
	}
	total := floats.SumCompensated(shares)
	for i := range shares {
		shares[i] /= total
	}
	return shares
}
