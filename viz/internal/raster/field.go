package raster

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// Field adds up mass over pixels. It stores only the corners of what is added, and sums them at the
// end, so a box takes the same time at any size and covers each pixel by exactly its area.
type Field struct {
	width, height int
	corners       []float64
}

// NewField returns an empty field.
func NewField(width, height int) *Field {
	return &Field{width, height, make([]float64, (width+2)*(height+2))}
}

// Box spreads mass evenly over a box, given by its center and half its size.
func (f *Field) Box(center, half r2.Vec, mass float64) {
	f.cover(center.X-half.X, center.Y-half.Y, center.X+half.X, center.Y+half.Y, mass/(4*half.X*half.Y))
}

// Disc spreads mass evenly over a circle, as a stack of thin boxes.
func (f *Field) Disc(center r2.Vec, radius, mass float64) {
	if radius < 1.2 {
		half := radius * math.SqrtPi / 2
		f.Box(center, r2.Vec{X: half, Y: half}, mass)
		return
	}
	slabs := int(2*radius) + 3
	thickness := 2 * radius / float64(slabs)
	for k := range slabs {
		y := (float64(k)+0.5)*thickness - radius
		x := math.Sqrt(radius*radius - y*y)
		f.cover(center.X-x, center.Y+y-thickness/2, center.X+x, center.Y+y+thickness/2, mass/(math.Pi*radius*radius))
	}
}

func (f *Field) cover(left, top, right, bottom, density float64) {
	x0, pastX0 := split(left, f.width)
	x1, pastX1 := split(right, f.width)
	y0, pastY0 := split(top, f.height)
	y1, pastY1 := split(bottom, f.height)
	edge := func(y int, amount float64) {
		row := f.corners[y*(f.width+2):]
		row[x0] += amount * (1 - pastX0)
		row[x0+1] += amount * pastX0
		row[x1] -= amount * (1 - pastX1)
		row[x1+1] -= amount * pastX1
	}
	edge(y0, density*(1-pastY0))
	edge(y0+1, density*pastY0)
	edge(y1, -density*(1-pastY1))
	edge(y1+1, -density*pastY1)
}

// split returns the pixel that x lies in, and how far into it.
func split(x float64, size int) (pixel int, past float64) {
	if !(x > 0) {
		return 0, 0
	}
	if x >= float64(size) {
		return size, 0
	}
	return int(x), x - float64(int(x))
}

// Take returns the mass in each pixel, row by row, under a Gaussian blur of sigma pixels.
// It leaves the field empty.
func (f *Field) Take(sigma float64) []float32 {
	density := make([]float32, f.width*f.height)
	above := make([]float64, f.width)
	for y := range f.height {
		corners, row, sum := f.corners[y*(f.width+2):], density[y*f.width:], 0.0
		for x := range above {
			sum += corners[x]
			above[x] += sum
			row[x] = float32(above[x])
		}
	}
	clear(f.corners)
	Blur(density, f.width, sigma)
	return density
}

// Blur smooths a picture of the given width in place, in a time that does not depend on sigma:
// three moving averages along each axis come close to a Gaussian.
func Blur(values []float32, width int, sigma float64) {
	if sigma < 0.2 {
		return
	}
	turned := make([]float32, len(values))
	blurAndTurn(turned, values, width, sigma)
	blurAndTurn(values, turned, len(values)/width, sigma)
}

// BlurLine is like [Blur], for a single row.
func BlurLine(values []float32, sigma float64) {
	blurAndTurn(values, values, len(values), sigma)
}

// blurAndTurn blurs the rows of src, and writes them as the columns of dst.
func blurAndTurn(dst, src []float32, width int, sigma float64) {
	// The average takes radius pixels on each side, and a share of the next that makes up the variance.
	variance := sigma * sigma / 3
	r := math.Floor(math.Sqrt(12*variance+1)/2 - 0.5)
	share := (2*r + 1) * (variance - r*(r+1)/3) / (2 * ((r+1)*(r+1) - variance))
	radius, scale, height := int(r), 1/(2*r+1+2*share), len(src)/width
	pad := radius + 1
	from, to := make([]float64, width+2*pad), make([]float64, width+2*pad)
	for y := range height {
		for x, value := range src[y*width : (y+1)*width] {
			from[pad+x] = float64(value)
		}
		for range 3 {
			sum := 0.0
			for _, value := range from[1 : 2*pad] {
				sum += value
			}
			behind, ahead, out := from[:width+1], from[2*pad:][:width], to[pad:][:width]
			for x := range out {
				out[x] = (sum + share*(behind[x]+ahead[x])) * scale
				sum += ahead[x] - behind[x+1]
			}
			from, to = to, from
		}
		for x, value := range from[pad : pad+width] {
			dst[x*height+y] = float32(value)
		}
	}
}
