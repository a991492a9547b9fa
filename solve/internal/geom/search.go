package geom

import (
	"context"
	"math"
	"math/bits"

	"earthmover/solve/internal/parallel"
	"earthmover/solve/internal/vec"
)

// search is branch and bound over the targets' tree for one block of sources. Neighbors visit nearly
// the same cells, so sixteen of them descend together, one in each vector lane.
type search struct {
	*Cloud
	planes *planes
	visit  func(block int)

	block  int
	lanes  []float64
	limits [Lanes]float64
	tile   [Lanes * Lanes]float64
	masks  [Lanes]uint16
	lists  [Lanes]shortlist
	// tightenings counts the tiles that lowered a limit, which makes earlier bounds worth redoing.
	tightenings int
}

// eachBlock calls run for every block of sources, on a search that is ready to descend.
func (c *Cloud) eachBlock(ctx context.Context, g, limits []float64, run func(s *search)) {
	fitted := fitPlanes(c.targets, g)
	searches := make([]search, parallel.Workers(300*c.sources.count))
	parallel.Each(len(searches), Blocks(c.sources.count), func(worker, block int) {
		if ctx.Err() != nil {
			return
		}
		s := &searches[worker]
		s.Cloud, s.planes, s.block, s.lanes = c, fitted, block, c.sources.block(block)
		for lane := range s.limits {
			s.limits[lane] = math.Inf(-1)
			if source := block*Lanes + lane; source < c.sources.count {
				s.limits[lane] = limitOf(limits, source)
			}
		}
		run(s)
	})
}

// Best implements [Geometry].
func (c *Cloud) Best(ctx context.Context, g, limits []float64, count int, found func(int, []Partner)) {
	c.eachBlock(ctx, g, limits, func(s *search) {
		if s.visit == nil {
			s.visit = s.scan
			for lane := range s.lists {
				s.lists[lane] = make(shortlist, 0, count)
			}
		}
		s.descend(c.targets.rootDepth(), 0)
		for lane, list := range s.lists {
			if len(list) > 0 {
				found(s.block*Lanes+lane, list)
				s.lists[lane] = list[:0]
			}
		}
	})
}

// Near implements [Geometry].
func (c *Cloud) Near(ctx context.Context, g, limits []float64) [][]Span {
	near := make([][]Span, Blocks(c.sources.count))
	c.eachBlock(ctx, g, limits, func(s *search) { near[s.block] = s.collect(nil, c.targets.rootDepth(), 0) })
	return near
}

// descend visits the blocks under a cell that may hold a partner, the more promising half first.
func (s *search) descend(depth, k int) {
	if depth == 0 {
		s.visit(k)
		return
	}
	depth, first, second := depth-1, 2*k, 2*k+1
	if !s.targets.has(depth, second) {
		s.descend(depth, first)
		return
	}
	firstSlack, firstTotal := s.bound(depth, first)
	secondSlack, secondTotal := s.bound(depth, second)
	if secondTotal < firstTotal {
		first, second, firstSlack, secondSlack = second, first, secondSlack, firstSlack
	}
	before := s.tightenings
	if firstSlack < 0 {
		s.descend(depth, first)
	}
	if secondSlack < 0 && s.tightenings != before {
		secondSlack, _ = s.bound(depth, second)
	}
	if secondSlack < 0 {
		s.descend(depth, second)
	}
}

// collect appends, in order, the blocks under a cell that may hold a partner.
func (s *search) collect(spans []Span, depth, k int) []Span {
	if !s.targets.has(depth, k) {
		return spans
	}
	if slack, _ := s.bound(depth, k); slack >= 0 {
		return spans
	}
	if depth > 0 {
		return s.collect(s.collect(spans, depth-1, 2*k), depth-1, 2*k+1)
	}
	block := Span{k * Lanes, min((k+1)*Lanes, s.targets.count)}
	if last := len(spans) - 1; last >= 0 && spans[last].To == block.From {
		spans[last].To = block.To
		return spans
	}
	return append(spans, block)
}

// bound returns a negative slack if the cell may hold a partner for some source of the block.
func (s *search) bound(depth, k int) (slack, total float64) {
	cell, offset := s.targets.cell(s.planes.fitted, depth, k), s.planes.offsets[s.targets.first[depth]+k]
	switch s.Shape {
	case Squared:
		return vec.SquaredBound(s.lanes, s.limits[:], cell, offset)
	case Manhattan:
		return vec.ManhattanBound(s.lanes, s.limits[:], cell, offset)
	case Euclidean:
		return vec.ConeBound(s.lanes, s.limits[:], cell, offset, 1)
	}
	own := s.sources.cell(s.sources.cells, 0, s.block)
	var apart, spread float64
	for axis := 0; axis < len(cell); axis += vec.CellFields {
		gap, reach := own[axis+center]-cell[axis+center], own[axis+half]+cell[axis+half]
		apart, spread = apart+gap*gap, spread+reach*reach
	}
	base, steepness := s.cone(math.Sqrt(apart), math.Sqrt(spread))
	return vec.ConeBound(s.lanes, s.limits[:], cell, offset-base, steepness)
}

// scan prices all pairs with one block of targets, and offers those below their source's limit.
func (s *search) scan(block int) {
	dimensions, first := s.sources.Dimensions, s.block*Lanes
	count := min(Lanes, s.sources.count-first)
	s.fill(s.tile[:count*Lanes], s.sources.Coordinates[first*dimensions:][:count*dimensions], s.targets.block(block), dimensions)
	clear(s.tile[count*Lanes:])
	rows := vec.MarkBelow(s.tile[:], s.planes.potentials[block*Lanes:], s.limits[:], &s.masks)
	if rows != 0 {
		s.tightenings++
	}
	for ; rows != 0; rows &= rows - 1 {
		row := bits.TrailingZeros16(rows) % Lanes
		limit := s.limits[row]
		for mask := s.masks[row]; mask != 0; mask &= mask - 1 {
			lane := bits.TrailingZeros16(mask) % Lanes
			if value := s.tile[row*Lanes+lane]; value < limit {
				limit = s.lists[row].offer(Partner{int32(block*Lanes + lane), value}, limit)
			}
		}
		s.limits[row] = limit
	}
}
