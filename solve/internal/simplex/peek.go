//go:build !purego && !race

package simplex

import "unsafe"

// peek returns an item to be read, without a bounds check. Scanning arcs and walking the tree are little
// else than such reads. The purego and race builds check them, and CI runs both.
func peek[T any](items []T, index int32) *T {
	return (*T)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(items)), uintptr(uint32(index))*unsafe.Sizeof(items[0])))
}
