package examples

import (
	"math/rand/v2"
	"strconv"
)

// table writes a CSV file with a header and a number of rows, keeping every digit.
func table(name, header string, rows int, row func(i int) []float64) File {
	data := append([]byte(header), '\n')
	for i := range rows {
		for _, value := range row(i) {
			data = append(strconv.AppendFloat(data, value, 'g', -1, 64), ',')
		}
		data[len(data)-1] = '\n'
	}
	return File{Name: name, Data: data}
}

// sample draws each coordinate of a point from one distribution.
func sample(dimensions int, draw func() float64) []float64 {
	point := make([]float64, dimensions, dimensions+1)
	for axis := range point {
		point[axis] = draw()
	}
	return point
}

// weighted appends a weight from (0, 1] to a point.
func weighted(point []float64, random *rand.Rand) []float64 {
	return append(point, 1-random.Float64())
}

// spaced returns the i-th of n evenly spaced values from 0 to 1.
func spaced(i, n int) float64 { return float64(i) / float64(n-1) }

func square(x float64) float64 { return x * x }
