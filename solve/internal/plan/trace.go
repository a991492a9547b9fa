package plan

import "earthmover/solve/internal/geom"

// Level is where a multiscale method stands. Its entries are between merged points.
type Level struct {
	Shifts geom.Shifts
	// Finer counts the levels still to come.
	Finer   int
	Entries []Entry
	// Kept lists the pairs that the level may use.
	Kept   []Entry
	Solved bool
}
