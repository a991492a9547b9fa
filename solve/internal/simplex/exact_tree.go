package simplex

import (
	"math"
	"math/big"
)

// exactTree is a strongly feasible basis, like [tree], with flows that are never rounded and wide potentials.
// Its nodes are the sources, then the targets, then an artificial root.
type exactTree struct {
	sources, root           int32
	nodes                   []exactNode
	family                  families
	potentials              []wide // f and then g
	order, fromPath, toPath []int32
}

// exactNode is a node with the arc to its parent, on which f + g = cost.
type exactNode struct {
	parent, depth int32
	cost          float64
	flow          *big.Int
}

// exactFlow is mass on an arc.
type exactFlow struct {
	arc
	amount *big.Int
}

func newExactTree(sources, targets int) *exactTree {
	count := sources + targets + 1
	return &exactTree{sources: int32(sources), root: int32(count - 1), nodes: make([]exactNode, count),
		family: make(families, 2*count), potentials: make([]wide, count), order: make([]int32, 0, count+2)}
}

// span walks the arcs breadth first, from each top in turn that it has not reached yet.
// It visits every node once, with the index of the arc that led to it, or -1 for a top.
func (t *exactTree) span(tops []int32, arcs []arc, visit func(v, parent int32, by int)) {
	ends, reached := make([][]int, t.root), make([]bool, t.root)
	for k, a := range arcs {
		ends[a.from], ends[a.to] = append(ends[a.from], k), append(ends[a.to], k)
	}
	for _, top := range tops {
		if reached[top] {
			continue
		}
		reached[top] = true
		visit(top, t.root, -1)
		for queue := []int32{top}; len(queue) > 0; queue = queue[1:] {
			for _, k := range ends[queue[0]] {
				if child := arcs[k].from + arcs[k].to - queue[0]; !reached[child] {
					reached[child], queue = true, append(queue, child)
					visit(child, queue[0], k)
				}
			}
		}
	}
}

// plant starts anew from flows without a cycle. Each part hangs from its first node among tops, at the potential 0.
func (t *exactTree) plant(tops []int32, flows []exactFlow) {
	arcs := make([]arc, len(flows))
	for k, f := range flows {
		arcs[k] = f.arc
	}
	t.family.found(t.root)
	t.span(tops, arcs, func(v, parent int32, by int) {
		t.family.found(v)
		t.family.adopt(parent, v)
		t.nodes[v], t.potentials[v] = exactNode{parent: parent, flow: new(big.Int)}, wide{}
		if by >= 0 {
			t.nodes[v].cost, t.nodes[v].flow = flows[by].cost, flows[by].amount
		}
	})
	for top := range t.family.children(t.root) {
		t.follow(top)
	}
}

// follow sets the depths and the potentials from a node down, so that every arc there is tight.
func (t *exactTree) follow(top int32) {
	t.order = t.family.descendants(t.order, top)
	for _, v := range t.order {
		n := &t.nodes[v]
		if n.depth = t.nodes[n.parent].depth + 1; n.parent != t.root {
			t.potentials[v] = wide{high: n.cost}.minus(t.potentials[n.parent])
		}
	}
}

// flows lists the arcs that carry mass.
func (t *exactTree) flows() (flows []exactFlow) {
	for v, n := range t.nodes[:t.root] {
		if n.flow.Sign() > 0 {
			flows = append(flows, exactFlow{arc{min(int32(v), n.parent), max(int32(v), n.parent), n.cost}, n.flow})
		}
	}
	return flows
}

// reduced returns cost - f - g to six digits, plus the noise of the two potentials.
func (t *exactTree) reduced(a arc) float64 {
	f, g := t.potentials[a.from], t.potentials[a.to]
	if rough := a.cost - f.high - g.high; rough > 0x1p-50*(math.Abs(f.high)+math.Abs(g.high)) {
		return 2 * rough
	}
	rest := wide{high: a.cost}.minus(wide{high: f.high, low: f.low}).minus(wide{high: g.high, low: g.low})
	if math.Abs(rest.high) < 1e6*rest.noise {
		exact := Exactly(a.cost)
		rest.high, _ = exact.Sub(exact, f.exactly()).Sub(exact, g.exactly()).Float64()
	}
	return rest.high + 2*(f.noise+g.noise)
}

// lowered returns the potentials less what their noise could hide from [exactTree.reduced].
func (t *exactTree) lowered() []wide {
	potentials := make([]wide, t.root)
	for v, w := range t.potentials[:t.root] {
		if potentials[v] = w; w.noise > 0 {
			potentials[v] = w.minus(wide{high: 3*w.noise + 0x1p-100*math.Abs(w.high)})
		}
	}
	return potentials
}

// pointsUp says whether the arc above a node leads to its parent.
func (t *exactTree) pointsUp(v int32) bool { return v < t.sources || t.nodes[v].parent == t.root }

// pivot brings in an arc with a negative reduced cost, by the rule of [tree.findCycle]. It reports whether mass moved.
func (t *exactTree) pivot(entering arc) (moved bool) {
	fromPath, toPath := t.fromPath[:0], t.toPath[:0]
	for from, to := entering.from, entering.to; from != to; {
		if t.nodes[from].depth >= t.nodes[to].depth {
			fromPath, from = append(fromPath, from), t.nodes[from].parent
		} else {
			toPath, to = append(toPath, to), t.nodes[to].parent
		}
	}
	t.fromPath, t.toPath = fromPath, toPath
	var stem []int32
	amount, host := new(big.Int), entering.to
	for k, v := range fromPath {
		if t.pointsUp(v) && (stem == nil || t.nodes[v].flow.Cmp(amount) < 0) {
			amount.Set(t.nodes[v].flow)
			stem = fromPath[:k+1]
		}
	}
	for k, v := range toPath {
		if !t.pointsUp(v) && (stem == nil || t.nodes[v].flow.Cmp(amount) <= 0) {
			amount.Set(t.nodes[v].flow)
			stem, host = toPath[:k+1], entering.from
		}
	}
	if moved = amount.Sign() > 0; moved {
		t.push(fromPath, new(big.Int).Neg(amount))
		t.push(toPath, amount)
	}
	// The stem turns over: each of its nodes takes the arc of the one that was below it.
	cost, flow := entering.cost, amount
	for _, v := range stem {
		n := &t.nodes[v]
		t.family.disown(v)
		t.family.adopt(host, v)
		n.parent, host, n.cost, cost, n.flow, flow = host, v, cost, n.cost, flow, n.flow
	}
	t.follow(stem[0])
	return moved
}

// push sends an amount up a path.
func (t *exactTree) push(path []int32, amount *big.Int) {
	for _, v := range path {
		if flow := t.nodes[v].flow; t.pointsUp(v) {
			flow.Add(flow, amount)
		} else {
			flow.Sub(flow, amount)
		}
	}
}
