package geom

import (
	"math"
	"math/bits"

	"earthmover/solve/internal/parallel"
)

// Order sorts the listed points so that every aligned run of 2^k of them is a cell of a kd-tree.
// The tree then needs no nodes: levels, blocks and search cells are all such runs.
func Order(points Points, indices []int32) {
	items := make([]keyed, len(indices))
	for k, index := range indices {
		items[k].index = index
	}
	splitCells(points, items)
	for k, item := range items {
		indices[k] = item.index
	}
}

// keyed is a point with its place along the axis being split, and below that its place along a
// second one. That breaks ties, so that a grid is cut along clean lines.
type keyed struct {
	key   uint64
	index int32
}

// place is a number that grows with a coordinate. Rounding it can only make a cell less tidy.
func place(x float64) uint64 {
	raw := math.Float64bits(x)
	return (raw ^ (uint64(int64(raw)>>63) | 1<<63)) >> 32
}

func splitCells(points Points, items []keyed) {
	if len(items) < 2 {
		return
	}
	axis := widestAxis(points, items)
	next := (axis + 1) % points.Dimensions
	origin := points.At(int(items[0].index))
	for k, item := range items {
		point := points.At(int(item.index))
		items[k].key = place(point[axis]-origin[axis])<<32 | place(point[next]-origin[next])
	}
	middle := 1 << (bits.Len(uint(len(items)-1)) - 1)
	selectSmallest(items, middle)
	if len(items) < 4096 {
		splitCells(points, items[:middle])
		splitCells(points, items[middle:])
		return
	}
	parallel.Both(100*(len(items)-middle), func() { splitCells(points, items[:middle]) }, func() { splitCells(points, items[middle:]) })
}

func widestAxis(points Points, items []keyed) (widest int) {
	width := -1.0
	for axis := range points.Dimensions {
		low, high := math.Inf(1), math.Inf(-1)
		for _, item := range items {
			x := points.Coordinates[int(item.index)*points.Dimensions+axis]
			if x < low {
				low = x
			}
			if x > high {
				high = x
			}
		}
		// Rounding must not decide between equal widths, or the cells of a grid would turn at random.
		if high-low > width*(1+1e-9) {
			widest, width = axis, high-low
		}
	}
	return widest
}

// selectSmallest moves the count smallest items to the front.
func selectSmallest(items []keyed, count int) {
	for seed := uint64(len(items)); 0 < count && count < len(items); {
		seed = seed*6364136223846793005 + 1442695040888963407
		sample := func(shift int) uint64 { return items[(seed>>shift&0xfffff)*uint64(len(items))>>20].key }
		x, y, z := sample(44), sample(24), sample(4)
		pivot := max(min(x, y), min(max(x, y), z))
		split := partition(items, pivot)
		if split == 0 { // the pivot is the least, and may have equals
			if split = partition(items, pivot+1); split >= count {
				return
			}
		}
		if split >= count {
			items = items[:split]
		} else {
			items, count = items[split:], count-split
		}
	}
}

// partition moves the items below a key to the front, and counts them. Which side an item belongs
// to is a coin toss, so it swaps every one and does not branch.
func partition(items []keyed, key uint64) (below int) {
	for k, item := range items {
		items[k], items[below] = items[below], item
		_, borrow := bits.Sub64(item.key, key, 0)
		below += int(borrow)
	}
	return below
}
