package jobs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"time"

	"earthmover/server/internal/store"
	"earthmover/solve"

	"github.com/riverqueue/river"
)

// DefaultTimeLimit is the time that each method gets unless the run asks for another.
const DefaultTimeLimit = 120 * time.Second

// maxAttempts bounds how often a run is tried during which the process died.
const maxAttempts = 3

var errShutdown = errors.New("the server is stopping")

// An attempt is one worker's go at a run. It resumes after the last method whose result was stored.
type attempt struct {
	*Queue
	run     *store.Run
	feed    *feed
	watched bool
	// spent is the solving time so far, by the clock: a result's seconds leave out some of it.
	spent time.Duration
}

// work is River's entry. An error makes River try the job again later.
func (q *Queue) work(stopping context.Context, job *river.Job[solveArgs]) error {
	id := job.Args.Run
	a := attempt{Queue: q, feed: q.hub.join(id), watched: !job.Args.Unwatched}
	defer q.hub.leave(id)
	ctx := context.WithoutCancel(stopping) // what was solved is stored, even during a shutdown

	err := a.solveRun(ctx, stopping, id)
	switch {
	case err == nil, errors.Is(err, store.ErrNotFound): // cancelled in the queue, or deleted
		return nil
	case errors.Is(err, errShutdown):
		if err := q.store.HandBack(ctx, id); err != nil {
			return err
		}
		return river.JobSnooze(0)
	}
	q.config.Logger.Error("run failed", "run", id, "error", err)
	if a.run, err = q.store.Run(ctx, id); err != nil {
		return err
	}
	return a.fail(ctx, "The server could not load this run or store its result. Its log has the details.")
}

func (a *attempt) solveRun(ctx, stopping context.Context, id string) error {
	attempts, err := a.store.Begin(ctx, id)
	if err != nil {
		return err
	}
	a.hub.queueMoved.fire()
	if a.run, err = a.store.Run(ctx, id); err != nil {
		return err
	}
	past, err := a.replay(ctx, a.run, false)
	if err != nil {
		return err
	}
	a.feed.publish(past...)
	if attempts > maxAttempts {
		return a.fail(ctx, fmt.Sprintf("The server went down %d times while solving this run, perhaps for lack of memory. Try a smaller problem.", maxAttempts))
	}
	for _, result := range a.run.Results {
		a.spent += time.Duration(result.Seconds * float64(time.Second))
	}
	problem, err := a.store.Problem(ctx, id)
	for err == nil && !a.run.Status.Ended() {
		err = a.solveNext(ctx, stopping, problem.Problem)
	}
	return err
}

func (a *attempt) fail(ctx context.Context, reason string) error {
	from := len(a.run.Results)
	a.run.Abandon(store.Failed, reason)
	return a.record(ctx, from, nil)
}

// solveNext runs one method and records its result. The methods of a race take turns, so that each
// has all the cores and their times compare.
func (a *attempt) solveNext(ctx, stopping context.Context, problem solve.Problem) error {
	solving, stop := context.WithCancel(a.feed.cancelled)
	defer stop()
	defer context.AfterFunc(stopping, stop)()

	index, began := len(a.run.Results), time.Now()
	solution, err := a.solveGuarded(solving, problem, index)
	a.spent += time.Since(began)
	switch {
	case err != nil:
		a.run.Results = append(a.run.Results, a.run.Unanswered(index, store.MethodFailed, err.Error()))
	case solution.Status == solve.Cancelled && a.feed.cancelled.Err() == nil:
		return errShutdown
	default:
		a.run.Results = append(a.run.Results, store.Summarize(a.run.Methods[index], solution))
	}
	a.settle()
	return a.record(ctx, index, solution)
}

// solveGuarded turns a solver's panic into the failure of that one method.
func (a *attempt) solveGuarded(ctx context.Context, problem solve.Problem, index int) (solution *solve.Result, err error) {
	method := a.run.Resolved[index]
	defer func() {
		if cause := recover(); cause != nil {
			a.config.Logger.Error("solver panicked", "run", a.run.ID, "method", method, "cause", cause, "stack", string(debug.Stack()))
			solution, err = nil, fmt.Errorf("%s met an internal error. Try another method; the server's log has the details.", method)
		}
	}()
	options := a.run.Options.For(a.run.Methods[index])
	options.TimeLimit = min(cmp.Or(options.TimeLimit, DefaultTimeLimit), a.timeShare())
	options.OnProgress = func(step solve.Progress) { a.feed.publish(newProgressMessage(index, method, step)) }
	if a.watched {
		options.OnSketch = func(shipments []solve.Shipment) { a.feed.publishSketch(newSketchMessage(index, shipments)) }
	}
	return a.config.Solve(ctx, problem, options)
}

// timeShare splits what is left of the run's time among the methods still to come, so that a slow
// method cannot starve the rest of a race.
func (a *attempt) timeShare() time.Duration {
	left := a.config.MaxTime - a.spent
	return max(left/time.Duration(len(a.run.Methods)-len(a.run.Results)), time.Nanosecond)
}

// settle sets the run's status after a method has ended.
func (a *attempt) settle() {
	run := a.run
	more := len(run.Results) < len(run.Methods)
	answered := func(result store.Result) bool { return result.Status != store.MethodFailed }
	switch {
	case run.Results[len(run.Results)-1].Status == solve.Cancelled, more && a.feed.cancelled.Err() != nil:
		run.Abandon(store.Cancelled, "")
	case more:
	case slices.ContainsFunc(run.Results, answered):
		run.Status = store.Done
	default:
		run.Abandon(store.Failed, run.Results[0].Error)
	}
}

// record stores before it publishes, so that whoever hears of a result can fetch it.
func (a *attempt) record(ctx context.Context, from int, solution *solve.Result) error {
	if err := a.store.Advance(ctx, a.run, from, solution); err != nil {
		return err
	}
	a.feed.publishResults(a.run, from)
	return nil
}
