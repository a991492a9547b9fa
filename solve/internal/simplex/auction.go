package simplex

import (
	"math"

	"earthmover/solve/internal/geom"
	"earthmover/solve/internal/minheap"
)

// On a list of routes there are no coarser levels to start from, and a simplex alone takes millions of pivots.
// Bertsekas's auction comes close to the best plan far sooner. It only gives the start, so it may stop anywhere.

const (
	// Epsilon falls by this factor from round to round, down to this share of the costs' range.
	// Ending a round before its last bidders was slower.
	auctionRatio, lastEpsilon = 5, 1e-5
	// A source with more routes than this keeps them in a heap.
	manyRoutes = 48
	// A round gives up after looking at each route this many times.
	mostLooks = 300
)

// auction lets each source bid its mass for the target with the least cost - g. A bid is the g below which the
// source would prefer its second best, less epsilon. A full target's g is the highest bid that it holds.
type auction struct {
	masses
	routes  []route
	starts  []int32 // of each source's routes
	g       []float64
	excess  []int64
	room    []int64
	holders []minheap.Heap // of each target: its routes, by negated bid. An entry whose bid has changed is void.
	choices []minheap.Heap // of each source with many routes: those with room, by cost - g as it once was
	waiting []int32
	spread  float64
	looks   int
}

type route struct {
	pair
	cost, bid float64
	amount    int64
}

// startByAuction returns a flow that meets the marginals, if need be over forbidden pairs, and potentials for the targets.
func startByAuction(problem geom.Problem, m masses) (flows []flow, g []float64) {
	sources, targets := problem.Size()
	a := &auction{masses: m, starts: make([]int32, sources+1), g: make([]float64, targets), excess: make([]int64, sources), room: make([]int64, targets),
		holders: make([]minheap.Heap, targets), choices: make([]minheap.Heap, sources), spread: problem.Highest - problem.Lowest + problem.Scale}
	for i := range sources {
		for j, cost := range geom.Permitted(problem.Geometry, i) {
			a.routes = append(a.routes, route{pair: pair{int32(i), int32(j)}, cost: min(cost, problem.Highest+headroom*a.spread)})
		}
		a.starts[i+1] = int32(len(a.routes))
	}
	for epsilon := a.spread / 20; a.round(epsilon) && epsilon > lastEpsilon*a.spread; {
		epsilon /= auctionRatio
	}
	for _, r := range a.routes {
		if r.amount > 0 {
			flows = append(flows, flow{r.source, r.target, r.amount})
		}
	}
	return append(flows, masses{supply: a.excess, demand: a.room}.northwestCorner()...), a.g
}

// round starts from the last one's potentials, and reports whether it has placed all the mass.
func (a *auction) round(epsilon float64) bool {
	copy(a.excess, a.supply)
	copy(a.room, a.demand)
	for j := range a.holders {
		a.holders[j] = a.holders[j][:0]
	}
	a.waiting, a.looks = a.waiting[:0], 0
	for i := range int32(len(a.supply)) {
		a.waiting, a.choices[i] = append(a.waiting, i), a.choices[i][:0]
		for k := a.starts[i]; k < a.starts[i+1]; k++ {
			a.routes[k].amount = 0
			a.offer(k)
		}
	}
	var bidders []int32
	for len(a.waiting) > 0 {
		bidders, a.waiting = a.waiting, bidders[:0]
		for _, i := range bidders {
			for a.excess[i] > a.dust() && a.bid(i, epsilon) {
				if a.looks > mostLooks*len(a.routes) {
					return false
				}
			}
		}
	}
	return true
}

func (a *auction) value(k int32) float64 { return a.routes[k].cost - a.g[a.routes[k].target] }

func (a *auction) hasManyRoutes(i int32) bool { return a.starts[i+1]-a.starts[i] > manyRoutes }

// offer lists a route that has room again among its source's choices.
func (a *auction) offer(k int32) {
	if i := a.routes[k].source; a.hasManyRoutes(i) {
		a.choices[i].Push(minheap.Entry{Key: a.value(k), Item: k})
	}
}

// bestTwo returns a source's best route with room, or -1, and the value of its second best. It takes the first from the choices.
func (a *auction) bestTwo(i int32) (best int32, second float64) {
	best, least, second := -1, math.Inf(1), math.Inf(1)
	if !a.hasManyRoutes(i) {
		a.looks += int(a.starts[i+1] - a.starts[i])
		for k := a.starts[i]; k < a.starts[i+1]; k++ {
			if r, value := &a.routes[k], a.value(k); value < second && (r.amount == 0 || r.amount < a.demand[r.target]) {
				if second = value; value < least {
					best, least, second = k, value, least
				}
			}
		}
		return best, min(second, least+a.spread)
	}
	// Values only rise, so the top of the heap is right once it is up to date.
	for choices := &a.choices[i]; len(*choices) > 0; a.looks += 10 {
		switch top := (*choices)[0]; {
		case a.value(top.Item) > top.Key:
			choices.ReplaceFirst(minheap.Entry{Key: a.value(top.Item), Item: top.Item})
		case best >= 0:
			return best, top.Key
		default:
			best, least = top.Item, top.Key
			choices.Pop()
		}
	}
	return best, least + a.spread
}

// bid reports whether the source had a route with room.
func (a *auction) bid(i int32, epsilon float64) bool {
	k, second := a.bestTwo(i)
	if k < 0 {
		return false
	}
	r := &a.routes[k]
	j, amount := r.target, min(a.excess[i], a.demand[r.target]-r.amount)
	r.amount, r.bid, a.excess[i], a.room[j] = r.amount+amount, r.cost-second-epsilon, a.excess[i]-amount, a.room[j]-amount
	if r.amount < a.demand[j] {
		a.offer(k)
	}
	holders := &a.holders[j]
	for holders.Push(minheap.Entry{Key: -r.bid, Item: k}); a.room[j] <= 0; holders.Pop() {
		top := (*holders)[0]
		if held := &a.routes[top.Item]; held.bid == -top.Key {
			if a.evict(top.Item, min(held.amount, -a.room[j])); held.amount > 0 {
				a.g[j] = min(a.g[j], held.bid)
				break
			}
		}
	}
	return true
}

func (a *auction) evict(k int32, amount int64) {
	r := &a.routes[k]
	if amount == 0 {
		return
	}
	if r.amount == a.demand[r.target] {
		a.offer(k)
	}
	if a.excess[r.source] <= a.dust() {
		a.waiting = append(a.waiting, r.source)
	}
	r.amount, a.excess[r.source], a.room[r.target] = r.amount-amount, a.excess[r.source]+amount, a.room[r.target]+amount
}
