package kernel

import (
	"context"
	"math"

	"earthmover/solve/internal/geom"
	"earthmover/solve/internal/vec"
)

// A sweep over a kernel too large for the cache takes as long as reading it. So a packed kernel
// stores six digits of each entry, in half the bytes. The pass that computes the entries is exact,
// and sets a factor for each row and column that makes the packed sums exact for those potentials.
// The error is then six digits below the potentials' drift, and the entries are computed again
// before that could show: a few times on the way to full precision.

// fewestPacked is the number of entries from which packing pays.
const fewestPacked = 1 << 22

// packing holds the corrections of a packed kernel.
type packing struct {
	rowFactors, columnFactors []float64
	marginalError             float64 // of the last sweep
}

func (k *panelKernel) packs(size int) bool {
	return k.Packed && size >= fewestPacked && size <= MostStored
}

// layOutPacked gives each panel two slices for every four rows.
func (k *panelKernel) layOutPacked() {
	if k.packing != nil {
		return
	}
	k.packing = &packing{rowFactors: make([]float64, len(k.A)), columnFactors: make([]float64, len(k.B))}
	for index, p := range k.panels {
		k.panels[index].packed = geom.NewRows((p.to-p.from+3)/4*2, len(k.B))
	}
}

// precise reports whether packed entries still serve after a drift of so many epsilons.
func (p *packing) precise(drift float64) bool {
	return drift < 1e-9 || p.marginalError > 1e-5*min(drift, 1)
}

// calibrate follows an exact pass with a packed one, and keeps their ratios.
func (k *panelKernel) calibrate(ctx context.Context) {
	ratio := func(exact, packed float64) float64 {
		if packed > vec.Tiny && !math.IsInf(packed, 1) {
			return exact / packed
		}
		return 1
	}
	vec.Fill(k.packing.rowFactors, 1)
	vec.Fill(k.packing.columnFactors, 1)
	k.pass(ctx, k.scaled, k.v, func(i int, dot float64) float64 {
		k.packing.rowFactors[i] = ratio(k.dots[i], dot)
		return k.u[i]
	})
	for j, sum := range k.scaled {
		k.packing.columnFactors[j] = ratio(k.sums[j], sum)
	}
}

func (k *panelKernel) passPacked(ctx context.Context, worker *panelWorker, p *panel, v []float64, weigh func(int, float64) float64) {
	earlier, weights := [2][]float64(p.packed), [4]float64{}
	for first := p.from; first < p.to+4 && ctx.Err() == nil; first += 4 {
		rows := [2][]float64(p.packed[min((first-p.from)/2, len(p.packed)-2):])
		dots := vec.DotAndAddPacked(v, &rows, worker.sums, &earlier, weights)
		earlier, weights = rows, [4]float64{}
		for r := range min(4, p.to-first) {
			weights[r] = weigh(first+r, dots[r]*k.packing.rowFactors[first+r])
		}
	}
	vec.Multiply(worker.sums, worker.sums, k.packing.columnFactors, 1)
}
