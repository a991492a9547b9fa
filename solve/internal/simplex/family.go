package simplex

import "iter"

// families lets a tree of nodes, or of clusters, be walked downward and relinked in constant time.
//
// A member's children form a ring with a head, so that relinking has no special cases: it is most of
// a long stem's cost, and each case would be a coin toss. Place 2m is m among its siblings, and 2m+1 the head of its children.
type families []link

type link struct{ next, previous int32 }

// found gives a member no children.
func (f families) found(member int32) { f[2*member+1] = link{2*member + 1, 2*member + 1} }

func (f families) adopt(parent, child int32) {
	head, place := 2*parent+1, 2*child
	first := f[head].next
	f[place], f[head].next, f[first].previous = link{first, head}, place, place
}

// disown takes a member from its parent.
func (f families) disown(child int32) {
	own := f[2*child]
	f[own.previous].next, f[own.next].previous = own.next, own.previous
}

// children visits a member's children.
func (f families) children(parent int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for place := f[2*parent+1].next; isMember(place) == 1 && yield(place>>1); {
			place = f[place].next
		}
	}
}

// descendants lists top and all below it, each after its parent. Scratch must have room for two more.
// Whether a member has a child or a sibling is a coin toss, so the loop does not branch on it.
func (f families) descendants(scratch []int32, top int32) []int32 {
	list, first := scratch[:cap(scratch)], f[2*top+1].next
	list[0], list[1] = top, first>>1
	count := 1 + isMember(first)
	for k := 1; k < count; k++ {
		sibling, child := peek(f, 2*list[k]).next, peek(f, 2*list[k]+1).next
		list[count] = child >> 1
		count += isMember(child)
		list[count] = sibling >> 1
		count += isMember(sibling)
	}
	return list[:count]
}

// isMember is 1 for a member's place, and 0 for a head.
func isMember(place int32) int { return int(^place & 1) }
