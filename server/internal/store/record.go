package store

import "earthmover/server/internal/record"

// The parts of a run that are made before it is stored.
type (
	Description = record.Description
	Options     = record.Options
	Reading     = record.Reading
	Problem     = record.Problem
	Labels      = record.Labels
	Number      = record.Number
)
