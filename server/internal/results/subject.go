package results

import (
	"strings"

	"earthmover/server/internal/store"
	"earthmover/viz"
)

// NewSubject returns what the figures draw of a problem.
func NewSubject(run *store.Description, problem *store.Problem) viz.Subject {
	subject := viz.Subject{
		Problem: problem.Problem, Title: run.Title, AxisNames: axisNames(run.Source.Axes, run.Target.Axes),
		SourceName: run.Source.Name, TargetName: run.Target.Name,
		SourceLabels: problem.SourceLabels, TargetLabels: problem.TargetLabels,
		Space: SpaceOf(run.Source.Colors && run.Target.Colors && run.Align == "none", run.Source.Geographic && run.Target.Geographic),
	}
	if subject.SourceName == subject.TargetName { // as with a cost matrix alone: the name tells nothing
		subject.SourceName, subject.TargetName = "", ""
	}
	return subject
}

// axisNames keeps the source's names, except where a line's figure would say "before in the target".
func axisNames(source, target []string) []string {
	if len(source) == 1 && len(target) == 1 && !strings.EqualFold(source[0], target[0]) {
		return []string{"Value"}
	}
	return source
}

// SpaceOf says what a side's coordinates are.
func SpaceOf(colors, geographic bool) viz.Space {
	switch {
	case colors:
		return viz.Colors
	case geographic:
		return viz.LonLat
	}
	return viz.Plain
}
