// Package minheap orders items by a key. Unlike container/heap it allocates nothing for an entry.
package minheap

// Entry is an item with its key.
type Entry struct {
	Key  float64
	Item int32
}

// Heap has the least key first.
type Heap []Entry

// Push adds an entry.
func (h *Heap) Push(entry Entry) {
	list := append(*h, entry)
	place := len(list) - 1
	for ; place > 0 && list[(place-1)/2].Key > entry.Key; place = (place - 1) / 2 {
		list[place] = list[(place-1)/2]
	}
	list[place], *h = entry, list
}

// Pop removes the first entry.
func (h *Heap) Pop() {
	last := (*h)[len(*h)-1]
	if *h = (*h)[:len(*h)-1]; len(*h) > 0 {
		h.ReplaceFirst(last)
	}
}

// ReplaceFirst is Pop and Push in one.
func (h *Heap) ReplaceFirst(entry Entry) {
	list, place := *h, 0
	for child := 1; child < len(list); place, child = child, 2*child+1 {
		if child+1 < len(list) && list[child+1].Key < list[child].Key {
			child++
		}
		if list[child].Key >= entry.Key {
			break
		}
		list[place] = list[child]
	}
	list[place] = entry
}
