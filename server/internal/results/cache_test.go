package results

import (
	"errors"
	"sync"
	"sync/atomic"
	"testing"
)

func TestTheCacheDropsWhatWasUsedLongestAgo(t *testing.T) {
	c, made := newCache[string](25), ""
	for _, name := range "abacab" {
		_, _ = c.get(t.Context(), cacheKey{name: string(name)}, func() (string, int, error) {
			made += string(name)
			return "", 10, nil
		})
	}
	if made != "abcb" {
		t.Errorf("it made %q", made)
	}
}

func TestTheCacheMakesAValueOnceAndKeepsNoError(t *testing.T) {
	c := newCache[int](100)
	var calls, failures atomic.Int32
	var group sync.WaitGroup
	for range 20 {
		group.Go(func() {
			value, err := c.get(t.Context(), cacheKey{}, func() (int, int, error) {
				if calls.Add(1) == 1 {
					return 0, 0, errors.New("the first client left")
				}
				return 7, 1, nil
			})
			if err != nil || value != 7 {
				failures.Add(1)
			}
		})
	}
	group.Wait()
	if calls.Load() != 2 || failures.Load() != 1 {
		t.Errorf("%d calls and %d failures", calls.Load(), failures.Load())
	}
}
