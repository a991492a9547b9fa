package server

import (
	"fmt"
	"strings"

	"earthmover/server/internal/prose"
	"earthmover/server/internal/upload"
)

// checkDimensions refuses two sides that do not lie in one space. Unlike the solver, it knows
// which columns were read, and so which fields lead out.
func (p *pair) checkDimensions() error {
	if p.matrix != nil || p.source.Dimensions == p.target.Dimensions {
		return nil
	}
	cause := fmt.Sprintf("The source has %s, but the target has %s.", describeAxes(p.source), describeAxes(p.target))

	// A table can give up columns, so the one with more is the likelier to be misread.
	field, blamed, other := targetField, p.target, p.source
	if hasColumns(p.source) && (!hasColumns(p.target) || p.source.Dimensions > p.target.Dimensions) ||
		p.source.Colors && !hasColumns(p.target) {
		field, blamed, other = sourceField, p.source, p.target
	}
	switch {
	case !hasColumns(blamed):
		return refuse(field, "%s Read both as colors, or set %s_as to grid.", cause, field)
	case blamed.Dimensions < other.Dimensions:
		return refuse(field, "%s Name %s in %s_columns, or choose another file.", cause, prose.Counted(other.Dimensions, "column"), field)
	}
	wayOut := fmt.Sprintf("Name %s in %s_columns.", prose.Counted(other.Dimensions, "column"), field)
	if hasColumns(other) {
		wayOut = "Name equally many columns in source_columns and target_columns."
	}
	if blamed.Dimensions == other.Dimensions+1 && !blamed.Weighted {
		wayOut += fmt.Sprintf(" If one of the %s's columns holds weights, name it in %[1]s_weight.", field)
	}
	return refuse(field, "%s %s", cause, wayOut)
}

func hasColumns(r *upload.Reading) bool { return r.Kind == upload.KindPoints && !r.Picture }

// describeAxes writes `2 dimensions ("age", "height" in people.csv)`.
func describeAxes(r *upload.Reading) string {
	const most = 6
	var axes []string
	for _, axis := range r.Guesses.Coordinates[:min(len(r.Guesses.Coordinates), most)] {
		if axis <= len(r.Guesses.Columns) {
			axes = append(axes, prose.Quote(r.Guesses.Columns[axis-1].Name))
		}
	}
	if len(axes) < r.Dimensions {
		axes = append(axes, "…")
	}
	what := strings.Join(axes, ", ") + " in"
	switch {
	case r.Colors:
		what = "the colors of"
	case !hasColumns(r):
		what = "the cells of"
	}
	return fmt.Sprintf("%s (%s %s)", prose.Counted(r.Dimensions, "dimension"), what, prose.Clip(r.Name, 200))
}
