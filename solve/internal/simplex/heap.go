package simplex

type keyed struct {
	key  float64
	item int32
}

// keyedHeap has the least key first. Unlike container/heap it allocates nothing for an entry.
type keyedHeap []keyed

func (h *keyedHeap) push(entry keyed) {
	list := append(*h, entry)
	place := len(list) - 1
	for ; place > 0 && list[(place-1)/2].key > entry.key; place = (place - 1) / 2 {
		list[place] = list[(place-1)/2]
	}
	list[place], *h = entry, list
}

func (h *keyedHeap) pop() {
	last := (*h)[len(*h)-1]
	if *h = (*h)[:len(*h)-1]; len(*h) > 0 {
		h.sink(last)
	}
}

// sink replaces the first entry.
func (h *keyedHeap) sink(entry keyed) {
	list, place := *h, 0
	for child := 1; child < len(list); place, child = child, 2*child+1 {
		if child+1 < len(list) && list[child+1].key < list[child].key {
			child++
		}
		if list[child].key >= entry.key {
			break
		}
		list[place] = list[child]
	}
	list[place] = entry
}
