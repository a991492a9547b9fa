package geom

import (
	"math"
	"math/bits"
)

// Order sorts the listed points so that every aligned run of 2^k of them is a cell of a kd-tree.
// The tree then needs no nodes: levels, blocks and search cells are all such runs.
func Order(points Points, indices []int32) {
	items := make([]keyed, len(indices))
	for k, index := range indices {
		items[k].index = index
	}
	splitCells(points, items, -1)
	for k, item := range items {
		indices[k] = item.index
	}
}

// keyed is a point with its coordinate on the axis being split, and a second one that breaks ties,
// so that a grid is cut along clean lines.
type keyed struct {
	key   float64
	tie   float32
	index int32
}

func (k keyed) before(other keyed) bool {
	return k.key < other.key || k.key == other.key && k.tie < other.tie
}

func splitCells(points Points, items []keyed, keyedAxis int) {
	if len(items) < 2 {
		return
	}
	axis := widestAxis(points, items)
	if axis != keyedAxis {
		next := (axis + 1) % points.Dimensions
		origin := points.At(int(items[0].index))[next]
		for k, item := range items {
			point := points.At(int(item.index))
			items[k].key, items[k].tie = point[axis], float32(point[next]-origin)
		}
	}
	middle := 1 << (bits.Len(uint(len(items)-1)) - 1)
	selectSmallest(items, middle)
	splitCells(points, items[:middle], axis)
	splitCells(points, items[middle:], axis)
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

// selectSmallest moves the count smallest items to the front, by Hoare's selection.
func selectSmallest(items []keyed, count int) {
	seed := uint64(len(items))
	for left, right := 0, len(items)-1; left < right; {
		seed = seed*6364136223846793005 + 1442695040888963407
		pivot := items[left+int((seed>>32)*uint64(right-left+1)>>32)]
		i, j := left, right
		for i <= j {
			for items[i].before(pivot) {
				i++
			}
			for pivot.before(items[j]) {
				j--
			}
			if i <= j {
				items[i], items[j] = items[j], items[i]
				i, j = i+1, j-1
			}
		}
		switch {
		case count <= j:
			right = j
		case count >= i:
			left = i
		default:
			return
		}
	}
}
