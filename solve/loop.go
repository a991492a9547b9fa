package solve

import (
	"cmp"
	"context"
	"math"
	"time"

	"earthmover/solve/internal/plan"
)

const (
	// slice is how long a method runs before the loop looks up.
	slice = 30 * time.Millisecond
	// grace is how long a cancelled run may spend on the bounds of its last iterate.
	grace = 400 * time.Millisecond
	// optimalGap is the relative gap at which the bounds meet.
	optimalGap = 1e-9
)

// loop drives one method. It owns cancellation, the limits, progress, history and the certificate.
type loop struct {
	*task
	settings settings
	method   plan.Method
	journal  journal
	began    time.Time

	iterations int
	// checkpoint is the next step at which to stop and look. The gaps grow, so that a curve has
	// detail at every scale, and they do not depend on the clock, so that a run repeats exactly.
	checkpoint int
	stepTime   time.Duration

	certificate plan.Certificate
	certifiedAt int  // the step, or -1
	current     bool // whether the certificate is that of the iterate
	shownTime   time.Duration
	nextBounds  time.Time
	boundsTime  time.Duration
	nextSketch  time.Time
}

func newLoop(t *task, began time.Time) *loop {
	l := &loop{task: t, settings: t.settings(t.layOut()), began: began, checkpoint: 1, certifiedAt: -1}
	// The first step of a large exact run is far cheaper than its bounds, so they wait their turn.
	if points := len(t.sources) + len(t.targets); points > 40_000 && t.method.Family == familyExact {
		l.nextBounds = began.Add(time.Duration(points) * 4 * time.Microsecond)
		l.nextSketch = l.nextBounds
	}
	l.method, l.journal.listener = t.method.start(l.settings), t.options.OnProgress
	return l
}

// run leaves the last bounds in l.certificate.
func (l *loop) run(ctx context.Context) Status {
	status := l.iterate(ctx)
	if status != Converged && !l.certify(ctx) {
		status = Cancelled
		l.certifyInHaste(ctx)
	}
	if l.gapWithin(optimalGap) {
		return Optimal
	}
	return status
}

func (l *loop) iterate(ctx context.Context) Status {
	inTime := ctx
	if l.options.TimeLimit > 0 {
		var cancel context.CancelFunc
		inTime, cancel = context.WithDeadline(ctx, l.began.Add(l.options.TimeLimit))
		defer cancel()
	}
	// A method at the limit of precision may think itself done when the certificate says otherwise.
	const mostDoubts = 5
	most := cmp.Or(l.options.MaxIterations, l.task.method.iterations)
	for doubts := 0; l.iterations < most && doubts < mostDoubts && inTime.Err() == nil; {
		done := l.advance(inTime, most)
		testsGap := l.task.method.stopsOnGap && (done || l.iterations == l.checkpoint)
		switch {
		case done || testsGap:
			if l.certify(ctx) && (done && l.confirms() || testsGap && l.gapWithin(l.settings.tolerance)) {
				return Converged
			}
			if done {
				doubts++
			}
		case l.iterations < most && l.boundsAreDue() && l.certify(inTime):
			l.shownTime += l.boundsTime
		}
		l.record()
		l.sketch(inTime)
	}
	return Limit
}

// advance runs the method up to the next checkpoint, or for about one slice of time.
func (l *loop) advance(ctx context.Context, most int) (done bool) {
	if l.iterations == l.checkpoint {
		l.checkpoint += 1 + l.iterations/8
	}
	steps := min(min(l.checkpoint, most)-l.iterations, int(slice/(l.stepTime+1))+1)
	began := time.Now()
	taken, done := l.method.Advance(ctx, steps)
	l.iterations, l.stepTime = l.iterations+taken, time.Since(began)/time.Duration(max(1, taken))
	l.current = false
	return done
}

// boundsAreDue rations the time spent on bounds along the way.
func (l *loop) boundsAreDue() bool {
	// A small problem is over too soon for the clock to allow any, yet its curve is what a class looks at.
	const fewPairs = 400 * 400
	if l.pairs() <= fewPairs && 3*l.iterations >= 4*l.certifiedAt {
		return true
	}
	return time.Now().After(l.nextBounds) && math.IsNaN(l.method.Known().LowerBound)
}

// elapsed leaves out the bounds that were computed only to be shown, so that races are fair.
func (l *loop) elapsed() time.Duration { return time.Since(l.began) - l.shownTime }

// certify reports whether the certificate is now that of the iterate.
func (l *loop) certify(ctx context.Context) bool {
	if l.current || ctx.Err() != nil {
		return ctx.Err() == nil
	}
	began := time.Now()
	var certificate plan.Certificate
	var err error
	if l.unbalanced() {
		certificate, err = plan.Unbalanced(ctx, l.settings.Problem, l.method.Iterate(), l.settings.rho)
	} else {
		certificate, err = plan.Certify(ctx, l.settings.Problem, l.method.Iterate(), l.settings.epsilon)
	}
	if err != nil {
		return false
	}
	l.certificate, l.certifiedAt, l.current = certificate, l.iterations, true
	l.boundsTime = time.Since(began)
	l.nextBounds = time.Now().Add(min(8*l.boundsTime, 25*time.Millisecond) + 20*max(0, l.boundsTime-3*time.Millisecond))
	return true
}

// certifyInHaste settles for the last certificate, or a trivial one, if a fresh one takes too long.
func (l *loop) certifyInHaste(ctx context.Context) {
	hurried, cancel := context.WithTimeout(context.WithoutCancel(ctx), grace)
	defer cancel()
	switch {
	case l.boundsTime < grace && l.certify(hurried), l.certifiedAt >= 0:
	case l.unbalanced():
		l.certificate = plan.Unknown(l.settings.Problem)
	default:
		l.certificate = plan.Trivial(l.settings.Problem)
	}
}

// confirms reports whether the certificate bears out a method that says it is done.
func (l *loop) confirms() bool {
	switch l.task.method.Family {
	case familyEntropic:
		return l.certificate.MarginalError <= l.settings.tolerance
	case familyInteriorPoint:
		return l.gapWithin(l.settings.tolerance)
	}
	return true
}

// gapWithin allows for rounding where the cost is about 0.
func (l *loop) gapWithin(relative float64) bool {
	return l.certificate.Cost-l.certificate.LowerBound <= relative*math.Abs(l.certificate.Cost)+1e-14*l.settings.Scale
}

func (l *loop) record() {
	figures := l.method.Known()
	if l.current {
		figures = l.certificate.Figures
	}
	if figures.LowerBound > figures.Cost {
		figures.LowerBound = figures.Cost
	}
	l.journal.add(Progress{l.iterations, l.elapsed(), figures.Cost, figures.LowerBound, figures.MarginalError})
}

// sketch shows the iterate as it is, unrounded, a few times a second and within a small share of the time.
func (l *loop) sketch(ctx context.Context) {
	const shipments, interval = 2000, 200 * time.Millisecond
	began := time.Now()
	if l.options.OnSketch == nil || began.Before(l.nextSketch) || ctx.Err() != nil {
		return
	}
	now := l.certificate
	if !l.current {
		now = plan.Certificate{Plan: l.method.Iterate().Plan, Rows: l.settings.A}
	}
	if sketch := l.plan(l.settings.Geometry, now).sketch(ctx, shipments); ctx.Err() == nil && len(sketch) > 0 {
		l.options.OnSketch(sketch)
	}
	spent := time.Since(began)
	l.shownTime, l.nextSketch = l.shownTime+spent, time.Now().Add(max(interval, 40*spent))
}
