package layout

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// NoBox is the box that holds nothing. Unlike r2.Box.Union, Extend keeps boxes without area.
func NoBox() r2.Box {
	inf := math.Inf(1)
	return r2.Box{Min: r2.Vec{X: inf, Y: inf}, Max: r2.Vec{X: -inf, Y: -inf}}
}

// Extend returns the smallest box that holds box and p.
func Extend(box r2.Box, p r2.Vec) r2.Box {
	return r2.Box{
		Min: r2.Vec{X: min(box.Min.X, p.X), Y: min(box.Min.Y, p.Y)},
		Max: r2.Vec{X: max(box.Max.X, p.X), Y: max(box.Max.Y, p.Y)},
	}
}

// Grow moves every edge of a box outward.
func Grow(box r2.Box, margin float64) r2.Box {
	return Around(box.Center(), r2.Add(box.Size(), r2.Vec{X: 2 * margin, Y: 2 * margin}))
}

// Around returns the box with the given center and size.
func Around(center, size r2.Vec) r2.Box {
	half := r2.Scale(0.5, size)
	return r2.Box{Min: r2.Sub(center, half), Max: r2.Add(center, half)}
}

// Longer returns the longer side of a box.
func Longer(box r2.Box) float64 {
	return max(box.Size().X, box.Size().Y)
}

// Solid gives a box that is empty, or a single point to rounding, a size that can be drawn.
func Solid(box r2.Box) r2.Box {
	if box.Min.X > box.Max.X {
		return r2.NewBox(0, 0, 1, 1)
	}
	center := box.Center()
	distance := max(math.Abs(center.X), math.Abs(center.Y))
	if Longer(box) <= max(1e-13*distance, 1e-290) {
		return Grow(box, max(1, 1e-6*distance))
	}
	return box
}

// Shaped widens or heightens a box until its height over its width is between low and high.
func Shaped(box r2.Box, low, high float64) r2.Box {
	size := box.Size()
	return Around(box.Center(), r2.Vec{X: max(size.X, size.Y/high), Y: max(size.Y, size.X*low)})
}

// Between returns the point a share t of the way from a to b.
func Between(a, b r2.Vec, t float64) r2.Vec {
	return r2.Vec{X: a.X + t*(b.X-a.X), Y: a.Y + t*(b.Y-a.Y)}
}
