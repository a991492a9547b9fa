package solve

import (
	"context"
	"math"
	"time"

	"earthmover/solve/internal/plan"
)

// schedule rations the time that goes to showing a run: its bounds along the way, and its sketches.
type schedule struct {
	boundsAt, nextSketch time.Time
	boundsTime           time.Duration // what the last bounds took
	spent                time.Duration
}

func newSchedule(t *task, began time.Time) (s schedule) {
	// The first step of a large exact run is far cheaper than its bounds, so they wait their turn.
	// By then it has mostly reached its last level, which gives bounds for free.
	if points := len(t.sources) + len(t.targets); points > 40_000 && t.row.exact {
		s.nextSketch = began.Add(time.Duration(points) * 4 * time.Microsecond)
		s.boundsAt = began.Add(time.Duration(points) * 8 * time.Microsecond)
	}
	return s
}

func (s *schedule) certified(began time.Time) {
	s.boundsAt, s.boundsTime = time.Now(), time.Since(began)
}

func (l *loop) boundsAreDue() bool {
	// A small problem is over too soon for the clock to allow any, yet its curve is what a class looks at.
	const fewPairs = 400 * 400
	if l.pairs() <= fewPairs && 3*l.iterations >= 4*l.certifiedAt {
		return true
	}
	// Bounds close fastest at first, so they get more of the time while the steps are still tripling.
	patience := time.Duration(25)
	if l.iterations >= 3*l.certifiedAt && !l.row.exact {
		patience = 3
	}
	return time.Since(l.show.boundsAt) > patience*l.show.boundsTime && math.IsNaN(l.method.Known().LowerBound)
}

// sketch shows the iterate as it is, unrounded.
func (l *loop) sketch(ctx context.Context) {
	const shipments, interval, patience = 2000, 200 * time.Millisecond, 40
	began := time.Now()
	if l.options.OnSketch == nil || began.Before(l.show.nextSketch) || ctx.Err() != nil {
		return
	}
	method, now, current := l.method, l.certificate, l.current
	sketch := await(l, func() []Shipment {
		if !current {
			now = plan.Certificate{Plan: method.Iterate().Plan, Rows: l.settings.A}
		}
		return l.plan(l.settings.Geometry, now).sketch(ctx, shipments)
	})
	if ctx.Err() == nil && len(sketch) > 0 {
		l.options.OnSketch(sketch)
	}
	spent := time.Since(began)
	l.show.spent, l.show.nextSketch = l.show.spent+spent, time.Now().Add(max(interval, patience*spent))
}
