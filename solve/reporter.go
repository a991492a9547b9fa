package solve

import (
	"context"
	"math"
	"time"

	"earthmover/solve/internal/plan"
)

// reporter shows a run as it goes: its history, its bounds along the way, and its sketches. It rations the time for them.
type reporter struct {
	loop    *loop
	journal journal
	began   time.Time
	// spent is the time that went to showing.
	spent                time.Duration
	boundsAt, nextSketch time.Time
	background           *backgroundBounds
}

func newReporter(l *loop, began time.Time) *reporter {
	r := &reporter{loop: l, journal: journal{listener: l.options.OnProgress}, began: began}
	// The first step of a large exact run is far cheaper than its bounds, so they wait their turn.
	// By then it has mostly reached its last level, which gives bounds for free.
	if points := len(l.sources) + len(l.targets); points > 40_000 && l.row.exact {
		r.nextSketch = began.Add(time.Duration(points) * 4 * time.Microsecond)
		r.boundsAt = began.Add(time.Duration(points) * 8 * time.Microsecond)
	}
	return r
}

// elapsed leaves out what was computed only to be shown, so that races are fair.
func (r *reporter) elapsed() time.Duration { return time.Since(r.began) - r.spent }

// report shows the step that the loop is at. The last step gets its bounds from the loop.
func (r *reporter) report(ctx context.Context, isLast bool) {
	switch l := r.loop; {
	case isLast || l.current || r.background != nil || !r.boundsAreDue():
	case r.hasIdleCore():
		r.certifyInBackground()
	case l.certify(ctx):
		r.spent += l.certifyTime
	}
	if r.loop.method != nil {
		r.record()
		r.sketch(ctx)
	}
}

func (r *reporter) boundsAreDue() bool {
	// A small problem is over too soon for the clock to allow any, yet its curve is what a class looks at.
	const fewPairs = 400 * 400
	l := r.loop
	if l.pairs() <= fewPairs {
		return r.boundsAreDueBySteps()
	}
	// Bounds close fastest at first, so they get more of the time while the steps are still tripling.
	patience := time.Duration(25)
	if l.iterations >= 3*l.certifiedAt && !l.row.exact {
		patience = 3
	}
	return time.Since(r.boundsAt) > patience*l.certifyTime && math.IsNaN(l.method.Known().LowerBound)
}

// boundsAreDueBySteps leaves the clock out, so that the best bounds are the same every time.
func (r *reporter) boundsAreDueBySteps() bool {
	const manySteps = 5000
	l := r.loop
	return l.iterations == l.checkpoint && (3*l.iterations >= 4*l.certifiedAt || !l.row.exact && l.iterations >= l.certifiedAt+manySteps)
}

// record adds the step that the loop is at to the history.
func (r *reporter) record() {
	l := r.loop
	bounds := l.latest.Bounds()
	if !l.current {
		bounds = l.method.Known()
	}
	progress, began := newProgress(l.iterations, r.elapsed(), l.perUnitMoved(bounds)), time.Now()
	if r.background != nil {
		r.hold(progress)
		return
	}
	r.journal.add(progress)
	r.spent += time.Since(began) // the listener may hold the run up
}

// heartbeat tells the listener that the run is alive.
func (r *reporter) heartbeat() {
	r.journal.send(newProgress(r.loop.iterations, r.elapsed(), plan.OnlyError(math.NaN())))
}

func newProgress(iteration int, elapsed time.Duration, bounds plan.Bounds) Progress {
	return Progress{Iteration: iteration, Elapsed: elapsed, Cost: bounds.Cost, LowerBound: atMost(bounds.LowerBound, bounds.Cost), MarginalError: bounds.MarginalError}
}

// atMost keeps a lower bound from passing an upper one that rounding has left a little low. Either may be NaN.
func atMost(lower, upper float64) float64 {
	if lower > upper {
		return upper
	}
	return lower
}

// sketch shows the iterate as it is, unrounded.
func (r *reporter) sketch(ctx context.Context) {
	const shipments, interval, patience = 2000, 200 * time.Millisecond, 40
	l, began := r.loop, time.Now()
	if l.options.OnSketch == nil || began.Before(r.nextSketch) || ctx.Err() != nil {
		return
	}
	method, now, current := l.method, l.latest.Primal, l.current
	sketch := await(l, func() []Shipment {
		if !current {
			now = plan.Primal{Plan: method.Iterate().Plan, Rows: l.settings.A}
		}
		return l.plan(l.settings.Geometry, now).sketch(ctx, shipments)
	})
	if ctx.Err() == nil && len(sketch) > 0 {
		l.options.OnSketch(sketch)
	}
	spent := time.Since(began)
	r.spent, r.nextSketch = r.spent+spent, time.Now().Add(max(interval, patience*spent))
}
