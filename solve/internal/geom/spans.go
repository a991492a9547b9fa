package geom

import "earthmover/solve/internal/vec"

// spanned is a choice of targets. Values over it are packed side by side.
type spanned []Span

func (s spanned) width() (width int) {
	for _, span := range s {
		width += span.To - span.From
	}
	return width
}

// costs returns the packed costs from one source.
func (s spanned) costs(geometry Geometry, source int, scratch []float64) []float64 {
	if len(s) == 1 {
		return geometry.Row(source, s[0], scratch)
	}
	packed := scratch[:0]
	for _, span := range s {
		packed = append(packed, geometry.Row(source, span, scratch[len(packed):])...)
	}
	return packed
}

// gather packs the chosen values into scratch.
func (s spanned) gather(values, scratch []float64) []float64 {
	packed := scratch[:0]
	for _, span := range s {
		packed = append(packed, values[span.From:span.To]...)
	}
	return packed
}

// scatter adds packed values to their places in dst.
func (s spanned) scatter(dst, packed []float64) {
	for _, span := range s {
		vec.AddScaled(dst[span.From:span.To], packed, 1)
		packed = packed[span.To-span.From:]
	}
}

// target returns the target at a packed position.
func (s spanned) target(position int) int {
	for _, span := range s {
		if position < span.To-span.From {
			return span.From + position
		}
		position -= span.To - span.From
	}
	panic("geom: position beyond the spans")
}
