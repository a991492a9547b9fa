package geom

import (
	"math"
	"slices"
)

// Lattice places the points of one side on a regular grid.
type Lattice struct {
	// Columns and Rows hold increasing coordinates; rows are negated, since y points up.
	Columns, Rows []float64
	Cells         []int32 // of each point: row * len(Columns) + column
}

// NewLattice returns the smallest lattice with the listed cells, if all cells, row by row from the
// top, really lie on an evenly spaced grid.
func NewLattice(all Points, width int, cells []int32) (Lattice, bool) {
	l := Lattice{Columns: make([]float64, width), Rows: make([]float64, all.Len()/width), Cells: cells}
	for column := range l.Columns {
		l.Columns[column] = all.At(column)[0]
	}
	for row := range l.Rows {
		l.Rows[row] = -all.At(row * width)[1]
		for column, x := range l.Columns {
			if point := all.At(row*width + column); point[0] != x || -point[1] != l.Rows[row] {
				return l, false
			}
		}
	}
	return l.cropped(), evenlySpaced(l.Columns) && evenlySpaced(l.Rows)
}

// cropped leaves out the blank margins, which would cost a sweep as much as the picture in them.
func (l Lattice) cropped() Lattice {
	if len(l.Cells) == 0 {
		return l
	}
	width := int32(len(l.Columns))
	left, right, top, bottom := width, int32(0), slices.Min(l.Cells)/width, slices.Max(l.Cells)/width+1
	for _, cell := range l.Cells {
		left, right = min(left, cell%width), max(right, cell%width+1)
	}
	cells := make([]int32, len(l.Cells))
	for k, cell := range l.Cells {
		cells[k] = (cell/width-top)*(right-left) + cell%width - left
	}
	return Lattice{l.Columns[left:right], l.Rows[top:bottom], cells}
}

// Spacing returns the mean step between ticks.
func Spacing(ticks []float64) float64 {
	return (ticks[len(ticks)-1] - ticks[0]) / float64(max(1, len(ticks)-1))
}

// Unevenness returns how far a tick is, at most, from where even steps would put it.
func Unevenness(ticks []float64) (most float64) {
	step := Spacing(ticks)
	for k, tick := range ticks {
		most = max(most, math.Abs(tick-ticks[0]-float64(k)*step))
	}
	return most
}

func evenlySpaced(ticks []float64) bool {
	return Spacing(ticks) >= 0 && Unevenness(ticks) <= 1e-13*Spacing(ticks)*float64(len(ticks))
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
