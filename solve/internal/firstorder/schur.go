package firstorder

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"earthmover/solve/internal/geom"
	"earthmover/solve/internal/parallel"
	"earthmover/solve/internal/vec"
)

// normalEquations are the interior point's linear system, for D = x / z:
//
//	[diag(D 1)  D         ] [df]
//	[D'         diag(D' 1)] [dg]
//
// The longer side is eliminated. What is left, the Schur complement, is as large as the shorter side.
type normalEquations struct {
	flipped bool // the targets are the shorter side
	// scaled has a row for each point of the shorter side: D over the root of the longer side's sums.
	scaled     [][]float64
	roots      []float64
	complement *mat.SymDense
	factor     mat.Cholesky
}

func newNormalEquations(d *dense) *normalEquations {
	shorter, longer := min(d.Size()), max(d.Size())
	return &normalEquations{flipped: len(d.B) < len(d.A), scaled: geom.NewRows(shorter, longer), roots: make([]float64, longer), complement: mat.NewSymDense(shorter, nil)}
}

// factorize reports whether it succeeded before the context ended.
func (e *normalEquations) factorize(ctx context.Context, x, z [][]float64) bool {
	clear(e.roots)
	for k, row := range e.scaled {
		for l := range row {
			if i, j := k, l; e.flipped {
				row[l] = x[j][i] / z[j][i]
			} else {
				row[l] = x[i][j] / z[i][j]
			}
		}
		vec.AddScaled(e.roots, row, 1)
	}
	vec.Sqrt(e.roots)
	for _, row := range e.scaled {
		floats.Div(row, e.roots)
	}
	size := len(e.scaled)
	parallel.Each(parallel.Workers(size*size*len(e.roots)/8), size, func(_, k int) {
		for l := k + 1; l < size && ctx.Err() == nil; l++ {
			e.complement.SetSym(k, l, -vec.Dot(e.scaled[k], e.scaled[l]))
		}
	})
	// The complement's rows sum to zero. Taking the diagonal from that avoids a cancellation.
	diagonal, largest := make([]float64, size), 0
	for k := range size {
		for l := k + 1; l < size; l++ {
			diagonal[k], diagonal[l] = diagonal[k]-e.complement.At(k, l), diagonal[l]-e.complement.At(k, l)
		}
		if diagonal[k] > diagonal[largest] {
			largest = k
		}
	}
	diagonal[largest] = 2*diagonal[largest] + 1 // pins one potential, since only differences matter
	for ridge := 1e-15; ridge < 1e-3 && ctx.Err() == nil && !math.IsNaN(floats.Sum(diagonal)); ridge *= 100 {
		for k, value := range diagonal {
			e.complement.SetSym(k, k, value*(1+ridge)+vec.Tiny)
		}
		if e.factor.Factorize(e.complement) {
			return true
		}
	}
	return false
}

// solve replaces the right-hand side by the solution.
func (e *normalEquations) solve(rhs sums) {
	shorter, longer := rhs.rows, rhs.columns
	if e.flipped {
		shorter, longer = longer, shorter
	}
	floats.Div(longer, e.roots)
	for k, row := range e.scaled {
		shorter[k] -= vec.Dot(row, longer)
	}
	// The only error is a warning of the poor conditioning that every interior point method ends with.
	_ = e.factor.SolveVecTo(mat.NewVecDense(len(shorter), shorter), mat.NewVecDense(len(shorter), slices.Clone(shorter)))
	for k, row := range e.scaled {
		vec.AddScaled(longer, row, -shorter[k])
	}
	floats.Div(longer, e.roots)
}
