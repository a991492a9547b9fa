package geom

import (
	"math"
	"slices"
)

// Lattice places the points of one side on a regular grid.
type Lattice struct {
	// columns and rows hold increasing coordinates; rows are negated, since y points up.
	columns, rows []float64
	cells         []int32 // of each point: row * len(columns) + column
}

// NewLattice returns the smallest lattice with the listed cells, if all cells, row by row from the
// top, really lie on an evenly spaced grid.
func NewLattice(all Points, width int, cells []int32) (Lattice, bool) {
	l := Lattice{columns: make([]float64, width), rows: make([]float64, all.Len()/width), cells: cells}
	for column := range l.columns {
		l.columns[column] = all.At(column)[0]
	}
	for row := range l.rows {
		l.rows[row] = -all.At(row * width)[1]
		for column, x := range l.columns {
			if point := all.At(row*width + column); point[0] != x || -point[1] != l.rows[row] {
				return l, false
			}
		}
	}
	return l.cropped(), evenlySpaced(l.columns) && evenlySpaced(l.rows)
}

// cropped leaves out the blank margins, which would cost a sweep as much as the picture in them.
func (l Lattice) cropped() Lattice {
	if len(l.cells) == 0 {
		return l
	}
	width := int32(len(l.columns))
	left, right, top, bottom := width, int32(0), slices.Min(l.cells)/width, slices.Max(l.cells)/width+1
	for _, cell := range l.cells {
		left, right = min(left, cell%width), max(right, cell%width+1)
	}
	cells := make([]int32, len(l.cells))
	for k, cell := range l.cells {
		cells[k] = (cell/width-top)*(right-left) + cell%width - left
	}
	return Lattice{l.columns[left:right], l.rows[top:bottom], cells}
}

func spacing(ticks []float64) float64 {
	return (ticks[len(ticks)-1] - ticks[0]) / float64(max(1, len(ticks)-1))
}

// unevenness returns how far a tick is, at most, from where even steps would put it.
func unevenness(ticks []float64) (most float64) {
	step := spacing(ticks)
	for k, tick := range ticks {
		most = max(most, math.Abs(tick-ticks[0]-float64(k)*step))
	}
	return most
}

func evenlySpaced(ticks []float64) bool {
	return spacing(ticks) >= 0 && unevenness(ticks) <= 1e-13*spacing(ticks)*float64(len(ticks))
}

// Grid is a cloud with the squared cost whose sides both lie on lattices, so that its kernel factors by axis.
type Grid struct {
	*Cloud
	SourceLattice, TargetLattice Lattice
}

// Transposed implements [Geometry].
func (grid *Grid) Transposed() Geometry {
	return &Grid{&Cloud{grid.Metric, grid.targets, grid.sources}, grid.TargetLattice, grid.SourceLattice}
}

// tableError bounds the error of a cost in the tables of an axis, which take the ticks to be even, and round their centers.
func (grid *Grid) tableError() float64 {
	_, highest := grid.Range(grid.Places())
	shift := 0.0
	for _, ticks := range [][]float64{grid.SourceLattice.columns, grid.SourceLattice.rows} {
		shift += 2*unevenness(ticks) + 4*Roundoff*max(math.Abs(ticks[0]), math.Abs(ticks[len(ticks)-1]))
	}
	return 2*shift*math.Sqrt(highest) + 32*Roundoff*highest
}

// Factors says whether the kernel of a grid with costs up to highest can be applied by axis.
// Below this epsilon, rounding in the exponents would show in the plan.
func Factors(highest, epsilon float64) bool { return epsilon >= 1e-7*highest }

func factoredGrid(geometry Geometry, epsilon float64) (*Grid, bool) {
	grid, isGrid := geometry.(*Grid)
	if !isGrid {
		return nil, false
	}
	_, highest := grid.Range(grid.Places())
	return grid, Factors(highest, epsilon)
}
