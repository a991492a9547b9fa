package record

import "earthmover/solve"

// Problem is a run's problem as the solver gets it, with the labels of its points.
type Problem struct {
	solve.Problem
	SourceLabels, TargetLabels Labels
}

// Labels has a text for each point of one side, or is nil.
type Labels []string

// At returns the label of point i, or "".
func (l Labels) At(i int) string {
	if l == nil {
		return ""
	}
	return l[i]
}
