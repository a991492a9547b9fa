package solve

import (
	"context"
	"runtime"
	"time"

	"earthmover/solve/internal/parallel"
	"earthmover/solve/internal/plan"
)

// An aside is bounds that are worked out on an idle core while the method goes on. Those along the
// way are only for the curves, yet they would take a sixth of a short run.
type aside struct {
	began   time.Time
	outcome <-chan func() *timedCertificate
	// held is the progress since, which must wait its turn. The bounds belong to the first.
	held []Progress
}

type timedCertificate struct {
	plan.Certificate
	took time.Duration
}

// hasIdleCore is true only where the bounds would not slow the method, whose time a race compares.
func (l *loop) hasIdleCore() bool {
	return l.row.startsOnOneCore && l.pairs() >= quickPairs && time.Since(l.began) < slice && runtime.GOMAXPROCS(0) > 1
}

func (l *loop) certifyAside(ctx context.Context) {
	began, iterate, problem, epsilon := time.Now(), l.method.Iterate(), l.settings.Problem, l.settings.epsilon
	l.show.spent += time.Since(began)
	l.aside = &aside{began: began, outcome: parallel.Start(func() *timedCertificate {
		if certificate := plan.Certify(ctx, problem, iterate, epsilon); ctx.Err() == nil {
			return &timedCertificate{certificate, time.Since(began)}
		}
		return nil
	})}
}

// hold keeps some progress back until the bounds are there, or have had long enough.
func (l *loop) hold(progress Progress) {
	l.aside.held = append(l.aside.held, progress)
	if len(l.aside.outcome) > 0 || time.Since(l.aside.began) > slice {
		l.rejoin()
	}
}

// rejoin waits for the aside, if there is one, and passes on what was held back.
func (l *loop) rejoin() {
	a, began := l.aside, time.Now()
	if l.aside = nil; a == nil || len(a.held) == 0 {
		return
	}
	var bounds *timedCertificate
	select {
	case get := <-a.outcome:
		bounds = get()
	case <-l.overdue.Done():
	}
	if first := &a.held[0]; bounds != nil {
		*first = newProgress(first.Iteration, first.Elapsed, bounds.Figures)
		l.certificate, l.certifiedAt = bounds.Certificate, first.Iteration
		l.show.boundsAt, l.show.boundsTime = a.began.Add(bounds.took), bounds.took
	}
	for _, progress := range a.held {
		l.journal.add(progress)
	}
	l.show.spent += time.Since(began)
}
