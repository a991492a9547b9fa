package solve

import (
	"container/heap"
	"math"

	"earthmover/solve/internal/geom"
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
	savings, reached, queue := make([]float64, m), make([]bool, n), make(chainQueue, m)
	for i := range queue {
		queue[i] = chain{i, -f[i]}
	}
	for heap.Init(&queue); len(queue) > 0; {
		end, _ := heap.Pop(&queue).(chain)
		targets := receivers[end.source]
		receivers[end.source] = nil // a later chain to it is longer
		for _, j := range targets {
			if reached[j] {
				continue
			}
			reached[j] = true
			heap.Push(&queue, chain{m, end.length - g[j]})
			for i, cost := range geom.Permitted(senders, j) {
				length := end.length + max(0, cost-f[i]-g[j]-mass)
				if saving := -f[i] - length; saving > savings[i]+1e-9*(math.Abs(cost)+math.Abs(result.Cost)) {
					savings[i] = saving
					heap.Push(&queue, chain{i, length})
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

// chain is a way from a source to one that keeps a unit.
type chain struct {
	source int
	length float64
}

// chainQueue is a heap with the shortest chain first.
type chainQueue []chain

func (q chainQueue) Len() int           { return len(q) }
func (q chainQueue) Less(i, j int) bool { return q[i].length < q[j].length }
func (q chainQueue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }

func (q *chainQueue) Push(x any) {
	c, _ := x.(chain)
	*q = append(*q, c)
}

func (q *chainQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
