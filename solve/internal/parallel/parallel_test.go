package parallel

import (
	"strings"
	"testing"
)

func TestAPanicReachesTheCaller(t *testing.T) {
	for name, call := range map[string]func(){
		"Run":   func() { Run(3, func(worker int) { _ = []int{0, 1}[worker] }) },
		"Start": func() { (<-Start(func() int { return []int{}[Workers(1)] }))() },
	} {
		if report := catch(call); report == nil || !strings.Contains(*report, "index out of range") {
			t.Errorf("%s: got %v", name, report)
		}
	}
}

func TestEveryItemIsVisitedOnce(t *testing.T) {
	for _, count := range []int{0, 1, 5, 1000} {
		visits := make([]int, count)
		Each(3, count, func(_, item int) { visits[item]++ })
		Split(3, count, func(_, from, to int) {
			for item := from; item < to; item++ {
				visits[item]++
			}
		})
		for item, seen := range visits {
			if seen != 2 {
				t.Fatalf("item %d of %d was visited %d times by the two", item, count, seen)
			}
		}
	}
}
