package simplex

import (
	"math"
	"slices"
)

// These loops price arcs. Which arc passes a test is a coin toss, so none of them branches on it.

// A rank holds a violation in its high bits and an index in its low ones, so that one maximum finds
// the most violated arc, and the first among equals. It is a violation if its sign bit is set.
type rank uint64

const indexBits = 1<<16 - 1

func newRank(excess float64, index int) rank {
	return rank(math.Float64bits(excess)|indexBits) - rank(index)
}
func (r rank) violated() bool { return int64(r) < 0 }
func (r rank) index() int     { return int(^r & indexBits) }

// mostViolated returns the arc with the least reduced cost below limit, or nil.
func (t *tree) mostViolated(arcs []arc, limit float64) (best *arc, reduced float64) {
	top := topRank(arcs, t.potentials, t.offsets, limit)
	if !top.violated() {
		return nil, 0
	}
	return &arcs[top.index()], t.reduced(arcs[top.index()])
}

// topRank is a function of its own so that all it needs stays in registers.
//
//go:noinline
func topRank(arcs []arc, potentials []potential, offsets []float64, limit float64) (top rank) {
	for k := range arcs {
		a := &arcs[k]
		from, to := peek(potentials, a.from), peek(potentials, a.to)
		reduced := a.cost + (from.relative + *peek(offsets, from.cluster)) - (to.relative + *peek(offsets, to.cluster))
		top = max(top, newRank(reduced-limit, k))
	}
	return top
}

// appendBelow appends the arcs whose reduced cost is below limit, with or without the tree's own. The
// offsets must be folded.
func (t *tree) appendBelow(dst, arcs []arc, limit float64, withTree bool) []arc {
	const batch = 256
	for part := range slices.Chunk(arcs, batch) {
		dst = slices.Grow(dst, batch)
		passed := keepBelow(dst[len(dst):][:len(part)], part, t.potentials, limit)
		if !withTree {
			passed = keepOutside(passed, t.nodes)
		}
		dst = dst[:len(dst)+len(passed)]
	}
	return dst
}

// keepBelow writes each arc to room, and counts it only if it passes.
//
//go:noinline
func keepBelow(room, arcs []arc, potentials []potential, limit float64) []arc {
	count := 0
	for _, a := range arcs {
		room[count] = a
		count += int(math.Float64bits(a.cost+peek(potentials, a.from).relative-peek(potentials, a.to).relative-limit) >> 63)
	}
	return room[:count]
}

// keepOutside drops the tree's own arcs.
//
//go:noinline
func keepOutside(arcs []arc, nodes []node) []arc {
	count := 0
	for _, a := range arcs {
		arcs[count] = a
		count += differs(peek(nodes, a.from).parent, a.to) & differs(peek(nodes, a.to).parent, a.from)
	}
	return arcs[:count]
}

// differs is 1 if two nodes differ, and 0 otherwise.
func differs(v, w int32) int { return int(uint32(-(v ^ w)) >> 31) }
