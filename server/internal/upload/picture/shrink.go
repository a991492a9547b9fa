package picture

import "math"

// Grid holds the mass of each cell, row by row from the top.
type Grid struct {
	Width, Height int
	Cells         []float64
}

// Shrink returns the grid with at most so many cells on its longer side, and the same total.
func (g Grid) Shrink(resolution int) Grid {
	if max(g.Width, g.Height) <= resolution {
		return g
	}
	return shrink(g.Width, g.Height, resolution, func(y int) []float64 { return g.Cells[y*g.Width:][:g.Width] })
}

// shrink adds up rows of mass. A pixel that lies across two cells is shared between them by area.
func shrink(width, height, resolution int, row func(y int) []float64) Grid {
	scale := min(1, float64(resolution)/float64(max(width, height)))
	g := Grid{Width: max(1, int(math.Round(float64(width)*scale))), Height: max(1, int(math.Round(float64(height)*scale)))}
	g.Cells = make([]float64, g.Width*g.Height)
	sums := make([]float64, g.Width)
	for y := range height {
		addAcross(sums, row(y))
		first, share := overlap(y, height, g.Height)
		for x, sum := range sums {
			g.Cells[first*g.Width+x] += share * sum
			if share < 1 {
				g.Cells[(first+1)*g.Width+x] += (1 - share) * sum
			}
		}
	}
	return g
}

// overlap returns the first of cells that the i-th of so many pixels lies in, and its share of that pixel.
func overlap(i, pixels, cells int) (first int, share float64) {
	first = i * cells / pixels
	return first, float64(min((first+1)*pixels-i*cells, cells)) / float64(cells)
}

func addAcross(sums, row []float64) {
	x, carried := 0, 0.0
	for cell := range sums {
		edge := (cell + 1) * len(row)
		whole, part := edge/len(sums), float64(edge%len(sums))/float64(len(sums))
		sum := carried
		for _, mass := range row[x:whole] {
			sum += mass
		}
		if x, carried = whole, 0; part > 0 {
			sum, carried = sum+part*row[x], (1-part)*row[x]
			x++
		}
		sums[cell] = sum
	}
}

func (g Grid) turned(o orientation) Grid {
	if !o.turns() {
		return g
	}
	upright := Grid{Cells: make([]float64, len(g.Cells))}
	upright.Width, upright.Height = o.size(g.Width, g.Height)
	origin, across, down := o.steps(g.Width, g.Height)
	for i, mass := range g.Cells {
		upright.Cells[origin+i%g.Width*across+i/g.Width*down] = mass
	}
	return upright
}
