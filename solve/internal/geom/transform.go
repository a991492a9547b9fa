package geom

import (
	"context"
	"math"

	"earthmover/solve/internal/parallel"
	"earthmover/solve/internal/vec"
)

// Transform returns the largest f with f[i] + g[j] <= cost(i, j) for every pair: the c-transform of g.
func Transform(ctx context.Context, geometry Geometry, g []float64) []float64 {
	f, _ := TransformWithSlack(ctx, geometry, g)
	return f
}

// TransformWithSlack also returns by how much rounding in the search may have left f too high.
func TransformWithSlack(ctx context.Context, geometry Geometry, g []float64) (f []float64, slack float64) {
	sources, _ := geometry.Size()
	f = vec.Fill(make([]float64, sources), math.Inf(1))
	if grid, isGrid := geometry.(*Grid); isGrid && grid.transformsByAxis() {
		grid.transformByAxis(ctx, f, g)
	} else {
		slack = geometry.Best(ctx, g, nil, 1, func(source int, partners []Partner) { f[source] = partners[0].Value })
	}
	return f, slack
}

// Best implements [Geometry]. Under limits, most sources have no partner, and a transform tells which.
func (grid *Grid) Best(ctx context.Context, g, limits []float64, count int, found func(int, []Partner)) (slack float64) {
	if limits != nil && grid.transformsByAxis() {
		screened, left := Transform(ctx, grid, g), false
		for i, least := range screened {
			if screened[i] = math.Inf(-1); least < limits[i] {
				screened[i], left = limits[i], true
			}
		}
		if limits = screened; !left {
			return 0
		}
	}
	return grid.Cloud.Best(ctx, g, limits, count, found)
}

// transformsByAxis is false for long lines and sparse drawings, where a search is quicker.
func (grid *Grid) transformsByAxis() bool {
	const termsInASearch = 1200
	return grid.termsByAxis() <= termsInASearch*int64(grid.sources.count+grid.targets.count/4)
}

// termsByAxis counts a stored value as many terms, which also bounds the memory.
func (grid *Grid) termsByAxis() int64 {
	const stored = 100
	sources, targets := grid.SourceLattice, grid.TargetLattice
	columns, rows := int64(len(sources.Columns)), int64(len(sources.Rows))
	return (columns*int64(len(targets.Columns)) + int64(len(sources.Cells)) + stored*(columns+rows)) * int64(len(targets.Rows))
}

// transformByAxis takes the minimum along each row of the targets, for every column of the sources,
// and then down those. That covers all pairs, in vector loops without a branch.
func (grid *Grid) transformByAxis(ctx context.Context, f, g []float64) {
	sources, targets := grid.SourceLattice, grid.TargetLattice
	width, height := len(targets.Columns), len(targets.Rows)
	cells := vec.Fill(make([]float64, width*height), math.Inf(-1))
	for j, cell := range targets.Cells {
		cells[cell] = g[j]
	}
	workers := parallel.Workers(int(grid.termsByAxis() / 16))
	partial := NewRows(len(sources.Columns), height) // negated, as a potential is
	parallel.Split(workers, len(partial), func(_, from, to int) {
		across := make([]float64, width)
		for column := from; column < to && ctx.Err() == nil; column++ {
			squaredGaps(across, sources.Columns[column], targets.Columns)
			for row := range height {
				partial[column][row] = -vec.MinDifference(across, cells[row*width:])
			}
		}
	})
	down := NewRows(len(sources.Rows), height)
	for row, y := range sources.Rows {
		squaredGaps(down[row], y, targets.Rows)
	}
	parallel.Split(workers, len(f), func(_, from, to int) {
		for i, columns := from, int32(len(sources.Columns)); i < to; i++ {
			f[i] = vec.MinDifference(down[sources.Cells[i]/columns], partial[sources.Cells[i]%columns])
		}
	})
}

func squaredGaps(dst []float64, x float64, ticks []float64) {
	for k, tick := range ticks {
		dst[k] = (x - tick) * (x - tick)
	}
}
