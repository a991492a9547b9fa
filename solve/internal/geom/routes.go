package geom

import (
	"context"
	"iter"
	"math"
	"slices"
	"sync"

	"earthmover/solve/internal/parallel"
	"earthmover/solve/internal/vec"
)

// Routes is the geometry of a list of pairs with their costs. Every other pair is forbidden.
// It has no places and no coarser levels, so only the simplex methods take it.
type Routes struct {
	// Source i's routes are those from starts[i] up to starts[i+1], by target.
	starts, targets []int32
	costs           []float64
	targetCount     int
	transposed      func() Geometry
}

// NewRoutes takes the routes by source and then target. It runs through them twice.
func NewRoutes(sources, targets int, routes iter.Seq2[[2]int32, float64]) *Routes {
	r := groupRoutes(sources, targets, routes)
	r.transposed = sync.OnceValue(func() Geometry {
		flipped := groupRoutes(targets, sources, func(yield func([2]int32, float64) bool) {
			for i := range sources {
				for j, cost := range Permitted(r, i) {
					yield([2]int32{int32(j), int32(i)}, cost)
				}
			}
		})
		flipped.transposed = func() Geometry { return r }
		return flipped
	})
	return r
}

func groupRoutes(sources, targets int, routes iter.Seq2[[2]int32, float64]) *Routes {
	next := make([]int32, sources+2)
	for pair := range routes {
		next[pair[0]+2]++
	}
	for i := range sources {
		next[i+2] += next[i+1]
	}
	r := &Routes{starts: next[:sources+1], targets: make([]int32, next[sources+1]), costs: make([]float64, next[sources+1]), targetCount: targets}
	for pair, cost := range routes {
		place := &next[pair[0]+1]
		r.targets[*place], r.costs[*place] = pair[1], cost
		*place++
	}
	return r
}

// Permitted visits the targets that a source may send to, with their costs.
func Permitted(geometry Geometry, source int) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		if r, listed := geometry.(*Routes); listed {
			for k := r.starts[source]; k < r.starts[source+1] && yield(int(r.targets[k]), r.costs[k]); {
				k++
			}
			return
		}
		if padded, has := geometry.(*Padded); has {
			padded.permitted(source, yield)
			return
		}
		var scratch [16 * Lanes]float64
		_, targets := geometry.Size()
		for from := 0; from < targets; from += len(scratch) {
			for k, cost := range geometry.Row(source, Span{from, min(from+len(scratch), targets)}, scratch[:]) {
				if !math.IsInf(cost, 1) && !yield(from+k, cost) {
					return
				}
			}
		}
	}
}

// Size implements [Geometry].
func (r *Routes) Size() (sources, targets int) { return len(r.starts) - 1, r.targetCount }

// Cost implements [Geometry].
func (r *Routes) Cost(source, target int) float64 {
	if k, listed := slices.BinarySearch(r.targets[r.starts[source]:r.starts[source+1]], int32(target)); listed {
		return r.costs[int(r.starts[source])+k]
	}
	return math.Inf(1)
}

// Row implements [Geometry].
func (r *Routes) Row(source int, span Span, scratch []float64) []float64 {
	row := vec.Fill(scratch[:span.To-span.From], math.Inf(1))
	for j, cost := range Permitted(r, source) {
		if span.From <= j && j < span.To {
			row[j-span.From] = cost
		}
	}
	return row
}

// Transposed implements [Geometry]. The first call copies the routes.
func (r *Routes) Transposed() Geometry { return r.transposed() }

// Best implements [Geometry].
func (r *Routes) Best(ctx context.Context, g, limits []float64, count int, found func(int, []Partner)) (slack float64) {
	sources, _ := r.Size()
	parallel.Split(parallel.Workers(4*len(r.costs)), Blocks(sources), func(_, from, to int) {
		list := make(shortlist, 0, count)
		for i := from * Lanes; i < min(to*Lanes, sources) && ctx.Err() == nil; i++ {
			limit := limitOf(limits, i)
			for k := r.starts[i]; k < r.starts[i+1]; k++ {
				if value := r.costs[k] - g[r.targets[k]]; value < limit {
					limit = list.offer(Partner{r.targets[k], value}, limit)
				}
			}
			if len(list) > 0 {
				found(i, list)
				list = list[:0]
			}
		}
	})
	return 0
}

// Near implements [Geometry].
func (r *Routes) Near(_ context.Context, g, limits []float64) [][]Span {
	near := make([][]Span, Blocks(len(limits)))
	for i, limit := range limits {
		for j, cost := range Permitted(r, i) {
			if first := j - j%Lanes; cost-g[j] < limit {
				near[i/Lanes] = append(near[i/Lanes], Span{first, min(first+Lanes, len(g))})
			}
		}
	}
	for block, spans := range near {
		slices.SortFunc(spans, func(x, y Span) int { return x.From - y.From })
		near[block] = slices.Compact(spans)
	}
	return near
}

// Coarsened implements [Geometry].
func (r *Routes) Coarsened([]float64, []float64, Shifts) Geometry { panic("routes have no levels") }

// Places implements [Geometry].
func (r *Routes) Places() (sources, targets Points) { panic("routes have no places") }
