package geom

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

// checkCells wants each run to be cut across its widest axis, after a power of two of its points.
func checkCells(t *testing.T, points Points, run []int32) {
	t.Helper()
	if len(run) < 2 {
		return
	}
	middle := 1 << (bits.Len(uint(len(run)-1)) - 1)
	low, high := points.Select(run).Bounds()
	_, firstHigh := points.Select(run[:middle]).Bounds()
	secondLow, _ := points.Select(run[middle:]).Bounds()
	widest, cut := 0.0, -1.0
	for axis := range low {
		widest = max(widest, high[axis]-low[axis])
		if firstHigh[axis] <= secondLow[axis] {
			cut = max(cut, high[axis]-low[axis])
		}
	}
	if cut < widest*(1-1e-8) {
		t.Fatalf("a run of %d points is %v wide, but the widest axis that parts its halves has %v", len(run), widest, cut)
	}
	checkCells(t, points, run[:middle])
	checkCells(t, points, run[middle:])
}

func TestOrderMakesEveryAlignedRunACell(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for name, coordinate := range map[string]func() float64{
		"spread":     random.NormFloat64,
		"tied":       func() float64 { return float64(random.IntN(5) - 2) },
		"far":        func() float64 { return 1e12 + random.Float64() },
		"magnitudes": func() float64 { return math.Ldexp(random.NormFloat64(), random.IntN(600)-300) },
		"both zeros": func() float64 { return math.Copysign(0, random.NormFloat64()) },
	} {
		t.Run(name, func(t *testing.T) {
			for _, size := range [][2]int{{1, 2}, {2, 1}, {3, 3}, {500, 1}, {777, 2}, {300, 20}, {13000, 3}} {
				points := Points{Dimensions: size[1]}
				var listed []int32
				for i := range int32(size[0]) {
					for range points.Dimensions {
						points.Coordinates = append(points.Coordinates, coordinate())
					}
					if i%7 != 6 {
						listed = append(listed, i)
					}
				}
				ordered := slices.Clone(listed)
				Order(points, ordered)
				if !slices.Equal(slices.Sorted(slices.Values(ordered)), listed) {
					t.Fatalf("%v: the order does not hold each listed point once", size)
				}
				checkCells(t, points, ordered)
			}
		})
	}
}
