package viz

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"earthmover/solve"
	"earthmover/viz/internal/layout"
	"earthmover/viz/internal/raster"
	"earthmover/viz/internal/sheet"
)

// side is one side of a problem, ready to be drawn.
type side struct {
	measure solve.Measure
	// mass holds each point's share, and used the points that have any.
	mass []float64
	used []int
	// at holds where each point lies on a stage.
	at []r2.Vec
	// cell is the size of a grid's cells on a stage, and zero for a cloud.
	cell r2.Vec

	role, name string
	labels     []string
	// paint is the color of the side's marks, and ink a darker one that small text can be read in.
	paint, ink color.NRGBA
}

func (s Subject) sides() (source, target *side) {
	sourceMass, targetMass := s.masses()
	source = &side{measure: s.Problem.Source, mass: sourceMass, role: "Source", name: s.SourceName, labels: s.SourceLabels, paint: raster.Orange}
	target = &side{measure: s.Problem.Target, mass: targetMass, role: "Target", name: s.TargetName, labels: s.TargetLabels, paint: raster.Blue}
	for _, each := range []*side{source, target} {
		each.used, each.ink = withMass(each.mass), raster.Mix(each.paint, raster.Ink, 0.3)
	}
	return source, target
}

func (s *side) points() layout.Points { return points(s.measure, s.mass) }
func (s *side) isGrid() bool          { return s.cell.X > 0 }

// color returns a point of a cloud of colors as that color.
func (s *side) color(i int) color.NRGBA {
	channels := s.measure.Point(i)
	return raster.RGB(channels[0], channels[1], channels[2])
}

// bounds returns the box of a cloud's mass, or of a whole grid.
func (s *side) bounds() r2.Box {
	box := layout.NoBox()
	if s.isGrid() {
		box = layout.Extend(layout.Extend(box, s.at[0]), s.at[len(s.at)-1])
		return layout.Around(box.Center(), r2.Add(box.Size(), s.cell))
	}
	for _, i := range s.used {
		box = layout.Extend(box, s.at[i])
	}
	return box
}

// isPhotograph reports whether the side is a grid that is mostly half-tones.
func (s *side) isPhotograph() bool {
	if !s.isGrid() || len(s.mass) < 256 {
		return false
	}
	brightest, halftones := quantile(s.mass, 0.995), 0
	for _, mass := range s.mass {
		if mass > 0.05*brightest && mass < 0.92*brightest {
			halftones++
		}
	}
	return 2*halftones > len(s.mass)
}

// quantile returns a quantile of the values that are more than traces, judged by a sample.
func quantile[T float32 | float64](values []T, share float64) float64 {
	if len(values) == 0 {
		return 0
	}
	trace := slices.Max(values) * 1e-5
	count := 0
	for _, value := range values {
		if value > trace {
			count++
		}
	}
	var sample []T
	// An odd stride does not fall in step with the rows of most pictures.
	stride, seen := count/4000|1, 0
	for _, value := range values {
		if value > trace {
			if seen++; seen%stride == 0 {
				sample = append(sample, value)
			}
		}
	}
	if len(sample) == 0 {
		return 0
	}
	slices.Sort(sample)
	return float64(sample[min(int(share*float64(len(sample))), len(sample)-1)])
}

// stage is a plane with both sides of a problem on it, at one scale along both axes.
type stage struct {
	source, target *side
	space          Space
	line           bool
	globe          layout.Globe
	// axes names the two directions, and note says how the points were projected, if they were.
	axes [2]string
	note string
	// hidden lists the pairs of axes of a 3-D problem that the stage does not show.
	hidden [][2]int
}

