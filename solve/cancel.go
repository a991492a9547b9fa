package solve

import (
	"context"
	"math"
	"time"

	"earthmover/solve/internal/parallel"
	"earthmover/solve/internal/plan"
)

const (
	// grace is how long a cancelled run may take to stop and to bound its last iterate.
	grace = 500 * time.Millisecond
	// Work on fewer pairs than this is always over well within the grace.
	quickPairs = 1 << 19
)

// withGrace returns a context that ends a while after ctx does.
func withGrace(ctx context.Context) (overdue context.Context, stop func()) {
	overdue, cancel := context.WithCancel(context.WithoutCancel(ctx))
	unwatch := context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })
	return overdue, func() {
		unwatch()
		cancel()
	}
}

// await runs some of the method's work. The kernels watch the context, but a gigabyte's allocation or
// a factorization cannot. So if the run is overdue, the loop gives the method up, returns the zero
// value and leaves the work to end alone. While it waits, it tells the listener every second that the run is alive.
func await[T any](l *loop, work func() T) (result T) {
	if l.pairs() < quickPairs {
		return work()
	}
	outcome, heartbeat := parallel.Start(work), time.NewTicker(time.Second)
	defer heartbeat.Stop()
	for {
		select {
		case get := <-outcome:
			return get()
		case <-l.overdue.Done():
			l.method = nil
			return result
		case <-heartbeat.C:
			l.journal.send(Progress{l.iterations, l.elapsed(), math.NaN(), math.NaN(), math.NaN()})
		}
	}
}

// certifyInHaste settles for the last certificate, or a trivial one, if a fresh one takes too long.
// A sparse plan is quick to price, so it is brought up to date even then.
func (l *loop) certifyInHaste() {
	switch {
	case l.current:
		return
	case l.certifiedAt >= 0:
	case l.unbalanced():
		l.certificate = plan.Unknown(l.settings.Problem)
	default:
		l.certificate = plan.Trivial(l.settings.Problem)
	}
	if method := l.method; method != nil && l.row.exact {
		priced := await(l, func() plan.Certificate {
			return plan.Price(l.overdue, l.settings.Problem, method.Iterate(), math.NaN())
		})
		if l.method != nil {
			l.certificate.Plan, l.certificate.Cost, l.certificate.MarginalError = priced.Plan, priced.Cost, priced.MarginalError
		}
	}
	if l.method != nil && l.show.boundsTime < grace {
		l.certify(l.overdue)
	}
}
