package main

import (
	"os"
	"runtime"
)

// heapFloor is allocated and never touched, so it takes no real memory. The collector paces itself by
// the size of the heap, and on an idle server's few megabytes it would run many times in each small solve.
const heapFloor = 32 << 20

// warmHeap touches the memory that the first runs will use. On a virtual machine, first touches
// can take longer than a small solve.
func warmHeap() {
	room := make([]byte, heapFloor)
	for k := 0; k < len(room); k += os.Getpagesize() {
		room[k] = 1
	}
	runtime.GC()
}
