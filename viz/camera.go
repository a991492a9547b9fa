package viz

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r2"

	"earthmover/viz/internal/layout"
	"earthmover/viz/internal/raster"
)

// camera maps a box of a stage onto pixels.
type camera struct {
	frame         r2.Box
	width, height int
	// scale is in pixels for a unit of the stage.
	scale float64
}

// newCamera returns the camera that has all of a box in view, in its middle.
func newCamera(box r2.Box, width, height int) camera {
	shape := float64(height) / float64(width)
	frame := layout.Shaped(box, shape, shape)
	return camera{frame, width, height, float64(width) / frame.Size().X}
}

func (c camera) pixel(p r2.Vec) r2.Vec {
	return r2.Vec{X: (p.X - c.frame.Min.X) * c.scale, Y: (c.frame.Max.Y - p.Y) * c.scale}
}

// dotUnit returns the radius of a dot with a mass of 1, as a share of the frame's size.
// The more points there are, the smaller their dots.
func dotUnit(s *side, frame r2.Box) float64 {
	count := float64(len(s.used))
	if count == 0 {
		return 0
	}
	typical := min(0.03, 0.095*math.Pow(count, -0.39))
	if count > mostListed {
		typical *= max(0.4, math.Sqrt(layout.Longer(s.bounds())/layout.Longer(frame)))
	}
	if count > mostDots {
		// One heavy point must not shrink a whole crowd: its dot is cut down instead.
		return typical * math.Sqrt(count/floats.Sum(s.mass))
	}
	return min(typical*math.Sqrt(count/floats.Sum(s.mass)), largestDot/math.Sqrt(slices.Max(s.mass)))
}

// dotUnits gives two small sides the same unit, so that equal masses look equal.
func (s *stage) dotUnits(frame r2.Box) (source, target float64) {
	source, target = dotUnit(s.source, frame), dotUnit(s.target, frame)
	if s.space == Colors {
		// Colors can only be told in patches.
		return 2 * source, 2 * target
	}
	if max(len(s.source.used), len(s.target.used)) <= mostListed {
		return min(source, target), min(source, target)
	}
	return source, target
}

const (
	// smallestDot is the least radius of a point, in pixels. A lighter point gets paler instead.
	smallestDot = 0.8
	// largestDot is the greatest, as a share of the frame's size. In a crowd it is half of that.
	largestDot = 0.048
)

// exposure is how one side shows in a camera.
type exposure struct {
	*side
	// half is half the size of a grid's cell, unit the radius of a mass of 1, and largest
	// that of its largest dot, all in pixels.
	half          r2.Vec
	unit, largest float64
	// density is the mass in each pixel, and full the density that gets the full color.
	density []float32
	full    float64
}

// expose takes the picture of a side. Unit is its [dotUnit].
func (c camera) expose(s *side, unit float64) exposure {
	size := float64(max(c.width, c.height))
	e := exposure{side: s, half: r2.Scale(c.scale/2, s.cell), unit: unit * size, largest: largestDot * size}
	if !s.isDotted() {
		e.largest /= 2
	}
	e.density = c.spread(e, func(i int) float64 { return s.mass[i] })
	if s.isGrid() {
		e.full = quantile(e.density, 0.995)
	} else {
		e.full = quantile(e.density, 0.92)
	}
	e.full = max(e.full, 1e-30)
	return e
}

// spread returns how much of an amount at a side's points lies in each pixel.
func (c camera) spread(e exposure, amount func(i int) float64) []float32 {
	field := raster.NewField(c.width, c.height)
	for _, i := range e.used {
		if e.isGrid() {
			field.Box(c.pixel(e.at[i]), e.half, amount(i))
		} else {
			field.Disc(c.pixel(e.at[i]), e.radius(i), amount(i))
		}
	}
	return field.Take(0)
}

func (c camera) exposeBoth(s *stage) (source, target exposure) {
	sourceUnit, targetUnit := s.dotUnits(c.frame)
	raster.InParallel(2, func() func(int) {
		return func(k int) {
			if k == 0 {
				source = c.expose(s.source, sourceUnit)
			} else {
				target = c.expose(s.target, targetUnit)
			}
		}
	})
	return source, target
}

// radius returns the radius of point i as a dot. A cell's dot reaches its corners.
func (e *exposure) radius(i int) float64 {
	if e.isGrid() {
		return r2.Norm(e.half)
	}
	return max(smallestDot, min(e.unit*math.Sqrt(e.mass[i]), e.largest))
}

// gamma lifts the thin parts of a cloud into view, and leaves the tones of a picture alone.
func (e *exposure) gamma() float64 {
	if e.isGrid() {
		return 1
	}
	return 0.65
}

// toneSteps is how finely a density is told apart before it gets its color.
const toneSteps = 1024

// tone returns the step of a density, which is the last one from full on.
func tone(density float32, full float64) int {
	return int(raster.Unit(float64(density)/full)*(toneSteps-1) + 0.5)
}

// tones returns what shade gives for the strength of each step, in so many distinct levels.
func tones[T any](gamma, levels float64, shade func(strength float64) T) *[toneSteps]T {
	var table [toneSteps]T
	for step := range table {
		table[step] = shade(math.Round(levels*math.Pow(float64(step)/(toneSteps-1), gamma)) / levels)
	}
	return &table
}
