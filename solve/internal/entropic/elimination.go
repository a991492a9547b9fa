package entropic

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// An elimination is an approximate factor L D L' of a graph's Laplacian plus a positive diagonal, by the
// sampling of Kyng and Sachdeva. Taking a node out of the graph links all of its neighbors to each other;
// here a random tree with the same expected weights stands for those links, so the graph never grows.
// On a tree or a cycle the factor is exact, and since nothing is subtracted, weights may be of any size.
type elimination []pivot

// pivot is a node as it left the graph: its entry of D, and each link as a share of that.
type pivot struct {
	node     int32
	diagonal float64
	links    []link
}

type link struct {
	to     int32
	weight float64
}

// graph holds each link at both of its ends, perhaps in several parts.
type graph struct {
	links  [][]link
	degree []int     // counts the links to nodes that are still there
	ground []float64 // the diagonal that is added to the Laplacian
	gone   []bool
}

func newGraph(nodes int) *graph {
	return &graph{links: make([][]link, nodes), degree: make([]int, nodes), ground: make([]float64, nodes), gone: make([]bool, nodes)}
}

func (g *graph) join(from, to int32, weight float64) {
	g.links[from] = append(g.links[from], link{to: to, weight: weight})
	g.links[to] = append(g.links[to], link{to: from, weight: weight})
	g.degree[from]++
	g.degree[to]++
}

// eliminate uses the graph up, the nodes with the fewest links first.
func (g *graph) eliminate() elimination {
	pivots := make(elimination, 0, len(g.links))
	random := rand.New(rand.NewPCG(1, 1)) // so that a run repeats exactly
	for most := 1; len(pivots) < len(g.links); most += 1 + most/4 {
		for node, degree := range g.degree {
			if !g.gone[node] && degree <= most {
				pivots = append(pivots, g.remove(int32(node), random))
			}
		}
	}
	return pivots
}

func (g *graph) remove(node int32, random *rand.Rand) pivot {
	links := g.detach(node)
	upTo := make([]float64, len(links)+1) // upTo[k] adds up the first k weights
	for k, l := range links {
		upTo[k+1] = upTo[k] + l.weight
	}
	total := upTo[len(links)]
	diagonal := total + g.ground[node]
	for k, l := range links {
		share, heavier := l.weight/diagonal, total-upTo[k+1]
		g.ground[l.to] += share * g.ground[node]
		if k+1 < len(links) {
			skipped, _ := slices.BinarySearch(upTo[k+2:len(links)], upTo[k+1]+random.Float64()*heavier)
			g.join(l.to, links[k+1+skipped].to, share*heavier)
		}
		links[k].weight = share
	}
	return pivot{node: node, diagonal: diagonal, links: links}
}

// detach returns one link to each neighbor of a node, the lightest first.
func (g *graph) detach(node int32) []link {
	parts := slices.DeleteFunc(g.links[node], func(l link) bool { return g.gone[l.to] })
	slices.SortFunc(parts, func(x, y link) int { return cmp.Compare(x.to, y.to) })
	links := parts[:0]
	for _, part := range parts {
		g.degree[part.to]--
		if len(links) > 0 && links[len(links)-1].to == part.to {
			links[len(links)-1].weight += part.weight
		} else {
			links = append(links, part)
		}
	}
	g.gone[node] = true
	slices.SortFunc(links, func(x, y link) int { return cmp.Compare(x.weight, y.weight) })
	return links
}

// solve replaces x by the inverse of L D L' times x.
func (e elimination) solve(x []float64) {
	for _, p := range e {
		for _, l := range p.links {
			x[l.to] += l.weight * x[p.node]
		}
		x[p.node] /= p.diagonal
	}
	e.fromDifferences(x)
}

// toDifferences replaces x by L' x: each node's excess over the mean of the neighbors that outlasted it.
func (e elimination) toDifferences(x []float64) {
	for _, p := range e {
		x[p.node] -= p.mean(x)
	}
}

func (e elimination) fromDifferences(x []float64) {
	for _, p := range slices.Backward(e) {
		x[p.node] += p.mean(x)
	}
}

func (p pivot) mean(x []float64) (mean float64) {
	for _, l := range p.links {
		mean += l.weight * x[l.to]
	}
	return mean
}
