package jobs

import (
	"testing"
	"testing/synctest"
	"time"

	"earthmover/server/internal/store"
)

func TestLongRunsGiveWayToShortOnes(t *testing.T) {
	synctest.Test(t, func(t *testing.T) { // its clock is simulated
		s := newSemaphores(Config{Workers: 2, Memory: 1, Second: time.Second}, false)
		expectRest := func(who string, run *trial, want time.Duration) {
			t.Helper()
			began := time.Now()
			if run.giveWay(t.Context()); time.Since(began) != want {
				t.Errorf("%s rested for %s, want %s", who, time.Since(began), want)
			}
		}
		long := s.try(solveArgs{Class: store.Long}, nil)
		expectRest("a long run alone", long, 0)
		short := s.try(solveArgs{Class: store.Quick}, nil)
		expectRest("a short run", short, 0)
		expectRest("a long run beside it", long, longestRest)
		time.AfterFunc(time.Millisecond, short.end)
		expectRest("a long run until it ends", long, time.Millisecond)

		unsure := s.try(solveArgs{Class: store.Unsure}, nil)
		defer unsure.end()
		time.Sleep((shortSeconds + 1) * time.Second)
		expectRest("a long run beside one that proved long", long, 0)
		defer s.try(solveArgs{Class: store.Quick}, nil).end()
		expectRest("a run that proved long", unsure, longestRest)
	})
}
