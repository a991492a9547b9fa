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
	// optimalGap is the relative gap at which the bounds meet.
	optimalGap = 1e-9
)

// loop drives one method. It owns cancellation, the limits, progress, history and the certificate.
type loop struct {
	*task
	settings settings
	method   plan.Method // nil once it has been given up on
	journal  journal
	began    time.Time
	// overdue ends a short while after the run's context does.
	overdue context.Context

	iterations int
	// checkpoint is the next step at which to stop and look. The gaps grow, so that a curve has
	// detail at every scale, and they do not depend on the clock, so that a run repeats exactly.
	checkpoint  int
	stepTime    time.Duration
	gapTestedAt int

	certificate plan.Certificate
	certifiedAt int  // the step, or -1
	current     bool // whether the certificate is that of the iterate
	show        schedule
	aside       *aside
}

func newLoop(overdue context.Context, t *task, began time.Time) *loop {
	return &loop{task: t, settings: t.settings(t.layOut()), began: began, overdue: overdue, checkpoint: 1, certifiedAt: -1,
		journal: journal{listener: t.options.OnProgress}, show: newSchedule(t, began)}
}

// run leaves the last bounds in l.certificate.
func (l *loop) run(ctx context.Context) Status {
	l.method = await(l, func() plan.Method { return l.row.start(l.settings) })
	status := l.iterate(ctx)
	if status != Converged && !l.certify(ctx) {
		status = Cancelled
		l.certifyInHaste()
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
	defer l.rejoin()
	// A method at the limit of precision may think itself done when the certificate says otherwise.
	// It may go on for as long as that still helps.
	const mostDoubts = 5
	doubted := math.Inf(1)
	most := cmp.Or(l.options.MaxIterations, l.row.iterations)
	for doubts := 0; l.iterations < most && doubts < mostDoubts && inTime.Err() == nil; {
		done := l.advance(inTime, most)
		testsGap := l.row.stopsOnGap && (done || l.gapIsDue())
		switch {
		case ctx.Err() != nil:
			return Cancelled
		case done || testsGap:
			l.gapTestedAt = l.iterations
			if l.certify(ctx) && (done && l.confirms() || testsGap && l.gapWithin(l.settings.tolerance)) {
				return Converged
			}
			if done && !(l.certificate.MarginalError < 0.9999*doubted) {
				doubts++
			}
			doubted = l.certificate.MarginalError
		case l.iterations == most || l.aside != nil || !l.boundsAreDue():
		case l.hasIdleCore():
			l.certifyAside(inTime)
		case l.certify(inTime):
			l.show.spent += l.show.boundsTime
		}
		if ctx.Err() == nil {
			l.record()
			l.sketch(inTime)
		}
	}
	return Limit
}

// gapIsDue spaces out the tests of a large first-order run, where one costs as much as twenty steps.
func (l *loop) gapIsDue() bool {
	const fewestSteps = 100
	return l.iterations == l.checkpoint && (l.pairs() < quickPairs || !l.row.cheapSteps || l.iterations >= l.gapTestedAt+fewestSteps)
}

// advance runs the method up to the next checkpoint, or for about one slice of time.
func (l *loop) advance(ctx context.Context, most int) bool {
	if l.iterations == l.checkpoint {
		l.checkpoint += 1 + l.iterations/8
	}
	type outcome struct {
		taken int
		done  bool
	}
	method, steps, began := l.method, min(min(l.checkpoint, most)-l.iterations, int(slice/(l.stepTime+1))+1), time.Now()
	o := await(l, func() (o outcome) {
		o.taken, o.done = method.Advance(ctx, steps)
		return o
	})
	l.iterations, l.stepTime, l.current = l.iterations+o.taken, time.Since(began)/time.Duration(max(1, o.taken)), false
	return o.done
}

// certify reports whether the certificate is now that of the iterate.
func (l *loop) certify(ctx context.Context) bool {
	if l.rejoin(); l.current || ctx.Err() != nil {
		return ctx.Err() == nil
	}
	method, began := l.method, time.Now()
	certificate := await(l, func() plan.Certificate {
		if l.unbalanced() {
			return plan.Unbalanced(ctx, l.settings.Problem, method.Iterate(), l.settings.rho)
		}
		return plan.Certify(ctx, l.settings.Problem, method.Iterate(), l.settings.epsilon)
	})
	if ctx.Err() != nil {
		return false
	}
	l.certificate, l.certifiedAt, l.current = certificate, l.iterations, true
	l.show.certified(began)
	return true
}

// confirms reports whether the certificate bears out a method that says it is done.
func (l *loop) confirms() bool {
	switch {
	case l.row.mustMeetMarginals:
		return l.certificate.MarginalError <= l.settings.tolerance
	case l.row.mustCloseGap:
		return l.gapWithin(l.settings.tolerance)
	}
	return true
}

// gapWithin allows for rounding where the cost is about 0.
func (l *loop) gapWithin(relative float64) bool {
	return l.certificate.Cost-l.certificate.LowerBound <= relative*math.Abs(l.certificate.Cost)+1e-14*l.settings.Scale
}

// elapsed leaves out what was computed only to be shown, so that races are fair.
func (l *loop) elapsed() time.Duration { return time.Since(l.began) - l.show.spent }

func (l *loop) record() {
	figures := l.certificate.Figures
	if !l.current {
		figures = l.method.Known()
	}
	progress, began := newProgress(l.iterations, l.elapsed(), figures), time.Now()
	if l.aside != nil {
		l.hold(progress)
		return
	}
	l.journal.add(progress)
	l.show.spent += time.Since(began) // the listener may hold the run up
}

func newProgress(iteration int, elapsed time.Duration, figures plan.Figures) Progress {
	if figures.LowerBound > figures.Cost { // by rounding alone
		figures.LowerBound = figures.Cost
	}
	return Progress{iteration, elapsed, figures.Cost, figures.LowerBound, figures.MarginalError}
}
