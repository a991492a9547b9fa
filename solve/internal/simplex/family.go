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

// descendants lists top and all below it, each after its parent. Scratch must have room for two more.
// Whether a member has a child or a sibling is a coin toss, so the loop does not branch on it.
func (f families) descendants(scratch []int32, top int32) []int32 {
	list := scratch[:cap(scratch)]
	list[0], list[1] = top, f[top].child
	count := 1 + present(list[1])
	for k := 1; k < count; k++ {
		member := f[list[k]]
		list[count] = member.child
		count += present(member.child)
		list[count] = member.next
		count += present(member.next)
	}
	return list[:count]
}

// present is 1 for a member and 0 for nobody.
func present(member int32) int { return int(uint32(^member) >> 31) }
