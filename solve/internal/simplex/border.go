package simplex

import (
	"math"
	"slices"
)

// A pivot shifts whole clusters, so it can only violate arcs that cross from one cluster to another.
// In a large tree those are few, and an entry that names the two clusters prices one without
// touching its nodes. That makes a scan several times shorter, and leaves the cache to the cycles.

// borderNodes is the size of tree from which that pays for keeping the list up to date.
const borderNodes = 1 << 16

// border watches those of some arcs that cross between clusters, or are violated.
type border struct {
	arcs      []arc
	tolerance float64
	// The arcs at node v are incident[starts[v-first]:starts[v-first+1]].
	starts, incident []int32

	crossings []crossing
	// The list is drawn afresh when it passes this length, or when the tree was cut again.
	longest, cuts int
}

// crossing is an arc as it was when listed. If an end has changed cluster since, a newer entry stands for it.
type crossing struct {
	reduced  float64 // less the offsets
	from, to uint16  // clusters
	arc      int32
}

// watch starts on some arcs, which should include the tree's own, since any of those may leave it.
func (b *border) watch(t *tree, arcs []arc, tolerance float64) {
	count := int(t.last - t.first)
	b.arcs, b.tolerance = arcs, tolerance
	b.starts, b.incident = slices.Grow(b.starts[:0], count+2)[:count+2], slices.Grow(b.incident[:0], 2*len(arcs))[:2*len(arcs)]
	clear(b.starts)
	counts, next := b.starts[2:], b.starts[1:]
	for _, a := range arcs {
		counts[a.from-t.first]++
		counts[a.to-t.first]++
	}
	for v := range counts {
		counts[v] += next[v]
	}
	for k, a := range arcs {
		for _, v := range [2]int32{a.from - t.first, a.to - t.first} {
			b.incident[next[v]] = int32(k)
			next[v]++
		}
	}
	b.draw(t)
}

func (b *border) draw(t *tree) {
	b.crossings = slices.Grow(b.crossings[:0], len(b.arcs)/2)
	for k := range b.arcs {
		b.consider(t, int32(k))
	}
	b.longest, b.cuts = len(b.crossings)+len(b.arcs)/4, t.cuts
}

func (b *border) consider(t *tree, k int32) {
	a := b.arcs[k]
	from, to := &t.potentials[a.from], &t.potentials[a.to]
	if reduced := a.cost + from.relative - to.relative; from.cluster != to.cluster || reduced < -b.tolerance {
		b.crossings = append(b.crossings, crossing{reduced, uint16(from.cluster), uint16(to.cluster), k})
	}
}

// follow catches up with a pivot, and reports whether the list was drawn afresh.
func (b *border) follow(t *tree) (drawn bool) {
	if b.cuts != t.cuts || len(b.crossings) > b.longest {
		b.draw(t)
		return true
	}
	for _, v := range t.moved {
		for _, k := range b.incident[b.starts[v-t.first]:b.starts[v-t.first+1]] {
			b.consider(t, k)
		}
	}
	return false
}

// mostViolated returns the arc with the least reduced cost among a range of the crossings, or nil if none is violated.
func (b *border) mostViolated(t *tree, first, last int) (best *arc, reduced float64) {
	for crossings := b.crossings[first:last]; ; {
		top := topCrossing(crossings, t.offsets, -b.tolerance)
		if !top.violated() {
			return nil, 0
		}
		best = &b.arcs[crossings[top.index()].arc]
		if reduced = t.reduced(*best); reduced < -b.tolerance {
			return best, reduced
		}
		crossings[top.index()].reduced = math.Inf(1) // it was outdated
	}
}

//go:noinline
func topCrossing(crossings []crossing, offsets []float64, limit float64) (top rank) {
	for k := range crossings {
		c := &crossings[k]
		top = max(top, newRank(c.reduced+*peek(offsets, int32(c.from))-*peek(offsets, int32(c.to))-limit, k))
	}
	return top
}
