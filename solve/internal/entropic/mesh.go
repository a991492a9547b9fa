package entropic

import (
	"math"

	"earthmover/solve/internal/geom"
)

const mostMeshDimensions = 3

// A mesh shares each of some items among the corners of its cell in a lattice, as linear interpolation does.
// A line is a lattice of one row, and a space is layers of rows.
type mesh struct {
	places     []place
	row, layer int32 // the way from a node to the next along the second and the third axis, or 0
}

// A place is a cell's first corner, and how far along each axis of the cell an item lies.
type place struct {
	corner int32
	along  [mostMeshDimensions]float32
}

func ticksOver(length, spacing float64) float64 { return max(math.Ceil(length/spacing-1e-9), 1) + 1 }

func nodesOver(low, high []float64, spacing float64) float64 {
	nodes := 1.0
	for axis := range low {
		nodes *= ticksOver(high[axis]-low[axis], spacing)
	}
	return nodes
}

// newMesh lays a lattice over items that lie between low and high, and also returns its nodes.
func newMesh(items geom.Points, low, high []float64, spacing float64) (*mesh, geom.Points) {
	dimensions, places := items.Dimensions, make([]place, items.Len())
	nodes := geom.Points{Coordinates: make([]float64, int(nodesOver(low, high, spacing))*dimensions), Dimensions: dimensions}
	var strides [mostMeshDimensions]int32
	for axis, stride := 0, int32(1); axis < dimensions; axis++ {
		ticks := int32(ticksOver(high[axis]-low[axis], spacing))
		for i := range places {
			steps := (items.Coordinates[i*dimensions+axis] - low[axis]) / spacing
			tick := min(int32(steps), ticks-2)
			places[i].corner += tick * stride
			places[i].along[axis] = float32(steps - float64(tick))
		}
		for k := range nodes.Len() {
			nodes.At(k)[axis] = low[axis] + float64(int32(k)/stride%ticks)*spacing
		}
		strides[axis], stride = stride, stride*ticks
	}
	return &mesh{places: places, row: strides[1], layer: strides[2]}, nodes
}

// gather sets each node's value to the sum of its shares of the items'.
func (m *mesh) gather(nodes, items []float64) {
	clear(nodes)
	inLayer := func(corner int32, p *place, value float64) {
		x, upper := float64(p.along[0]), value*float64(p.along[1])
		lower := value - upper
		nodes[corner] += lower - lower*x
		nodes[corner+1] += lower * x
		nodes[corner+m.row] += upper - upper*x
		nodes[corner+m.row+1] += upper * x
	}
	for i, value := range items[:len(m.places)] {
		p := &m.places[i]
		if m.layer > 0 {
			far := value * float64(p.along[2])
			inLayer(p.corner+m.layer, p, far)
			value -= far
		}
		inLayer(p.corner, p, value)
	}
}

// interpolate adds the nodes' values to the items'. It is the transpose of gather.
func (m *mesh) interpolate(items, nodes []float64) {
	inLayer := func(corner int32, p *place) float64 {
		lower, upper := between(nodes[corner], nodes[corner+1], p.along[0]), between(nodes[corner+m.row], nodes[corner+m.row+1], p.along[0])
		return between(lower, upper, p.along[1])
	}
	for i := range items[:len(m.places)] {
		p := &m.places[i]
		value := inLayer(p.corner, p)
		if m.layer > 0 {
			value = between(value, inLayer(p.corner+m.layer, p), p.along[2])
		}
		items[i] += value
	}
}

func between(from, to float64, along float32) float64 { return from + float64(along)*(to-from) }
