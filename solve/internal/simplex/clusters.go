package simplex

import "math"

// A pivot shifts the potentials of a whole subtree, often half of the network. So the tree is cut
// into about root-N connected clusters, each with an offset, and a pivot shifts offsets alone.

const (
	// A subtree up to this size joins its new parent's cluster, instead of starting one.
	smallSubtree = 32
	// Pivots split clusters. Once they have touched this many for each node, the tree is cut afresh.
	wearPerNode = 8
	// It is also cut afresh before a cluster's number outgrows a [crossing].
	mostClusters = math.MaxUint16
)

// potential is a node's potential, less the offset of its cluster.
type potential struct {
	relative float64
	cluster  int32
	pending  int32 // scratch for recluster, in what would be padding
}

// clusters form a tree of their own, in which a cluster's parent holds the parent of its top node.
type clusters struct {
	offsets       []float64
	clusterParent []int32
	clusterFamily families
	wear          int
	stack         []int32
	// moved lists the nodes that the last pivot put in another cluster, and cuts counts the fresh cuts.
	moved []int32
	cuts  int
}

func (t *tree) potential(v int32) float64 {
	return t.potentials[v].relative + t.offsets[t.potentials[v].cluster]
}

func (c *clusters) newCluster(parent int32, offset float64) int32 {
	c.offsets, c.clusterParent = append(c.offsets, offset), append(c.clusterParent, -1)
	c.clusterFamily = append(c.clusterFamily, link{}, link{})
	cluster := int32(len(c.offsets) - 1)
	c.clusterFamily.found(cluster)
	c.hangCluster(cluster, parent)
	return cluster
}

// hangCluster gives a cluster a new parent, or none.
func (c *clusters) hangCluster(cluster, parent int32) {
	if c.clusterParent[cluster] >= 0 {
		c.clusterFamily.disown(cluster)
	}
	if c.clusterParent[cluster] = parent; parent >= 0 {
		c.clusterFamily.adopt(parent, cluster)
	}
}

// foldOffsets makes every relative potential whole.
func (t *tree) foldOffsets() {
	for v := t.first; v < t.last; v++ {
		t.potentials[v].relative = t.potential(v)
	}
	clear(t.offsets)
}

// release leaves the nodes ready for another tree to load.
func (t *tree) release() {
	for v := t.first; v < t.last; v++ {
		t.potentials[v] = potential{relative: t.potential(v), pending: 1}
	}
}

// recluster cuts the tree afresh: from the leaves up, a cluster closes once it is large enough.
// Other sizes of cluster were no faster.
func (t *tree) recluster() {
	t.release()
	t.cuts++
	order, potentials := t.topDown(), t.potentials
	enough := int32(max(8, math.Sqrt(float64(len(order)))))
	for k := len(order) - 1; k > 0; k-- {
		if v := order[k]; potentials[v].pending < enough {
			potentials[t.nodes[v].parent].pending += potentials[v].pending
		}
	}
	t.offsets, t.clusterParent, t.clusterFamily, t.wear = t.offsets[:0], t.clusterParent[:0], t.clusterFamily[:0], 0
	potentials[t.root] = potential{cluster: t.newCluster(-1, 0)}
	for _, v := range order[1:] {
		cluster := potentials[t.nodes[v].parent].cluster
		if potentials[v].pending >= enough {
			cluster = t.newCluster(cluster, 0)
		}
		potentials[v].cluster = cluster
	}
}

// moveClusters follows a subtree to its new host and shifts its potentials. The stem leads from the
// node that will hang from the host up to the subtree's present top.
func (t *tree) moveClusters(stem []int32, host int32, shift float64) {
	potentials, top := t.potentials, stem[len(stem)-1]
	above := potentials[t.nodes[top].parent].cluster
	t.moved = t.moved[:0]
	if t.nodes[top].size <= smallSubtree {
		t.joinCluster(top, above, potentials[host].cluster, shift)
		return
	}
	if potentials[top].cluster == above {
		t.splitCluster(top)
	}
	parent := potentials[host].cluster
	for _, v := range stem {
		if cluster := potentials[v].cluster; cluster != parent {
			t.hangCluster(cluster, parent)
			parent = cluster
		}
	}
	t.stack = t.clusterFamily.descendants(t.stack, potentials[stem[0]].cluster)
	offsets := t.offsets
	for _, cluster := range t.stack {
		offsets[cluster] += shift
	}
	t.wear += len(t.stack)
}

// joinCluster moves every node of a small subtree into one cluster.
func (t *tree) joinCluster(top, above, cluster int32, shift float64) {
	t.moved = t.family.descendants(t.moved, top)
	shift -= t.offsets[cluster]
	for _, v := range t.moved {
		p := &t.potentials[v]
		if p.cluster != above {
			t.hangCluster(p.cluster, -1) // it lies wholly within the subtree, and ends up empty
		}
		p.relative, p.cluster = p.relative+t.offsets[p.cluster]+shift, cluster
	}
}

// splitCluster parts a cluster above top. The part below gets a new number, unless it has a hub and so is the larger.
func (t *tree) splitCluster(top int32) {
	potentials, family := t.potentials, t.family
	old := potentials[top].cluster
	fresh := t.newCluster(-1, t.offsets[old])
	stack, kept := append(t.moved, top), int32(-1)
	if first := t.clusterTopOverHub(top); first >= 0 {
		t.hangCluster(fresh, t.clusterParent[old])
		stack[0], kept = first, top
	}
	for k := 0; k < len(stack); k++ {
		potentials[stack[k]].cluster = fresh
		for child := range family.children(stack[k]) {
			if cluster := potentials[child].cluster; cluster != old {
				t.hangCluster(cluster, fresh)
			} else if child != kept {
				stack = append(stack, child)
			}
		}
	}
	t.moved = stack
	t.wear += len(stack)
}

// clusterTopOverHub returns the top of a node's cluster if a hub of that cluster lies below the node, and otherwise -1.
func (t *tree) clusterTopOverHub(node int32) int32 {
	cluster := t.potentials[node].cluster
	for _, v := range t.hubs {
		if v < t.first || v >= t.last || t.potentials[v].cluster != cluster {
			continue
		}
		passed := v == node
		for v != t.root && t.potentials[t.nodes[v].parent].cluster == cluster {
			v = t.nodes[v].parent
			passed = passed || v == node
		}
		if passed && v != t.root {
			return v
		}
	}
	return -1
}
