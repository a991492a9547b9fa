package solve

import (
	"context"
	"math"
	"runtime"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"earthmover/solve/internal/geom"
	"earthmover/solve/internal/plan"
)

// scripted is a real method with something else to do before each of its steps.
type scripted struct {
	plan.Method
	before func(ctx context.Context, step int)
	step   int
}

func (s *scripted) Advance(ctx context.Context, _ int) (int, bool) {
	s.step++
	s.before(ctx, s.step)
	return s.Method.Advance(ctx, 1)
}

// scriptedLoop has enough pairs for the method to work on a goroutine of its own.
func scriptedLoop(ctx context.Context, t *testing.T, options Options, before func(ctx context.Context, l *loop, step int)) *loop {
	source, target := Grid(28, 28, make([]float64, 28*28)), Grid(28, 28, nil)
	for k := range source.Weights {
		source.Weights[k] = float64(1 + k%37)
	}
	task, err := newTask(Problem{Source: source, Target: target}, options)
	if err != nil {
		t.Fatal(err)
	}
	overdue, stop := withGrace(ctx, options.TimeLimit)
	t.Cleanup(stop)
	l, row := newLoop(overdue, task, time.Now()), *task.row
	start := row.start
	row.start = func(s settings) plan.Method {
		return &scripted{Method: start(s), before: func(ctx context.Context, step int) { before(ctx, l, step) }}
	}
	task.row = &row
	return l
}

func TestBoundsFromTheIdleCoreKeepTheirPlace(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	synctest.Test(t, func(t *testing.T) {
		// The first bounds are held up until the method has taken two more steps.
		release, heldAtThirdStep := make(chan struct{}), 0
		l := scriptedLoop(t.Context(), t, Options{MaxIterations: 6}, func(_ context.Context, l *loop, step int) {
			if step == 3 {
				if b := l.reporter.background; b != nil {
					heldAtThirdStep = len(b.held)
				}
				close(release)
			}
		})
		l.certifier.Geometry = gated{l.certifier.Geometry, release}
		result := l.answer(l.run(t.Context()), l.best)
		if heldAtThirdStep != 2 {
			t.Errorf("%d reports waited for the first bounds, want 2", heldAtThirdStep)
		}
		for k, p := range result.History {
			if p.Iteration != k+1 || k == 0 && !(p.LowerBound <= p.Cost) || k == 1 && p.hasBounds() {
				t.Errorf("report %d is %+v", k+1, p)
			}
		}
	})
}

func TestAnOverdueMethodIsGivenUp(t *testing.T) {
	for want, timeLimit := range map[Status]time.Duration{Cancelled: 0, Limit: 20 * time.Second} {
		synctest.Test(t, func(t *testing.T) {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			beats, began := 0, time.Now()
			options := Options{Method: "sinkhorn", TimeLimit: timeLimit, OnProgress: func(Progress) { beats++ }}
			l := scriptedLoop(ctx, t, options, func(_ context.Context, _ *loop, step int) {
				if step == 3 {
					time.Sleep(time.Hour) // as a factorization would, without a look at the context
				}
			})
			if timeLimit == 0 {
				time.AfterFunc(22*time.Second, cancel)
			}
			status := l.run(ctx)
			result := l.answer(status, l.best)
			if took := time.Since(began); status != want || l.method != nil || took != 22*time.Second+grace || beats < 20 {
				t.Errorf("%s after %v and %d reports, want %s", status, took, beats, want)
			}
			if result.Iterations != 2 || result.Plan == nil || !(result.Cost <= result.History[0].Cost && result.ObjectiveBound > 0) {
				t.Errorf("the bounds of the earlier steps are lost: %+v", result)
			}
			time.Sleep(time.Hour)
		})
	}
}

func TestATimeLimitLeavesRoomForTheLastBounds(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const stepTime, limit = 2 * time.Second, 20 * time.Second
		began := time.Now()
		l := scriptedLoop(t.Context(), t, Options{Method: "sinkhorn", TimeLimit: limit}, func(ctx context.Context, _ *loop, _ int) {
			select {
			case <-time.After(stepTime):
			case <-ctx.Done():
			}
		})
		status := l.run(t.Context())
		if left := limit + limit/10 - time.Since(began); status != Limit || !l.current || left < 3*stepTime || left > 4*stepTime {
			t.Errorf("%s with %v left for bounds that take three passes of %v", status, left, stepTime)
		}
	})
}

func TestThinningKeepsTheShapeOfAHistory(t *testing.T) {
	const steps = 20_000
	var j journal
	for step := 1; step <= steps; step++ {
		bounds := plan.OnlyError(1)
		if step%500 == 0 {
			bounds.Cost = 1
		}
		if j.add(newProgress(step, 0, bounds)); len(j.history) > longestHistory {
			t.Fatalf("%d reports after step %d", len(j.history), step)
		}
	}
	withBounds := slices.DeleteFunc(slices.Clone(j.history), func(p Progress) bool { return !p.hasBounds() })
	if first, last := j.history[0], j.history[len(j.history)-1]; first.Iteration != 1 || last.Iteration != steps || len(withBounds) != steps/500 {
		t.Errorf("from step %d to %d, %d with bounds", first.Iteration, last.Iteration, len(withBounds))
	}
	for k, p := range j.history[1:] {
		if gap := float64(p.Iteration - j.history[k].Iteration); gap < 1 || gap > 1+2*math.Sqrt(float64(p.Iteration)) {
			t.Errorf("step %d follows step %d", p.Iteration, j.history[k].Iteration)
		}
	}
}

// gated is a geometry whose costs wait for a signal.
type gated struct {
	geom.Geometry
	open <-chan struct{}
}

func (g gated) Cost(source, target int) float64 {
	<-g.open
	return g.Geometry.Cost(source, target)
}
