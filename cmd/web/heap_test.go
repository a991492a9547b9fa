package main

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"testing"
)

func TestALargeHeapIsCollectedLongBeforeItDoubles(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(100))
	t.Setenv("GOGC", "")
	defer runtime.KeepAlive(paceCollector())
	if room := roomForGarbage(); room < 40<<20 {
		t.Errorf("an idle server is collected after only %d MiB", room>>20)
	}
	defer runtime.KeepAlive(make([]byte, 320<<20)) // what two 512 x 512 pictures take
	if room := roomForGarbage(); room > 150<<20 {
		t.Errorf("a large run may leave %d MiB of garbage", room>>20)
	}
}

func TestGOGCSetsThePaceInstead(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(300))
	t.Setenv("GOGC", "300")
	if ballast, percent := paceCollector(), debug.SetGCPercent(300); ballast != nil || percent != 300 {
		t.Errorf("got a ballast of %d bytes, and %d%%", len(ballast), percent)
	}
}

func roomForGarbage() uint64 {
	runtime.GC()
	heap := []metrics.Sample{{Name: "/gc/heap/goal:bytes"}, {Name: "/gc/heap/live:bytes"}}
	metrics.Read(heap)
	return heap[0].Value.Uint64() - heap[1].Value.Uint64()
}
