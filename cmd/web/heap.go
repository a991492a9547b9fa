package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// Go's collector runs when the heap has doubled. That is many times in each small solve, and it lets
// a large one leave as much garbage as it has data. A solver's arrays hold no pointers, so collecting
// them is cheap. Here the heap may grow by a fixed room, plus a share of what is in use.
const (
	heapRoom          = 48 << 20
	heapGrowthPercent = 25
)

// paceCollector sets that pace, unless GOGC sets another. It holds while the ballast is kept alive.
// The ballast counts as heap, but is never touched, so it takes no real memory.
func paceCollector() (ballast []byte) {
	if os.Getenv("GOGC") != "" {
		return nil
	}
	ballast = make([]byte, heapRoom/heapGrowthPercent*100)
	debug.SetGCPercent(heapGrowthPercent)
	return ballast
}

// warmHeap touches the memory that the first runs will use. On a virtual machine, first touches
// can take longer than a small solve.
func warmHeap() {
	room := make([]byte, heapRoom)
	for k := 0; k < len(room); k += os.Getpagesize() {
		room[k] = 1
	}
	runtime.GC()
}
