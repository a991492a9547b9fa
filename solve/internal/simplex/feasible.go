package simplex

import (
	"context"
	"math"

	"earthmover/solve/internal/geom"
)

// Bottleneck is a set of rows whose permitted columns cannot take all of their mass.
type Bottleneck struct {
	Rows, Columns []int32
	// Transposed says that it is the columns that need more than their permitted rows can send.
	Transposed bool
}

// FindBottleneck returns nil if some plan avoids the forbidden pairs of a cost matrix.
// Otherwise it returns the proof that none does, from the side where that is shorter.
func FindBottleneck(costs [][]float64, a, b []float64) *Bottleneck {
	// The least mass on forbidden pairs is itself a transport problem.
	forbidden := geom.NewRows(len(a), len(b))
	for i, row := range costs {
		for j, cost := range row {
			if math.IsInf(cost, 1) {
				forbidden[i][j] = 1
			}
		}
	}
	problem := geom.Problem{Geometry: geom.NewMatrix(forbidden, 1), A: a, B: b, Scale: 1, Highest: 1}
	m := newMasses(problem)
	l := firstLevel(problem, m)
	for !l.solved {
		l.improve(context.Background(), math.MaxInt)
	}
	flows := l.flows()
	rows, columns := stranded(problem.Geometry, flows, m.dust())
	if len(rows) == 0 {
		return nil
	}
	for k, f := range flows {
		flows[k].source, flows[k].target = f.target, f.source
	}
	if needy, senders := stranded(problem.Transposed(), flows, m.dust()); len(needy)+len(senders) < len(rows)+len(columns) {
		return &Bottleneck{senders, needy, true}
	}
	return &Bottleneck{rows, columns, false}
}

// stranded follows the first mass that found no permitted way: to the columns that it may go to,
// which are full, then to the rows that fill them, and so on.
func stranded(forbidden geom.Geometry, flows []flow, dust int64) (rows, columns []int32) {
	height, width := forbidden.Size()
	senders, seenRow, seenColumn := make([][]int32, width), make([]bool, height), make([]bool, width)
	for _, f := range flows {
		switch {
		case f.amount <= dust:
		case forbidden.Cost(int(f.source), int(f.target)) == 0:
			senders[f.target] = append(senders[f.target], f.source)
		case len(rows) == 0:
			rows, seenRow[f.source] = []int32{f.source}, true
		}
	}
	for k := 0; k < len(rows); k++ {
		for j := range width {
			if seenColumn[j] || forbidden.Cost(int(rows[k]), j) != 0 {
				continue
			}
			columns, seenColumn[j] = append(columns, int32(j)), true
			for _, i := range senders[j] {
				if !seenRow[i] {
					rows, seenRow[i] = append(rows, i), true
				}
			}
		}
	}
	return rows, columns
}