// newStage picks the view that shows the most of a problem with coordinates.
func newStage(subject Subject) *stage {
	s := &stage{space: subject.space()}
	s.source, s.target = subject.sides()
	switch dimensions := s.source.measure.Dimensions; {
	case s.space == LonLat:
		s.globe = layout.NewGlobe(s.source.points(), s.target.points())
		s.axes = [2]string{"Longitude", "Latitude"}
		s.place(func(p []float64) r2.Vec { return s.globe.Place(p[0], p[1]) })
	case s.space == Colors:
		s.axes = [2]string{"Dark to light: (R + G + B) / √3", "Cool to warm: (R − B) / √2"}
		s.note = " The RGB cube is projected along its axis from green to magenta."
		s.place(func(p []float64) r2.Vec {
			return r2.Vec{X: (p[0] + p[1] + p[2]) / math.Sqrt(3), Y: (p[0] - p[2]) / math.Sqrt2}
		})
	case dimensions == 1:
		s.line, s.axes[0] = true, subject.axisName(0)
		s.place(func(p []float64) r2.Vec { return r2.Vec{X: p[0]} })
	case dimensions == 2:
		s = s.along(subject, [2]int{0, 1})
		s.source.cell, s.target.cell = cellSize(s.source), cellSize(s.target)
	case dimensions == 3:
		spreads := layout.Spreads(s.source.points(), s.target.points())
		views := [][2]int{{0, 1}, {0, 2}, {1, 2}}
		slices.SortStableFunc(views, func(a, b [2]int) int { return cmp.Compare(spreads[3-a[0]-a[1]], spreads[3-b[0]-b[1]]) })
		s = s.along(subject, views[0])
		s.hidden, s.note = views[1:], " The 3-D points are projected onto the two axes along which they spread most."
	default:
		projection := layout.Project(2, s.source.points(), s.target.points())
		s.axes = [2]string{"First principal component", "Second principal component"}
		s.note = fmt.Sprintf(" The points are projected from %d dimensions onto the plane that keeps the most of their variance, %s.", dimensions, sheet.Percent(projection.Kept))
		s.place(func(p []float64) r2.Vec { return r2.Vec{X: projection.Along(0, p), Y: projection.Along(1, p)} })
	}
	return s
}

// along returns the stage that shows two coordinates of the same sides.
func (s *stage) along(subject Subject, axes [2]int) *stage {
	source, target := *s.source, *s.target
	view := &stage{source: &source, target: &target, axes: [2]string{subject.axisName(axes[0]), subject.axisName(axes[1])}}
	view.place(func(p []float64) r2.Vec { return r2.Vec{X: p[axes[0]], Y: p[axes[1]]} })
	return view
}

func (s *stage) both() []*side { return []*side{s.source, s.target} }

func (s *stage) hasPhotograph() bool { return s.source.isPhotograph() || s.target.isPhotograph() }

func (s *stage) place(where func(point []float64) r2.Vec) {
	for _, each := range s.both() {
		each.at = make([]r2.Vec, len(each.mass))
		for i := range each.at {
			each.at[i] = where(each.measure.Point(i))
		}
	}
}

func cellSize(s *side) r2.Vec {
	width, height := s.measure.Width, s.measure.Height
	if width*height != len(s.at) || len(s.at) < 2 {
		return r2.Vec{}
	}
	span := r2.Sub(s.at[len(s.at)-1], s.at[0])
	x, y := math.Abs(span.X)/float64(max(width-1, 1)), math.Abs(span.Y)/float64(max(height-1, 1))
	return r2.Vec{X: cmp.Or(x, y), Y: cmp.Or(y, x)}
}

// between returns where mass on its way from a to b is at the moment t.
func (s *stage) between(a, b r2.Vec, t float64) r2.Vec {
	if s.space == LonLat {
		return s.globe.Between(a, b, t)
	}
	return layout.Between(a, b, t)
}

// path returns the way from a to b: one line, or two where a map is cut.
func (s *stage) path(a, b r2.Vec) [][]r2.Vec {
	if s.space == LonLat {
		return s.globe.Arc(a, b)
	}
	return [][]r2.Vec{{a, b}}
}

// frame returns a box around both sides and the ways between them, with room for the dots of clouds.
func (s *stage) frame(shipments []solve.Shipment) r2.Box {
	box := layout.NoBox()
	for _, each := range s.both() {
		if own := each.bounds(); own.Min.X <= own.Max.X {
			box = layout.Extend(layout.Extend(box, own.Min), own.Max)
		}
	}
	for k := 0; s.space == LonLat && k < len(shipments); k += 1 + len(shipments)/2000 {
		for _, line := range s.path(s.source.at[shipments[k].Source], s.target.at[shipments[k].Target]) {
			for _, p := range line {
				box = layout.Extend(box, p)
			}
		}
	}
	box = layout.Solid(box)
	if s.source.isGrid() && s.target.isGrid() {
		return box
	}
	return layout.Grow(box, 0.06*layout.Longer(box))
}

// moves returns the shipments as moves on the stage, each with its share of their mass.
func (s *stage) moves(shipments []solve.Shipment) []layout.Move {
	total := totalMass(shipments)
	moves := make([]layout.Move, len(shipments))
	for k, shipment := range shipments {
		moves[k] = layout.Move{From: s.source.at[shipment.Source], To: s.target.at[shipment.Target], Mass: shipment.Mass / total}
	}
	return moves
}
