package store

import (
	"time"
)

// Status is the state of a run.
type Status string

// The states of a run.
const (
	Queued    Status = "queued"
	Running   Status = "running"
	Done      Status = "done"
	Failed    Status = "failed"
	Cancelled Status = "cancelled"
)

// Ended reports whether a run in this state will never change again.
func (s Status) Ended() bool { return s != Queued && s != Running }

// Run is a problem that someone asked to have solved, with what came of it. It is small: the points
// and the plans are loaded apart, by [Store.Problem] and [Store.Solution].
type Run struct {
	ID      string
	Status  Status
	Error   string // why the run failed
	Created time.Time
	// Class is the column lane, as Generation is turn, and a priority is ticket.
	Class Class
	// Sender is written with a new run, and not read back.
	Sender Sender
	// Generation counts how often the run went back to the queue, and Attempts how often a worker took it
	// without handing it back.
	Generation, Attempts int
	// CancelWanted asks a worker in another process to stop.
	CancelWanted bool
	// TokenHash and BrowserHash are the SHA-256 of the owner token and of the owner's cookie.
	TokenHash, BrowserHash []byte
	Description
	// Results holds the methods that have ended, in the order of Methods. An ended run has them all.
	Results []Result
}

// AmountPerMass returns what turns a mass in the plan of this result into the source's own units.
func (r *Run) AmountPerMass(result Result) float64 {
	if result.Unbalanced() {
		return r.WeightUnit
	}
	if result.Moved.Known() {
		return float64(result.Moved)
	}
	return float64(r.Source.TotalMass)
}
