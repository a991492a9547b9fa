package playground

import "earthmover/solve"

// negativeCycle returns routes that gain and lose in turn and together save something, or nil.
// It is Bellman and Ford's search: any route may gain at its cost, and one in use may lose and refund it.
func (g *game) negativeCycle() []solve.Pair {
	sources := len(g.supply)
	nodes := sources + len(g.demand) // the sources, then the targets
	distance, previous := make([]float64, nodes), make([]int, nodes)
	noise := 1e-9 * g.cost() / g.total
	improved := -1
	relax := func(from, to int, cost float64) {
		if distance[from]+cost < distance[to]-noise {
			distance[to], previous[to], improved = distance[from]+cost, from, to
		}
	}
	for range nodes + 1 {
		improved = -1
		for i, row := range g.shares {
			for j, share := range row {
				if relax(i, sources+j, g.PairCost(i, j)); share > 1e-9 {
					relax(sources+j, i, -g.PairCost(i, j))
				}
			}
		}
		if improved < 0 {
			return nil
		}
	}
	// A node that still improves lies on a cycle, or downstream of one.
	start := improved
	for step := 0; step < nodes || start < sources; step++ {
		start = previous[start]
	}
	var cycle []solve.Pair
	for target := start; len(cycle) == 0 || target != start; {
		source := previous[target]
		cycle = append(cycle, solve.Pair{Source: source, Target: target - sources}, solve.Pair{Source: source, Target: previous[source] - sources})
		target = previous[source]
	}
	return cycle
}
