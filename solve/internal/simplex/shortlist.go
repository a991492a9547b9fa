package simplex

import (
	"math"
	"slices"

	"earthmover/solve/internal/parallel"
)

// Once pivots are rare, nearly all the time would go to scanning arcs that are far from tight.
// Two things avoid that. A block of arcs without a violation sleeps for 1, 3, 7, ... sweeps. And the
// nearly tight arcs move to a short list, which is scanned alone for a while. Only a clean pass
// over all arcs ends the search.

const (
	longestNap = 31
	// The short list takes over when a sweep scans this many arcs for each pivot.
	rarePivots = 500
	// It is rebuilt after as much scanning as this many passes over all arcs.
	shortlistLife = 4
	// An arc is nearly tight below this share of the spacing.
	nearlyTightShare = 0.05
	// A block holds this many times the root of the number of arcs.
	blockFactor = 0.05
)

// arcSearch picks entering arcs from a list: the most violated one of each small block in turn.
type arcSearch struct {
	all, short, spare []arc
	// alone says that the other cores are idle, and can help to rebuild the short list.
	alone       bool
	tolerance   float64
	nearlyTight float64

	arcs      []arc // all, or short
	onShort   bool
	blockSize int
	naps      []nap
	block     int  // the next one to scan
	awake     bool // this sweep skips no block
	// In this sweep, and since the list was taken up.
	scanned, pivots, scannedInAll int
}

type nap struct{ length, left uint8 }

// start begins a search. spacing is the typical reduced cost of a point's sixth best partner.
func (s *arcSearch) start(arcs []arc, tolerance, spacing float64) {
	s.all, s.tolerance, s.nearlyTight = arcs, tolerance, max(0, nearlyTightShare*spacing)
	s.takeUp(arcs, false)
}

func (s *arcSearch) takeUp(arcs []arc, short bool) {
	s.arcs, s.onShort = arcs, short
	s.blockSize = max(16, int(blockFactor*math.Sqrt(float64(len(arcs)))))
	s.naps = append(s.naps[:0], make([]nap, (len(arcs)+s.blockSize-1)/s.blockSize)...)
	s.block, s.awake, s.scanned, s.pivots, s.scannedInAll = 0, true, 0, 0, 0
}

// improve takes up to so many pivots. It takes fewer only if the tree is optimal on the arcs.
func (s *arcSearch) improve(t *tree, pivots int) (taken int) {
	for taken < pivots {
		if s.block == len(s.naps) && !s.nextSweep(t) {
			break
		}
		rest, first := &s.naps[s.block], s.block*s.blockSize
		s.block++
		if rest.left > 0 && !s.awake {
			rest.left--
			continue
		}
		block := s.arcs[first:min(first+s.blockSize, len(s.arcs))]
		s.scanned += len(block)
		best, reduced := t.mostViolated(block, -s.tolerance)
		if best < 0 {
			rest.length = min(2*rest.length+1, longestNap)
			rest.left = rest.length
			continue
		}
		left := t.pivot(block[best].from, block[best].to, reduced)
		if s.onShort && left.to < t.firstRoot {
			block[best] = left // it is tight, and the arc that entered needs no watching
		}
		*rest = nap{}
		s.pivots, taken = s.pivots+1, taken+1
	}
	return taken
}

// nextSweep decides what to scan next, and reports whether anything is left to do.
func (s *arcSearch) nextSweep(t *tree) bool {
	clean := s.pivots == 0 && s.awake
	s.scannedInAll += s.scanned
	switch {
	case clean && !s.onShort:
		return false
	case clean, s.onShort && s.scannedInAll > shortlistLife*len(s.all), !s.onShort && s.scanned > rarePivots*s.pivots:
		return s.rebuildShortlist(t)
	}
	s.block, s.awake, s.scanned, s.pivots = 0, s.pivots == 0, 0, 0
	return true
}

// rebuildShortlist reports whether any arc is violated.
func (s *arcSearch) rebuildShortlist(t *tree) (violated bool) {
	t.foldOffsets()
	s.short = slices.Grow(s.short[:0], len(s.all)/6)
	if half := len(s.all) / 2; s.alone {
		s.spare = slices.Grow(s.spare[:0], half/6)
		parallel.Both(2*half,
			func() { s.short = t.appendBelow(s.short, s.all[:half], s.nearlyTight) },
			func() { s.spare = t.appendBelow(s.spare, s.all[half:], s.nearlyTight) })
		s.short = append(s.short, s.spare...)
	} else {
		s.short = t.appendBelow(s.short, s.all, s.nearlyTight)
	}
	if !slices.ContainsFunc(s.short, func(a arc) bool { return t.reduced(a) < -s.tolerance }) {
		s.takeUp(nil, false)
		return false
	}
	s.takeUp(s.short, true)
	return true
}

// appendBelow appends the arcs outside the tree whose reduced cost is below limit. The offsets must
// be folded. Which arcs pass is unpredictable, so each is written, and counted only if it does.
func (t *tree) appendBelow(dst, arcs []arc, limit float64) []arc {
	const batch = 256
	var passed [batch]arc
	nodes, potentials := t.nodes, t.potentials
	for part := range slices.Chunk(arcs, batch-1) {
		count := 0
		for _, a := range part {
			passed[count&(batch-1)] = a
			count += int(math.Float64bits(a.cost+potentials[a.from].relative-potentials[a.to].relative-limit) >> 63)
		}
		outside := 0
		for _, a := range passed[:count] {
			passed[outside&(batch-1)] = a
			outside += differs(nodes[a.from].parent, a.to) & differs(nodes[a.to].parent, a.from)
		}
		dst = append(dst, passed[:outside]...)
	}
	return dst
}

// differs is 1 if two nodes differ, and 0 otherwise.
func differs(v, w int32) int { return int(uint32(-(v ^ w)) >> 31) }

// mostViolated returns the arc with the least reduced cost below limit, or -1.
func (t *tree) mostViolated(arcs []arc, limit float64) (best int, reduced float64) {
	best, potentials, offsets := -1, t.potentials, t.offsets
	for k, a := range arcs {
		from, to := &potentials[a.from], &potentials[a.to]
		if value := a.cost + (from.relative + offsets[from.cluster]) - (to.relative + offsets[to.cluster]); value < limit {
			best, limit = k, value
		}
	}
	return best, limit
}
