package geom

import (
	"context"
	"math"
	"slices"
)

// Dummies counts the points, 0 or 1 a side, that come after the real ones and stand for mass that stays behind.
type Dummies struct{ Source, Target int }

// Padded is a geometry with dummies, which makes partial transport a balanced problem. A dummy is free to
// reach from every real point. It stays out of the searches' trees, and no level merges it.
type Padded struct {
	Geometry // of the real points
	Dummies
	// Between is the cost from dummy to dummy. It must be too high to pay: each unit there moves one more real unit.
	Between float64
}

// Unpadded returns the geometry of the real points, and the dummies.
func Unpadded(geometry Geometry) (Geometry, Dummies) {
	if padded, has := geometry.(*Padded); has {
		return padded.Geometry, padded.Dummies
	}
	return geometry, Dummies{}
}

// MergePadded is [Merge] for weights that end with so many dummies.
func MergePadded[T int64 | float64](weights []T, shift, dummies int) []T {
	if shift == 0 {
		return weights
	}
	return append(Merge(weights[:len(weights)-dummies], shift), weights[len(weights)-dummies:]...)
}

// Size implements [Geometry].
func (p *Padded) Size() (sources, targets int) {
	sources, targets = p.Geometry.Size()
	return sources + p.Source, targets + p.Target
}

// Cost implements [Geometry].
func (p *Padded) Cost(source, target int) float64 {
	switch sources, targets := p.Geometry.Size(); {
	case source < sources && target < targets:
		return p.Geometry.Cost(source, target)
	case source == sources && target == targets:
		return p.Between
	}
	return 0
}

// Row implements [Geometry].
func (p *Padded) Row(source int, span Span, scratch []float64) []float64 {
	sources, targets := p.Geometry.Size()
	row := scratch[:span.To-span.From]
	if source == sources {
		clear(row)
	} else if span.From < targets {
		copy(row, p.Geometry.Row(source, Span{span.From, min(span.To, targets)}, scratch))
	}
	if span.To > targets {
		row[len(row)-1] = p.Cost(source, targets)
	}
	return row
}

func (p *Padded) permitted(source int, yield func(int, float64) bool) {
	sources, targets := p.Geometry.Size()
	first := 0
	if source < sources {
		for j, cost := range Permitted(p.Geometry, source) {
			if !yield(j, cost) {
				return
			}
		}
		first = targets
	}
	for j := first; j < targets+p.Target && yield(j, p.Cost(source, j)); {
		j++
	}
}

// Transposed implements [Geometry].
func (p *Padded) Transposed() Geometry {
	return &Padded{p.Geometry.Transposed(), Dummies{Source: p.Target, Target: p.Source}, p.Between}
}

// Best implements [Geometry].
func (p *Padded) Best(ctx context.Context, g, limits []float64, count int, found func(int, []Partner)) (slack float64) {
	sources, targets := p.Geometry.Size()
	dummy, reported, realLimits := Partner{int32(targets), math.Inf(1)}, make([]bool, sources), make([]float64, sources)
	if p.Target > 0 {
		dummy.Value = -g[targets]
	}
	for i := range realLimits {
		realLimits[i] = limitOf(limits, i)
	}
	slack = p.Geometry.Best(ctx, g[:targets], realLimits, count, func(source int, partners []Partner) {
		reported[source] = true
		if last := len(partners) - 1; dummy.Value < realLimits[source] && (last+1 < count || dummy.Value < partners[last].Value) {
			list := append(make(shortlist, 0, count), partners...)
			list.offer(dummy, 0)
			partners = list
		}
		found(source, partners)
	})
	list := make(shortlist, 0, count)
	for i, limit := range realLimits {
		if !reported[i] && dummy.Value < limit {
			found(i, append(list, dummy))
		}
	}
	if p.Source > 0 {
		limit := limitOf(limits, sources)
		for j, potential := range g {
			if value := p.Cost(sources, j) - potential; value < limit {
				limit = list.offer(Partner{int32(j), value}, limit)
			}
		}
		if len(list) > 0 {
			found(sources, list)
		}
	}
	return slack
}

// Near implements [Geometry].
func (p *Padded) Near(ctx context.Context, g, limits []float64) [][]Span {
	sources, targets := p.Geometry.Size()
	near := p.Geometry.Near(ctx, g[:targets], limits[:sources])
	for block := 0; block < len(near) && p.Target > 0; block++ {
		spans, dummy := near[block], Span{targets - targets%Lanes, targets + 1}
		if last := len(spans) - 1; last >= 0 && spans[last].To == targets {
			spans, dummy.From = spans[:last], spans[last].From
		}
		near[block] = append(slices.Clip(spans), dummy)
	}
	if p.Source > 0 {
		near = append(near[:sources/Lanes], []Span{{0, len(g)}})
	}
	return near
}

// Coarsened implements [Geometry].
func (p *Padded) Coarsened(a, b []float64, shifts Shifts) Geometry {
	return &Padded{p.Geometry.Coarsened(a[:len(a)-p.Source], b[:len(b)-p.Target], shifts), p.Dummies, p.Between}
}
