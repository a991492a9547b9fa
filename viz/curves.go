package viz

import (
	"fmt"
	"image/color"
	"io"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/vg"

	"earthmover/solve"
	"earthmover/viz/internal/raster"
	"earthmover/viz/internal/sheet"
)

// racePaints and dashes tell up to 21 methods apart. None has the color of a side.
var (
	racePaints = []color.NRGBA{
		raster.Ink, {0x00, 0x9E, 0x73, 0xFF}, {0xCC, 0x33, 0x66, 0xFF}, {0x6F, 0x4B, 0xD8, 0xFF},
		{0xC9, 0xA2, 0x00, 0xFF}, {0x3F, 0xBF, 0xE0, 0xFF}, {0x8C, 0x8C, 0x94, 0xFF},
	}
	dashes = [][]vg.Length{nil, {5, 2.5}, {1.4, 1.8}}
)

// course is how one method went.
type course struct {
	upper, lower, gap, missed []r2.Vec
}

// Curves draws how each result came about: its two bounds closing, and on log scales the gap between
// them and the marginal error. Several results are overlaid as a race. Nil results are skipped.
func Curves(w io.Writer, results []*solve.Result, axis Axis, format Format) error {
	if axis != ByIteration && axis != BySeconds {
		return fmt.Errorf("%q is not an axis for curves: use iteration or seconds", axis)
	}
	results = slices.DeleteFunc(slices.Clone(results), func(r *solve.Result) bool { return r == nil })
	return writeFigure(w, format, func(page *sheet.Page) float64 { return drawCurves(page, results, axis) })
}

func drawCurves(page *sheet.Page, results []*solve.Result, axis Axis) (bottom float64) {
	const between = 16
	// Many curves need more room.
	errorsHeight := 150 + 3*float64(min(len(results), 20))
	boundsHeight := errorsHeight + 20
	gapTitle, unit := "Gap between the bounds, relative to the cost", gapUnit(results)
	if unit == 0 {
		gapTitle, unit = "Gap between the bounds", 1
	}
	var bounds, gaps, errors []trace
	var keys []sheet.Key
	for k, result := range results {
		c := newCourse(result, axis, unit)
		pen := sheet.Pen{Color: racePaints[k%len(racePaints)], Width: 1.5, Dashes: dashes[k/len(racePaints)%len(dashes)]}
		lowerPen := pen
		if len(results) == 1 {
			lowerPen.Color = racePaints[1]
			keys = []sheet.Key{sheet.LineKey(pen, "Cost of the plan (upper bound)"), sheet.LineKey(lowerPen, "Lower bound")}
		} else {
			keys = append(keys, sheet.LineKey(pen, page.Legible(result.Method, fmt.Sprint("result ", k))))
		}
		bounds = append(bounds, trace{pen, c.upper, false}, trace{lowerPen, c.lower, true})
		gaps, errors = append(gaps, trace{pen, c.gap, false}), append(errors, trace{pen, c.missed, false})
	}
	title, note := curvesWords(results)
	top := heading(page, title, note, keys)

	x := newProgressScale(slices.Concat(bounds, errors), axis, len(results) > 1)
	charts := []chart{
		{"The two bounds", "No bounds were recorded.", bounds, newCostScale(bounds, boundsHeight)},
		{gapTitle, "No gap is known: it takes both bounds.", gaps, newErrorScale(gaps, errorsHeight)},
		{"Marginal error, before rounding", "None was recorded.", errors, newErrorScale(errors, errorsHeight)},
	}
	left := pageMargin + max(charts[0].y.axis.Width(), charts[1].y.axis.Width())
	right := float64(pageRight - 10)
	width := (right - left - between - charts[2].y.axis.Width()) / 2
	top = charts[0].draw(page, x, sheet.Box(left, top+chartTitle, right-left, boundsHeight)) + 6
	charts[1].draw(page, x, sheet.Box(left, top+chartTitle, width, errorsHeight))
	return charts[2].draw(page, x, sheet.Box(right-width, top+chartTitle, width, errorsHeight))
}

func curvesWords(results []*solve.Result) (title, note string) {
	if len(results) > 1 {
		return fmt.Sprintf("A race of %d methods", len(results)),
			"The optimum lies between each method's two bounds: the cost of its plan, which ends in a dot, and its lower bound, which ends in a ring."
	}
	title, note = "How the answer was reached", "The optimum lies between the two bounds."
	if len(results) == 0 {
		return title, "There is no result yet."
	}
	r := results[0]
	if r.Unbalanced() {
		note = "An unbalanced plan has a cost, but no lower bound."
	}
	ending := map[solve.Status]string{solve.Optimal: "proved its plan optimal", solve.Converged: "converged", solve.Limit: "reached its limit", solve.Cancelled: "was cancelled"}
	if end, known := ending[r.Status]; known {
		note += fmt.Sprintf(" The method %s %s at iteration %s, after %s s.", r.Method, end, sheet.Count(r.Iterations), sheet.Number(r.Elapsed.Seconds(), 2))
	}
	return title, note
}

// gapUnit returns the size of the best cost, or 0 if that is too near 0 for a gap to be relative to.
func gapUnit(results []*solve.Result) float64 {
	best, widest := math.Inf(1), 0.0
	for _, r := range results {
		if gap := r.Cost - r.LowerBound; finite(gap) {
			best, widest = min(best, r.Cost), max(widest, gap)
		}
	}
	if !finite(best) || math.Abs(best) < 1e-14*max(widest, 1e-100) {
		return 0
	}
	return math.Abs(best)
}

// finite also turns away values so large that differences of them could overflow.
func finite(x float64) bool { return math.Abs(x) < 1e300 }

func newCourse(result *solve.Result, axis Axis, unit float64) course {
	var c course
	history := result.History
	if len(history) == 0 {
		history = []solve.Progress{{Iteration: result.Iterations, Elapsed: result.Elapsed, Cost: result.Cost, LowerBound: result.LowerBound, MarginalError: result.MarginalError}}
	}
	upper, lower := math.NaN(), math.NaN()
	for _, step := range history {
		x := float64(step.Iteration)
		if axis == BySeconds {
			x = step.Elapsed.Seconds()
		}
		if finite(step.Cost) {
			upper, c.upper = step.Cost, append(c.upper, r2.Vec{X: x, Y: step.Cost})
		}
		if finite(step.LowerBound) {
			lower, c.lower = step.LowerBound, append(c.lower, r2.Vec{X: x, Y: step.LowerBound})
		}
		// A bound holds until a better one is found, so the two need not come in the same report.
		if gap := (upper - lower) / unit; finite(gap) && (finite(step.Cost) || finite(step.LowerBound)) {
			c.gap = append(c.gap, r2.Vec{X: x, Y: gap})
		}
		if finite(step.MarginalError) {
			c.missed = append(c.missed, r2.Vec{X: x, Y: step.MarginalError})
		}
	}
	return c
}
