package simplex

// kin links a member of a tree to its first child and to its siblings. -1 is nobody.
type kin struct{ child, next, previous int32 }

// families lets a tree of nodes, or of clusters, be walked downward and relinked in constant time.
type families []kin

func (f families) adopt(parent, child int32) {
	first := f[parent].child
	f[child].next, f[child].previous, f[parent].child = first, -1, child
	if first >= 0 {
		f[first].previous = child
	}
}

func (f families) disown(parent, child int32) {
	next, previous := f[child].next, f[child].previous
	if previous >= 0 {
		f[previous].next = next
	} else {
		f[parent].child = next
	}
	if next >= 0 {
		f[next].previous = previous
	}
}

// descendants lists top and all below it in scratch, each after its parent.
func (f families) descendants(scratch []int32, top int32) []int32 {
	list := append(scratch[:0], top)
	for k := 0; k < len(list); k++ {
		for child := f[list[k]].child; child >= 0; child = f[child].next {
			list = append(list, child)
		}
	}
	return list
}
