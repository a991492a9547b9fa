package entropic

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"earthmover/solve/internal/geom"
	"earthmover/solve/internal/kernel"
	"earthmover/solve/internal/vec"
)

// linksToAPoint is how many of its largest entries each row and each column keeps.
const linksToAPoint = 8

// heavyLinks stands in for Newton's matrix where epsilon is small. With the targets' signs turned, that
// matrix is the Laplacian of the graph whose links are the plan's entries. The plan is then nearly a tree,
// with links of every size, on which a diagonal is no help and an [elimination] is nearly exact.
type heavyLinks struct {
	elimination
	sources int
}

// folded returns the potentials with the weights in them, so that an entry is exp((f + g - cost) / epsilon).
func (p *newtonPoint) folded() []float64 {
	return floats.AddScaledTo(make([]float64, len(p.sums)), p.potentials, p.Epsilon, kernel.Logs(slices.Concat(p.A, p.B)))
}

// isSharp reports whether the largest entries hold enough of the plan to stand in for it.
func (p *newtonPoint) isSharp(ctx context.Context) bool {
	folded, largest := p.folded(), 0.0
	for i, least := range geom.Transform(ctx, p.Geometry, folded[len(p.A):]) {
		largest += vec.Exp((folded[i] - least) / p.Epsilon)
	}
	// A source that is heavier than the targets needs that many more partners.
	return largest*max(1, float64(len(p.B))/float64(len(p.A))) > 0.1*floats.Sum(p.sums[:len(p.A)])
}

func newHeavyLinks(ctx context.Context, p *newtonPoint) *heavyLinks {
	sources, sums, ridge := len(p.A), p.sums, p.ridge
	folded, best := p.folded(), make([][]link, len(sums))
	search := func(geometry geom.Geometry, own, other int) {
		_, others := geometry.Size()
		geometry.Best(ctx, folded[other:][:others], nil, min(linksToAPoint, others), func(point int, partners []geom.Partner) {
			for _, partner := range partners {
				mass := vec.Exp((folded[own+point] - partner.Value) / p.Epsilon)
				best[own+point] = append(best[own+point], link{to: int32(other) + partner.Target, weight: mass})
			}
		})
	}
	search(p.Geometry, 0, sources)
	search(p.Transposed(), sources, 0)

	g, leftOut := newGraph(len(sums)), slices.Clone(sums)
	for node, links := range best {
		for _, l := range links {
			repeated := node >= sources && slices.ContainsFunc(best[l.to], func(back link) bool { return int(back.to) == node })
			if !repeated && l.weight > 1e-2*min(ridge[node], ridge[l.to]) {
				g.join(int32(node), l.to, l.weight)
				leftOut[node] -= l.weight
				leftOut[l.to] -= l.weight
			}
		}
	}
	noise := 4 * p.noise() // would ground a node more firmly than its weak links hold it
	for node := range g.ground {
		g.ground[node] = max(leftOut[node]-noise*sums[node], 0) + ridge[node]
	}
	return &heavyLinks{elimination: g.eliminate(), sources: sources}
}

// precondition solves the system of the heavy links.
func (h *heavyLinks) precondition(x, rhs []float64) {
	copy(x, rhs)
	floats.Scale(-1, x[h.sources:])
	h.solve(x)
	floats.Scale(-1, x[h.sources:])
}

// tempered shortens a Newton step across each weak link. To get y times its mass through a link, the tangent
// asks for a difference of y epsilons, where the exponential needs only about log y.
func (h *heavyLinks) tempered(direction []float64) []float64 {
	const trusted = 3 // a difference below this stays nearly as it is
	step := slices.Clone(direction)
	floats.Scale(-1, step[h.sources:])
	h.toDifferences(step)
	for k, y := range step {
		step[k] = trusted * math.Asinh(y/trusted)
	}
	h.fromDifferences(step)
	floats.Scale(-1, step[h.sources:])
	return step
}
