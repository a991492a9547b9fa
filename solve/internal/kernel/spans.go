package kernel

import (
	"earthmover/solve/internal/vec"

	"earthmover/solve/internal/geom"
)

// spanned is a choice of targets. Values over it are gathered side by side.
type spanned []geom.Span

func (s spanned) width() (width int) {
	for _, span := range s {
		width += span.To - span.From
	}
	return width
}

// costs returns the gathered costs from one source.
func (s spanned) costs(geometry geom.Geometry, source int, scratch []float64) []float64 {
	if len(s) == 1 {
		return geometry.Row(source, s[0], scratch)
	}
	gathered := scratch[:0]
	for _, span := range s {
		gathered = append(gathered, geometry.Row(source, span, scratch[len(gathered):])...)
	}
	return gathered
}

// gather copies the chosen values into scratch.
func (s spanned) gather(values, scratch []float64) []float64 {
	gathered := scratch[:0]
	for _, span := range s {
		gathered = append(gathered, values[span.From:span.To]...)
	}
	return gathered
}

// scatter adds gathered values to their places in dst.
func (s spanned) scatter(dst, gathered []float64) {
	for _, span := range s {
		vec.AddScaled(dst[span.From:span.To], gathered, 1)
		gathered = gathered[span.To-span.From:]
	}
}

// target returns the target at a gathered position.
func (s spanned) target(position int) int {
	for _, span := range s {
		if position < span.To-span.From {
			return span.From + position
		}
		position -= span.To - span.From
	}
	panic("geom: position beyond the spans")
}
