package solve

import (
	"cmp"
	"math"
	"slices"

	"earthmover/solve/internal/geom"
)

// Route is a pair that may be used, with its cost. Source and Target index the measures.
type Route struct {
	Source, Target int
	Cost           float64
}

// SortRoutes puts routes in the order that [Cost] needs: by source, and then by target.
func SortRoutes(routes []Route) { slices.SortStableFunc(routes, byPair) }

func byPair(x, y Route) int {
	if x.Source != y.Source {
		return cmp.Compare(x.Source, y.Source)
	}
	return cmp.Compare(x.Target, y.Target)
}

// completeRoutes makes a list of all pairs a matrix, which every method takes.
func (p *Problem) completeRoutes() error {
	routes, sources, targets := p.Cost.Routes, len(p.Source.Weights), len(p.Target.Weights)
	switch {
	case p.Cost.Matrix != nil:
		return refuse("cost_matrix", "There is both a cost matrix and a list of routes. Give one of them.")
	case len(routes) == 0 || sources == 0 || targets == 0:
		return refuse("cost_matrix", "A list of routes needs at least one route, and a weight for every source and target.")
	}
	for k, route := range routes {
		switch {
		case route.Source < 0 || route.Source >= sources || route.Target < 0 || route.Target >= targets:
			return refuse("cost_matrix", "Route %d leads from source %d to target %d, but there are %d sources and %d targets.", k+1, route.Source+1, route.Target+1, sources, targets)
		case k > 0 && byPair(routes[k-1], route) == 0:
			return refuse("cost_matrix", "The route from source %d to target %d is listed twice. Keep one.", route.Source+1, route.Target+1)
		case k > 0 && byPair(routes[k-1], route) > 0:
			return refuse("cost_matrix", "Route %d is out of order. Sort the routes with SortRoutes.", k+1)
		case !isCost(p.Cost.signed(route.Cost)):
			return refuse("cost_matrix", "The cost from source %d to target %d is %v. Give a number up to %g in size, or leave the route out.", route.Source+1, route.Target+1, route.Cost, geom.LargestCost)
		}
	}
	p.Source, p.Target = Measure{Weights: p.Source.Weights, Labels: p.Source.Labels}, Measure{Weights: p.Target.Weights, Labels: p.Target.Labels}
	if len(routes) == sources*targets {
		p.Cost.Matrix, p.Cost.Routes = geom.NewRows(sources, targets), nil
		for _, route := range routes {
			p.Cost.Matrix[route.Source][route.Target] = route.Cost
		}
	}
	return nil
}

func (c Cost) routeCost(source, target int) float64 {
	if k, listed := slices.BinarySearchFunc(c.Routes, Route{Source: source, Target: target}, byPair); listed {
		return c.Routes[k].Cost
	}
	return math.Inf(1)
}

// routes returns the geometry of some of the problem's points.
func (p Problem) routes(sources, targets []int32) *geom.Routes {
	places := func(points []int32, count int) []int32 {
		places := slices.Repeat([]int32{-1}, count)
		for k, point := range points {
			places[point] = int32(k)
		}
		return places
	}
	rows, columns := places(sources, p.Source.Len()), places(targets, p.Target.Len())
	return geom.NewRoutes(len(sources), len(targets), func(yield func([2]int32, float64) bool) {
		for _, route := range p.Cost.Routes {
			if i, j := rows[route.Source], columns[route.Target]; i >= 0 && j >= 0 && !math.IsInf(route.Cost, 0) {
				yield([2]int32{i, j}, p.Cost.signed(route.Cost))
			}
		}
	})
}
