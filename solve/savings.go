package solve

import (
	"math"

	"earthmover/solve/internal/geom"
	"earthmover/solve/internal/minheap"
)

// Savings returns, for each source, what one more unit of supply there would take off the bill, if the same amount
// were shipped. That is a rate: it holds until some route empties. A source's potential only bounds it, since
// problems in whole numbers have many optimal potentials. It is nil unless the result is [Optimal], and
// for more than about 67 million pairs.
func Savings(problem Problem, result *Result) []float64 {
	problem, err := problem.completed()
	m, n := problem.Source.Len(), problem.Target.Len()
	if err != nil || result.Status != Optimal || result.Plan == nil || len(result.SourcePotentials) != m || problem.Cost.Routes == nil && m*n > 1<<26 {
		return nil
	}
	shipments, _ := result.Plan.Shipments(m + n)
	receivers := make([][]int, m+1)
	for _, s := range shipments {
		receivers[s.Source] = append(receivers[s.Source], s.Target)
	}
	// Demand that goes unmet is served by a dummy source, which may leave another target short instead.
	if totals := problem.totals(); totals.dummies().Source > 0 {
		_, received := result.Plan.Marginals()
		for j, share := range problem.Target.Shares() {
			if share*totals.demand > received[j]*totals.moved*(1+1e-9) {
				receivers[m] = append(receivers[m], j)
			}
		}
	}
	// The unit goes to a target, whose supplier sends its own on to another, and so on until one keeps it.
	// Dijkstra's method finds the best such chains from their ends, over reduced costs.
	f, g, mass := result.SourcePotentials, result.TargetPotentials, result.MassPotential
	if math.IsNaN(mass) {
		mass = 0
	}
	senders := problem.geometry(everyPoint(m), everyPoint(n), geom.LargestCost).Transposed()
	savings, reached, queue := make([]float64, m), make([]bool, n), minheap.Heap{}
	for i := range m {
		queue.Push(minheap.Entry{Key: -f[i], Item: int32(i)})
	}
	for len(queue) > 0 {
		source, shortest := queue[0].Item, queue[0].Key
		queue.Pop()
		targets := receivers[source]
		receivers[source] = nil // a later chain to it is longer
		for _, j := range targets {
			if reached[j] {
				continue
			}
			reached[j] = true
			queue.Push(minheap.Entry{Key: shortest - g[j], Item: int32(m)})
			for i, cost := range geom.Permitted(senders, j) {
				length := shortest + max(0, cost-f[i]-g[j]-mass)
				if saving := -f[i] - length; saving > savings[i]+1e-9*(math.Abs(cost)+math.Abs(result.Cost)) {
					savings[i] = saving
					queue.Push(minheap.Entry{Key: length, Item: int32(i)})
				}
			}
		}
	}
	return savings
}

func everyPoint(count int) []int32 {
	points := make([]int32, count)
	for k := range points {
		points[k] = int32(k)
	}
	return points
}
