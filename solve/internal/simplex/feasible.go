package simplex

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"earthmover/solve/internal/geom"
)

// Bottleneck proves that the forbidden pairs leave no way to move a mass.
type Bottleneck struct {
	// Movable is the most that can be moved.
	Movable float64
	// Stranded is sources whose permitted targets cannot take all of their mass, and Needy the other way round.
	Stranded, Needy Cut
}

// Cut is points of one side, and all the partners that they are permitted.
type Cut struct{ Points, Partners []int32 }

// FindBottleneck returns nil if the wanted mass can be moved within the ceilings a and b.
func FindBottleneck(geometry geom.Geometry, a, b []float64, wanted float64) *Bottleneck {
	unit := max(floats.SumCompensated(a), floats.SumCompensated(b))
	supply, _ := inUnits(floats.ScaleTo(make([]float64, len(a)), 1/unit, a))
	demand, _ := inUnits(floats.ScaleTo(make([]float64, len(b)), 1/unit, b))
	f, dust := newMaxFlow(geometry, supply, demand), masses{supply: supply, demand: demand}.dust()
	moved := f.solve()
	if moved+dust >= int64(wanted/unit*totalMass) {
		return nil
	}
	return &Bottleneck{Movable: float64(moved) / totalMass * unit, Stranded: f.cut(0, dust), Needy: f.cut(1, dust)}
}

// maxFlow is Dinic's method on the permitted pairs. The nodes are the sources, then the targets.
type maxFlow struct {
	sources int32
	left    []int64 // of each node's mass
	// Node v's ends are those from starts[v] up to starts[v+1]. A source's end k is pair k, and a target's names its pair.
	starts, others, pairs []int32
	flows                 []int64
	depth, next           []int32
}

func newMaxFlow(geometry geom.Geometry, supply, demand []int64) *maxFlow {
	m, count := len(supply), len(supply)+len(demand)
	f := &maxFlow{sources: int32(m), left: slices.Concat(supply, demand), starts: make([]int32, count+2), depth: make([]int32, count), next: make([]int32, count)}
	for i := range m {
		for j := range geom.Permitted(geometry, i) {
			f.others = append(f.others, int32(m+j))
			f.starts[m+j+2]++
		}
		f.starts[i+1] = int32(len(f.others))
	}
	f.flows, f.pairs, f.starts[m+1] = make([]int64, len(f.others)), make([]int32, len(f.others)), f.starts[m]
	for v := m; v < count; v++ {
		f.starts[v+2] += f.starts[v+1]
	}
	f.others = append(f.others, f.pairs...)
	for i := range int32(m) {
		for k := f.starts[i]; k < f.starts[i+1]; k++ {
			end := &f.starts[f.others[k]+1]
			f.others[*end], f.pairs[int(*end)-len(f.flows)] = i, k
			*end++
		}
	}
	return f
}

func (f *maxFlow) side(v int32) int {
	if v < f.sources {
		return 0
	}
	return 1
}

func (f *maxFlow) flowAt(end int32) *int64 {
	if int(end) >= len(f.flows) {
		end = f.pairs[int(end)-len(f.flows)]
	}
	return &f.flows[end]
}

// reach sets the depths from the points of a side that have mass left: on over any pair, and back against a flow.
func (f *maxFlow) reach(side int, dust int64) (reached []int32) {
	for v, left := range f.left {
		if f.depth[v] = -1; f.side(int32(v)) == side && left > dust {
			f.depth[v], reached = 0, append(reached, int32(v))
		}
	}
	for k := 0; k < len(reached); k++ {
		v := reached[k]
		for end := f.starts[v]; end < f.starts[v+1]; end++ {
			if other := f.others[end]; f.depth[other] < 0 && (f.side(v) == side || *f.flowAt(end) > dust) {
				f.depth[other], reached = f.depth[v]+1, append(reached, other)
			}
		}
	}
	return reached
}

func (f *maxFlow) solve() (moved int64) {
	for before := int64(-1); moved > before; {
		before = moved
		f.reach(0, 0)
		copy(f.next, f.starts)
		for i := range f.sources {
			sent := f.send(i, f.left[i])
			f.left[i], moved = f.left[i]-sent, moved+sent
		}
	}
	return moved
}

// send passes on as much of an amount as it can, always to a greater depth.
func (f *maxFlow) send(v int32, amount int64) (sent int64) {
	isTarget := v >= f.sources
	if isTarget {
		sent = min(amount, f.left[v])
		f.left[v] -= sent
	}
	for ; sent < amount && f.next[v] < f.starts[v+1]; f.next[v]++ {
		if other := f.others[f.next[v]]; f.depth[other] == f.depth[v]+1 {
			if flow := f.flowAt(f.next[v]); isTarget {
				passed := f.send(other, min(amount-sent, *flow))
				*flow, sent = *flow-passed, sent+passed
			} else {
				passed := f.send(other, amount-sent)
				*flow, sent = *flow+passed, sent+passed
			}
			if sent == amount {
				break
			}
		}
	}
	return sent
}

func (f *maxFlow) cut(side int, dust int64) (c Cut) {
	for _, v := range f.reach(side, dust) {
		if point := v - int32(f.side(v))*f.sources; f.side(v) == side {
			c.Points = append(c.Points, point)
		} else {
			c.Partners = append(c.Partners, point)
		}
	}
	return c
}
