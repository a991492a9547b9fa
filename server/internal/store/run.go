package store

import (
	"net/url"
	"time"

	"earthmover/solve"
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
	Lane    Lane
	// Sender is written with a new run, and not read back.
	Sender Sender
	// Turn counts how often the run went back to the queue, and Attempts how often a worker took it
	// without handing it back.
	Turn, Attempts int
	// CancelWanted asks a worker in another process to stop.
	CancelWanted bool
	// TokenHash and BrowserHash are the SHA-256 of the owner token and of the owner's cookie.
	TokenHash, BrowserHash []byte
	Description
	// Results holds the methods that have ended, in the order of Methods. An ended run has them all.
	Results []Result
}

// Description is the part of a run that never changes. Its JSON is the stored form.
type Description struct {
	Title string `json:"title"`
	// Settings holds the form fields that were asked for, without the files.
	// For a built-in problem it has "example".
	Settings url.Values `json:"settings"`
	// Files holds the name of each file, by field: "source", "target", "cost_matrix".
	Files map[string]string `json:"files,omitempty"`
	// Swapped says that the file sent as the target became the source, and the other way round.
	Swapped bool `json:"swapped,omitempty"`

	Cost     solve.CostKind `json:"cost"`
	Exponent float64        `json:"exponent,omitempty"`
	// Align is the alignment that was applied: "none", "center" or "fit".
	Align  string  `json:"align"`
	Source Reading `json:"source"`
	Target Reading `json:"target"`
	// WeightUnit is how much of the source's own units a weight of 1 in the stored problem stands for.
	WeightUnit float64 `json:"weight_unit"`

	// Methods lists the methods as they were asked for, and Resolved the same with "auto" replaced.
	Methods  []string `json:"methods"`
	Resolved []string `json:"resolved"`
	Options  Options  `json:"options"`
	// Bytes is the largest estimate of the memory that one of the methods needs.
	Bytes int64 `json:"bytes"`
}

// Options are the solver's options of a run. Zero takes the default.
type Options struct {
	Epsilon       float64            `json:"epsilon,omitempty"`
	Rho           float64            `json:"rho,omitempty"`
	Tolerance     float64            `json:"tolerance,omitempty"`
	MaxIterations int                `json:"max_iterations,omitempty"`
	TimeLimit     float64            `json:"time_limit,omitempty"` // seconds for each method
	Parameters    map[string]float64 `json:"parameters,omitempty"`
}

// For returns the options with which to run one method.
func (o Options) For(method string) solve.Options {
	return solve.Options{
		Method:        method,
		Epsilon:       o.Epsilon,
		Rho:           o.Rho,
		Tolerance:     o.Tolerance,
		MaxIterations: o.MaxIterations,
		TimeLimit:     time.Duration(o.TimeLimit * float64(time.Second)),
		Parameters:    o.Parameters,
	}
}

// Reading says how one side was read. Its JSON is both the stored form and the API's.
type Reading struct {
	// Name is the file's name, or what an example calls this side.
	Name       string    `json:"name"`
	Format     string    `json:"format"`
	Kind       string    `json:"kind"` // "grid", "points" or "weights"
	Points     int       `json:"points"`
	Used       int       `json:"used"`
	Dimensions int       `json:"dimensions"`
	Width      int       `json:"width,omitempty"`
	Height     int       `json:"height,omitempty"`
	TotalMass  Number    `json:"total_mass"`
	Centroid   []float64 `json:"centroid"`
	Notes      []string  `json:"notes"`
	// Axes names the coordinates, where they have names.
	Axes []string `json:"axes,omitempty"`
	// Picture is set for a picture, and Colors too if its pixels are the points, in RGB space.
	Picture bool `json:"picture,omitempty"`
	Colors  bool `json:"colors,omitempty"`
	// Geographic is set when the coordinates are longitude and latitude.
	Geographic bool `json:"geographic,omitempty"`
	// Merged is set when the file's points were merged into fewer.
	Merged bool `json:"merged,omitempty"`
}

// AmountPerMass returns what turns a mass in the plan of this result into the source's own units.
func (r *Run) AmountPerMass(result Result) float64 {
	if result.Unbalanced() {
		return r.WeightUnit
	}
	return float64(r.Source.TotalMass)
}
