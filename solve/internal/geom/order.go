package geom

import (
	"math"
	"math/bits"

	"earthmover/solve/internal/parallel"
)

// Order sorts the listed points so that every aligned run of 2^k of them is a cell of a kd-tree.
// The tree then needs no nodes: levels, blocks and search cells are all such runs.
func Order(points Points, indices []int32) {
	if len(indices) < 2 {
		return
	}
	c := cells{Points: points, sorted: make([][]int32, points.Dimensions), upper: make([]uint8, points.Len()), spare: make([]int32, len(indices))}
	// Ties along an axis go by the next one, so that a grid is cut along clean lines.
	items, room, last := make([]keyed, len(indices)), make([]keyed, len(indices)), points.Dimensions-1
	for k, index := range indices {
		items[k].index = index
	}
	items, room = sortAlong(points, 0, items, room)
	for axis := last; axis >= 0; axis-- {
		if c.sorted[axis] = indices; axis > 0 {
			c.sorted[axis] = make([]int32, len(indices))
		}
		items, room = sortAlong(points, axis, items, room)
		for k, item := range items {
			c.sorted[axis][k] = item.index
		}
	}
	c.split(0, len(indices))
}

// cells holds the points in their order along each axis. A cell is the same range of every list, so
// its width and its median are at hand, and a split only has to keep the other lists in step.
type cells struct {
	Points
	sorted [][]int32
	upper  []uint8 // of each point: 1 if the split at hand puts it in the second half
	spare  []int32
}

func (c *cells) split(from, to int) {
	middle, axis := from+1<<(bits.Len(uint(to-from-1))-1), c.widestAxis(from, to)
	for _, index := range c.sorted[axis][from:middle] {
		c.upper[index] = 0
	}
	for _, index := range c.sorted[axis][middle:to] {
		c.upper[index] = 1
	}
	for other, list := range c.sorted {
		if other != axis {
			partition(list[from:to], c.spare[from:to], c.upper)
		}
	}
	if to-middle >= 4096 {
		parallel.Both(100*(to-middle), func() { c.split(from, middle) }, func() { c.split(middle, to) })
		return
	}
	if middle-from > 1 {
		c.split(from, middle)
	}
	if to-middle > 1 {
		c.split(middle, to)
	}
}

func (c *cells) widestAxis(from, to int) (widest int) {
	width := -1.0
	for axis, list := range c.sorted {
		low, high := c.Coordinates[int(list[from])*c.Dimensions+axis], c.Coordinates[int(list[to-1])*c.Dimensions+axis]
		// Rounding must not decide between equal widths, or the cells of a grid would turn at random.
		if high-low > width*(1+1e-9) {
			widest, width = axis, high-low
		}
	}
	return widest
}

// partition moves the upper points to the back, and keeps the order within both halves. Which half a
// point belongs to is a coin toss, so it is written to both, and counted in one.
func partition(list, spare []int32, upper []uint8) {
	uppers := 0
	for k, index := range list {
		list[k-uppers], spare[uppers] = index, index
		uppers += int(upper[index])
	}
	copy(list[len(list)-uppers:], spare)
}

// keyed is a point with a number that grows with one of its coordinates.
type keyed struct {
	key   uint64
	index int32
}

// sortAlong is a stable radix sort. It returns the list that holds the result, and then the other one.
func sortAlong(points Points, axis int, items, room []keyed) (sorted, spare []keyed) {
	var varying uint64
	for k := range items {
		raw := math.Float64bits(points.Coordinates[int(items[k].index)*points.Dimensions+axis] + 0) // -0 becomes 0
		items[k].key = raw ^ (uint64(int64(raw)>>63) | 1<<63)
		varying |= items[k].key ^ items[0].key
	}
	for shift := bits.TrailingZeros64(varying); shift < bits.Len64(varying); shift += 8 {
		var next [256]int32
		for _, item := range items {
			next[uint8(item.key>>shift)]++
		}
		start := int32(0)
		for digit, count := range next {
			next[digit], start = start, start+count
		}
		for _, item := range items {
			place := &next[uint8(item.key>>shift)]
			room[*place] = item
			*place++
		}
		items, room = room, items
	}
	return items, room
}
