package pages

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"earthmover/solve"
)

// The empty drop zones show a pile of sand and a sandcastle, in a box of this size, with y pointing up.
const (
	sandWidth  = 600
	sandHeight = 300
)

// sand holds the grains of both shapes as SVG paths. The optimal plan takes the nth grain of the
// pile to the nth of the castle. Shifting a shape does not change that plan, so the page may lay
// the two out as it likes.
type sand struct{ Pile, Castle string }

var sandcastle = sync.OnceValues(func() (sand, error) {
	pile, castle := sandShapes()
	problem := solve.Problem{Source: solve.Cloud(pile, nil), Target: solve.Cloud(castle, nil)}
	result, err := solve.Solve(context.Background(), problem, solve.Options{})
	if err != nil {
		return sand{}, fmt.Errorf("solving the front page's picture: %w", err)
	}
	var from, to strings.Builder
	shipments, _ := result.Plan.Shipments(math.MaxInt)
	for _, shipment := range shipments {
		if shipment.Mass > 0.5/float64(len(pile)) { // With equal weights a grain moves whole, up to rounding.
			writeGrain(&from, pile[shipment.Source])
			writeGrain(&to, castle[shipment.Target])
		}
	}
	return sand{from.String(), to.String()}, nil
})

// writeGrain adds a stroke of no length, which a round cap turns into a dot.
func writeGrain(path *strings.Builder, grain []float64) {
	fmt.Fprintf(path, "M%.0f %.0fh0", grain[0], sandHeight-grain[1])
}

// sandShapes picks as many grains for the pile as for the castle, from one hexagonal lattice.
func sandShapes() (pile, castle [][]float64) {
	const across, up = 8, 7
	for row := range sandHeight / up {
		for x := across / 2 * (row % 2); x <= sandWidth; x += across {
			grain := []float64{float64(x), float64(row * up)}
			pile = append(pile, grain)
			if inCastle(grain[0], grain[1]) {
				castle = append(castle, grain)
			}
		}
	}
	slices.SortStableFunc(pile, func(a, b []float64) int { return cmp.Compare(levelInPile(a), levelInPile(b)) })
	return pile[:len(castle)], castle
}

// levelInPile is how large the pile must grow to cover a grain.
func levelInPile(grain []float64) float64 {
	mound := func(center, width, height float64) float64 {
		offset := (grain[0] - center) / width
		return height * math.Exp(-offset*offset)
	}
	return (grain[1] + 8) / (mound(260, 120, 3) + mound(440, 75, 1))
}

func inCastle(x, y float64) bool {
	fromMiddle := math.Abs(x - sandWidth/2)
	if gate := math.Hypot(fromMiddle, max(0, y-48)) < 34; gate {
		return false
	}
	// Each step of the skyline, from the middle outwards: the keep, a wall, and a tower's battlements.
	type step struct{ until, height float64 }
	skyline := []step{{62, 296 - 1.75*fromMiddle}, {126, 115}, {154, 206}, {178, 178}, {206, 206}}
	at := slices.IndexFunc(skyline, func(s step) bool { return fromMiddle < s.until })
	return at >= 0 && y < skyline[at].height
}
