package viz

import (
	"errors"
	"image"
	"io"

	"earthmover/solve"
)

// Arrows draws where the mass goes, over a faint picture of both sides.
func Arrows(w io.Writer, subject Subject, format Format) error { return errors.ErrUnsupported }

// Heatmap draws the plan as a matrix, with its marginals along the edges.
func Heatmap(w io.Writer, subject Subject, format Format) error { return errors.ErrUnsupported }

// Curves draws the bounds, their gap and the marginal error of each result. Nil results are skipped.
func Curves(w io.Writer, results []*solve.Result, axis Axis, format Format) error {
	return errors.ErrUnsupported
}

// MorphGIF writes a looping animation of the mass on its way along the plan.
func MorphGIF(w io.Writer, subject Subject) error { return errors.ErrUnsupported }

// MorphPNG writes the moment t of the morph, from 0 (the source) to 1 (the target).
func MorphPNG(w io.Writer, subject Subject, t float64) error { return errors.ErrUnsupported }

// Recolor writes the picture as a PNG in the target's palette.
func Recolor(w io.Writer, subject Subject, picture image.Image) error { return errors.ErrUnsupported }

// Preview writes a PNG of 1200 x 630 pixels for link previews.
func Preview(w io.Writer, subject Subject) error { return errors.ErrUnsupported }

// Thumbnail writes a small PNG of one measure, in the color of its side.
func Thumbnail(w io.Writer, measure solve.Measure, space Space, side Side) error {
	return errors.ErrUnsupported
}

// PairThumbnail writes a small PNG of both sides of a problem. It needs no result.
func PairThumbnail(w io.Writer, subject Subject) error { return errors.ErrUnsupported }
