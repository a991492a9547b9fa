package layout

import (
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
)

// finestOrder is how many stretches an order is exact to. No picture can show more.
const finestOrder = 4096

// Order lists the points with mass of each cloud along a curve that keeps neighbors together.
// Every cloud is halved along the same sequence of axes, so that a plan which only shifts and
// stretches the mass lies on the diagonal. On a line, the order is that of the coordinate.
func Order(clouds ...Points) [][]int {
	spreads := make([]float64, clouds[0].Dimensions)
	for _, cloud := range clouds {
		own := Spreads(cloud)
		if widest := floats.Max(own); widest > 0 {
			floats.AddScaled(spreads, 1/widest, own)
		}
	}
	axes := make([]int, 32)
	for depth := range axes {
		axes[depth] = floats.MaxIdx(spreads)
		spreads[axes[depth]] /= 2
	}
	orders := make([][]int, len(clouds))
	var group sync.WaitGroup
	for k, cloud := range clouds {
		group.Go(func() {
			orders[k] = cloud.used()
			s := sorter{cloud, make([]keyed, len(orders[k])), max(1, len(orders[k])/finestOrder)}
			s.halve(orders[k], axes, nil)
		})
	}
	group.Wait()
	return orders
}

type keyed struct {
	key   float64
	index int
}

type sorter struct {
	Points
	scratch []keyed
	leaf    int
}

// halve splits the points at their median along axes[0], and goes on in each half. The second half
// runs backwards along the next other axis, so that it starts near where the first one ended.
// An axis runs backwards if turned names it an odd number of times.
func (s sorter) halve(indices, axes, turned []int) {
	if len(indices) <= s.leaf {
		return
	}
	axis, sign := axes[0], 1.0
	for _, other := range turned {
		if other == axis {
			sign = -sign
		}
	}
	items := s.scratch[:len(indices)]
	for k, i := range indices {
		items[k] = keyed{sign * s.Coordinates[i*s.Dimensions+axis], i}
	}
	middle := len(items) / 2
	selectNth(items, middle)
	for k, item := range items {
		indices[k] = item.index
	}
	s.halve(indices[:middle], axes[1:], turned)
	if next := slices.IndexFunc(axes, func(other int) bool { return other != axis }); next >= 0 {
		turned = append(turned, axes[next])
	}
	s.halve(indices[middle:], axes[1:], turned)
}

func (a keyed) less(b keyed) bool {
	return a.key < b.key || a.key == b.key && a.index < b.index
}

// selectNth moves the n smallest items to the front.
func selectNth(items []keyed, n int) {
	seed := uint64(len(items))
	for low, high := 0, len(items)-1; low < high; {
		seed = seed*6364136223846793005 + 1442695040888963407
		pivot := items[low+int(seed>>33)%(high-low+1)]
		i, j := low, high
		for i <= j {
			for items[i].less(pivot) {
				i++
			}
			for pivot.less(items[j]) {
				j--
			}
			if i <= j {
				items[i], items[j] = items[j], items[i]
				i++
				j--
			}
		}
		switch {
		case n <= j:
			high = j
		case n >= i:
			low = i
		default:
			return
		}
	}
}
