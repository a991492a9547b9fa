package viz

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"earthmover/solve"
	"earthmover/viz/internal/layout"
	"earthmover/viz/internal/raster"
	"earthmover/viz/internal/sheet"
)

// ribbon is the mass that goes from one bin to another.
type ribbon struct {
	from, to int
	mass     float64
}

// drawColumns draws a cost matrix as two labeled columns, with a ribbon for each shipment.
func drawColumns(page *sheet.Page, subject Subject, shipments []solve.Shipment) (bottom float64) {
	const groups, labelWidth, barWidth, rowHeight = 16, 140, 9, 12.5
	source, target := subject.sides()
	sources, targets := orders(subject, shipments)
	group := func(s *side, order []int) bins {
		if len(order) <= mostListed {
			return newBins(s, order, mostListed)
		}
		return newBins(s, order, groups)
	}
	rows, columns := group(source, sources), group(target, targets)
	note := "A cost matrix gives the points no places, so they stand in two columns. A ribbon is as wide as the mass that it carries."
	if rows.size > 1 || columns.size > 1 {
		note += " Points that follow each other are grouped, and the heavier ribbons are darker."
	}
	top := heading(page, arrowsTitle, note+subject.balanceNote(), nil)

	var ribbons []ribbon
	masses := [2][]float64{make([]float64, rows.count), make([]float64, columns.count)}
	for k, mass := range tabulate(rows, columns, shipments) {
		if r := (ribbon{k / columns.count, k % columns.count, mass}); mass > 0 {
			ribbons = append(ribbons, r)
			masses[0][r.from], masses[1][r.to] = masses[0][r.from]+mass, masses[1][r.to]+mass
		}
	}
	// The gaps between the bars alone hold a label, so labels cannot overlap however light a point is.
	const massHeight = 190
	height := massHeight + rowHeight*float64(max(rows.count, columns.count))
	var starts [2][]float64
	var edges [2]float64
	for k, b := range []bins{rows, columns} {
		// Outward is the direction from the ribbons to this side's labels.
		outward, style, edge := -1.0, sheet.Body.Right(), float64(pageMargin)
		if k == 1 {
			outward, style, edge = 1, sheet.Body, pageRight
		}
		names, widest := b.names(page, style, labelWidth)
		title := style.In(b.ink).Strong()
		title.Align = float64(k)
		page.Text(r2.Vec{X: edge, Y: top + 6}, page.Fit(b.caption(page), title, textWidth/2-10), title)
		const shareWidth = 44
		edges[k] = edge - outward*(widest+shareWidth+barWidth+6)
		gap := (height - massHeight) / float64(b.count)
		y := top + 18 + gap/2
		for bin, mass := range masses[k] {
			tall := massHeight * mass
			page.Fill(b.paint, r2.NewBox(edges[k], y, edges[k]+outward*barWidth, y+max(tall, 0.6)))
			page.Text(r2.Vec{X: edges[k] + outward*(barWidth+shareWidth+6), Y: y + tall/2}, names[bin], style)
			share := sheet.Small
			share.Align = style.Align
			page.Text(r2.Vec{X: edges[k] + outward*(barWidth+5), Y: y + tall/2}, sheet.Percent(mass), share)
			starts[k], y = append(starts[k], y), y+tall+gap
		}
	}
	heaviest := slices.MaxFunc(ribbons, func(a, b ribbon) int { return cmp.Compare(a.mass, b.mass) }).mass
	for _, r := range ribbons {
		from, to, tall := r2.Vec{X: edges[0], Y: starts[0][r.from]}, r2.Vec{X: edges[1], Y: starts[1][r.to]}, massHeight*r.mass
		starts[0][r.from], starts[1][r.to] = from.Y+tall, to.Y+tall
		opacity := 0.32
		if rows.size > 1 || columns.size > 1 {
			opacity = 0.12 + 0.4*r.mass/heaviest
		}
		if r.mass > 1e-4*heaviest || len(ribbons) < rows.count+columns.count {
			page.Polygon(raster.Faded(raster.Muted, opacity), ribbonShape(from, to, max(tall, 0.25))...)
		}
	}
	return top + 18 + height
}

// ribbonShape returns the outline of a band of the given height that curves from one edge to another.
func ribbonShape(from, to r2.Vec, height float64) []r2.Vec {
	const steps = 28
	outline := make([]r2.Vec, 2*(steps+1))
	for k := range steps + 1 {
		t := float64(k) / steps
		at := r2.Vec{X: layout.Between(from, to, t).X, Y: lerp(from.Y, to.Y, ease(t))}
		outline[k], outline[len(outline)-1-k] = at, r2.Vec{X: at.X, Y: at.Y + height}
	}
	return outline
}
