package viz

import (
	"io"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"earthmover/solve"
	"earthmover/viz/internal/raster"
	"earthmover/viz/internal/sheet"
)

// Preview writes a PNG of 1200 x 630 pixels for the preview of a link: the title, the answer, and
// the mass at the start, halfway and at the end. Without a plan it shows the two sides.
func Preview(w io.Writer, subject Subject) error {
	const margin, gap = 18, 20
	page := sheet.NewPixels(1200, 630)
	width := page.Width - 2*margin
	title := sheet.Style{Size: 19, Color: raster.Ink, Bold: true}
	title.Size = max(14, min(title.Size, 0.99*title.Size*width/title.Width(subject.title(page))))
	page.Text(r2.Vec{X: margin, Y: 27}, page.Fit(subject.title(page), title, width), title)
	page.Text(r2.Vec{X: margin, Y: 49}, page.Fit(answer(subject.Result), sheet.Body, width), sheet.Body.In(raster.Muted))
	page.Fill(raster.Orange, sheet.Box(0, page.Height-4, page.Width/2, 4))
	page.Fill(raster.Blue, sheet.Box(page.Width/2, page.Height-4, page.Width/2, 4))

	size := (width - 2*gap) / 3
	morph, err := newMorph(subject)
	if err != nil {
		drawUnsolved(page, subject, sheet.Box(margin, 66, width, 144))
		return page.Write(w)
	}
	paint := morph(pixels(size), pixels(size))
	source, target := subject.sides()
	for k, caption := range []string{source.caption(page), "Halfway", target.caption(page)} {
		t := float64(k) / 2
		box := sheet.Box(margin+float64(k)*(size+gap), 70, size, size)
		page.Image(box, paint(t, raster.Journey(t)))
		page.Outline(sheet.GridPen, box)
		page.Text(r2.Vec{X: box.Center().X, Y: box.Max.Y + 12}, page.Fit(caption, sheet.Small, size+gap-6), sheet.Small.Centered())
		if k > 0 {
			drawStep(page, r2.Vec{X: box.Min.X - gap/2, Y: box.Center().Y})
		}
	}
	return page.Write(w)
}

func (s Subject) title(page *sheet.Page) string {
	title := "Optimal transport"
	if source, target := page.Legible(s.SourceName, ""), page.Legible(s.TargetName, ""); source != "" && target != "" {
		title = source + " → " + target
	}
	return page.Legible(s.Title, title)
}

// roundDown keeps so many digits of a lower bound, in the way that leaves it one.
func roundDown(x float64, digits float64) float64 {
	unit := math.Pow(10, math.Floor(math.Log10(math.Abs(x)))-digits+1)
	if !(unit > 0) {
		return x
	}
	return math.Floor(x/unit) * unit
}

// answer says what a result found, and how sure it is.
func answer(result *solve.Result) string {
	if result == nil || math.IsNaN(result.Cost) {
		return "Earthmover finds the cheapest way to move one onto the other."
	}
	cost := sheet.Number(result.Cost, 4)
	switch {
	case result.Status == solve.Optimal:
		return "The cheapest plan costs " + cost + ", proved by Earthmover."
	case math.IsNaN(result.LowerBound):
		return "Earthmover found a plan that costs " + cost + "."
	}
	return "Earthmover found a plan that costs " + cost + ". None costs less than " + sheet.Number(roundDown(result.LowerBound, 4), 4) + "."
}
