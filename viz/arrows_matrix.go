package viz

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"earthmover/solve"
	"earthmover/viz/internal/raster"
	"earthmover/viz/internal/sheet"
)

// ribbon is the mass that goes from one bin to another.
type ribbon struct {
	from, to int
	mass     float64
}

// The two columns, in points.
const (
	// massHeight is the height of all of a column's bars together.
	massHeight = 190
	// rowHeight is the least gap between two bars. It holds a label, however light the points are.
	rowHeight = 12.5
)

// mostRibbons is the most ribbons that are drawn, and mostGroups the most bars of a large side.
const (
	mostRibbons = 260
	mostGroups  = 16
)

// drawColumns draws a cost matrix as two labeled columns, with a ribbon for each shipment.
func drawColumns(page *sheet.Page, subject Subject, shipments []solve.Shipment) (bottom float64) {
	source, target := subject.sides()
	sources, targets := orders(subject, shipments)
	rows, columns := columnBins(source, sources), columnBins(target, targets)
	var ribbons []ribbon
	leaving, arriving := make([]float64, rows.count), make([]float64, columns.count)
	for k, mass := range tabulate(rows, columns, shipments) {
		if r := (ribbon{k / columns.count, k % columns.count, mass}); mass > 0 {
			ribbons = append(ribbons, r)
			leaving[r.from], arriving[r.to] = leaving[r.from]+mass, arriving[r.to]+mass
		}
	}
	ranked := slices.SortedStableFunc(slices.Values(ribbons), func(a, b ribbon) int { return cmp.Compare(b.mass, a.mass) })
	drawn, covered := map[ribbon]bool{}, 0.0
	for _, r := range ranked[:min(len(ranked), mostRibbons)] {
		// The traces that a dense plan leaves everywhere would draw as clearly as a light shipment.
		if r.mass > 1e-3*min(leaving[r.from], arriving[r.to]) {
			drawn[r], covered = true, covered+r.mass
		}
	}

	note := "A cost matrix gives the points no places, so they stand in two columns. A ribbon is as wide as the mass that it carries."
	if rows.size > 1 || columns.size > 1 {
		note += " Points that follow each other are grouped."
	}
	top := heading(page, arrowsTitle, note+leftOutNote(covered)+subject.balanceNote(), nil)
	area := sheet.Box(pageMargin, top+18, textWidth, massHeight+rowHeight*float64(max(rows.count, columns.count)))
	starts, ends := drawColumn(page, rows, leaving, area, 0), drawColumn(page, columns, arriving, area, 1)
	for _, r := range ribbons {
		tall, opacity := massHeight*r.mass, 0.32
		if len(drawn) > 2*mostListed {
			weight := r.mass / ranked[0].mass
			opacity = 0.1 + 0.4*weight*weight
		}
		if drawn[r] {
			page.Polygon(raster.Faded(raster.Muted, opacity), ribbonShape(starts[r.from], ends[r.to], max(tall, 0.4))...)
		}
		starts[r.from].Y += tall
		ends[r.to].Y += tall
	}
	return area.Max.Y
}

func columnBins(s *side, order []int) bins {
	if len(order) <= mostListed {
		return newBins(s, order, mostListed)
	}
	return newBins(s, order, mostGroups)
}

// drawColumn draws a side's bars and labels at the left edge of an area (0) or at the right (1).
// It returns the top inner corner of each bar.
func drawColumn(page *sheet.Page, b bins, masses []float64, area r2.Box, edge float64) (corners []r2.Vec) {
	const labelWidth, shareWidth, barWidth = 140, 46, 9
	outer, outward := lerp(area.Min.X, area.Max.X, edge), 2*edge-1
	title, name, share := sheet.Body.In(b.ink).Strong(), sheet.Body, sheet.Small
	title.Align, name.Align, share.Align = edge, 1-edge, 1-edge
	page.Text(r2.Vec{X: outer, Y: area.Min.Y - 12}, page.Fit(b.caption(page), title, textWidth/2-10), title)

	names, widest := b.names(page, name, labelWidth)
	gap := (area.Size().Y - massHeight) / float64(b.count)
	at := r2.Vec{X: outer - outward*(widest+shareWidth+barWidth+5), Y: area.Min.Y + gap/2}
	for bin, mass := range masses {
		tall := massHeight * mass
		page.Fill(b.paint, r2.NewBox(at.X, at.Y, at.X+outward*barWidth, at.Y+max(tall, 0.6)))
		page.Text(r2.Vec{X: at.X + outward*(barWidth+5), Y: at.Y + tall/2}, sheet.Percent(mass), share)
		page.Text(r2.Vec{X: outer - outward*widest, Y: at.Y + tall/2}, names[bin], name)
		corners = append(corners, at)
		at.Y += tall + gap
	}
	return corners
}

// ribbonShape returns the outline of a band of the given height that curves from one edge to another.
func ribbonShape(from, to r2.Vec, height float64) []r2.Vec {
	const steps = 28
	outline := make([]r2.Vec, 2*(steps+1))
	for k := range steps + 1 {
		t := float64(k) / steps
		at := r2.Vec{X: lerp(from.X, to.X, t), Y: lerp(from.Y, to.Y, ease(t))}
		outline[k], outline[len(outline)-1-k] = at, r2.Vec{X: at.X, Y: at.Y + height}
	}
	return outline
}
